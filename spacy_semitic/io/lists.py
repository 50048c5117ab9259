"""Short lists that people type or export from a spreadsheet, such as synonym sets and prefix sequences."""

import re
from collections.abc import Iterable, Iterator

from ..errors import SemiticError
from .reader import Reader, at_most, display_name

MAX_LINES = 2_000_000
_SEPARATOR = re.compile("[\t,;|\u060c\u061b]")
#: A comment, a Markdown fence, or Excel's line that names the separator.
_NO_ENTRY = re.compile(r'\s*"?(?:#|```|sep=)', re.IGNORECASE)
_PREFIX_HEADINGS = {"prefix", "prefixes", "תחילית", "תחיליות", "سابقة", "السوابق"}


def read_rows(lines: Iterable[str], name: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the cells of each line that has any, without the blank cells at its end."""
    refusal = f"{name} is past the limit of {MAX_LINES:,} lines for a list"
    for number, line in enumerate(at_most(lines, MAX_LINES, refusal), 1):
        cells = [_unquoted(cell.strip()) for cell in _SEPARATOR.split(line, 100_000)]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not _NO_ENTRY.match(line):
            yield number, cells


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"').strip() if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def read_synonyms(reader: Reader, path: str) -> list[list[str]]:
    """Read one set per line. Spaces separate its members only in a file that has no other separator."""
    name = display_name(path)
    rows = [(number, [*filter(None, cells)]) for number, cells in read_rows(reader.lines(path), name)]
    if all(len(members) == 1 for _, members in rows):
        rows = [(number, members[0].split()) for number, members in rows]
    sets = []
    for number, members in rows:
        if len(members) > 1:
            sets.append(members)
        elif sets:  # above the first set it is a title
            raise SemiticError(f"line {number} of {name} needs two synonyms or more, with commas between")
    if not sets:
        raise SemiticError(f"{name} lists no synonym sets: write a set per line, with commas between members")
    return sets


def read_prefixes(lines: Iterable[str], name: str) -> list[str]:
    """Read prefix sequences such as ``w+b``. A heading, and any title above it, are passed over."""
    listed: list[str] = []
    for _, cells in read_rows(lines, name):
        if cells[0].casefold() in _PREFIX_HEADINGS:
            listed.clear()
        else:
            listed += re.sub(r" ?\+ ?", "+", " ".join(" ".join(cells).split())).split()
    if not listed:
        raise SemiticError(f"{name} lists no prefixes")
    return listed
