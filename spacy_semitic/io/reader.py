"""The one way in for text files: any common encoding and line ending, gzip, folders and standard input."""

import codecs
import gzip
import io
import os
import re
import sys
import warnings
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import astuple, dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ..errors import SemiticError
from . import encoding as encodings

STDIN = "-"
MAX_LINE = 120_000_000
#: Text packs to a fifth or so. A gzip file is refused if it unpacks past both this size and this ratio.
MAX_UNPACKED, MAX_RATIO = 256 << 20, 200
#: Bytes that are read at a time.
CHUNK = 1 << 16
#: Raise this when a format gives other units than before, so that indexes read their files again.
_REVISION = 2
#: What systems and editors leave in a folder: hidden files, thumbnails, settings, and Office's locks and drafts.
_CLUTTER = re.compile(
    r"\..*|~\$.*|~.*\.tmp|(?:eh)?thumbs\.db|desktop\.ini|icon\r|__macosx|\$recycle\.bin|system volume information"
    r"|.*:zone\.identifier",
    re.IGNORECASE | re.DOTALL,
)

Warn = Callable[[str], object]


def find_files(paths: Iterable[str | Path], warn: Warn = warnings.warn) -> list[str]:
    """List the named files, and those in the named folders in order.

    Hidden files and a system's clutter are passed over. ``warn`` is told of anything else that is left out.
    """
    found = []
    for name in map(str, paths):
        path = Path(name)
        if name != STDIN and path.is_dir():
            with naming(name):
                inside = list(_walk(path, warn))
            if not inside:
                raise SemiticError(f"the folder {name} holds no files")
            found += inside
        elif name == STDIN or path.exists():
            found.append(name)
        else:
            raise SemiticError(f"there is no file {name}")
    return found


def _walk(folder: Path, warn: Warn) -> Iterator[str]:
    for path in sorted(folder.iterdir()):
        if _CLUTTER.fullmatch(path.name):
            continue
        try:
            path.stat()
            if path.is_file():
                yield str(path)
            elif not path.is_dir():
                warn(f"skipped {path}: it is not a regular file")
            elif path.is_symlink():  # it could lead in a circle
                warn(f"skipped {path}: it is a link to a folder, which is read only if you name it")
            else:
                yield from _walk(path, warn)
        except OSError as error:
            warn(f"skipped {path}: {error.strerror}")


def display_name(path: str | Path) -> str:
    """Return a file's name as text that any output can hold: a byte that is not UTF-8 is written as an escape."""
    return "standard input" if path == STDIN else os.fsencode(path).decode("utf-8", "backslashreplace")


@contextmanager
def naming(path: str | Path) -> Iterator[None]:
    """Report a failure to read with the file's name."""
    try:
        yield
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise SemiticError(f"cannot read {display_name(path)}: damaged gzip data ({error})") from error
    except OSError as error:
        raise SemiticError(f"cannot read {display_name(path)}: {error.strerror}") from error
    except SemiticError as error:
        raise SemiticError(f"cannot read {display_name(path)}: {error}") from error


@dataclass(frozen=True)
class ReadOptions:
    """The user's choices of what to take from a file. A format ignores those that do not concern it."""

    #: In the Bible, the read word (``"qere"``) or the written one (``"ketiv"``).
    reading: str = "qere"
    #: The title of a worksheet.
    sheet: str | None = None
    #: The heading or number of a table's column of text, and of its column of references.
    column: str | None = None
    reference_column: str | None = None


