"""Print every word with its prefixes, base and root."""

import argparse
from collections.abc import Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from ..files.units import Unit, read_units, with_language
from . import options, pipelines

if TYPE_CHECKING:
    from spacy.tokens import Doc


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser)
    options.add_reading(parser)
    options.add_output(parser, ("table", "jsonl", "csv", "conllu", "spacy", "html"))
    pipelines.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    form = options.output_format(args)
    if form == "spacy" and not args.output:
        raise options.UsageError("a DocBin is binary: give --output")
    files, pipeline = options.input_files(args), pipelines.Pipelines(args)
    with options.reading(args, files, prints=not args.output) as reader:

        def analysed() -> Iterator[tuple["Doc", Unit]]:
            for path in files:
                lang, units = with_language(read_units(reader, path, args.reading), pipeline.lang)
                # A file of blank lines has no language, and any pipeline gives the same for it.
                yield from pipeline(lang or "he").pipe(
                    ((u.text, u) for u in units), as_tuples=True, batch_size=256
                )

        stream = analysed()
        first = list(islice(stream, 1))  # an unreadable file fails here, before any header is out
        from ..files.analyses import WRITERS

        WRITERS[form](chain(first, stream), args.output, len(files) > 1)
