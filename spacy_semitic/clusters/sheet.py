"""Reading the changes that a user made in the sheet of clusters, and applying them to a model.

A row's ``key`` is the cluster's key and then a hash of its name when the sheet was written. The first part shows that
the row is about this model's cluster. The second shows whether the name was edited, so that an old sheet does not
undo a later renaming.
"""

import datetime
import re
import unicodedata
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..errors import SemiticError
from ..io.cells import as_text, readable
from ..io.headers import heading_key
from ..io.reader import Reader, ReadOptions
from ..io.tables import Table, read_table
from ..models.store import Model
from . import editing
from .summary import NONE

#: The sheet's title in a workbook, and the columns that it has for editing, beside ``cluster`` and ``name``.
TITLE, COLUMNS = "clusters", ("merge_into", "delete", "key")
#: The names of the rows of texts that are in no cluster.
NO_GROUP, SET_ASIDE = "(no group)", "(like deleted groups)"
_READ = ("cluster", "name", "terms", *COLUMNS)
#: The letters of a name's hash: 24 bits.
_NAME_HASH_LENGTH = 6
_YES = frozenset("x v y yes true 1 delete deleted ✓ ✔ ✗ × כן מחק למחוק نعم حذف احذف".split())
_NO = frozenset(["", *"- n no false 0 keep לא لا".split()])
#: A whole number as a spreadsheet may show it.
_NUMBER = re.compile(r"([-+]?\d{1,9})(?:[.,]0*)?")
#: What a CSV file has before text that looks like a formula.
_GUARD = re.compile(r"^'(?=\s*[=+\-@])")
#: What is left of letters that were saved in an encoding that lacks them.
_LOST = re.compile("\\?\\?|\ufffd")
#: The most numbers that a warning lists.
_MAX_LISTED = 10


class Edits(NamedTuple):
    """The changes that a sheet asks for, by cluster number."""

    names: dict[int, str]
    #: For each cluster that is merged away, the one that is kept.
    merges: dict[int, int]
    deletions: set[int]

    def applied(self, model: Model) -> Model:
        """Return the model with these changes."""
        for number, into in self.merges.items():
            model = editing.merged(model, into, [number])
        return editing.renamed(editing.deleted(model, self.deletions), self.names)

    def lines(self, model: Model) -> list[str]:
        """Describe each change to the model that they were read for."""
        before = editing.names_of(model)
        after = before | self.names
        return [
            *(f"renamed {n} {before[n]!r} to {name!r}" for n, name in self.names.items()),
            *(f"merged {n} {before[n]!r} into {into} {after[into]!r}" for n, into in self.merges.items()),
            *(f"deleted {n} {before[n]!r}" for n in sorted(self.deletions)),
        ]


class _Row(NamedTuple):
    """What one row asks for."""

    #: The file and the row, for messages.
    place: str
    number: int
    #: The name as it is written, and whether the user changed it.
    name: str
    is_renamed: bool
    #: A number or a name, or "".
    merge_into: str
    delete: bool
    key: str

    def error(self, cause: str) -> SemiticError:
        return SemiticError(f"{self.place}: {cause}")


def keys(model: Model) -> dict[int, str]:
    """Return the cell ``key`` of each cluster's row."""
    return {
        number: editing.key(model, number) + _hash(name) for number, name in editing.names_of(model).items()
    }


def _hash(name: str) -> str:
    return editing.letters(_tidy(name), _NAME_HASH_LENGTH)


def _tidy(cell: str) -> str:
    """Return a cell without what saving it may have changed: spaces, composition and the guard of a formula."""
    return _GUARD.sub("", " ".join(unicodedata.normalize("NFC", readable(cell)).split()))


