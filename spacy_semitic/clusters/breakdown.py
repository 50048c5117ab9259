"""Dividing texts by another column of their table: into periods if it holds dates, and else into its categories."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..io.cells import readable
from ..io.dates import read_dates
from ..io.headers import heading_key
from ..lang import LANGUAGES

BLANK, OTHER, NO_DATE = "(blank)", "(other)", "(no date)"
#: The most periods or categories that are chosen: the days of a month.
MAX_PARTS = 31
#: From the shortest. The first that gives few enough parts is the default.
PERIODS = ("day", "week", "month", "year")
#: A column holds dates if this share of its filled cells do.
_MOSTLY = 0.8


class Breakdown(NamedTuple):
    """The parts into which a column divides the texts."""

    heading: str
    #: One of ``PERIODS``, or None for categories.
    period: str | None
    #: Periods are in the order of time, and categories in that of size.
    parts: list[str]
    #: Each row's part, as an index of ``parts``. A row with no text has None.
    of_row: list[int | None]


def breakdown(
    heading: str, cells: Sequence[str | None], lang: str, period: str | None = None, order: str | None = None
) -> Breakdown:
    """Divide rows by their cells in one column.

    Args:
        heading: The column's heading.
        cells: A cell for each row, or None for a row with no text.
        lang: The texts' language. Weeks start on Sunday in Hebrew and Arabic, and else on Monday.
        period: One of ``PERIODS``, if the column holds dates.
        order: The order of day and month, as ``read_dates`` takes it.

    Raises:
        SemiticError: Nothing tells the order of day and month.
    """
    counts = Counter(cell for cell in cells if cell is not None)
    filled = Counter({cell: count for cell, count in counts.items() if heading_key(cell)})
    dates = read_dates(filled, order, heading)
    if dates and sum(filled[cell] for cell in dates) >= _MOSTLY * filled.total():
        period, parts, part_of = _periods(dates, period, starts_on_sunday=lang in LANGUAGES)
        rest = NO_DATE
    else:
        period, (parts, part_of), rest = None, _categories(filled), BLANK
    numbers = {part: number for number, part in enumerate(parts)}
    number_of = {cell: numbers.setdefault(part_of.get(cell, rest), len(numbers)) for cell in counts}
    return Breakdown(
        heading, period, list(numbers), [None if cell is None else number_of[cell] for cell in cells]
    )


def _categories(counts: Counter[str]) -> tuple[list[str], dict[str, str]]:
    """Return the commonest categories, and each cell's. Cells that differ in case, points or spaces are one."""
    spellings = defaultdict[str, list[str]](list)
    for cell, _ in counts.most_common():
        spellings[heading_key(cell)].append(cell)
    ranked = sorted(spellings.values(), key=lambda cells: (-sum(counts[cell] for cell in cells), cells))
    part_of = {
        cell: " ".join(readable(cells[0]).split()) if rank < MAX_PARTS else OTHER
        for rank, cells in enumerate(ranked)
        for cell in cells
    }
    return list(dict.fromkeys(part_of.values())), part_of


def _periods(
    dates: dict[str, datetime.date], asked: str | None, starts_on_sunday: bool
) -> tuple[str, list[str], dict[str, str]]:
    """Return the kind of period, all the periods from the first date to the last, and each cell's."""

    def number(date: datetime.date, period: str) -> int:
        day = date.toordinal()  # day 1 is a Monday
        week, month = (day - 1 + starts_on_sunday) // 7, 12 * date.year + date.month - 1
        return {"day": day, "week": week, "month": month, "year": date.year}[period]

    def name(number: int) -> str:
        if period == "year":
            return f"{number:04}"
        if period == "month":
            return f"{number // 12:04}-{number % 12 + 1:02}"
        return str(
            datetime.date.fromordinal(
                number if period == "day" else max(1, 7 * number + 1 - starts_on_sunday)
            )
        )

    days = set(dates.values())
    fitting = (period for period in PERIODS if len({number(day, period) for day in days}) <= MAX_PARTS)
    period = asked or next(fitting, PERIODS[-1])
    number_of = {day: number(day, period) for day in days}
    used = sorted(set(number_of.values()))
    span = range(used[0], used[-1] + 1)
    # Periods with no texts are listed too, unless they would be most: one mistyped year makes thousands.
    shown = span if len(span) <= max(MAX_PARTS, 2 * len(used)) else used
    return period, list(map(name, shown)), {cell: name(number_of[date]) for cell, date in dates.items()}
