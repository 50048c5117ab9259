"""A work as its units, each with the user's own reference, from text, documents, tables or OSIS XML."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby, islice
from typing import NamedTuple

from ..errors import SemiticError
from ..text.cutting import cut
from .cells import as_prose
from .formats import View, find_format, is_named_as
from .headers import heading_key
from .reader import Reader, ReadOptions
from .source import Source
from .tables import TABLE, Table
from .units import UNITS

#: The headings that are understood with no option.
_REFERENCES = ("reference", "ref", "osisid", "id")
_PLACES = ("book", "chapter", "verse")
_SECTIONS = ("section", "chapter")
_NATIVE = dict(zip("ספר פרק פסוק سفر فصل آية".split(), _PLACES * 2, strict=True))
_WHOLE = re.compile(r"\d+(?:\.0+)?").fullmatch


class Passage(NamedTuple):
    """A unit of a work, with its file, its reference, and its chapter and known author if the file gives them."""

    text: str
    source: str
    reference: str
    section: str | None = None
    known: str | None = None
    #: The lemma attributes of its OSIS words.
    strongs: tuple[str, ...] = ()


@dataclass
class Layout:
    """The user's choices beside those of ``ReadOptions``. Columns are given by heading or number."""

    unit: str | None = None
    section: str | None = None
    known: str | None = None


VERSES = View[Iterator[Passage]](
    "verses", lambda source, verses: source.watched(verses, lambda verse: verse.text)
)
#: The text of a file of more bytes than this is measured before it is held, this many units at a time.
_LARGE, _BATCH = 8 << 20, 10_000


def read_passages(
    reader: Reader, path: str, layout: Layout, check: Callable[[int], object] | None = None
) -> list[Passage]:
    """Read a whole work, cut into the units that get an author.

    Args:
        reader: Decodes the file.
        path: The file, or ``"-"`` for standard input.
        layout: The unit, and the columns of a table.
        check: Called with the characters so far of a large file, so that it can refuse the file early.

    Raises:
        SemiticError: The file cannot be read, or lacks a column or the unit that ``layout`` asks for.
    """
    source = Source(reader, path)
    found = find_format(source, VERSES, TABLE)
    if check and UNITS in found.readers and source.exceeds(_LARGE):
        with source.peeking():
            lengths = (len(unit.text.strip()) for unit in found.read(source, UNITS))
            for size in accumulate(iter(lambda: sum(islice(lengths, _BATCH)), 0)):
                check(size)
    names_columns = any(
        (reader.options.column, reader.options.reference_column, layout.section, layout.known)
    )
    if VERSES in found.readers:
        if names_columns:
            raise SemiticError(f"{source.name} is {found.name}, which has no columns")
        passages = list(found.read(source, VERSES))
        if layout.unit not in (None, "verse", "chapter"):
            raise SemiticError(f"{source.name} is {found.name}, whose unit is verse or chapter")
    else:
        table = found.read(source, TABLE)
        if not table.rows:
            return []
        is_tabular = names_columns or is_named_as(source, TABLE) or table.has_header or len(table.header) > 1
        if not is_tabular and layout.unit != "chapter":
            text = "\n".join(row[0] for row in table.rows)
            return list(_from_text(text, source.name, layout.unit or "line"))
        passages = list(_from_table(table, reader.options, layout))
    return list(_chapters(passages)) if layout.unit == "chapter" else passages


def _from_text(text: str, name: str, unit: str) -> Iterator[Passage]:
    """Cut running text. A reference is the line, and the place among the units that start in it: 12, 13.1, 13.2."""
    line, before, found = 1, 0, []
    for start, end in cut(text, unit):
        line, before = line + text.count("\n", before, start), start
        found.append((line, " ".join(text[start:end].split())))
    for line, group in groupby(found, lambda pair: pair[0]):
        yield from _numbered([Passage(words, name, str(line)) for _, words in group])


def _numbered(parts: list[Passage]) -> list[Passage]:
    return (
        parts
        if len(parts) == 1
        else [p._replace(reference=f"{p.reference}.{n}") for n, p in enumerate(parts, 1)]
    )


def _from_table(table: Table, options: ReadOptions, layout: Layout) -> Iterator[Passage]:
    text = table.text_column(options.column)
    keys = enumerate(map(heading_key, table.header))
    headings = {_NATIVE.get(key, key): i for i, key in reversed(list(keys)) if i != text}

    def columns(asked: str | None, usual: tuple[str, ...] = ()) -> list[int]:
        return [table.text_column(asked)] if asked else [headings[h] for h in usual if h in headings]

    reference = columns(options.reference_column, _REFERENCES)[:1] or columns(None, _PLACES)
    if not reference and len(table.header) == 2 and not (layout.known or layout.section):
        reference = [1 - text] if len({row[1 - text] for row in table.rows}) > len(table.rows) / 2 else []
    section, known = columns(layout.section, _SECTIONS)[:1], columns(layout.known)
    section = section and columns(None, ("book",)) * (not layout.section) + section

    labels = {i: _labels([row[i] for row in table.rows]) for i in (*reference, *section, *known)}
    for i in {*section, *columns(None, ("book",))} & {*labels}:  # a blank goes on with the cell above
        for at in range(1, len(table.rows)):
            labels[i][at] = labels[i][at] or labels[i][at - 1]
    for i in {*known, *columns(None, ("book",))} & {*labels}:
        spellings: dict[str, str] = {}
        labels[i] = [spellings.setdefault(label.casefold(), label) for label in labels[i]]

    def cells(at: int, places: list[int]) -> str | None:
        return ".".join(filter(None, (labels[i][at] for i in places))) or None

    # Blank rows are not counted, so they change no reference.
    filled = ((at, words) for at, row in enumerate(table.values) if (words := as_prose(row[text]).strip()))
    for number, (at, words) in enumerate(filled, 1):
        whole = Passage(
            words, table.name, cells(at, reference) or str(number), cells(at, section), cells(at, known)
        )
        if layout.unit in (None, "chapter"):
            yield whole
        else:
            yield from _numbered(
                [whole._replace(text=whole.text[a:z]) for a, z in cut(whole.text, layout.unit)]
            )


def _labels(column: list[str]) -> list[str]:
    """Tidy a column's cells. Data frames write whole numbers as 1.0, which would read as chapter and verse."""
    cells = [" ".join(cell.split()) for cell in column]
    return [cell.partition(".")[0] for cell in cells] if all(map(_WHOLE, filter(None, cells))) else cells


def _chapters(passages: list[Passage]) -> Iterator[Passage]:
    for section, group in groupby(passages, lambda passage: passage.section):
        parts = list(group)
        if section is None:
            raise SemiticError(
                f"{parts[0].source} gives no chapter for {parts[0].reference}: see --section-column"
            )
        known = {part.known for part in parts} - {None}
        yield Passage(
            " ".join(part.text for part in parts),
            parts[0].source,
            section,
            known=known.pop() if len(known) == 1 else None,
            strongs=tuple(lemma for part in parts for lemma in part.strongs),
        )
