"""Indexes of format 1, which knew files and lines but no ids."""

import json
import os
from itertools import groupby

from ..io.units import Unit
from .files import Files, Source, entries, stamp_of
from .store import Store


def from_format_1(store: Store) -> None:
    """Rewrite an index in the current format, from its own text. Call this in a writer's transaction."""
    database, files = store.database, Files(store)
    database.run("DROP TABLE words")
    database.create()
    stored = database.run("SELECT value FROM settings WHERE name = 'paths'").fetchone()
    try:
        named = {os.fsdecode(os.fsencode(path)) for path in (json.loads(stored[0]) if stored else ())}
    except (ValueError, TypeError, RecursionError) as error:
        raise database.damaged() from error
    for path in named:
        files.save(path, Source(is_named=True))
    paths = {}
    for number, raw, stamp in list(database.rows((int, bytes, str), "SELECT id, path, stamp FROM files")):
        paths[number] = path = os.fsdecode(raw)
        files.save(path, _source(path, stamp)._replace(is_named=path in named))
    query = (
        "SELECT file, line, reference, text FROM units WHERE file IN (SELECT id FROM files) ORDER BY file, id"
    )
    with store.writing():
        for number, rows in groupby(database.rows((int, int, str | None, str), query), lambda row: row[0]):
            units = (Unit(text, paths[number], line, reference) for _, line, reference, text in rows)
            store.put(entries(paths[number], units))
    database.run("DROP TABLE units")
    database.run("DROP TABLE files")
    database.run("DELETE FROM settings WHERE name IN ('paths', 'models')")


def _source(path: str, stamp: str) -> Source:
    """Read a stamp: a file's size, its two times, the reading and the encoding."""
    parts = stamp.split(" ", 4)
    stated = zip(("reading", "encoding"), parts[3:], strict=False)
    choices = {name: value for name, value in stated if value not in ("", "None", "qere")}
    state = " ".join(parts[:3])
    # Only plain text is still read as it was then. Any other file is read again, if it is there.
    return Source(stamp=stamp_of(state, choices) if path.lower().endswith(".txt") else state, choices=choices)
