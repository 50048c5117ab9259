"""Writing a file so that a failure leaves the old one whole."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import SemiticError


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a new path to write a file to. It takes the place of ``path`` only if the block succeeds."""
    given = Path(path)
    if given.is_dir():
        raise SemiticError(f"cannot write {given}: it is a folder")
    if given.exists() and not given.is_file():  # a pipe or a device cannot be replaced
        yield given
        return
    target = given.resolve()
    if not target.parent.is_dir():
        raise SemiticError(f"cannot write {given}: there is no folder {given.parent}")
    draft = _beside(target)
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def replacing_folder(path: str | Path) -> Iterator[Path]:
    """Like ``replacing``, for a folder. The caller decides whether the old folder may go."""
    target = Path(path).resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    draft, old = _beside(target), _beside(target)
    try:
        yield draft
        if target.exists():
            target.rename(old)
        draft.rename(target)
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        shutil.rmtree(draft, ignore_errors=True)
        shutil.rmtree(old, ignore_errors=True)


def _beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
