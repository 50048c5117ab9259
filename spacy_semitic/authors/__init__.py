"""Splitting a composite text among its authors."""
