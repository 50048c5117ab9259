"""Keeping an index up to date with files and folders. Each line, row or verse of a file is one text."""

import json
import os
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..errors import SemiticError
from ..io.reader import STDIN, Reader, ReadOptions, display_name, find_files
from ..io.units import Unit, read_units
from .metadata import cell_value, encoded
from .store import Entry, Store

#: The choices of how to read a file that an index remembers.
CHOICES = ("encoding", "lang", *(field.name for field in fields(ReadOptions)))
#: The metadata that tells where a text stands.
PLACE = ("file", "line", "reference")


class Source(NamedTuple):
    """What an index remembers of a file, or of a folder that it was given."""

    #: Whether the user named it, and it was not just found in a folder.
    is_named: bool = False
    #: The file's size, its times and the way in which it was read. It is empty if the file must be read again, and
    #: None for a folder.
    stamp: str | None = None
    #: Those of ``CHOICES`` that the user has made.
    choices: Mapping[str, str] = {}


class Files:
    """The files of an index.

    Args:
        store: The index's store.
        own: The index's own file, which may lie in a folder that it covers.
    """

    def __init__(self, store: Store, own: Path | None = None) -> None:
        self._store, self._database = store, store.database
        self._own = own and os.path.realpath(own)

    def sources(self) -> dict[str, Source]:
        """Return what is remembered, by absolute path."""
        found = {}
        with self._database.transaction(writing=False):
            for path, is_named, stamp, stored in self._database.rows(
                (bytes, int, str | None, str), "SELECT * FROM sources ORDER BY path"
            ):
                try:
                    choices = {name: value for name, value in json.loads(stored).items() if name in CHOICES}
                except (ValueError, AttributeError, RecursionError) as error:
                    raise self._database.damaged() from error
                if b"\0" in path or not all(isinstance(value, str) for value in choices.values()):
                    raise self._database.damaged()
                found[os.fsdecode(path)] = Source(bool(is_named), stamp, choices)
        return found

    def is_own(self, name: str) -> bool:
        return os.path.realpath(name).removesuffix("-journal") == self._own

    def holds_files(self, path: str) -> bool:
        """Tell whether a path is a file, or a folder with a file to read."""
        try:
            return not all(map(self.is_own, find_files([path], lambda _: None)))
        except SemiticError:
            return False

    def update(
        self, named: Sequence[str], files: Sequence[str], reader: Reader, choices: Mapping[str, str]
    ) -> dict[str, str]:
        """Read the files that are new or have changed, in one transaction. An index that is up to date is only read.

        The text of a file that is gone is dropped if the file was deleted from among others, or has turned up in
        another folder. If its whole folder is gone or empty, as when a disk is not mounted, the text is kept.

        Args:
            named: The files and folders that the user named; none for all that the index remembers.
            files: The files that these now hold.
            reader: Reads them and takes warnings. Its choices are set for each file.
            choices: Those of ``CHOICES`` that the user has made now. They come on top of the remembered ones.

        Returns:
            For each file that is to be searched, its name in metadata and the name to show.
        """
        before = self.sources()
        gone = {
            path for path, source in before.items() if source.stamp is not None and not os.path.exists(path)
        }
        after, names = _surveyed(before, gone, named, files, choices)
        scope = [os.path.realpath(path) for path in named]
        unlisted = [
            path
            for path, source in after.items()
            if source.stamp is not None and path not in names and (not named or _is_within(path, scope))
        ]
        has_others = cache(self.holds_files)
        deleted = [path for path in unlisted if path in gone and has_others(os.path.dirname(path))]
        for path in deleted:
            del after[path]
        kept = [path for path in unlisted if path in after]
        _warn(reader, deleted, [path for path in kept if path in gone])
        if after != before or not all(after[path].stamp for path in names):
            self._write(before, after, names, reader)
        shown = {path: path for path in kept} | names
        return {display_name(path): display_name(name) for path, name in shown.items()}

    def forget(self, path: str) -> int | None:
        """Drop a file, or a folder and all in it. Return how many texts went, or None if the path is not known."""
        scope = [os.path.abspath(path), os.path.realpath(path)]
        with self._store.writing():
            known = [each for each in self.sources() if _is_within(each, scope)]
            return sum(map(self._drop, known)) if known else None

    def save(self, path: str, source: Source) -> None:
        row = os.fsencode(path), source.is_named, source.stamp, json.dumps(dict(source.choices))
        self._database.run("INSERT OR REPLACE INTO sources VALUES (?, ?, ?, ?)", row)

    def _write(
        self,
        before: Mapping[str, Source],
        after: Mapping[str, Source],
        names: Mapping[str, str],
        reader: Reader,
    ) -> None:
        with self._store.writing():
            stored = self.sources()  # another writer may have done some of the work meanwhile
            for path in before.keys() - after.keys():
                self._drop(path)
            for path, name in names.items():
                source = after[path]
                if not source.stamp or source.stamp != stored.get(path, Source()).stamp:
                    self._drop(path)
                    self._store.put(entries(path, read_units(_choosing(reader, source.choices), name)))
                self.save(path, source._replace(stamp="") if name in reader.skipped else source)
            for path in after.keys() - names.keys():
                if after[path] != before.get(path):
                    self.save(path, after[path])

    def _drop(self, path: str) -> int:
        """Delete a source and its texts, and return how many those were."""
        name = display_name(path)
        ids = [self._store.text(number).id for number in self._store.having("file", "=", [name]).tolist()]
        self._database.run("DELETE FROM sources WHERE path = ?", (os.fsencode(path),))
        # An application may have said the same of texts of its own.
        return self._store.remove(id for id in ids if id.startswith(f"{name}:"))


