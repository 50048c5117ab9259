"""Attributing a disputed text to one of several candidates, or to none, from samples of their writing."""
