"""Texts, their metadata and their terms in a database.

The store keeps each text, so it can analyse all of them again when the analyser or the user's words change. It keeps
those words too, so that a query is read as the texts were. It does not keep a text's terms, which FTS5 needs in order
to delete them: they are made again, and a checksum tells whether they came out the same.

A *place* is one occurrence of a term, packed in 63 bits so that sorted places are in the order of the texts:

    the text's number (28) | its length class (6) | the word's position (26) | the grade of the match (3)

The first two are the text's *row* in FTS5. So the places of a term are all that is needed to score a text.
"""

import base64
import hashlib
import json
import math
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ..lang import LANGUAGES
from ..morphology.analyser import Analyser
from ..util.arrays import Array
from ..util.parallel import batched
from .database import Database
from .metadata import Condition, fields
from .own_words import analyser_from, models_of
from .terms import TERMS_PER_WORD, TermReader, Words

GRADE_BITS, POSITION_BITS, LENGTH_BITS = 3, 26, 6
ROW_SHIFT = GRADE_BITS + POSITION_BITS
#: A text of twice as many words is this many length classes higher.
_CLASSES_PER_DOUBLING = 4
#: The number of words that each length class stands for.
LENGTHS = 2 ** (np.arange(1 << LENGTH_BITS) / _CLASSES_PER_DOUBLING)
_PLACES = (
    f"SELECT group_concat((doc << {ROW_SHIFT}) | ((offset / {TERMS_PER_WORD}) << {GRADE_BITS})) "
    "FROM places WHERE term = ?"
)
#: The places of common terms are kept between queries: lists of at least the first length, up to the second in all.
_COMMON, _MAX_KEPT = 200, 8_000_000
_NONE = np.zeros(0, np.int64)
#: With a language's code, the name of the setting that holds its analyser's models, in base 64 between spaces.
_TAUGHT = "taught "


class Entry(NamedTuple):
    """A text to be stored."""

    id: str
    text: str
    #: As ``metadata.encoded`` gives it.
    metadata: str


class StoredText(NamedTuple):
    """A text as it comes back."""

    id: str
    text: str
    metadata: dict[str, Any]
    #: The start and then the end of each word.
    offsets: Sequence[int]


