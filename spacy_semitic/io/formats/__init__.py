"""The registry of input formats.

Each module of this package is one format, and describes it in a ``Format`` named ``FORMAT``. Modules are found by
listing the package, so no other file changes when one is added. All are imported when the first file is read: a
module imports a heavy library inside the function that needs it.

A command asks for a *view* of a file, and gets it from the first format that offers the view and recognises the file:

================================  ==========================================  ==================================
View                              Gives                                       For
================================  ==========================================  ==================================
``units.UNITS``                   a stream of lines, rows or verses           analyze, search, concepts, morphs,
                                                                              train
``tables.TABLE``                  a ``Table``                                 cluster, authors
``passages.VERSES``               passages with the file's own references     authors
``treebank.TREEBANK``             annotated sentences                         train, evaluate, the corpus reader
``word_counts.WORD_COUNTS``       words with their counts                     morphs
``docbin.DOCBIN``                 a spaCy ``DocBin``                          the corpus reader
================================  ==========================================  ==================================

Plain text takes whatever is left. A format of running text is made by ``documents.document_format``, which offers
``UNITS`` and ``TABLE``, and so reaches every command.
"""

import pkgutil
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cache
from importlib import import_module
from typing import Any, Generic, TypeVar

from ...errors import SemiticError
from ..source import Source

Content = TypeVar("Content")


@dataclass(frozen=True)
class View(Generic[Content]):
    """Something that files can be read as. It is declared beside the type that it gives."""

    #: As a message says it: "a table".
    name: str
    #: Passes the content through ``Source.watched``.
    watch: Callable[[Source, Content], Content] = lambda source, content: content
    #: Gives the content of a file that is skipped. With None, such a file is an error.
    empty: Callable[[Source], Content] | None = None


class Precedence(IntEnum):
    """The order in which formats are asked. Binary ones come first, since decoding a binary file is an error."""

    #: Bytes or a name that only this binary format has.
    BINARY = auto()
    #: The bytes of a container that other formats use too, such as zip.
    CONTAINER = auto()
    #: Text with a marker that only this format has.
    MARKED = auto()
    #: Text in a syntax that other formats use too, such as JSON.
    SYNTAX = auto()
    #: Text whose lines look regular.
    GUESSED = auto()
    #: Any text.
    FALLBACK = auto()


@dataclass(frozen=True)
class Format:
    """How files of one kind are recognised, and what they can be read as."""

    #: As a message says it: "OSIS XML".
    name: str
    precedence: Precedence
    #: Tells whether a file is in this format. Whatever it reads is read again afterwards.
    recognises: Callable[[Source], bool]
    #: The function that gives each view.
    readers: Mapping[View[Any], Callable[[Source], Any]]
    #: The endings of file names by which a user says that a file is in this format.
    suffixes: tuple[str, ...] = ()
    #: The views that it offers only if the user names a column.
    by_column: tuple[View[Any], ...] = ()

    def offers(self, source: Source, views: Iterable[View[Any]]) -> bool:
        """Tell whether this format gives any of the views, under the user's choices."""
        return any(
            view in self.readers and (source.options.column or view not in self.by_column) for view in views
        )

    def read(self, source: Source, view: View[Content]) -> Content:
        """Read a file as a view that this format offers. A file that may be skipped gives nothing if it fails."""
        try:
            if str(source.path) not in source.reader.skipped or not view.empty:
                return view.watch(source, self.readers[view](source))
        except SemiticError as error:
            if view.empty is None:
                raise
            source.reader.skip(source.path, error)
        assert view.empty is not None
        return view.empty(source)


_SKIPPED = Format("a skipped file", Precedence.FALLBACK, lambda source: False, {})


@cache
def all_formats() -> tuple[Format, ...]:
    """Return the formats in the order in which they are asked: by precedence, and then by module name."""
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    formats = (import_module(f"{__name__}.{name}").FORMAT for name in names)
    return tuple(sorted(formats, key=lambda found: found.precedence))


def find_format(source: Source, *views: View[Any]) -> Format:
    """Return the first format that offers any of the views and recognises the file.

    Raises:
        SemiticError: The file cannot be opened or decoded, or no such format recognises it.
    """
    try:
        with source.peeking():
            for candidate in all_formats():
                if candidate.offers(source, views) and candidate.recognises(source):
                    return candidate
        raise SemiticError(f"cannot read {source.name} as {' or '.join(view.name for view in views)}")
    except SemiticError as error:
        if not views[-1].empty:
            raise
        source.reader.skip(source.path, error)
        return _SKIPPED


def read(source: Source, view: View[Content]) -> Content:
    """Read a file as a view, in whichever format it is."""
    return find_format(source, view).read(source, view)


def is_named_as(source: Source, view: View[Any]) -> bool:
    """Tell whether the file's suffix belongs to a format that offers the view."""
    return any(view in found.readers and source.suffix in found.suffixes for found in all_formats())
