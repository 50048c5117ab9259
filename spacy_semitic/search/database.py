"""An index's SQLite file: its layout, its checks, and transactions that wait for other processes."""

import logging
import re
import sqlite3
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import SemiticError, cause_of

FORMAT = 2
_APPLICATION = 0x53454D49
#: The tables of each format. ``words`` holds no text of its own, and is read only through ``places``.
_SCHEMAS = {
    1: """
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE files (id INTEGER PRIMARY KEY, path BLOB UNIQUE NOT NULL, stamp TEXT NOT NULL);
CREATE TABLE units (id INTEGER PRIMARY KEY, file INTEGER NOT NULL, line INTEGER, reference TEXT, text TEXT NOT NULL);
CREATE INDEX units_of_file ON units (file);
CREATE VIRTUAL TABLE words USING fts5 (terms, roots, tokenize = 'ascii')
""",
    2: """
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE totals (texts INTEGER NOT NULL, words INTEGER NOT NULL, analysis TEXT NOT NULL);
CREATE TABLE texts (number INTEGER PRIMARY KEY, id TEXT UNIQUE NOT NULL, metadata TEXT NOT NULL,
    checksum INTEGER NOT NULL, offsets BLOB NOT NULL, text BLOB NOT NULL);
CREATE TABLE fields (name TEXT, value, number INTEGER, PRIMARY KEY (name, value, number)) WITHOUT ROWID;
CREATE TABLE sources (path BLOB PRIMARY KEY, is_named INTEGER NOT NULL, stamp TEXT, reading TEXT NOT NULL);
CREATE VIRTUAL TABLE words USING fts5 (terms, content = '', columnsize = 0, tokenize = 'ascii')
""",
}
_OF_FTS = re.compile(r"CREATE TABLE '?(words_|sqlite_stat)")
#: Seconds: one try for a lock, after which Ctrl-C is heard; the wait that is announced; and the longest wait.
_TRY, _ANNOUNCED, LONGEST_WAIT = 0.5, 5, 3600
#: So many kibibytes of changes stay in memory. Until a writer passes that, or commits, readers do not wait for it.
_CACHE = 256 << 10


class ReadOnlyError(SemiticError):
    """The index's file or its folder cannot be written."""


class Database:
    """One connection, which threads share by taking turns. Every failure is a ``SemiticError`` that names it.

    Args:
        path: The file, which is made if there is none. None gives a private database, which is in memory as far
            as the cache goes and past that in a temporary file.
    """

    def __init__(self, path: Path | None) -> None:
        self.name = f"the index {path}" if path else "the index in memory"
        if path and (path.is_dir() or not path.parent.is_dir()):
            raise SemiticError(f"cannot open {self.name}: it is a folder, or its folder is missing")
        self._lock = threading.RLock()
        self._others_changes: object = None
        self._rollbacks = 0
        with self._named():
            self._use(_connect(path))

    def _use(self, connection: sqlite3.Connection) -> None:
        self._connection, self.run, self.run_many = connection, connection.execute, connection.executemany
        self.run("PRAGMA trusted_schema = OFF")
        self._wait_for(f"PRAGMA cache_size = -{_CACHE}")
        self._wait_for("CREATE VIRTUAL TABLE temp.places USING fts5vocab (main, words, instance)")

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def continue_on_copy(self) -> None:
        """Leave the file for a private copy of it."""
        with self._lock, self._named():
            self._connection.backup(copy := _connect(None))
            self._connection.close()
            self._use(copy)

    @contextmanager
    def transaction(self, writing: bool) -> Iterator[None]:
        """Run a block on one state of the database, and keep its changes only if it succeeds.

        A writer takes its lock at the start, since SQLite refuses at once to make a reader a writer while another
        is at work. A block inside another is a part of it.
        """
        with self._lock, self._named():
            if self._connection.in_transaction:
                yield
                return
            try:
                self._wait_for("BEGIN IMMEDIATE" if writing else "BEGIN")
                # The first read takes the reader's lock.
                self._others_changes = self._wait_for("PRAGMA data_version")
                yield
                self._wait_for("COMMIT")
            except BaseException:
                self._connection.rollback()
                self._rollbacks += 1
                raise

    def state(self) -> object:
        """Return, inside a transaction, a value that differs whenever the content may."""
        return self._others_changes, self._connection.total_changes, self._rollbacks

    def format(self) -> int:
        """Return the number of the format, having checked the tables against it; 0 for an empty database."""
        stated = {sql for (sql,) in self.run("SELECT sql FROM sqlite_master WHERE sql NOT NULL")}
        if not stated:
            return 0
        if self.run("PRAGMA application_id").fetchone()[0] != _APPLICATION:
            raise SemiticError(f"{self.name} is another program's database")
        if (version := self.run("PRAGMA user_version").fetchone()[0]) > FORMAT:
            raise SemiticError(
                f"{self.name} has format {version}, and this release reads up to {FORMAT}: upgrade spacy-semitic"
            )
        # A view or a trigger is a program, which could run for ever.
        own = set(_statements(version)) if version in _SCHEMAS else {"none"}
        if own - stated or any(not _OF_FTS.match(str(sql)) for sql in stated - own):
            raise self.damaged()
        return version

    def create(self) -> None:
        """Make the tables of the current format. Settings that are there are kept."""
        for statement in _statements(FORMAT):
            self.run(statement.replace("TABLE", "TABLE IF NOT EXISTS", 1))
        self.run("INSERT INTO totals VALUES (0, 0, '')")
        self.run(f"PRAGMA application_id = {_APPLICATION}")
        self.run(f"PRAGMA user_version = {FORMAT}")

    def rows(self, types: Sequence[Any], query: str, *values: Any) -> Iterator[Any]:
        """Yield a query's rows. SQLite lets any column hold any type, so damage can show as a value of another."""
        for row in self.run(query, values):
            if not all(map(isinstance, row, types)):
                raise self.damaged()
            yield row

    def row(self, types: Sequence[Any], query: str, *values: Any) -> Any:
        """Return the one row that a query must have."""
        found = self.run(query, values).fetchone()
        if found is None or not all(map(isinstance, found, types)):
            raise self.damaged()
        return found

    def damaged(self) -> SemiticError:
        return SemiticError(f"{self.name} is damaged: delete it, and build it again")

    def _wait_for(self, statement: str) -> list[Any]:
        start, announced = time.monotonic(), False
        while True:
            try:
                return self.run(statement).fetchall()
            except sqlite3.OperationalError as error:
                waited = time.monotonic() - start
                if "database is locked" not in str(error) or waited > LONGEST_WAIT:
                    raise
            if waited > _ANNOUNCED and not announced:
                logging.getLogger("spacy_semitic").warning(
                    "waiting for another program to finish with %s", self.name
                )
                announced = True

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            kind = ReadOnlyError if "readonly" in str(error) else SemiticError
            raise kind(f"cannot use {self.name}: {cause_of(error)}") from error
        except UnicodeDecodeError as error:  # SQLite's own message quotes the damaged bytes
            raise self.damaged() from error


def _connect(path: Path | None) -> sqlite3.Connection:
    return sqlite3.connect(
        path.absolute() if path else "", _TRY, isolation_level=None, check_same_thread=False
    )


def _statements(version: int) -> list[str]:
    return [statement.strip() for statement in _SCHEMAS[version].split(";")]
