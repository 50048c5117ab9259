"""Prefixes and roots of Hebrew and Arabic words, as spaCy components."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import SemiticError

if TYPE_CHECKING:
    from .pipeline import load

__version__ = "0.1.0"
__all__ = ["SemiticError", "load"]

# Imported on first use, so that the command line starts without spaCy.
_HOMES = {"load": "pipeline"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
