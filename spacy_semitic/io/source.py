"""One input file, whose start can be examined before it is read: standard input cannot be opened twice."""

import io
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import TypeVar

from ..errors import SemiticError
from ..text.direction import looks_reversed
from .reader import CHUNK, STDIN, Reader, display_name, naming, split_lines

#: The most bytes of a file that is read whole, once unpacked.
MAX_BYTES = 2**30
ZIP_SIGNATURE = b"PK\x03\x04"
#: The characters of Hebrew or Arabic text that show a file's direction.
_DIRECTION_SAMPLE = 4000
_NATIVE = re.compile("[\u05d0-\u06ff\ufb1d-\ufefc]")

Item = TypeVar("Item")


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

    def hold(self, limit: int = MAX_BYTES) -> bytes:
        """Keep the whole file in memory, and return it. Raises ``SemiticError`` past ``limit`` bytes."""
        with naming(self.path):
            if self._held is None:
                data = io.BytesIO()
                _check_size(0 if self.path == STDIN else os.path.getsize(self.path), limit)
                for chunk in self._chunks():
                    _check_size(data.tell() + len(chunk), limit)
                    data.write(chunk)
                self._held = data.getvalue()
            _check_size(len(self._held), limit)
        return self._held

    def error(self, cause: str) -> SemiticError:
        """Return the error to raise if the file cannot be read."""
        return SemiticError(f"cannot read {self.name}: {cause}")

    def exceeds(self, size: int) -> bool:
        """Tell whether the file has more bytes than this, once unpacked."""
        with self.peeking(), naming(self.path):
            return any(total > size for total in accumulate(map(len, self._chunks())))

    def watched(self, items: Iterable[Item], text_of: Callable[[Item], str] = str) -> Iterator[Item]:
        """Yield what a format has read from the file, and warn if its text is in visual order."""
        stream, sample = iter(items), ""
        for item in stream:
            text = text_of(item)
            if native := _NATIVE.search(text):
                sample += text[native.start() :][:_DIRECTION_SAMPLE] + "\n"
            yield item
            if len(sample) > _DIRECTION_SAMPLE:
                break
        if sample and looks_reversed(sample):
            self.reader.warn(
                f"{self.name} looks reversed: its letters are in visual order, as text that was copied from a PDF "
                "often is, and its words will not be recognised"
            )
        yield from stream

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


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        shown = f"{limit >> 30} GB" if limit >> 30 else f"{limit >> 20} MB"
        raise SemiticError(f"it is past the limit of {shown} for a file of its kind, which is read whole")