def read_edits(reader: Reader, path: str | Path, model: Model) -> Edits:
    """Read the changes in a workbook's sheet of clusters, or in a table that was saved from it.

    A cluster with no row stays as it is. Clusters that are given one name are merged.

    Raises:
        SemiticError: The file is no such sheet, is from another model, or is ambiguous. The message names the row.
    """
    table = _table(reader, path)
    rows = _rows(table, model)
    current = editing.names_of(model)
    live = {number: row for number, row in rows.items() if number in current}
    deletions = {number for number, row in live.items() if row.delete}
    names = {
        n: row.name for n, row in live.items() if row.is_renamed and not row.delete and row.name != current[n]
    }
    targets = {n: _target(row, rows, model) for n, row in rows.items() if row.merge_into}
    merges = {number: into for number, into in targets.items() if number in live and into != number}
    merges |= _namesakes(
        {n: name for n, name in (current | names).items() if n not in {*merges, *deletions}}, names
    )
    merges = {number: _kept(number, merges, rows) for number in merges}
    for number, into in merges.items():
        if number in deletions:
            raise rows[number].error(f"cluster {number} is both merged and deleted: clear one of the two")
        if into in deletions or into == NONE:
            raise rows[number].error(
                f"cluster {number} is merged into one that is deleted: delete both, or neither"
            )
        if number in names and heading_key(names[number]) != heading_key(names.get(into, current[into])):
            raise rows[number].error(
                f"cluster {number} is both renamed and merged into {into}: put the name in the row of {into}"
            )
    for row in (row for number, row in rows.items() if number not in live):
        _check_retired(row, targets, model)
    if missing := [str(number) for number in current if number not in rows and "key" in _columns(table)]:
        listed = ", ".join(missing[:_MAX_LISTED]) + "…" * (len(missing) > _MAX_LISTED)
        reader.warn(
            f"clusters with no row in {table.name} are kept ({listed}): to delete one, put x under 'delete'"
        )
    return Edits({number: name for number, name in names.items() if number not in merges}, merges, deletions)


def _table(reader: Reader, path: str | Path) -> Table:
    """Read the worksheet of clusters, or the only table if the file has no sheet of that title."""
    try:
        return read_table(replace(reader, options=ReadOptions(sheet=TITLE, column="cluster")), path)
    except SemiticError:
        return read_table(replace(reader, options=ReadOptions(column="cluster")), path)


def _columns(table: Table) -> dict[str, int]:
    """Return the place of each column that is read."""
    headings = [re.sub("[ -]", "_", heading_key(heading)) for heading in table.header]
    found = {heading: at for at, heading in enumerate(headings) if heading in _READ}
    if (
        "cluster_name" in headings
        or "cluster" not in found
        or found.keys().isdisjoint({"name", *COLUMNS[:2]})
    ):
        raise SemiticError(
            f"{table.name} is not the sheet {TITLE!r}, which has a row for each group, and the columns "
            "'cluster' and 'name', 'merge_into' or 'delete'"
        )
    for heading in found:
        if headings.count(heading) > 1:
            raise SemiticError(f"{table.name} has several columns {heading!r}: keep one")
    return found


def _rows(table: Table, model: Model) -> dict[int, _Row]:
    """Return the row of each cluster that has one."""
    columns, rows = _columns(table), dict[int, _Row]()
    for line, values in enumerate(table.values, table.first_row):
        place = f"{table.name}, row {line}"
        cells = {heading: _tidy(as_text(values[at])) for heading, at in columns.items()}
        if "name" in columns and isinstance(values[columns["name"]], datetime.date | datetime.time):
            raise SemiticError(f"{place}: the spreadsheet made a date of the name: format the cell as text")
        if not (row := _row(place, cells, model)):
            continue
        if rows.setdefault(row.number, row)[1:] != row[1:]:
            raise row.error(f"cluster {row.number} has two rows that differ: keep one")
    return rows


def _row(place: str, cells: dict[str, str], model: Model) -> _Row | None:
    """Read a row's cells. None for a row that is about no cluster, such as a total."""
    name, merge_into, key = cells.get("name", ""), cells.get("merge_into", ""), cells.get("key", "").lower()
    mark, number = heading_key(cells.get("delete", "")), _number(cells["cluster"])
    if mark == "delete" and heading_key(cells["cluster"]) == "cluster":  # a repeated header
        return None
    if mark not in _YES | _NO and _number(mark) not in (0, 1):
        raise SemiticError(
            f"{place}: {cells['delete']!r} under 'delete' is neither yes nor no: put x, or nothing"
        )
    delete = mark in _YES or _number(mark) == 1
    # A spreadsheet may show -1 as (1) or 1-.
    if not key and (number == NONE or (number is None and name in (NO_GROUP, SET_ASIDE))):
        if delete or merge_into or name not in ("", NO_GROUP, SET_ASIDE):
            raise SemiticError(
                f"{place}: the texts of -1 are no group, and cannot be renamed, merged or deleted"
            )
        return None
    if number is None:
        if delete or merge_into or key or (name and cells["cluster"]):
            raise SemiticError(f"{place}: {cells['cluster']!r} under 'cluster' is not a cluster's number")
        return None
    _check_identity(place, number, cells, model)
    if key:
        is_renamed = "name" in cells and not key.endswith(_hash(name))
    else:
        is_renamed = bool(name) and name != _tidy(editing.names_of(model).get(number, ""))
    if is_renamed and not (delete or merge_into) and not heading_key(name):
        raise SemiticError(f"{place}: cluster {number} has no name: give it one, or put x under 'delete'")
    if is_renamed and _LOST.search(name):
        raise SemiticError(f"{place}: the name {name!r} has lost its letters: save as XLSX or as CSV UTF-8")
    return _Row(place, number, name, is_renamed and bool(heading_key(name)), merge_into, delete, key)


