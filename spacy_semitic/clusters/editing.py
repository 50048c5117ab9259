"""Renaming, merging and deleting the clusters of a model, of either method. Each function returns a new model.

A number that is merged away or deleted is retired: its description becomes None, and ``settings["retired"]`` keeps
its key and the cluster that took its texts. A merged cluster's fitted texts get the other's number. A deleted
cluster's keep theirs, so that texts like them neither join another cluster nor come back as a new one. ``visible``
turns that number into -1.
"""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import chain, zip_longest
from numbers import Integral
from typing import Any

import numpy as np

from ..errors import SemiticError
from ..io.headers import heading_key
from ..models.store import Model
from . import history
from .summary import NONE

#: Keys have only these letters, so that no spreadsheet takes one for a number or a date.
_KEY_LETTERS = "bcdfghjkmnpqrstv"
#: The letters of a cluster's key: 32 bits.
_KEY_LENGTH = 8


def names_of(model: Model) -> dict[int, str]:
    """Return the name of each cluster that is not retired, by number."""
    return {number: str(found["name"]) for number, found in enumerate(model.settings["clusters"]) if found}


def visible(labels: Iterable[int], numbers: Collection[int]) -> list[int]:
    """Return the labels with -1 for each that is not among ``numbers``, which are the clusters that exist."""
    return [label if label in numbers else NONE for label in labels]


def successor(model: Model, number: int) -> int:
    """Return the cluster that has the texts of ``number`` now: itself, one that it was merged into, or -1."""
    if model.settings["clusters"][number]:
        return number
    return int(model.settings.get("retired", {}).get(str(number), {}).get("into", NONE))


def key(model: Model, number: int) -> str:
    """Return letters that tell a cluster from that of the same number in another model. No edit changes them."""
    found = model.settings["clusters"][number] or model.settings.get("retired", {}).get(str(number), {})
    return str(found.get("key") or letters([number, found.get("terms"), found.get("examples")], _KEY_LENGTH))


def letters(value: Any, length: int) -> str:
    """Return a hash of a JSON value, as so many letters."""
    digits = hashlib.sha256(json.dumps(value).encode()).hexdigest()[:length]
    return "".join(_KEY_LETTERS[int(digit, 16)] for digit in digits)


def renamed(model: Model, names: Mapping[int, str]) -> Model:
    """Give clusters new names, all at once, so that two can swap theirs.

    Raises:
        SemiticError: There is no such cluster, a name is blank or no string, or two clusters would share one.
    """
    before, changed = names_of(model), {}
    for number, name in names.items():
        if not isinstance(name, str) or not heading_key(name):
            raise SemiticError(f"the name of cluster {number!r} must be a string with text, not {name!r}")
        if name != before[_existing(model, number)]:
            changed[int(number)] = " ".join(name.split())
    owners = {heading_key(name): number for number, name in before.items() if number not in changed}
    clusters = list(model.settings["clusters"])
    for number, name in changed.items():
        if (owner := owners.setdefault(heading_key(name), number)) != number:
            raise SemiticError(
                f"clusters {owner} and {number} cannot both be named {name!r}: to make them one, merge them"
            )
        clusters[number] = clusters[number] | {"name": name}
    return replace(model, settings=model.settings | {"clusters": clusters})


def merged(model: Model, into: int, others: Iterable[int]) -> Model:
    """Give the texts of ``others`` to the cluster ``into``, which keeps its number and name.

    Its terms and examples are taken from all of them in turn, and its saved sizes are their sums.

    Raises:
        SemiticError: There is no such cluster.
    """
    into = _existing(model, into)
    gone = sorted({_existing(model, number) for number in others} - {into})
    parts = [model.settings["clusters"][number] for number in (into, *gone)]
    description = parts[0] | {"key": key(model, into)}
    for field in ("terms", "examples"):
        lists = [part[field] for part in parts]
        in_turn = dict.fromkeys(item for item in chain(*zip_longest(*lists)) if item is not None)
        description[field] = list(in_turn)[: max(map(len, lists))]
    model = _retired(model, gone, into)
    model.settings["clusters"][into] = description
    labels = model.arrays["labels"]
    labels = np.where(np.isin(labels, gone), into, labels).astype(labels.dtype)
    model = replace(model, arrays=model.arrays | {"labels": labels})
    return history.with_weeks(model, [week.merged(into, gone) for week in history.weeks(model)])


def deleted(model: Model, numbers: Iterable[int]) -> Model:
    """Delete clusters. Texts like theirs get -1 from now on.

    Raises:
        SemiticError: There is no such cluster.
    """
    return _retired(model, {_existing(model, number) for number in numbers}, NONE)


def _retired(model: Model, numbers: Collection[int], into: int) -> Model:
    """Retire numbers in favour of ``into`` or of -1, and with them those that were merged into them."""
    retired = {
        number: entry | {"into": into} if entry["into"] in numbers else entry
        for number, entry in model.settings.get("retired", {}).items()
    }
    retired |= {str(number): {"key": key(model, number), "into": into} for number in numbers}
    clusters = [None if i in numbers else found for i, found in enumerate(model.settings["clusters"])]
    return replace(model, settings=model.settings | {"clusters": clusters, "retired": retired})


def _existing(model: Model, number: Any) -> int:
    """Return a cluster's number as an int, or raise a ``SemiticError`` that says why there is no such cluster."""
    is_whole = isinstance(number, Integral) and not isinstance(number, bool)
    if not is_whole or not 0 <= int(number) < len(model.settings["clusters"]):
        raise SemiticError(f"there is no cluster {number!r}")
    if successor(model, int(number)) != number:
        raise SemiticError(f"cluster {number} {fate(model, int(number))}")
    return int(number)


def fate(model: Model, number: int) -> str:
    """Say what became of a retired cluster."""
    into = successor(model, number)
    return "was deleted" if into == NONE else f"was merged into {into}"


def check(model: Model) -> None:
    """Raise ``ValueError``, or the error of a wrong type, if what editing reads is damaged."""
    if model.arrays["labels"].dtype.kind != "i":
        raise ValueError("the labels are not whole numbers")
    possible = {NONE, *names_of(model)}
    if any(entry["into"] not in possible for entry in model.settings.get("retired", {}).values()):
        raise ValueError("a cluster was merged into one that does not exist")
