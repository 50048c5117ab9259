"""The one format of every model: a zip file of ``meta.json`` and NumPy arrays. Loading runs no code."""

import io
import json
import math
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import SemiticError

Array = NDArray[Any]

FORMAT = 1
BUNDLED = Path(__file__).with_name("models")
MAX_BYTES = 2**31


@dataclass
class Model:
    """A model as data. ``kind`` names the component and method, such as ``prefixes-dinur``."""

    kind: str
    lang: str
    settings: dict[str, Any] = field(default_factory=dict)
    arrays: dict[str, Array] = field(default_factory=dict)
    #: What it learned from: a name, a licence and where to find it.
    sources: list[dict[str, str]] = field(default_factory=list)
    licence: str | None = None

    def put(self, name: str, arrays: Mapping[str, Array]) -> None:
        """Keep the arrays of one part of the model under ``name``."""
        self.arrays |= {f"{name}.{key}": array for key, array in arrays.items()}

    def part(self, name: str) -> dict[str, Array]:
        start = f"{name}."
        return {key[len(start) :]: array for key, array in self.arrays.items() if key.startswith(start)}

    def to_bytes(self) -> bytes:
        """The same model always gives the same bytes."""
        meta = vars(self) | {"arrays": sorted(self.arrays), "format": FORMAT}
        members = {"meta.json": json.dumps(meta, indent=1, sort_keys=True).encode()}
        for name, array in sorted(self.arrays.items()):
            member = io.BytesIO()
            np.lib.format.write_array(member, np.ascontiguousarray(array), (1, 0), allow_pickle=False)
            members[f"{name}.npy"] = member.getvalue()
        whole = io.BytesIO()
        with zipfile.ZipFile(whole, "w") as archive:
            for name, content in members.items():
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
        return whole.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes, origin: str = "the model") -> "Model":
        with checked(origin), zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise SemiticError(f"{origin} unpacks to more than the limit of {MAX_BYTES >> 30} GB")
            meta = json.loads(archive.read("meta.json"))
            version = meta.pop("format")
            if version > FORMAT:
                raise SemiticError(
                    f"{origin} has format {version}, and this release reads up to {FORMAT}: "
                    "upgrade spacy-semitic"
                )
            meta["arrays"] = {name: _array(archive.read(f"{name}.npy")) for name in meta["arrays"]}
            return cls(**meta)


def _array(data: bytes) -> Array:
    """View the bytes of a .npy file. A view cannot hold objects, nor claim more memory than the file has."""
    stream = io.BytesIO(data)
    np.lib.format.read_magic(stream)
    shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    return np.frombuffer(data, dtype, math.prod(shape), stream.tell()).reshape(shape)


@contextmanager
def checked(origin: str) -> Iterator[None]:
    """Report whatever goes wrong while a model is opened as damage to it."""
    try:
        yield
    except SemiticError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        ArithmeticError,
        AttributeError,
        EOFError,
        LookupError,
        OSError,
        RuntimeError,
        TypeError,
        ValueError,
    ) as error:
        cause = " ".join(str(error).split())[:120]
        raise SemiticError(f"{origin} is damaged or is not a spacy-semitic model ({cause})") from error


def is_bundled(kind: str, lang: str) -> bool:
    return (BUNDLED / f"{lang}-{kind}.model").is_file()


def bundled(kind: str, lang: str) -> bytes:
    """Return a model that ships with the package."""
    return (BUNDLED / f"{lang}-{kind}.model").read_bytes()


def pack_strings(strings: Iterable[str]) -> Array:
    """Hold strings, which have no line feeds, in one array of bytes."""
    return np.frombuffer("".join(f"{s}\n" for s in strings).encode("utf-8", "surrogatepass"), np.uint8)


def unpack_strings(array: Array) -> list[str]:
    return array.tobytes().decode("utf-8", "surrogatepass").split("\n")[:-1]
