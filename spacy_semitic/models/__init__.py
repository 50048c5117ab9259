"""The model store, and the bundled models."""
