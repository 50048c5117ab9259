"""An index of files in SQLite FTS5.

Every update is one transaction, so an interrupted one leaves the old index whole. The index keeps the text, so
it can be analysed again when the models or the user's words change, with no need of the files. It keeps those words
too, so that a question is read as the text was.
"""

import base64
import hashlib
import json
import os
import re
import sqlite3
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from .. import __version__
from ..errors import SemiticError
from ..io.reader import STDIN
from ..io.units import Unit
from ..lang import LANGUAGES
from ..models.store import BUNDLED
from ..morphology.analyser import Analyser
from ..text.detection import detect
from ..text.tokens import tokenize
from .analyzer import Analyzer, analyzer_of
from .stored import analyser_from, models_of

FORMAT = 1
_APPLICATION = 0x53454D49
_SCHEMA = """
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE files (id INTEGER PRIMARY KEY, path BLOB UNIQUE NOT NULL, stamp TEXT NOT NULL);
CREATE TABLE units (id INTEGER PRIMARY KEY, file INTEGER NOT NULL, line INTEGER, reference TEXT, text TEXT NOT NULL);
CREATE INDEX units_of_file ON units (file);
CREATE VIRTUAL TABLE words USING fts5 (terms, roots, tokenize = 'ascii')
"""
_OF_FTS = re.compile(r"CREATE TABLE '?(words_|sqlite_stat)")
#: FTS5 reads ASCII punctuation as separators and operators. Their full-width twins are plain letters to it.
_AS_LETTERS = {code: code + 0xFEE0 for code in range(0x21, 0x7F) if not chr(code).isalnum()}
#: With a language's code, the name of the setting that holds its analyser's models, in base 64 between spaces.
_TAUGHT = "taught "


def language_of(text: str, default: str) -> str:
    """Return the language with the most letters in a line, so that one file can hold both."""
    return detect(text, prefer=default) or default


def roots_of(text: str, analyser: Analyser) -> list[str | None]:
    """Return the root of each token, in context."""
    return [analysis.root for analysis in analyser.best(tokenize(text))]


@contextmanager
def open_index(path: Path | None, lang: str, analyser: Analyser | None = None) -> Iterator["Index"]:
    """Open or start an index.

    Args:
        path: Its file. None gives a temporary index.
        lang: The language of lines that show none.
        analyser: Replaces, at the next update, the one that the index remembers for that analyser's language.
    """
    name = f"the index {path}" if path else "the temporary index"
    if path and (path.is_dir() or not path.parent.is_dir()):
        raise SemiticError(f"cannot open {name}: it is a folder, or its folder is missing")
    try:
        with closing(
            sqlite3.connect(path.absolute() if path else "", timeout=60, isolation_level=None)
        ) as connection:
            yield Index(connection, name, lang, analyser)
    except sqlite3.Error as error:
        raise SemiticError(f"cannot use {name}: {' '.join(str(error).split())[:120]}") from error
    except UnicodeDecodeError as error:  # SQLite's own message quotes the damaged bytes
        raise _damaged(name) from error


def _damaged(name: str) -> SemiticError:
    return SemiticError(f"{name} is damaged: delete it, and build it again")


