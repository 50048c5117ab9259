"""The public search index."""

import logging
import os
import zlib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import count, repeat
from numbers import Integral
from pathlib import Path
from typing import Any

from .. import __version__
from ..errors import SemiticError
from ..io.reader import MAX_LINE
from ..lang import LANGUAGES
from ..models.store import BUNDLED
from ..morphology.analyser import Analyser
from ..morphology.wordlist import Words
from .database import FORMAT, Database, ReadOnlyError
from .metadata import conditions, encoded
from .migration import from_format_1
from .own_words import taught_analysers
from .ranking import Hits, find
from .store import Entry, Store
from .suggestion import corrected
from .terms import LEVELS

MAX_QUERY = 10_000
#: The sources, within the package, of all that decides a text's terms.
_TERM_MAKERS = "lang/*.py text/*.py morphology/*.py morphology/kernel/*.py morphology/papers/*.py".split()
_TERM_MAKERS += ["search/terms.py", "search/spelling.py"]
_END: Any = object()


class Index:
    """A full-text index of Hebrew and Arabic, in SQLite FTS5. Threads may share one, and processes its file.

    Args:
        path: Its file, which is made if there is none. By default the index is in memory.
        lang: The language of a file of ``words``, if it should not be told from their script. Texts and queries
            are read word by word in the language of their script, so one index holds both.
        words: Your own words, as ``add_words`` takes them: a dict or a file's path. The index keeps a copy, so they
            need not be given again. Other words replace those of their language.
        nlp: A pipeline to analyse as. What it has been taught is kept as ``words`` are.

    Raises:
        SemiticError: The file is no index or cannot be opened, the language is unknown, ``words`` is not valid, or
            ``nlp`` is for another language.

    Example:
        >>> index = Index(lang="he")
        >>> index.add(["בתי הספר נסגרו", "קניתי ספר לבית"], ids=["a", "b"])
        ['a', 'b']
        >>> [(hit.id, hit.spans) for hit in index.search("בית ספר", phrase=True)]
        [('a', [(0, 3), (4, 8)])]
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        lang: str | None = None,
        words: Words | None = None,
        nlp: Any = None,
    ) -> None:
        analysers = taught_analysers(lang, words, nlp)
        self._database = database = Database(_checked_path(path))
        self._store = Store(database, _release())
        try:
            try:
                self._bring_up_to_date(analysers)
            except ReadOnlyError:
                logging.getLogger("spacy_semitic").warning(
                    "%s cannot be written, so a copy of it is analysed again each time", database.name
                )
                database.continue_on_copy()
                self._bring_up_to_date(analysers)
                database.run("PRAGMA query_only = ON")
        except BaseException:
            database.close()
            raise

    def _bring_up_to_date(self, analysers: list[Analyser]) -> None:
        database = self._database
        with database.transaction(writing=False):
            version = database.format()
        if version != FORMAT:
            with database.transaction(writing=True):
                version = database.format()  # another program may have been first
                if version == 1:
                    from_format_1(self._store)
                elif not version:
                    database.create()
        self._store.teach(analysers)
        with self._store.reading():
            pass

    def add(
        self,
        texts: Iterable[str],
        ids: Iterable[str] | None = None,
        metadata: Iterable[Mapping[str, Any] | None] | Mapping[str, Any] | None = None,
    ) -> list[str]:
        """Add texts, or replace those whose ids are known. Either all are stored, or none.

        Args:
            texts: The texts, which are read as a stream; or one text.
            ids: A string for each. By default the texts are numbered, with numbers that are not in use.
            metadata: A dict for each, or one for all, that JSON can hold. A date is kept as its ISO string.

        Returns:
            The ids.

        Raises:
            SemiticError: An argument has the wrong type or length, or the index cannot be written.
        """
        added = []

        def entries(names: Iterator[str], dicts: Iterator[Any]) -> Iterator[Entry]:
            for text in _each(texts, "texts"):
                id, own = next(names, _END), next(dicts, _END)
                if id is _END or own is _END:
                    raise SemiticError(
                        f"there are more texts than {'ids' if id is _END else 'dicts of metadata'}"
                    )
                added.append(_checked_id(id))
                yield Entry(
                    id, _checked(text, f"the text of {id!r}", MAX_LINE), encoded({} if own is None else own)
                )
            if ids is not None and next(names, _END) is not _END:
                raise SemiticError("there are more ids than texts")
            if not is_shared and next(dicts, _END) is not _END:
                raise SemiticError("there are more dicts of metadata than texts")

        is_shared = metadata is None or isinstance(metadata, Mapping)
        with self._store.writing():
            unused = (id for id in map(str, count(self._store.texts)) if not self._store.has(id))
            names = unused if ids is None else _each(ids, "ids")
            self._store.put(entries(names, repeat(metadata) if is_shared else _each(metadata, "metadata")))
        return added

    def delete(self, ids: Iterable[str]) -> int:
        """Delete texts.

        Args:
            ids: Their ids, or one id. One that is not known is passed over.

        Returns:
            How many texts were deleted.

        Raises:
            SemiticError: An id is not a string, or the index cannot be written.
        """
        with self._store.writing():
            return self._store.remove(map(_checked_id, _each(ids, "ids")))

    def search(
        self,
        query: str,
        limit: int | None = 20,
        *,
        where: Mapping[str, Any] | None = None,
        phrase: bool = False,
        level: str = "root",
    ) -> Hits:
        """Find the texts that have a word of the query, in any form.

        Args:
            query: Words, in which quotes and operators are text. Its stop words only reorder the hits, unless it has
                no other words.
            limit: The most hits to return; None for all.
            where: Conditions on metadata, which must all hold. A field is given a value, a list of which any will do,
                or a dict of comparisons such as ``{">=": 2020, "<": 2025}``.
            phrase: Whether a hit must have all the words in a row, each by its form or its lemma.
            level: The loosest match: ``"form"`` (the word with any prefixes and points), ``"lemma"`` or ``"root"``.
                A closer match always counts for more.

        Returns:
            A list of hits, best first, each with ``id``, ``score``, ``text``, ``metadata`` and ``spans``. Its
            ``total`` is the number of all the texts that match.

        Raises:
            SemiticError: An argument is not valid, or the query is longer than 10,000 characters.
        """
        if not isinstance(level, str) or level not in LEVELS:
            raise SemiticError(f"unknown level {level!r}: use one of {', '.join(LEVELS)}")
        if limit is not None and (not isinstance(limit, Integral) or limit < 0):
            raise SemiticError(f"limit is a number of hits, or None for all, not {limit!r}")
        query, filters = checked_query(query), [] if where is None else conditions(where)
        with self._store.reading():
            return find(self._store, self._store.reader.query(query), LEVELS[level], filters, phrase, limit)

    def suggest(self, query: str) -> str | None:
        """Correct the typing mistakes of a query, by the words that the texts have.

        Args:
            query: A query, as a rule one that had no hit.

        Returns:
            The query with each word that no text has replaced by the commonest one that is a letter away; None if
            there is nothing to replace.

        Raises:
            SemiticError: The query is not a string, or is longer than 10,000 characters.
        """
        with self._store.reading():
            return corrected(self._store, checked_query(query))

    def close(self) -> None:
        """Close the file. Every change is saved when its call returns, so this loses nothing."""
        self._database.close()

    def __len__(self) -> int:
        with self._store.reading():
            return self._store.texts

    def __contains__(self, id: str) -> bool:
        with self._store.reading():
            return self._store.has(_checked_id(id))

    def __enter__(self) -> "Index":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def store_of(index: Index) -> Store:
    """Return an index's store, for the parts of the package that do more than search it."""
    return index._store


