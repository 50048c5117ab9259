"""The options that commands share, and what they mean."""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from functools import cache, partial
from pathlib import Path

from ..errors import SemiticError
from ..io.reader import STDIN, Reader, ReadOptions, find_files
from ..reports.escaping import printable
from .targets import check_outputs

#: The arguments that name texts. A file that one of them names is never skipped.
_NAMING_FILES = ("files", "domain", "against")
_SUFFIXES = {".txt": "table", ".tsv": "table", ".htm": "html", ".ndjson": "jsonl"}


class UsageError(Exception):
    """The arguments do not fit together."""


def text(argument: str) -> str:
    """Read an argument as UTF-8 where the locale, such as that of a cron job, could not decode it."""
    return argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def add_input(parser: argparse.ArgumentParser, what: str = "text, documents or tables") -> None:
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help=f"files or folders of {what} (default: standard input)"
    )
    parser.add_argument(
        "--lang", type=str.lower, help="language code, such as he or ar (default: told from the script)"
    )
    parser.add_argument("--encoding", help="the files' encoding (default: detected)")
    parser.add_argument("--quiet", "-q", action="store_true", help="show no progress")


def add_reading(parser: argparse.ArgumentParser, references: bool = True) -> None:
    """Add the choices of what to take from a file. ``references``: the command's results show them."""
    group = parser.add_argument_group("what to take from a file")
    group.add_argument(
        "--column",
        type=text,
        help="the heading or number of the text in CSV, XLSX or JSON (default: the only one with prose)",
    )
    if references:
        group.add_argument(
            "--reference-column", type=text, metavar="COLUMN", help="the column whose cells name the rows"
        )
    group.add_argument("--sheet", type=text, help="the worksheet of an XLSX file")
    group.add_argument(
        "--reading",
        choices=("qere", "ketiv"),
        default="qere",
        help="in the Bible, the read word (default) or the written one",
    )


def add_words(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--words",
        metavar="FILE",
        help="your own words: a word and its root (or -) on each line, or columns headed word, lemma, pos, root",
    )


def add_teaching(parser: argparse.ArgumentParser) -> None:
    """Add the two ways to change how a method analyses words."""
    add_words(parser)
    parser.add_argument(
        "--model", type=Path, metavar="FOLDER", help="analyse words as this saved pipeline does"
    )


def add_output(parser: argparse.ArgumentParser, formats: Sequence[str]) -> None:
    parser.add_argument("--output", "-o", type=Path, help="write to this file, in the format of its suffix")
    parser.add_argument("--format", choices=formats, help="the format (default: by the suffix, else table)")
    parser.set_defaults(formats=formats)


def input_files(args: argparse.Namespace) -> list[str]:
    """List the files that the command line names, having checked that no output would take the place of one."""
    if not args.files and sys.stdin and sys.stdin.isatty():
        raise UsageError("name a file, or pipe text in")
    return checked_files(args, args.files or [STDIN])


def checked_files(args: argparse.Namespace, paths: Iterable[str]) -> list[str]:
    """List these files and the files in these folders. Raise ``SemiticError`` if an output is one of them."""
    files = find_files(paths, warn)
    if STDIN in files and sys.stdin is None:
        raise SemiticError("standard input is closed: name a file")
    return check_outputs(args, files)


def output_format(args: argparse.Namespace) -> str:
    if args.format or not args.output:
        return args.format or "table"
    suffix = args.output.suffix.lower()
    found = _SUFFIXES.get(suffix, suffix[1:])
    if found not in args.formats:
        known = ", ".join(".txt" if name == "table" else f".{name}" for name in args.formats)
        raise UsageError(
            f"cannot tell a format from the name {args.output}: end it in one of {known}, or give --format"
        )
    return found


@contextmanager
def reading(args: argparse.Namespace, files: Sequence[str], prints: bool = False) -> Iterator[Reader]:
    """Yield a reader that shows its progress once the work takes long. ``prints``: results appear meanwhile."""
    from tqdm import tqdm

    with tqdm(
        total=None if STDIN in files else sum(Path(name).stat().st_size for name in files),
        desc="reading",
        unit="B",
        unit_scale=True,
        delay=3,
        mininterval=0.2 if sys.stderr.isatty() else 10,
        disable=args.quiet or (prints and sys.stdout.isatty()),
    ) as bar:
        given = {field.name: getattr(args, field.name) for field in fields(ReadOptions) if field.name in args}
        named = {name for option in _NAMING_FILES for name in getattr(args, option, None) or ()}
        # A file may be read twice, and should draw each warning once.
        yield Reader(
            args.encoding,
            args.lang,
            bar.update,
            ReadOptions(**given),
            cache(warn),
            cache(partial(note, args)),
            {*files} - named - {STDIN},
        )


def warn(message: str) -> None:
    """Tell the user that a result may be wrong or incomplete. ``--quiet`` does not hide this."""
    print(f"spacy-semitic: warning: {printable(message)}", file=sys.stderr)


def note(args: argparse.Namespace, message: str) -> None:
    """Tell the user what is happening, on standard error."""
    if not args.quiet:
        print(printable(message), file=sys.stderr)
