"""What an application says of a text, and the filters on that."""

import datetime
import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..errors import SemiticError

#: What SQLite can compare. A longer integer is compared as its digits.
Value = str | int | float
_INTEGERS = range(-(2**63), 2**63)
#: A number that loses nothing if it is not kept as text: no zero opens it, or ends its fraction.
_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,14}|(?=.{3,15}$)-?(?:0|[1-9][0-9]*)\.[0-9]{0,3}[1-9]").fullmatch
_ORDERINGS = ("<", "<=", ">", ">=")
OPERATORS = ("=", "!=", *_ORDERINGS)


class Condition(NamedTuple):
    """A test of one field. It holds if any of the field's values stands so to any of ``values``."""

    name: str
    #: One of ``OPERATORS``. ``"!="`` holds wherever ``"="`` does not.
    operator: str
    #: None stands for a field that has no value.
    values: list[Value | None]


def encoded(metadata: object) -> str:
    """Return a text's metadata as JSON, in which a date is an ISO string and a set a list.

    Raises:
        SemiticError: It is no dict with strings for keys, or JSON cannot hold one of its values.
    """
    if not isinstance(metadata, Mapping) or not all(isinstance(name, str) for name in metadata):
        raise SemiticError(f"a text's metadata is a dict whose keys are strings, not {metadata!r:.60}")
    try:
        found = json.dumps(dict(metadata), ensure_ascii=False, separators=(",", ":"), default=_as_json)
        found.encode()
    except (TypeError, ValueError, RecursionError) as error:
        raise SemiticError(f"metadata must fit JSON: {error}") from error
    return found


def _as_json(value: object) -> Any:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat() if value == value else None  # pandas' missing date is unequal to itself
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, set | frozenset):
        return sorted(value)
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"it holds a {type(value).__name__}")


def cell_value(cell: str) -> Value:
    """Read a table's cell, or an argument of a command, as a number if it is one.

    >>> [cell_value(cell) for cell in ("2024", "0.5", "007", "1.10")]
    [2024, 0.5, '007', '1.10']
    """
    return json.loads(cell) if _NUMBER(cell) else cell


def fields(metadata: Mapping[str, Any]) -> Iterator[tuple[str, Value]]:
    """Yield what filters see of decoded metadata: each string, number and truth value, and those in each list."""
    for name, given in metadata.items():
        for item in given if isinstance(given, list) else [given]:
            if not isinstance(item, list | dict) and (value := _value(item)) is not None:
                yield name, value


def _value(item: Value | None) -> Value | None:
    if isinstance(item, float) and math.isnan(item):  # as pandas writes an empty cell
        return None
    return str(item) if isinstance(item, int) and item not in _INTEGERS else item


def conditions(where: object) -> list[Condition]:
    """Read the ``where`` of a search.

    >>> conditions({"year": {">=": 2020}, "tag": ["a", "b"]})
    [Condition(name='year', operator='>=', values=[2020]), Condition(name='tag', operator='=', values=['a', 'b'])]
    """
    if not isinstance(where, Mapping):
        raise SemiticError(f"where is a dict such as {{'year': 2024}}, not a {type(where).__name__}")
    found = []
    for name, test in json.loads(encoded(where)).items():
        for operator, given in (test if isinstance(test, dict) else {"=": test}).items():
            items = given if isinstance(given, list) else [given]
            if operator not in OPERATORS:
                raise SemiticError(
                    f"unknown operator {operator!r} for {name!r}: use one of {' '.join(OPERATORS)}"
                )
            if any(isinstance(item, list | dict) for item in items):
                raise SemiticError(f"a filter compares {name!r} with strings, numbers, truth values or None")
            values = list(map(_value, items))
            if operator in _ORDERINGS and (len(values) != 1 or None in values):
                raise SemiticError(f"{operator} compares {name!r} with one string or number")
            found.append(Condition(name, operator, values))
    return found