def checked_query(query: object) -> str:
    return _checked(query, "the query", MAX_QUERY)


def _checked(text: object, what: str, limit: int) -> str:
    if not isinstance(text, str):
        raise SemiticError(f"{what} must be a string, not {type(text).__name__}")
    if len(text) > limit:
        raise SemiticError(f"{what} is past the limit of {limit:,} characters")
    return text


def _checked_id(id: object) -> str:
    if not isinstance(id, str):
        raise SemiticError(f"an id must be a string, not {type(id).__name__}: {id!r:.60}")
    if id.encode(errors="replace").decode() != id:
        raise SemiticError(f"the id {id!r:.60} is not valid Unicode")
    return id


def _each(items: Any, what: str) -> Iterator[Any]:
    """Go through a list or a stream, in which a string alone is one item."""
    if isinstance(items, Mapping) or not isinstance(items, Iterable):
        raise SemiticError(f"{what} must be a list, not {type(items).__name__}")
    return iter([items] if isinstance(items, str) else items)


def _checked_path(path: object) -> Path | None:
    if path is None or path == ":memory:":
        return None
    if not isinstance(path, str | os.PathLike):
        raise SemiticError(f"an index's path must be a string or a Path, not {type(path).__name__}")
    if path in LANGUAGES and not os.path.exists(path):
        raise SemiticError(f"an index's first argument is its file: write Index(lang={path!r})")
    return Path(path)


@cache
def _release() -> str:
    """Return a name that changes with the code and the bundled models that make the terms."""
    package = Path(__file__).parents[1]
    checksum = 0
    for path in sorted(
        [
            *BUNDLED.glob("*-context.model"),
            *(path for pattern in _TERM_MAKERS for path in package.glob(pattern)),
        ]
    ):
        checksum = zlib.crc32(path.read_bytes(), checksum)
    return f"{__version__} {checksum}"
