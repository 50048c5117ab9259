"""Caching, counting, workers and archives: helpers that know no language."""
