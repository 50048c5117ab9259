"""Reading a column of dates, as spreadsheets and exports write them. A time of day is passed over."""

import datetime
import re
from collections.abc import Iterable

from ..errors import SemiticError
from ..text.script import plain

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"
_MONTHS = "january february march april may june july august september october november december".split()
#: What may follow a date: a time, with its zone.
_TIME = r"(?:(?:t|,? )\d{1,2}[:.]\d\d.*)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
#: The forms whose order is known.
_ORDERED = [
    re.compile(_WEEKDAY + form + _TIME)
    for form in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4}|\d\d)",  # with points the day is always first
        r"(?P<day>\d\d?)[ -](?P<month>[a-z]{3,9})\.?,?[ -](?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    )
]
_EITHER_ORDER = re.compile(_WEEKDAY + r"(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)" + _TIME)
#: A year of two digits is read as POSIX reads it: from 1969 to 2068.
_LAST_SHORT_YEAR = 68


def read_dates(cells: Iterable[str], order: str | None, column: str) -> dict[str, datetime.date]:
    """Return the date of each cell that holds one.

    Args:
        cells: The column's cells, as text.
        order: ``"dmy"`` or ``"mdy"``, for cells such as 03/04/2026. By default it is the order that reads more cells.
        column: Names the column in an error.

    Raises:
        SemiticError: No order is given, and nothing in the column decides it.

    Example:
        >>> read_dates(["03/04/2026", "13/04/2026 09:30", "soon"], None, "sent")["03/04/2026"]
        datetime.date(2026, 4, 3)
    """
    found, day_first, month_first = {}, {}, {}
    for cell in dict.fromkeys(cells):
        text = " ".join(plain(cell).lower().split())
        if match := _EITHER_ORDER.fullmatch(text):
            first, second, year = match.groups()
            day_first[cell], month_first[cell] = _date(year, second, first), _date(year, first, second)
        elif match := next(filter(None, (form.fullmatch(text) for form in _ORDERED)), None):
            found[cell] = _date(match["year"], match["month"], match["day"])
    if order is None:
        by_day, by_month = (sum(map(bool, dates.values())) for dates in (day_first, month_first))
        if by_day == by_month and day_first != month_first:
            cell = next(cell for cell in day_first if day_first[cell] != month_first[cell])
            raise SemiticError(
                f"in column {column!r}, {cell!r} may have the day or the month first: give --date-order dmy or mdy"
            )
        order = DAY_FIRST if by_day >= by_month else MONTH_FIRST
    found |= day_first if order == DAY_FIRST else month_first
    return {cell: date for cell, date in found.items() if date}


def _date(year: str, month: str, day: str) -> datetime.date | None:
    """Return the date, or None if there is none such. A month is a number or the start of an English name."""
    named = (number for number, name in enumerate(_MONTHS, 1) if name.startswith(month))
    century = 0 if len(year) > 2 else 2000 if int(year) <= _LAST_SHORT_YEAR else 1900
    try:
        return datetime.date(
            century + int(year), int(month) if month.isdecimal() else next(named, 0), int(day)
        )
    except ValueError:
        return None
