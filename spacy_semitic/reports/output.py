"""Where results go: a file, or standard output."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from ..io.atomic import replacing


@contextmanager
def open_output(path: str | Path | None, encoding: str = "utf-8") -> Iterator[TextIO]:
    """Open a file that appears only once it is whole, or standard output for None."""
    if path is None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
        yield sys.stdout
        sys.stdout.flush()
    else:
        with (
            replacing(path) as draft,
            draft.open("w", encoding=encoding, errors="backslashreplace", newline="") as file,
        ):
            yield file
