"""Word categories from raw text."""
