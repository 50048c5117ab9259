"""The one exception that the package raises for bad input."""

from collections.abc import Collection


class SemiticError(ValueError):
    """Bad input, settings or model. The message is one line and names the cause."""


def check_method(method: str, methods: Collection[str], owner: str = "") -> None:
    if method not in methods:
        where = f" for {owner}" if owner else ""
        raise SemiticError(f"unknown method {method!r}{where}: use {' or '.join(map(repr, methods))}")
