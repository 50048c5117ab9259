"""The container of .xls files and of encrypted workbooks, which is recognised only to say what to do."""

from typing import NoReturn

from ...errors import SemiticError
from ..source import Source
from ..tables import TABLE
from . import Format, Precedence

_SIGNATURE = b"\xd0\xcf\x11\xe0"


def _recognises(source: Source) -> bool:
    return source.signature.startswith(_SIGNATURE)


def _refuse(source: Source) -> NoReturn:
    raise SemiticError(f"cannot read {source.name}: it is {FORMAT.name}: save it as .xlsx or CSV")


FORMAT: Format = Format(
    "an old or encrypted Office file", Precedence.CONTAINER, _recognises, {TABLE: _refuse}
)
