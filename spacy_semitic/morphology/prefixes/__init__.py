"""Prefix segmentation: tokens in, the prefixes of each out."""
