"""JSON as the rows of a table: JSON lines, an array of records, a dict of lists, or any shape that pandas writes."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile, islice, zip_longest
from typing import Any

from ..cells import check_size
from ..headers import TEXT_HEADINGS, heading_key
from ..source import Source
from ..tables import ROW_SAMPLE, TABLE, Table, row_units, table_text
from ..units import UNITS, Unit
from . import Format, Precedence

Record = dict[str, Any]

_SUFFIXES = (".jsonl", ".ndjson", ".json")
_STRING = r'"(?:[^"\\\r\n]|\\.)*"'
#: The start of an object, of an array of objects, or of an array of strings.
_OPENING = re.compile(rf'\s*(?:(?:\[\s*)?\{{\s*{_STRING}\s*:|\[\s*{_STRING}\s*(?:,\s*"|\]\s*\Z))')
_BETWEEN_VALUES = re.compile(r"[\s\ufeff]*")
#: How deep objects may wrap the records.
_MAX_WRAPPING = 5


def is_json_lines(source: Source) -> bool:
    """Tell whether the first line is a whole object or string, and another line follows."""
    with source.peeking():
        lines = list(islice((line for line in source.lines() if not _is_blank(line)), 2))
    return (
        len(lines) == 2
        and lines[0].strip()[0] + lines[0].strip()[-1] in ("{}", '""')
        and lines[1].strip() != "}"
    )


def _recognises(source: Source) -> bool:
    return source.suffix in _SUFFIXES or bool(_OPENING.match(source.head))


def _table(source: Source) -> Table:
    # The limits are checked before parsing, which takes many times the memory.
    text = table_text(source)
    check_size(0, text.count(","), source.name)
    if is_json_lines(source):
        return _from_records(source, (record for _, record in _lines(source)))
    values = list(_values(source, text))
    value = values[0] if len(values) == 1 else values
    if isinstance(value, list) and value and all(isinstance(row, list) for row in value):
        return Table.from_grid(source.name, value, source.options.column)
    return _from_records(source, _records(value, source.options.column))


def _units(source: Source) -> Iterator[Unit]:
    if not is_json_lines(source):
        return row_units(source, _table(source))
    lines = _lines(source)
    sample = list(islice(lines, ROW_SAMPLE))
    table = _from_records(source, (record for _, record in sample))
    table.first_row = sample[0][0]
    return row_units(source, table, (_row(_record(source, *line), table.header) for line in lines))


def _is_blank(line: str) -> bool:
    """A Markdown fence stands around JSON that was copied from a chat."""
    return not line.strip() or line.startswith("```")


def _lines(source: Source) -> Iterator[tuple[int, Any]]:
    """Yield the number and the value of each line from the first record on. A blank line is an empty record."""
    for number, line in dropwhile(lambda pair: _is_blank(pair[1]), enumerate(source.lines(), 1)):
        if not line.startswith("```"):
            yield from ((number, value) for value in [*_values(source, line, number)] or [{}])


def _values(source: Source, text: str, line: int = 1) -> Iterator[Any]:
    """Yield the values that follow one another in a text. Files that were joined keep their byte order marks."""
    at = 0
    try:
        while (gap := _BETWEEN_VALUES.match(text, at)) and gap.end() < len(text):
            value, at = _DECODER.raw_decode(text, gap.end())
            yield value
    except (ValueError, RecursionError) as error:
        raise source.error(f"line {line + getattr(error, 'lineno', 1) - 1} is not valid JSON") from error


def _records(value: Any, column: str | None, depth: int = 0) -> list[Any]:
    """Find the records of a whole file, in whichever shape it has them."""
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    parts = list(value.values())
    if any(isinstance(part, str) and _names_text([key], column) for key, part in value.items()):
        return [value]
    if isinstance(value.get("columns"), list) and _holds(value.get("data"), list):  # pandas' "split"
        return [dict(zip(map(str, value["columns"]), row, strict=False)) for row in value["data"]]
    if _holds(parts, dict) and not any(_holds(inner, dict) for part in parts for inner in part.values()):
        inner = list(dict.fromkeys(chain.from_iterable(parts)))
        if _are_rows(list(value), inner, column):  # pandas' "index"
            return parts
        check_size(len(inner), len(inner) * len(value), "the table")
        return [{name: cells.get(key) for name, cells in value.items()} for key in inner]  # pandas' default
    arrays = [part for part in parts if _holds(part, dict)]
    if _holds(parts, list) and (not arrays or (len(arrays) < len(parts) and len({*map(len, parts)}) == 1)):
        return [dict(zip(value, row, strict=True)) for row in zip_longest(*parts)]
    if arrays:
        return list(chain.from_iterable(arrays))
    if parts and all(map(str.isdecimal, value)):  # a pandas Series
        return parts
    wrapped = (
        _records(part, column, depth + 1)
        for part in parts
        if isinstance(part, dict) and depth < _MAX_WRAPPING
    )
    return max([[value], *wrapped], key=len)


def _holds(value: Any, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, kind) for item in value)


def _names_text(keys: Iterable[str], column: str | None) -> bool:
    wanted = {heading_key(column.partition(".")[0]), heading_key(column)} if column else TEXT_HEADINGS
    return any(heading_key(key) in wanted for key in keys)


def _are_rows(outer: list[str], inner: list[str], column: str | None) -> bool:
    """Tell whether the outer keys of an object of objects name its rows, and not its columns."""
    for keys, answer in ((outer, False), (inner, True)):
        if _names_text(keys[:ROW_SAMPLE], column):
            return answer
    for keys, answer in ((inner, False), (outer, True)):
        if all(map(str.isdecimal, keys)):
            return answer
    return len(outer) > len(inner)


def _from_records(source: Source, values: Iterable[Any]) -> Table:
    records = []
    for number, value in enumerate(values, 1):
        records.append(_record(source, number, value))
        check_size(number, 0, source.name)
    header = list(dict.fromkeys(chain.from_iterable(records))) or ["text"]
    for path in (source.options.column, source.options.reference_column):
        if path and path not in header and any(_nested(record, path) is not None for record in records):
            header.append(path)
    check_size(len(records), len(records) * len(header), source.name)
    return Table(source.name, header, [_row(record, header) for record in records])


def _record(source: Source, number: int, value: Any) -> Record:
    if not isinstance(value, dict | str | None):
        raise source.error(f"record {number} is not an object or a string")
    return {"text": value} if isinstance(value, str) else value or {}


def _row(record: Record, header: list[str]) -> list[Any]:
    return [record[key] if key in record else _nested(record, key) for key in header]


def _nested(value: Any, path: str) -> Any:
    """Return the field that a path such as ``user.name`` leads to, or None. Through a list, it leads to a list."""
    for key in path.split("."):
        if isinstance(value, list):
            value = [item[key] for item in value if isinstance(item, dict) and key in item] or None
        else:
            value = value.get(key) if isinstance(value, dict) else None
    return value


_DECODER = json.JSONDecoder(strict=False)  # people type tabs and line breaks into strings

FORMAT = Format("JSON", Precedence.SYNTAX, _recognises, {TABLE: _table, UNITS: _units}, _SUFFIXES)
