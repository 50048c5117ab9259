"""Parsing XML as a stream of events. Entities are refused, and so is nesting without end."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, XMLParser

from ..errors import SemiticError

MAX_DEPTH = 200


class Handler(Protocol):
    """Follows the events. Tags come without their namespace."""

    def start(self, tag: str, attributes: dict[str, str]) -> None: ...

    def data(self, text: str) -> None: ...

    def end(self, tag: str) -> None: ...


@contextmanager
def xml_parser(handler: Handler, name: str) -> Iterator[XMLParser]:
    """Yield a parser to ``feed``, and close it. Raises ``SemiticError``, naming file ``name``, for bad XML."""
    parser = XMLParser(target=_Target(handler))
    try:
        yield parser
        parser.close()
    except DefusedXmlException as error:
        raise SemiticError(f"cannot read {name}: it declares XML entities, which are not allowed") from error
    except ParseError as error:
        raise SemiticError(f"cannot read {name}: damaged XML ({error})") from error


class _Target:
    def __init__(self, handler: Handler) -> None:
        self._handler, self._depth, self.data = handler, 0, handler.data

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise ParseError(f"elements are nested past the limit of {MAX_DEPTH}")
        self._handler.start(tag.rpartition("}")[2], attributes)

    def end(self, tag: str) -> None:
        self._depth -= 1
        self._handler.end(tag.rpartition("}")[2])
