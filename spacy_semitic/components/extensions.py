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
    """Add the extension ``owner._.name``, unless this package has added it already.

    Args:
        owner: ``Token``, ``Span`` or ``Doc``.
        name: The extension's name.
        getter: Reads the value. It must be picklable, for ``n_process``.
        setter: Writes the value, and must be picklable too. Without one the extension is read-only.

    Raises:
        SemiticError: Other code has an extension of that name.
    """
    if not owner.has_extension(name):
        owner.set_extension(name, getter=getter, setter=setter)
    elif not getattr(owner.get_extension(name)[2], "__module__", "").startswith("spacy_semitic."):
        raise SemiticError(
            f"the extension {owner.__name__}._.{name} belongs to other code: rename it there, or call "
            f"{owner.__name__}.remove_extension({name!r}) before adding this component"
        )
