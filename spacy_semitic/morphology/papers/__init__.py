"""The published methods, each named for its first author."""
