"""Refusing, before the work, an output that could not be written or that would cost the user a file."""

import argparse
import os
import stat
import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import IO, Any

from ..errors import SemiticError
from ..io.atomic import check_target, check_writable
from ..io.reader import STDIN, display_name

#: The options that name a file to write, and those that name one more to read.
_OUTPUTS = ("output", "report", "passages", "markers", "figure")
_SIDE_INPUTS = ("words", "synonyms")
#: What spaCy saves beside a pipeline's components, and what it saves in the folder ``vocab``.
_PIPELINE_FILES = ("config.cfg", "meta.json", "tokenizer", "sentencizer.json")
_VOCAB_FILES = ("key2row", "lookups.bin", "strings.json", "vectors", "vectors.cfg")
#: Bytes of an output that are compared with the start of a pipe.
_OPENING = 4096


def check_outputs(args: argparse.Namespace, files: Sequence[str]) -> list[str]:
    """Check a command's output files against the files that it reads, and return those that are its sources.

    Two files of a folder are no sources: a DocBin that is written again, and an empty file that the shell has just
    made for standard output.

    Raises:
        SemiticError: An output cannot be written, or is an input or another output.
    """
    # The output of a command that has no formats is a folder.
    outputs = [path for name in _OUTPUTS if (path := getattr(args, name, None))] if "formats" in args else []
    for at, output in enumerate(outputs):
        check_target(output)
        if output.resolve() in map(Path.resolve, outputs[:at]):
            raise SemiticError(f"{output} is also another output: choose another name")
    targets = {_identity(output): str(output) for output in outputs}
    if not args.output:
        targets[_identity(sys.stdout)] = "standard output"
    targets.pop(None, None)

    model = getattr(args, "model", None)
    others = [getattr(args, name, None) for name in _SIDE_INPUTS]
    others += map(str, model.rglob("*")) if isinstance(model, Path) else ()
    spared = set()
    for name in filter(None, [*files, *others]) if targets else ():
        if target := targets.get(_identity(sys.stdin if name == STDIN else name)):
            is_found = name != STDIN and name in files and name not in args.files
            if not (is_found and (name.endswith(".spacy") or not (args.output or os.path.getsize(name)))):
                raise _also_an_input(target, name)
            spared.add(name)
    if STDIN in files:
        for output in filter(_is_piped_in, outputs):
            raise _also_an_input(str(output), STDIN)
    return [name for name in files if name not in spared]


def check_pipeline_folder(folder: Path, components: Collection[str]) -> None:
    """Raise ``SemiticError`` unless a pipeline of these components can replace the folder with no loss."""
    if not folder.exists():
        return
    own = {*_PIPELINE_FILES, "vocab", *(f"vocab/{name}" for name in _VOCAB_FILES)}
    own |= {*components, *(f"{name}/model" for name in components)}
    held = sorted(folder.rglob("*"))
    other = [path for path in held if path.relative_to(folder).as_posix() not in own or path.is_symlink()]
    if other or not folder.is_dir() or (held and folder / "config.cfg" not in held):
        example = f", such as {other[0]}" if other else ""
        raise SemiticError(f"{folder} exists and holds more than a pipeline{example}: choose another folder")
    for path in (folder, *held):
        check_writable(path)


def _also_an_input(target: str, name: str) -> SemiticError:
    how = "" if name == target else f", as {display_name(name)}"
    return SemiticError(
        f"{target} is also an input{how}: write to another file, outside the folders that are read"
    )


def _identity(file: str | Path | IO[Any] | None) -> tuple[int, int] | None:
    """Return what a regular file has under any name and through any link; None for anything else."""
    try:
        found = os.stat(file if isinstance(file, str | Path) else file.fileno()) if file else None
    except (OSError, ValueError):
        return None
    return (found.st_dev, found.st_ino) if found and stat.S_ISREG(found.st_mode) else None


def _is_piped_in(output: Path) -> bool:
    """A pipe does not say which file ``cat`` is reading, but its first bytes do."""
    peek = getattr(sys.stdin.buffer, "peek", None)
    if not peek or not output.is_file():
        return False
    with output.open("rb") as file:
        opening = file.read(_OPENING)
    return bool(opening) and peek(_OPENING).startswith(opening)


def check_outside(folder: Path, used: Sequence[str | Path | None]) -> None:
    """Refuse to replace a folder that holds one of the command's inputs or outputs. None stands for no file."""
    if any(Path(path).resolve().is_relative_to(folder.resolve()) for path in filter(None, used)):
        raise SemiticError(f"the folder {folder} is replaced whole: keep inputs and outputs outside it")
