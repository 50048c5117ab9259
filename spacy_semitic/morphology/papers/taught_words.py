"""The user's entries inside a stored model of Daya's method, which may be the only model that a pipeline saves.

The setting ``entries`` holds them whole. The setting ``words`` holds the roots by folded word, which is what
``corrections.open_daya`` reads and all that format 1 had.
"""

from collections.abc import Mapping
from dataclasses import replace

from ...lang import get_language
from ...models.store import Model
from ..entries import WordEntry
from ..migration import old_words
from ..teaching import stored_entries


def with_entries(model: Model, entries: Mapping[str, WordEntry]) -> Model:
    """Return a copy of a model that holds the entries."""
    fold = get_language(model.lang).fold
    roots = {fold(word): entry.root for word, entry in entries.items() if entry.root is not None}
    return replace(model, settings=model.settings | {"words": roots, "entries": dict(entries)})


def without_entries(model: Model) -> tuple[Model, dict[str, WordEntry]]:
    """Part a stored model into the method's own and the entries."""
    rows = model.settings.get("entries")
    entries = old_words(model) if rows is None else stored_entries(rows, model.lang)
    settings = {name: value for name, value in model.settings.items() if name not in ("words", "entries")}
    return replace(model, settings=settings), entries
