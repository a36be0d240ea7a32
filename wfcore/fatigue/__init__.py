"""Crack growth by any solver, and the statistical life of a defect population."""
