"""The analysis of Hebrew and Arabic words."""
