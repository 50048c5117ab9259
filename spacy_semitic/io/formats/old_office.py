"""The container of .doc and .xls files and of encrypted ones, which is recognised only to say what to do."""

from typing import NoReturn

from ..source import Source
from ..tables import TABLE
from ..units import UNITS
from . import Format, Precedence

_SIGNATURE = b"\xd0\xcf\x11\xe0"


def _recognises(source: Source) -> bool:
    return source.signature.startswith(_SIGNATURE)


def _refuse(source: Source) -> NoReturn:
    raise source.error(f"it is {FORMAT.name}: save it as .xlsx or .docx, with no password")


FORMAT: Format = Format(
    "an old or encrypted Office file", Precedence.CONTAINER, _recognises, {TABLE: _refuse, UNITS: _refuse}
)
