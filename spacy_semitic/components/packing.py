"""The analyser's records in a ``DocBin``, or on their way between processes. This module is compiled with the kernel.

A record has some fifty values, and msgpack takes its time over each. So a doc keeps each record in a ``Held``, which
msgpack hands to ``encode``. That writes the ``Record`` with a number for the chosen analysis, and one string for all
the analyses, which is made once for each word type. A record that was read stays so until it is asked for.
"""

from collections.abc import Callable
from typing import Any

from srsly.msgpack import msgpack_encoders

from ..morphology.analysis import Record

#: What parts the fields in the string, what parts a field's prefixes, and what stands for the field of the analysis
#: before. None is printable.
_NEXT, _JOINT, _DITTO = "\x1f", "\x1e", "\x1d"
#: The fields of an ``Analysis`` that the first is compared with.
_USUAL = ((), 0, "", "NOUN", "", "", "", None, 0.99, 0, False)
_RECORD_SIZE = len(Record._fields)
#: A cache is emptied past this many word types.
_MAX_TYPES = 50_000

#: For a word's text, its analyses and their string; and for a string, its analyses.
_packed: dict[str, tuple[Any, str | None]] = {}
_unpacked: dict[str, Any] = {}


class Held:
    """The fields of a ``Record``, which never change."""

    fields: Any

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Held | tuple) and self.fields == fields_of(other)

    def __repr__(self) -> str:
        return repr(self.fields)

    def __deepcopy__(self, memo: Any) -> "Held":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self.fields,)


def hold(fields: Any) -> Held:
    held = Held.__new__(Held)
    held.fields = fields
    return held


def fields_of(stored: Any) -> Any:
    """Return the fields of a record in ``user_data``, which is held, packed or neither. None gives None."""
    if isinstance(stored, Held):
        return stored.fields
    if stored is None or len(stored) != _RECORD_SIZE or not isinstance(stored[1], int):
        return stored
    text, chosen, string, probabilities, lang = stored
    analyses = _unpacked.get(string)
    if analyses is None:
        if len(_unpacked) > _MAX_TYPES:
            _unpacked.clear()
        analyses = _unpacked[string] = _read_analyses(string)
    return text, analyses[chosen], analyses, probabilities, lang


def encode(item: Any, chain: Callable[[Any], Any] | None = None) -> Any:
    """Give msgpack what to write for a held record, and pass anything else along srsly's chain of encoders."""
    if isinstance(item, Held):
        return _pack(item.fields)
    return item if chain is None else chain(item)


msgpack_encoders.register("spacy_semitic", func=encode)


def _pack(fields: Any) -> Any:
    text, chosen, analyses, probabilities, lang = fields
    known, string = _packed.get(text, (None, None))
    if known is not analyses:
        if len(_packed) > _MAX_TYPES:
            _packed.clear()
        string = _write_analyses(analyses)
        _packed[text] = analyses, string
    return fields if string is None else (text, analyses.index(chosen), string, probabilities, lang)


def _write_analyses(analyses: Any) -> str | None:
    """Return the string of a word's analyses, or None if a field holds a character that may be a separator."""
    cells, before = [], _USUAL
    for fields in analyses:
        for at in range(len(_USUAL)):
            field = fields[at]
            if field == before[at]:
                cells.append(_DITTO)
                continue
            cell = "".join(field) if at == 0 else "" if field is None else str(field)
            if not cell.isprintable():
                return None
            cells.append(_JOINT.join(field) if at == 0 else cell)
        before = fields
    return _NEXT.join(cells)


def _read_analyses(string: str) -> tuple[tuple[Any, ...], ...]:
    cells = string.split(_NEXT)
    analyses: list[tuple[Any, ...]] = [_USUAL]
    for start in range(0, len(cells), len(_READERS)):
        columns = zip(_READERS, cells[start : start + len(_READERS)], analyses[-1], strict=True)
        analyses.append(tuple([before if cell == _DITTO else read(cell) for read, cell, before in columns]))
    return tuple(analyses[1:])


def _read_prefixes(cell: str) -> tuple[str, ...]:
    return tuple(cell.split(_JOINT)) if cell else ()


def _read_root(cell: str) -> str | None:
    return cell or None


#: For each field of an ``Analysis``, what makes it from its text.
_READERS: tuple[Any, ...] = (
    _read_prefixes,
    int,
    str,
    str,
    str,
    str,
    str,
    _read_root,
    float,
    int,
    "True".__eq__,
)
