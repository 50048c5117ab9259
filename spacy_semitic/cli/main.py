"""The ``spacy-semitic`` command."""

import argparse
import os
import sys
from collections.abc import Sequence

from .. import __version__
from ..errors import SemiticError
from ..reports.escaping import printable
from . import analyze, authors, cluster, concepts, convert, evaluate, morphs, search, train
from .options import UsageError

#: Each has a docstring, ``add_arguments(parser)`` and ``run(args)``.
COMMANDS = {
    "analyze": analyze,
    "search": search,
    "concepts": concepts,
    "morphs": morphs,
    "cluster": cluster,
    "authors": authors,
    "convert": convert,
    "train": train,
    "evaluate": evaluate,
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Return 0, or 1 for bad input; bad usage exits with 2."""
    parser = argparse.ArgumentParser(
        prog="spacy-semitic", description="Analyse Hebrew and Arabic text.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0] not in COMMANDS:
        parser.parse_args(words)
    command = commands.choices[words[0]]
    args = command.parse_intermixed_args(words[1:])
    try:
        COMMANDS[words[0]].run(args)
    except UsageError as error:
        command.error(printable(str(error)))
    except BrokenPipeError:
        # The reader has all that it wants. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except SemiticError as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(
            f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error)
        )
    except MemoryError:
        return _fail("there is not enough memory for this input")
    except KeyboardInterrupt:
        return 130
    return 0


def _fail(message: str) -> int:
    print(f"spacy-semitic: error: {printable(message)}", file=sys.stderr)
    return 1
