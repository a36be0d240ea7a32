"""What both models share: the description of a case, and the form of its answer."""
