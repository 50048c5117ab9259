"""Registering extensions without taking another package's."""

from collections.abc import Callable
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..errors import SemiticError


def register(
    owner: type[Token] | type[Span] | type[Doc],
    name: str,
    getter: Callable[[Any], Any],
    setter: Callable[[Any, Any], None] | None = None,
) -> None:
    """Add ``owner._.name``, unless it is ours already. The functions must be picklable."""
    if not owner.has_extension(name):
        owner.set_extension(name, getter=getter, setter=setter)
    elif not getattr(owner.get_extension(name)[2], "__module__", "").startswith("spacy_semitic."):
        raise SemiticError(
            f"the extension {owner.__name__}._.{name} belongs to other code: rename it there, or call "
            f"{owner.__name__}.remove_extension({name!r}) before adding this component"
        )