class Index:
    def __init__(
        self, connection: sqlite3.Connection, name: str, lang: str, analyser: Analyser | None
    ) -> None:
        self._connection, self._run, self._lang = connection, connection.execute, lang
        self._name = name
        self._run("PRAGMA trusted_schema = OFF")
        self._new = not self._run("SELECT 1 FROM sqlite_master").fetchone()
        if not self._new and self._run("PRAGMA application_id").fetchone()[0] != _APPLICATION:
            raise SemiticError(f"{name} is another program's database")
        if (version := self._run("PRAGMA user_version").fetchone()[0]) > FORMAT:
            raise SemiticError(
                f"{name} has format {version}, and this release reads up to {FORMAT}: upgrade spacy-semitic"
            )
        # A view or a trigger is a program, which could run for ever.
        stated = {sql for (sql,) in self._run("SELECT sql FROM sqlite_master WHERE sql NOT NULL")}
        own = set(map(str.strip, _SCHEMA.split(";")))
        if stated and (own - stated or any(not _OF_FTS.match(str(sql)) for sql in stated - own)):
            raise _damaged(name)
        self._run("CREATE TEMP TABLE chosen (id INTEGER PRIMARY KEY, name BLOB)")
        self._taught = {code: "" if self._new else self._setting(_TAUGHT + code) or "" for code in LANGUAGES}
        if not all(isinstance(models, str) for models in self._taught.values()):
            raise _damaged(name)
        self._analysers: dict[str, Analyser] = {}
        self._analyzers: dict[str, Analyzer] = {}
        if analyser:
            self._analysers[analyser.lang] = analyser
            self._taught[analyser.lang] = b" ".join(map(base64.b64encode, models_of(analyser))).decode()

    def analyser(self, lang: str) -> Analyser:
        """Return the analyser that the index reads a language with."""
        if lang not in self._analysers:
            try:
                models = list(map(base64.b64decode, self._taught[lang].split()))
                self._analysers[lang] = analyser_from(lang, models)
            except (ValueError, TypeError, LookupError) as error:
                raise _damaged(self._name) from error
        return self._analysers[lang]

    def analyzer(self, lang: str) -> Analyzer:
        """Return what makes the index's terms in a language. Questions must go through it too."""
        if lang not in self._analyzers:
            self._analyzers[lang] = analyzer_of(self.analyser(lang))
        return self._analyzers[lang]

    def remembered(self) -> list[str]:
        """Return the files and folders that earlier updates were given."""
        try:
            paths = [] if self._new else json.loads(self._setting("paths") or "[]")
        except (ValueError, TypeError, RecursionError) as error:
            raise _damaged(self._name) from error
        if not isinstance(paths, list) or not all(isinstance(path, str) for path in paths):
            raise _damaged(self._name)
        return paths

    def update(
        self, paths: Iterable[str], files: Iterable[str], read: Callable[[str], Iterable[Unit]], how: str
    ) -> None:
        """Bring ``files`` up to date and choose them for searching. ``how`` names the options of reading."""
        with self._connection:
            self._run("BEGIN")
            if self._new:
                for statement in _SCHEMA.split(";"):
                    self._run(statement)
                self._run(f"PRAGMA application_id = {_APPLICATION}")
                self._run(f"PRAGMA user_version = {FORMAT}")
            self._set(
                "paths",
                json.dumps(sorted({*self.remembered(), *(os.path.abspath(p) for p in paths if p != STDIN)})),
            )
            taught = hashlib.sha256(json.dumps(self._taught, sort_keys=True).encode()).hexdigest()
            if self._setting("models") != (models := f"{_models()} {taught}"):
                self._run("DELETE FROM words")
                self._analyse(self._typed(self._run("SELECT id, text FROM units"), int, str))
                self._set("models", models)
                for lang, stored in self._taught.items():
                    self._set(_TAUGHT + lang, stored)
            for number, path in self._typed(self._run("SELECT id, path FROM files").fetchall(), int, bytes):
                if not os.path.exists(path):
                    self._drop(number)
            for name in files:
                self._run(
                    "INSERT OR IGNORE INTO chosen VALUES (?, ?)",
                    (self._refresh(name, read, how), os.fsencode(name)),
                )
        self._new = False

    def ranked(self, terms: Iterable[str], limit: int) -> list[tuple[Unit, float]]:
        """Return the units that hold any of the terms, best first by BM25. A limit of 0 gives all."""
        query = " OR ".join(f'"{term.translate(_AS_LETTERS)}"' for term in dict.fromkeys(terms))
        return list(self._select(f"terms : ({query})", "score DESC,", limit or -1)) if query else []

    def with_root(self, root: str) -> Iterator[Unit]:
        return (unit for unit, _ in self._select(f'roots : "{root}"', "", -1))

    def _select(self, query: str, order: str, limit: int) -> Iterator[tuple[Unit, float]]:
        rows = self._run(
            "SELECT text, name, line, reference, -bm25(words, 1, 0) AS score FROM words "
            "JOIN units ON units.id = words.rowid JOIN chosen ON chosen.id = file "
            f"WHERE words MATCH ? ORDER BY {order} name, line LIMIT ?",
            (query, limit),
        )
        return (
            (Unit(text, os.fsdecode(name), line, reference), score)
            for text, name, line, reference, score in self._typed(rows, str, bytes, int, str | None, float)
        )

    def _typed(self, rows: Iterable[Any], *types: Any) -> Iterator[Any]:
        """SQLite lets any column hold any type, so damage can show as a value of another."""
        for row in rows:
            if not all(map(isinstance, row, types)):
                raise _damaged(self._name)
            yield row

    def _refresh(self, name: str, read: Callable[[str], Iterable[Unit]], how: str) -> int:
        path, stamp = os.fsencode(os.path.realpath(name)), ""
        if name != STDIN and os.path.isfile(name):
            found = os.stat(name)
            stamp = f"{found.st_size} {found.st_mtime_ns} {found.st_ctime_ns} {how}"
        if known := self._run("SELECT id, stamp FROM files WHERE path = ?", (path,)).fetchone():
            if stamp and known[1] == stamp:
                return known[0]
            self._drop(known[0])
        number = self._run("INSERT INTO files (path, stamp) VALUES (?, ?)", (path, stamp)).lastrowid or 0
        rows = ((number, unit.line, unit.reference, unit.text) for unit in read(name) if unit.text.strip())
        insert = "INSERT INTO units (file, line, reference, text) VALUES (?, ?, ?, ?)"
        self._analyse((self._run(insert, row).lastrowid or 0, row[-1]) for row in rows)
        return number

    def _analyse(self, units: Iterable[tuple[int, str]]) -> None:
        for number, text in units:
            lang = language_of(text, self._lang)
            terms = " ".join(self.analyzer(lang)(text)).translate(_AS_LETTERS)
            roots = " ".join(sorted(set(filter(None, roots_of(text, self.analyser(lang))))))
            self._run("INSERT INTO words (rowid, terms, roots) VALUES (?, ?, ?)", (number, terms, roots))

    def _drop(self, number: int) -> None:
        self._run("DELETE FROM words WHERE rowid IN (SELECT id FROM units WHERE file = ?)", (number,))
        self._run("DELETE FROM units WHERE file = ?", (number,))
        self._run("DELETE FROM files WHERE id = ?", (number,))

    def _setting(self, name: str) -> str | None:
        row = self._run("SELECT value FROM settings WHERE name = ?", (name,)).fetchone()
        return row[0] if row else None

    def _set(self, name: str, value: str) -> None:
        if self._setting(name) != value:  # an index that is up to date is only read
            self._run("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))


@cache
def _models() -> str:
    """Return a name for the code and the bundled models that make the terms."""
    sums = [zlib.crc32(path.read_bytes()) for path in sorted(BUNDLED.glob("*-context.model"))]
    return f"{__version__} {sums}"
