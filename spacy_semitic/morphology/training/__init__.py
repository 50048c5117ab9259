"""What ``fit`` needs."""
