"""The cells of a table, whatever its format, and how many there may be."""

import datetime
import json
import math
import re
from collections.abc import Sequence
from typing import Any

from ..errors import SemiticError

MAX_ROWS = 2_000_000
MAX_CELLS = 50_000_000

Row = list[Any]
#: What an escape can spell, and no text can hold.
_UNREADABLE = re.compile("[\0\ud800-\udfff]")


def as_text(value: Any) -> str:
    """Return a cell as a spreadsheet shows it. A blank is the empty string."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, float) and math.isnan(value):  # how data frames write a blank
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return json.dumps(value, ensure_ascii=False) if isinstance(value, (dict, list, bool)) else str(value)


def as_prose(value: Any) -> str:
    """Return the text of a cell. In JSON it may be a list or an object, whose brackets and keys are not words."""
    if isinstance(value, str):
        return readable(value)
    texts, waiting = [], [value]
    while waiting:
        if isinstance(item := waiting.pop(), dict | list):
            waiting += reversed(item.values() if isinstance(item, dict) else item)
        elif isinstance(item, str) or item is value:
            texts.append(as_text(item))
    return readable("\n".join(texts))


def readable(text: str) -> str:
    """Put U+FFFD for a zero and for half of a surrogate pair."""
    return text if text.isprintable() else _UNREADABLE.sub("\ufffd", text)


def extent(row: Sequence[Any]) -> int:
    """Count the cells up to the last one that is not blank."""
    return next((i for i in range(len(row), 0, -1) if as_text(row[i - 1]).strip()), 0)


def check_size(rows: int, cells: int, name: str) -> None:
    """Raise ``SemiticError`` if the table of file ``name`` has too many rows or cells."""
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise SemiticError(f"{name} is past the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