@dataclass
class Reader:
    """Reads files as a stream. Every failure is a ``SemiticError`` that names the file.

    Args:
        encoding: The files' encoding. By default it is detected.
        lang: The language, which settles an ambiguous code page.
        progress: Called with the number of bytes of each read.
        options: What to take from the files.
        warn: Called with a message about a file that is read in part, or not at all.
        note: Called with a message that says which part of a file is read.
        optional: The files that may be skipped if they cannot be read: those that were found in a folder.
    """

    encoding: str | None = None
    lang: str | None = None
    progress: Callable[[int], object] | None = None
    options: ReadOptions = ReadOptions()
    warn: Warn = warnings.warn
    note: Warn = lambda message: None
    optional: Collection[str] = ()
    #: The optional files that could not be read.
    skipped: set[str] = field(default_factory=set, init=False)

    @property
    def stamp(self) -> str:
        """Text that is the same whenever an unchanged file gives the same units, for an index to keep."""
        return ascii((_REVISION, self.encoding, *astuple(self.options)))

    def __post_init__(self) -> None:
        try:
            b"a".decode(self.encoding or "ascii", "ignore")
        except (LookupError, ValueError):
            raise SemiticError(f"unknown encoding {self.encoding!r}") from None

    def skip(self, path: str | Path, error: SemiticError) -> None:
        """Warn that a file is left out. Raise the error if the file is not optional, or if no other is left."""
        if str(path) in self.skipped:
            return
        if str(path) not in self.optional or len(self.skipped) + 1 == len(self.optional):
            raise error
        self.skipped.add(str(path))
        self.warn(f"skipped a file: {error}")

    def lines(self, path: str | Path) -> Iterator[str]:
        """Yield each line without its ending."""
        return split_lines(self.text(path), display_name(path))

    def text(self, path: str | Path) -> Iterator[str]:
        """Yield the text in pieces, none of them empty."""
        return self.decode(self.chunks(path), path)

    def decode(self, chunks: Iterator[bytes], path: str | Path) -> Iterator[str]:
        """Yield the text of a file's chunks, in pieces that are not empty. ``path`` is for messages."""
        with naming(path):
            yield from filter(None, self._decode(chunks))

    def chunks(self, path: str | Path) -> Iterator[bytes]:
        """Yield the bytes, unpacked if they are gzip."""
        with ExitStack() as stack:
            file = sys.stdin.buffer if path == STDIN else stack.enter_context(open(path, "rb"))
            if path != STDIN and file.seekable():
                _refuse_bomb(file)
            yield from (chunk for chunk, _ in _unpacked(file, self.progress))

    def _decode(self, chunks: Iterator[bytes]) -> Iterator[str]:
        head = next(chunks, b"")
        encoding = (
            encodings.with_byte_order(self.encoding, head) if self.encoding else encodings.from_start(head)
        )
        stated, line = encodings.declared(head), 1
        # An ASCII start fits every remaining encoding, so the choice waits for the first other byte.
        while encoding is None and head and head.isascii():
            yield _checked(head.decode("ascii"), line)
            line += head.count(b"\n")
            head = next(chunks, b"")
        if not head:
            return
        if encoding is None:
            head += next(chunks, b"")
            encoding = encodings.from_letters(head, self.lang, stated)
        decoder = codecs.getincrementaldecoder(encoding)()
        for number, chunk in enumerate(chain([head], chunks, [b""])):
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeError as error:
                line += chunk.count(b"\n", 0, getattr(error, "start", 0))
                raise SemiticError(f"line {line} is not valid {encoding.removesuffix('-sig')}") from error
            yield _checked(text if number else text.removeprefix("\ufeff"), line)
            line += text.count("\n")


def _unpacked(file: Any, progress: Callable[[int], object] | None) -> Iterator[tuple[bytes, int]]:
    """Yield the chunks, each with the number of the file's bytes read so far."""
    source = _Counted(file, progress)
    packed = io.BufferedReader(source, CHUNK)
    stream = gzip.GzipFile(fileobj=packed) if packed.peek(2)[:2] == b"\x1f\x8b" else packed
    size = 0
    while chunk := stream.read(CHUNK):
        size += len(chunk)
        if size > max(MAX_UNPACKED, MAX_RATIO * source.count):
            raise SemiticError(
                f"it unpacks past the limit of {MAX_UNPACKED >> 20} MB for a file packed {MAX_RATIO} to 1: "
                "if it really is text, unpack it first"
            )
        yield chunk, source.count


def _refuse_bomb(file: Any) -> None:
    """Unpack ahead for as long as a file looks like a bomb, so that one is refused before any slow work."""
    if file.read(2) == b"\x1f\x8b":
        file.seek(0)
        size = 0
        for chunk, read in _unpacked(file, None):
            size += len(chunk)
            if read > 4 * CHUNK and size < MAX_RATIO * read:
                break
    file.seek(0)


def split_lines(pieces: Iterable[str], name: str) -> Iterator[str]:
    """Yield the lines of a text that comes in pieces. Only CR, LF and CRLF end a line."""
    pending: list[str] = []
    size, after_return = 0, False
    for text in filter(None, pieces):
        new = text[1:] if after_return and text[0] == "\n" else text
        *whole, rest = new.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        after_return = text[-1] == "\r"
        if size + len(whole[0] if whole else rest) > MAX_LINE:
            raise SemiticError(f"cannot read {name}: a line is past the limit of {MAX_LINE:,} characters")
        if whole:
            whole[0] = "".join([*pending, whole[0]])
            pending, size = [], 0
            yield from whole
        pending.append(rest)
        size += len(rest)
    if size:
        yield "".join(pending)


def at_most(lines: Iterable[str], limit: int, refusal: str) -> Iterator[str]:
    """Count lines before any is worked on, holding them joined, so that too many are refused fast and in little memory.

    Raises:
        SemiticError: There are more than ``limit``. Its message is ``refusal``.
    """
    stream, blocks, count = iter(lines), [], 0
    while batch := list(islice(stream, CHUNK)):
        if (count := count + len(batch)) > limit:
            raise SemiticError(refusal)
        blocks.append("\n".join(batch))
    return chain.from_iterable(block.split("\n") for block in blocks)


def _checked(text: str, line: int) -> str:
    if "\0" in text:
        line += text.count("\n", 0, text.index("\0"))
        raise SemiticError(f"line {line} holds binary data, not text")
    return text


class _Counted(io.RawIOBase):
    def __init__(self, file: Any, progress: Callable[[int], object] | None) -> None:
        self._file, self._progress, self.count = file, progress, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        count = self._file.readinto(buffer)
        self.count += count
        if self._progress:
            self._progress(count)
        return count
