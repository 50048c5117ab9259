"""Rebuilding the bundled models from their sources. Nothing here is imported at inference."""
