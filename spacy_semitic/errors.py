"""The one exception that the package raises for bad input."""


class SemiticError(ValueError):
    """Bad input, settings or model. The message is one line and names the cause."""
