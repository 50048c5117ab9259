"""Index terms, and search over files."""
