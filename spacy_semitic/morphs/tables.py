"""How the joint method stores a number for each of many strings."""

from collections.abc import Iterable
from typing import Any

from ..models.store import Model, pack_strings, unpack_strings
from ..util.arrays import Array


def put_table(model: Model, name: str, strings: Iterable[str], values: Array) -> None:
    """Keep strings and their values in ``model``."""
    model.put(name, {"strings": pack_strings(strings), "values": values})


def get_table(model: Model, name: str, value_type: type = float) -> dict[str, Any]:
    """Return what ``put_table`` kept, as a dict."""
    part = model.part(name)
    return dict(zip(unpack_strings(part["strings"]), map(value_type, part["values"].tolist()), strict=True))