def _number(cell: str) -> int | None:
    found = _NUMBER.fullmatch(heading_key(cell).replace("\N{MINUS SIGN}", "-"))
    return int(found[1]) if found else None


def _check_identity(place: str, number: int, cells: dict[str, str], model: Model) -> None:
    """Raise ``SemiticError`` unless the row's key, or without one its terms, are those of this model's cluster."""
    clusters, key = model.settings["clusters"], cells.get("key", "").lower()
    exists = 0 <= number < len(clusters)
    if key and not (exists and key.startswith(editing.key(model, number))):
        for other in range(len(clusters)):
            if key.startswith(editing.key(model, other)):
                raise SemiticError(
                    f"{place} has the number {number} and the key of cluster {other}: restore the number; "
                    "to merge, use the column 'merge_into'"
                )
    elif exists:
        terms = {term.strip() for term in cells.get("terms", "").split(",")} - {""}
        if key or not terms or not clusters[number] or not terms.isdisjoint(clusters[number]["terms"]):
            return
    cause = (
        f"cluster {number} is another group in this model" if exists else f"the model has no cluster {number}"
    )
    raise SemiticError(f"{place}: {cause}: the sheet is from another model, or from a run without --save")


def _target(row: _Row, rows: dict[int, _Row], model: Model) -> int:
    """Return the cluster that a row's ``merge_into`` means, by number or by name. A deleted one is -1."""
    number = _number(row.merge_into)
    if number is not None and 0 <= number < len(model.settings["clusters"]):
        return editing.successor(model, number)
    wanted = heading_key(row.merge_into)
    # The names in the sheet come first, then those that it had before it was edited, and then the model's.
    found = (
        [number for number, other in rows.items() if heading_key(other.name) == wanted]
        or [number for number, other in rows.items() if other.key.endswith(_hash(row.merge_into))]
        or [number for number, name in editing.names_of(model).items() if heading_key(name) == wanted]
    )
    if found:
        return editing.successor(
            model, next((number for number in found if number != row.number), row.number)
        )
    raise row.error(f"{row.merge_into!r} under 'merge_into' is not the number or name of one cluster")


def _namesakes(names: dict[int, str], renamed: dict[int, str]) -> dict[int, int]:
    """Merge each renamed cluster into the one that has its name already, or else into the first that was given it."""
    owners = defaultdict[str, list[int]](list)
    for number in sorted(names, key=lambda number: (number in renamed, number)):
        owners[heading_key(names[number])].append(number)
    return {number: first for first, *others in owners.values() for number in others if number in renamed}


def _kept(number: int, merges: dict[int, int], rows: dict[int, _Row]) -> int:
    """Follow a chain of merges to the cluster that is kept."""
    path = [number]
    while (into := merges.get(path[-1])) is not None:
        if into in path:
            circle = " into ".join(map(str, [*path, into]))
            raise rows[number].error(
                f"the merges go in a circle ({circle}): clear the row of the one to keep"
            )
        path.append(into)
    return path[-1]


def _check_retired(row: _Row, targets: dict[int, int], model: Model) -> None:
    """Raise ``SemiticError`` if the row of a retired cluster asks for anything but what was done to it."""
    into = editing.successor(model, row.number)
    if row.delete:
        is_done = into == NONE
    elif row.merge_into:
        is_done = targets[row.number] == into
    else:
        is_done = not row.is_renamed or heading_key(row.name) == heading_key(
            editing.names_of(model).get(into, "")
        )
    if not is_done:
        raise row.error(f"cluster {row.number} {editing.fate(model, row.number)} already: edit a newer sheet")
