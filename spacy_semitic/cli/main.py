"""The ``spacy-semitic`` command.

This module imports little, so that Ctrl-C is handled from the first moments.
"""

import os
import sys
from collections.abc import Sequence

from ..errors import SemiticError

#: The modules of this package that are commands. Each has a docstring, ``add_arguments(parser)`` and ``run(args)``.
COMMANDS = (
    "analyze",
    "search",
    "count",
    "concepts",
    "morphs",
    "cluster",
    "authors",
    "attribute",
    "convert",
    "train",
    "evaluate",
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Return 0, 1 for bad input, or 128 plus the number of a signal; bad usage exits with 2."""
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115  (Python makes a closed stream None)
    try:
        from .signals import stopping

        with stopping():
            _run(list(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt as stop:
        return getattr(stop, "status", 130)
    except BrokenPipeError:  # the reader has all that it wants
        pass
    except SemiticError as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(
            f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error)
        )
    except MemoryError:
        return _fail("there is not enough memory for this input")
    finally:
        _flush_or_drop_output()
    return 0


def _run(words: list[str]) -> None:
    import argparse
    from importlib import import_module

    from .. import __version__
    from ..reports.escaping import printable
    from .options import UsageError

    parser = argparse.ArgumentParser(
        prog="spacy-semitic", description="Analyse Hebrew and Arabic text.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    modules = {name: import_module(f".{name}", __package__) for name in COMMANDS}
    for name, module in modules.items():
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
    if not words or words[0] not in COMMANDS:
        parser.parse_args(words)
    command = commands.choices[words[0]]
    args = command.parse_intermixed_args(words[1:])
    if sys.stdout is None:
        if not args.output:
            raise SemiticError("standard output is closed: give --output")
        sys.stdout = open(os.devnull, "w")  # noqa: SIM115
    try:
        modules[words[0]].run(args)
    except UsageError as error:
        command.error(printable(str(error)))


def _fail(message: str) -> int:
    from ..reports.escaping import printable

    print(f"spacy-semitic: error: {printable(message)}", file=sys.stderr)
    return 1


def _flush_or_drop_output() -> None:
    """After a failed write, Python would complain again when it flushes at exit."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
