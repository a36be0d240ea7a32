"""Case files and measured tables, turned into validated problems."""
