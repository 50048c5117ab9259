"""JSON as the rows of a table."""

import json
import re
from collections.abc import Iterator
from itertools import chain, dropwhile
from typing import Any

from ...errors import SemiticError
from ..cells import check_size
from ..headers import TEXT_HEADINGS
from ..reader import split_lines
from ..source import Source
from ..tables import TABLE, Table, table_text
from . import Format, Precedence

_SUFFIXES = (".jsonl", ".ndjson", ".json")
#: The start of an object, or of an array of objects.
_OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*"')


def _recognises(source: Source) -> bool:
    return source.suffix in _SUFFIXES or bool(_OPENING.match(table_text(source)))


def _table(source: Source) -> Table:
    """Read objects or strings as rows: one a line, or an array, which an object may wrap."""
    text, name = table_text(source), source.name
    check_size(0, text.count(","), name)  # before parsing, which takes many times the memory
    records: list[dict[str, Any]] = []
    for record in _values(text, name):
        if not isinstance(record, (dict, str)):
            raise SemiticError(f"cannot read {name}: record {len(records) + 1} is not an object or a string")
        records.append(record if isinstance(record, dict) else {"text": record})
        check_size(len(records), 0, name)
    header = list(dict.fromkeys(chain.from_iterable(records))) or ["text"]
    check_size(len(records), len(records) * len(header), name)
    return Table(name, header, [[record.get(key) for key in header] for record in records])


def _values(text: str, name: str) -> Iterator[Any]:
    lines = list(split_lines([text], name))
    filled = [line.strip() for line in lines if line.strip()]
    if filled and (filled[0][0] == "[" or filled[0][-1] in "{[" or len(filled) == 1):
        yield from _unwrapped(_parse(text, 1, name))
    else:
        for number, line in dropwhile(lambda pair: not pair[1].strip(), enumerate(lines, 1)):
            # Files that were joined keep their byte order marks.
            yield _parse(line.removeprefix("\ufeff"), number, name) if line.strip() else {}


def _unwrapped(value: Any) -> list[Any]:
    if isinstance(value, dict) and not any(isinstance(value.get(key), str) for key in TEXT_HEADINGS):
        arrays = [v for v in value.values() if isinstance(v, list) and v]
        if len(arrays) == 1 and (len(value) == 1 or isinstance(arrays[0][0], dict)):
            return arrays[0]
    return value if isinstance(value, list) else [value]


def _parse(text: str, line: int, name: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        line += getattr(error, "lineno", 1) - 1
        raise SemiticError(f"cannot read {name}: line {line} is not valid JSON") from error


FORMAT = Format("JSON", Precedence.SYNTAX, _recognises, {TABLE: _table}, _SUFFIXES)