class Store:
    """Reads and writes a database of the current format. Call its other methods inside ``reading`` or ``writing``.

    Args:
        database: The database.
        release: Names the code and the bundled models that make the terms.
    """

    def __init__(self, database: Database, release: str) -> None:
        self.database, self._release = database, release
        #: Names the release and the user's words that ``reader`` stands for. None until the first transaction.
        self._analysis: str | None = None
        self.reader = TermReader({})
        #: How many texts there are, and how many words they have, as of the current transaction.
        self.texts = self.words = 0
        self._kept: dict[str, Array] = {}
        self._kept_size, self._kept_state = 0, object()

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Read in one transaction, after analysing the texts again if their terms are another release's."""
        while True:
            with self.database.transaction(writing=False):
                if self._is_current():
                    yield
                    return
            with self.writing():
                pass

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Write in one transaction, so that a failure or an interruption changes nothing."""
        with self.database.transaction(writing=True):
            if not self._is_current():
                self._analyse_again()
            yield

    def teach(self, analysers: Iterable[Analyser]) -> None:
        """Replace the remembered analysers of these languages. This takes its own transactions, and only if needed."""
        models = {each.lang: b" ".join(map(base64.b64encode, models_of(each))).decode() for each in analysers}
        with self.database.transaction(writing=False):
            if models.items() <= self._taught().items():
                return
        with self.database.transaction(writing=True):
            for lang, stored in models.items():
                self.database.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", (_TAUGHT + lang, stored))
            self._load_reader()
            self._analyse_again()

    def put(self, entries: Iterable[Entry]) -> None:
        """Add texts. Each replaces the one that has its id."""
        for batch in batched(entries, lambda entry: len(entry.text) + len(entry.metadata)):
            latest = {entry.id: entry for entry in batch}
            self.remove(latest)
            for entry in latest.values():
                words = self.reader.words(entry.text)
                number = self.database.run(
                    "INSERT INTO texts VALUES (NULL, ?, ?, ?, ?, ?)",
                    (
                        entry.id,
                        entry.metadata,
                        *_summary(entry.text, words),
                        entry.text.encode("utf-8", "surrogatepass"),
                    ),
                ).lastrowid
                self.database.run_many(
                    "INSERT OR IGNORE INTO fields VALUES (?, ?, ?)",
                    ((*field, number) for field in fields(json.loads(entry.metadata))),
                )
                self._add_terms(number or 0, words)
            self._save_totals()

    def remove(self, ids: Iterable[str]) -> int:
        """Delete the texts that have these ids, and return how many there were."""
        query = "SELECT number, checksum FROM texts WHERE id = ?"
        # FTS5 is fast only while its rows come in order.
        found = sorted({row for id in ids for row in self.database.rows((int, int), query, id)})
        is_stale = False
        for number, checksum in found:
            stored = self.text(number)
            words = self.reader.words(stored.text)
            self.database.run("DELETE FROM texts WHERE number = ?", (number,))
            self.database.run_many(
                "DELETE FROM fields WHERE name = ? AND value = ? AND number = ?",
                ((*field, number) for field in fields(stored.metadata)),
            )
            # Another machine's arithmetic may settle a tie between two readings otherwise.
            is_stale = is_stale or _summary(stored.text, words)[0] != checksum
            if not is_stale:
                self.database.run(
                    "INSERT INTO words (words, rowid, terms) VALUES ('delete', ?, ?)",
                    (_row(number, words), words.terms),
                )
                self.texts, self.words = self.texts - 1, self.words - len(words.offsets) // 2
        if is_stale:
            self._analyse_again()
        elif found:
            self._save_totals()
        return len(found)

    def has(self, id: str) -> bool:
        return bool(self.database.run("SELECT 1 FROM texts WHERE id = ?", (id,)).fetchone())

    def text(self, number: int) -> StoredText:
        """Return the text that has a number."""
        query = "SELECT id, metadata, offsets, text FROM texts WHERE number = ?"
        id, metadata, offsets, data = self.database.row((str, str, bytes, bytes), query, number)
        try:
            text = data.decode("utf-8", "surrogatepass")
            return StoredText(
                id, text, {**json.loads(metadata)}, np.frombuffer(offsets, _offset_type(text)).tolist()
            )
        except (ValueError, TypeError, RecursionError) as error:
            raise self.database.damaged() from error

    def places(self, grades: Mapping[str, int]) -> Array:
        """Return the sorted places of some terms, each with the grade that is given for its term."""
        if self._kept_state != self.database.state() or self._kept_size > _MAX_KEPT:
            self._kept, self._kept_size, self._kept_state = {}, 0, self.database.state()
        lists = [_NONE]
        for term, grade in grades.items():
            if (found := self._kept.get(term)) is None:
                found = _integers([self.database.run(_PLACES, (term,))])
                if len(found) >= _COMMON:
                    self._kept[term] = found
                    self._kept_size += len(found)
            lists.append(found | int(grade))
        places = np.concatenate(lists)
        places.sort(kind="stable")  # this merges sorted runs
        return places

    def uses(self, term: str) -> int:
        """Return how often a term occurs."""
        return self.database.row((int,), "SELECT count(*) FROM places WHERE term = ?", term)[0]

    def meeting(self, numbers: Array, conditions: Iterable[Condition]) -> Array:
        """Tell for each of some texts whether its metadata meets all the conditions."""
        meets = np.ones(len(numbers), bool)
        for name, operator, values in conditions:
            comparison = "=" if operator == "!=" else operator
            holds = np.isin(numbers, self.having(name, comparison, [v for v in values if v is not None]))
            if None in values:
                query = "SELECT group_concat(number) FROM fields WHERE name = ?"
                holds |= ~np.isin(numbers, _integers([self.database.run(query, (name,))]))
            meets &= ~holds if operator == "!=" else holds
        return meets

    def having(self, name: str, comparison: str, values: Iterable[object]) -> Array:
        """Return the numbers of the texts in which a field compares so with any of some values of its own type."""
        query = (
            f"SELECT group_concat(number) FROM fields WHERE name = ? AND value {comparison} ? "
            "AND (typeof(value) = 'text') = ?"
        )
        return _integers(self.database.run(query, (name, value, isinstance(value, str))) for value in values)

    def _is_current(self) -> bool:
        """Read the totals, and tell whether the stored terms are those that this release gives."""
        self.texts, self.words, analysis = self.database.row((int, int, str), "SELECT * FROM totals")
        if analysis != self._analysis:  # another program may have brought other words
            self._load_reader()
        return analysis == self._analysis

    def _taught(self) -> dict[str, str]:
        settings = dict(self.database.rows((str, str), "SELECT name, value FROM settings"))
        return {lang: settings.get(_TAUGHT + lang, "") for lang in LANGUAGES}

    def _load_reader(self) -> None:
        taught = self._taught()
        try:
            models = {lang: list(map(base64.b64decode, stored.split())) for lang, stored in taught.items()}
            self.reader = TermReader({lang: analyser_from(lang, own) for lang, own in models.items() if own})
        except (ValueError, TypeError, LookupError) as error:
            raise self.database.damaged() from error
        self._analysis = f"{self._release} {hashlib.sha256(json.dumps(taught).encode()).hexdigest()}"

    def _analyse_again(self) -> None:
        self.database.run("INSERT INTO words (words) VALUES ('delete-all')")
        self.texts = self.words = 0
        for (number,) in self.database.run("SELECT number FROM texts ORDER BY number").fetchall():
            text = self.text(number).text
            words = self.reader.words(text)
            self.database.run(
                "UPDATE texts SET checksum = ?, offsets = ? WHERE number = ?",
                (*_summary(text, words), number),
            )
            self._add_terms(number, words)
        self._save_totals()

    def _add_terms(self, number: int, words: Words) -> None:
        self.database.run(
            "INSERT INTO words (rowid, terms) VALUES (?, ?)", (_row(number, words), words.terms)
        )
        self.texts, self.words = self.texts + 1, self.words + len(words.offsets) // 2

    def _save_totals(self) -> None:
        self.database.run(
            "UPDATE totals SET texts = ?, words = ?, analysis = ?", (self.texts, self.words, self._analysis)
        )


def _row(number: int, words: Words) -> int:
    length_class = round(_CLASSES_PER_DOUBLING * math.log2(len(words.offsets) // 2 or 1))
    return number << LENGTH_BITS | min(length_class, len(LENGTHS) - 1)


def _summary(text: str, words: Words) -> tuple[int, bytes]:
    """Return the checksum of a text's terms, and its packed offsets."""
    return zlib.crc32(words.terms.encode()), np.array(words.offsets, _offset_type(text)).tobytes()


def _offset_type(text: str) -> str:
    return "u1" if len(text) < 1 << 8 else "<u2" if len(text) < 1 << 16 else "<u4"


def _integers(cursors: Iterable[Any]) -> Array:
    """Read the results of ``group_concat``, which is several times faster than a row for each number."""
    lists = [found for cursor in cursors if (found := cursor.fetchone()[0])]
    return np.fromstring(",".join(lists), np.int64, sep=",")
