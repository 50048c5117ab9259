"""The one format of every model: a zip file of ``meta.json`` and NumPy arrays. Loading runs no code."""

import io
import json
import math
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import SemiticError, cause_of
from ..util.archive import open_archive
from ..util.arrays import Array

FORMAT = 2
BUNDLED = Path(__file__).parent
MAX_BYTES = 2**31
_MAX_EMPTY = 2**22
_FIELDS = {"kind": str, "lang": str, "arrays": list, "settings": dict, "sources": list}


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
        """Return the arrays that ``put`` kept under ``name``."""
        start = f"{name}."
        return {key[len(start) :]: array for key, array in self.arrays.items() if key.startswith(start)}

    def to_bytes(self) -> bytes:
        """Return the model's file. The same model always gives the same bytes."""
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
        """Open a model's file. Raises ``SemiticError``, naming ``origin``, if it is damaged or too new."""
        with checked(origin), open_archive(data, origin, MAX_BYTES) as archive:
            meta = json.loads(_member(archive, "meta.json"))
            version = meta.pop("format")
            if version > FORMAT:
                raise SemiticError(
                    f"{origin} has format {version}, and this release reads up to {FORMAT}: "
                    "upgrade spacy-semitic"
                )
            for name, kind in _FIELDS.items():
                if not isinstance(meta.get(name, kind()), kind):
                    raise TypeError(f"its {name!r} has the wrong type")
            names = dict.fromkeys(meta["arrays"])
            meta["arrays"] = {name: _array(_member(archive, f"{name}.npy")) for name in names}
            return cls(**meta)


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    """Unpack no more than the size that the member states."""
    with archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size)


def _array(data: bytes) -> Array:
    """View the bytes of a .npy file. A view cannot hold objects, nor claim more memory than the file has."""
    stream = io.BytesIO(data)
    np.lib.format.read_magic(stream)
    shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
    if fortran or dtype.kind not in "biufSU":
        raise ValueError("an array is not of plain numbers or strings")
    # An array with a side of 0 takes no bytes, however long its other sides are.
    if min(shape, default=0) < 0 or math.prod(filter(None, shape)) > max(len(data), _MAX_EMPTY):
        raise ValueError(f"an array does not have the shape that it states, {shape}")
    return np.frombuffer(data, dtype, math.prod(shape), stream.tell()).reshape(shape)


@contextmanager
def checked(origin: str) -> Iterator[None]:
    """Report whatever goes wrong while a model is opened as damage to it."""
    try:
        yield
    except SemiticError:
        raise
    except MemoryError as error:
        raise SemiticError(f"{origin} needs more memory than there is, or is damaged") from error
    except Exception as error:  # the zip, JSON and array readers raise many kinds
        cause = cause_of(error) or type(error).__name__
        cause = f"missing: {cause}" if isinstance(error, KeyError) else cause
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
