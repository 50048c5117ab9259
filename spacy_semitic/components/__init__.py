"""The spaCy components. Each reads a Doc, calls a method, and writes extensions."""
