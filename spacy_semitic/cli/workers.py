"""``--workers`` and ``--scheduler``."""

import argparse
import logging
from contextlib import AbstractContextManager

from ..util import parallel


def add_arguments(parser: argparse.ArgumentParser) -> None:
    place = parser.add_mutually_exclusive_group()
    place.add_argument(
        "--workers", type=_count, default=1, metavar="N", help="work in N local processes (default: 1)"
    )
    place.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="work on the Dask cluster at this address (needs the dask extra)",
    )


def start(args: argparse.Namespace) -> AbstractContextManager[parallel.Workers]:
    # Dask logs a traceback for each failure that the command reports in one line.
    logging.getLogger("distributed.client").disabled = True
    return parallel.start(args.workers, args.scheduler)


def _count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= parallel.MAX_WORKERS):
        raise argparse.ArgumentTypeError(f"give a number from 1 to {parallel.MAX_WORKERS}, not {text!r}")
    return int(text)
