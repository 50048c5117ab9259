"""Token extensions in ``Doc.to_json`` and ``Doc.from_json``.

Of a token extension, spaCy writes only values that are stored in ``user_data``, and storing each for each token would
slow every pipeline and ``DocBin``. It does call the getter and the setter of a Doc extension. So each token extension
has a Doc extension of the same name: the list of its tokens' values.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from spacy.tokens import Doc, Token

from ..errors import SemiticError
from .extensions import register
from .records import MORPHOLOGY, user_data


def register_with_json(
    name: str, getter: Callable[[Token], Any], setter: Callable[[Token, Any], None] | None = None
) -> None:
    """Add a token extension, and the Doc extension that lists it unless other code has that name."""
    register(Token, name, getter, setter)
    if not Doc.has_extension(name):
        Doc.set_extension(name, getter=partial(_get_all, getter), setter=partial(_set_all, name))


def restored(token: Token, name: str) -> Any:
    """Return the value that ``from_json`` gave a read-only extension, or None. A later analysis outdates it."""
    data = user_data(token.doc)
    value = data.get(("._.", name, token.idx, None))
    return None if value is None or ("._.", MORPHOLOGY, token.idx, None) in data else value


def _get_all(getter: Callable[[Token], Any], doc: Doc) -> list[Any]:
    return list(map(getter, doc))


def _set_all(name: str, doc: Doc, values: Sequence[Any]) -> None:
    """Set each token's value. spaCy stores that of an extension with no setter, where ``restored`` finds it."""
    if not isinstance(values, list | tuple) or len(values) != len(doc):
        raise SemiticError(f"Doc._.{name} takes a list with a value for each of the {len(doc)} tokens")
    for token, value in zip(doc, values, strict=True):
        token._.set(name, value)
