"""One input file, whose start can be examined before it is read: standard input cannot be opened twice."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from ..errors import SemiticError
from .reader import CHUNK, STDIN, Reader, display_name, naming, split_lines

#: The most bytes of a file that is read whole, once unpacked.
MAX_BYTES = 2**30


class Source:
    """A file that is opened on first use, unpacked if it is gzip, and decoded as its reader finds.

    ``signature``, ``head`` and whatever is read inside ``peeking()`` leave the file to be read from its start.
    ``text()`` and ``lines()`` stream it, once. After ``hold()`` it can be read any number of times.

    Args:
        reader: Settles the encoding, holds the user's choices, and reports progress and warnings.
        path: The file, or ``"-"`` for standard input.
    """

    def __init__(self, reader: Reader, path: str | Path) -> None:
        self.reader, self.path, self.options = reader, path, reader.options
        #: The file as messages name it.
        self.name = display_name(path)
        #: In lower case, and without a final ``.gz``.
        self.suffix = Path(str(path).lower().removesuffix(".gz")).suffix
        self._unread = reader.chunks(path)
        self._peeked: list[bytes] = []
        self._is_peeking = False
        self._held: bytes | None = None

    @cached_property
    def signature(self) -> bytes:
        """The first chunk of bytes."""
        with self.peeking(), naming(self.path):
            return next(self._chunks(), b"")

    @cached_property
    def head(self) -> str:
        """The first piece of text. Raises ``SemiticError`` for a binary file."""
        with self.peeking():
            return next(self.text(), "")

    @cached_property
    def whole_text(self) -> str:
        """All the text, within the limit of ``hold``."""
        self.hold()
        return "".join(self.text())

    def text(self) -> Iterator[str]:
        """Yield the text in pieces, none of them empty."""
        return self.reader.decode(self._chunks(), self.path)

    def lines(self) -> Iterator[str]:
        """Yield each line without its ending."""
        return split_lines(self.text(), self.name)

    def hold(self) -> bytes:
        """Keep the whole file in memory, and return it. Raises ``SemiticError`` past ``MAX_BYTES``."""
        if self._held is None:
            data = io.BytesIO()
            with naming(self.path):
                _check_size(0 if self.path == STDIN else os.path.getsize(self.path))
                for chunk in self._chunks():
                    _check_size(data.tell() + len(chunk))
                    data.write(chunk)
            self._held = data.getvalue()
        return self._held

    @contextmanager
    def peeking(self) -> Iterator[None]:
        """Keep what the block reads, so that the next reading begins at the start again."""
        was_peeking, self._is_peeking = self._is_peeking, True
        try:
            yield
        finally:
            self._is_peeking = was_peeking

    def _chunks(self) -> Iterator[bytes]:
        if self._held is not None:
            yield from (self._held[start : start + CHUNK] for start in range(0, len(self._held), CHUNK))
            return
        peeked, keep = self._peeked, self._is_peeking
        if not keep:
            self._peeked = []
        yield from peeked
        for chunk in self._unread:  # not `yield from`, which would close the file at the end of a peek
            if keep:
                peeked.append(chunk)
            yield chunk


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise SemiticError(f"it is past the limit of {MAX_BYTES >> 30} GB for a file that is read whole")