def entries(path: str, units: Iterable[Unit]) -> Iterator[Entry]:
    """Yield the units of a file that have text. An id is ``PATH:LINE``, and ``PATH:LINE.2`` for a line's second."""
    name, repeats = display_name(path), Counter[int]()
    for unit in units:
        if unit.text.strip():
            repeats[unit.line] += 1
            line = unit.line if repeats[unit.line] == 1 else f"{unit.line}.{repeats[unit.line]}"
            metadata = {heading: cell_value(cell) for heading, cell in (unit.fields or {}).items()}
            metadata |= {"file": name, "line": unit.line}
            metadata |= {"reference": unit.reference} if unit.reference else {}
            yield Entry(f"{name}:{line}", unit.text, encoded(metadata))


def stamp_of(state: str, choices: Mapping[str, str]) -> str:
    """Join a file's size and times with all that decides how it is read. With no state there is no stamp."""
    return state and f"{state} {_choosing(Reader(), choices).stamp}"


def _surveyed(
    known: Mapping[str, Source],
    gone: Iterable[str],
    named: Sequence[str],
    files: Sequence[str],
    choices: Mapping[str, str],
) -> tuple[dict[str, Source], dict[str, str]]:
    """Return the sources with the named paths and the files as they are now, and each file's name by its path.

    A file that is new, and is like one of those that are ``gone``, takes its place and its choices.
    """
    sources, names = dict(known), dict[str, str]()
    movable = {_identity(path, known[path].stamp or ""): path for path in gone}
    # --lang is also given for the sake of a query, so alone it changes nothing that is remembered.
    binding = {name: value for name, value in choices.items() if name != "lang"}
    for path in map(os.path.abspath, set(named) - {STDIN}):
        source = sources.get(path, Source(choices=choices))
        sources[path] = source._replace(is_named=True, choices={**source.choices, **binding})
    for name in files:
        path, state = name if name == STDIN else os.path.realpath(name), _state(name)
        source, own = sources.get(path, Source()), dict[str, str]()
        for folder in reversed(Path(os.path.abspath(name)).parents):
            own |= sources.get(str(folder), Source()).choices
        if path not in known and (former := movable.pop(_identity(path, state), None)):
            own |= sources.pop(former).choices
        own |= {**source.choices, **choices}
        if (stamp := stamp_of(state, own)) != source.stamp or not stamp:
            sources[path] = source._replace(stamp=stamp, choices=own)
        names.setdefault(path, name)
    return sources, names


def _warn(reader: Reader, deleted: Sequence[str], lost: Iterable[str]) -> None:
    """Tell of the files whose text is dropped, and of the folders of those whose text is kept."""
    if deleted:
        more = f", and so was that of {len(deleted) - 1:,} more" if deleted[1:] else ""
        reader.warn(f"{display_name(deleted[0])} is gone, so its text was dropped from the index{more}")
    for folder, count in Counter(map(_lost_folder, lost)).items():
        reader.warn(
            f"{display_name(folder)} was moved or emptied. The index keeps the text of its "
            f"{count:,} file{'s' * (count != 1)}, until you give its path to --delete"
        )


def _choosing(reader: Reader, choices: Mapping[str, str]) -> Reader:
    """Set a reader's choices, and return it."""
    options = dict(choices)
    reader.encoding, reader.lang = options.pop("encoding", None), options.pop("lang", None)
    reader.options = ReadOptions(**options)
    return reader


def _state(name: str) -> str:
    """Return a file's size and times; nothing for a pipe, whose text may differ each time."""
    if name == STDIN or not os.path.isfile(name):
        return ""
    found = os.stat(name)
    return f"{found.st_size} {found.st_mtime_ns} {found.st_ctime_ns}"


def _identity(path: str, state: str) -> tuple[str, ...]:
    """Return what a move to another folder leaves as it is: a file's name, its size and its time of change."""
    return os.path.basename(path), *state.split()[:2]


def _is_within(path: str, places: Collection[str]) -> bool:
    return any(path == place or path.startswith(os.path.join(place, "")) for place in places)


def _lost_folder(path: str) -> str:
    """Return the highest folder above a file that is missing, or else the file's own."""
    own, *above = Path(path).parents
    return str(next((folder for folder in reversed(above) if not os.path.exists(folder)), own))
