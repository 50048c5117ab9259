"""Writing a file so that a failure leaves the old one whole."""

import errno
import os
import re
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import SemiticError

#: The names of a process's own open files, to which ``/dev/stdout`` is a link.
_DESCRIPTOR = re.compile(r"/(?:dev|proc/\d+(?:/task/\d+)?)/fd/(\d+)")
#: The most links that are followed, as in Linux.
_MAX_LINKS = 40


def check_target(path: Path) -> None:
    """Raise ``SemiticError`` if ``path`` is a folder, is write-protected, or lies in a folder that does not exist."""
    if path.is_dir():
        raise SemiticError(f"cannot write {path}: it is a folder")
    if path.is_file() and _descriptor(path) is None:
        check_writable(path)
    elif not path.exists() and not Path(os.path.realpath(path)).parent.is_dir():
        raise SemiticError(f"cannot write {path}: there is no folder {path.parent}")


def check_writable(path: Path) -> None:
    """Raise ``SemiticError`` if a file or folder is write-protected, which would not stop a rename, nor root."""
    if not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise SemiticError(f"cannot write {path}: it is write-protected")


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a new path to write a file to. It takes the place of ``path`` only if the block succeeds."""
    given = Path(path)
    check_target(given)
    if given.exists() and not given.is_file():  # a pipe or a device cannot be replaced
        yield given
        return
    if (
        descriptor := _descriptor(given)
    ) is not None:  # opening it again would erase what the shell appends to
        with tempfile.TemporaryDirectory() as folder:
            yield (draft := Path(folder, "draft"))
            with draft.open("rb") as whole, open(descriptor, "wb", closefd=False) as file:
                shutil.copyfileobj(whole, file)
        return
    target = Path(os.path.realpath(given))
    draft = _beside(target)
    with _named(given, draft):
        try:
            yield draft
            _flush(draft)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def replacing_folder(path: str | Path) -> Iterator[Path]:
    """Like ``replacing``, for a folder. The caller decides whether the old folder may go."""
    target = Path(os.path.realpath(path))
    target.parent.mkdir(parents=True, exist_ok=True)
    draft, old = _beside(target), _beside(target)
    with _named(path, draft):
        try:
            yield draft
            for file in filter(Path.is_file, draft.rglob("*")):
                _flush(file)
            if target.exists():
                shutil.copymode(target, draft)
                target.rename(old)
            draft.rename(target)
        finally:
            if old.exists() and not target.exists():
                old.rename(target)
            shutil.rmtree(draft, ignore_errors=True)
            shutil.rmtree(old, ignore_errors=True)


@contextmanager
def _named(path: str | Path, draft: Path) -> Iterator[None]:
    """Make a failure to write name the user's file, and not its draft."""
    try:
        yield
    except OSError as error:
        unnamed = error.filename is None and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        if unnamed or draft.name in str(error.filename):
            error.filename = str(path)
        raise


def _descriptor(path: Path) -> int | None:
    """Return the number of the open file that a path such as ``/dev/stdout`` stands for, else None."""
    for _ in range(_MAX_LINKS):
        path = Path(os.path.realpath(path.parent), path.name)
        if found := _DESCRIPTOR.fullmatch(str(path)):
            return int(found[1])
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def _flush(path: Path) -> None:
    with path.open("rb+") as written:
        os.fsync(written.fileno())


def _beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.part")
