"""Plain text, a unit or a row a line. It is the format of every file that no other recognises."""

from collections.abc import Iterator
from itertools import count, repeat

from ..reader import split_lines
from ..source import Source
from ..tables import TABLE, Table, table_text
from ..units import UNITS, Unit
from . import Format, Precedence


def _units(source: Source) -> Iterator[Unit]:
    if source.options.column:
        source.reader.warn(f"{source.name} shows no columns, so it is read line by line")
    return map(Unit, source.lines(), repeat(source.name), count(1))


def _table(source: Source) -> Table:
    return Table.from_lines(source.name, split_lines([table_text(source)], source.name))


FORMAT = Format("plain text", Precedence.FALLBACK, lambda source: True, {UNITS: _units, TABLE: _table})
