"""A file held in memory, for readers that look at it twice: standard input cannot be read again."""

import io
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..errors import SemiticError
from .reader import STDIN, Reader, naming

#: Of a file, once unpacked.
MAX_BYTES = 2**30
_CHUNK = 1 << 16


@dataclass
class Held(Reader):
    data: bytes = b""

    @property
    def is_office(self) -> bool:
        return self.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))

    def chunks(self, path: str | Path) -> Iterator[bytes]:
        return (self.data[start : start + _CHUNK] for start in range(0, len(self.data), _CHUNK))


def hold(reader: Reader, path: str | Path) -> Held:
    if isinstance(reader, Held):
        return reader
    data = io.BytesIO()
    with naming(path):
        _check(0 if path == STDIN else os.path.getsize(path))
        for chunk in reader.chunks(path):
            _check(data.tell() + len(chunk))
            data.write(chunk)
    return Held(reader.encoding, reader.lang, data=data.getvalue())


def _check(size: int) -> None:
    if size > MAX_BYTES:
        raise SemiticError(f"it is past the limit of {MAX_BYTES >> 30} GB for a file that is read whole")
