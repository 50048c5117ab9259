"""Grouping short texts by what they say."""
