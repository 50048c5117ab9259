"""Print every word with its prefixes, base, root, lemma, tags and suffix."""

import argparse
from collections.abc import Iterator
from itertools import chain, islice

from ..io.source import Source
from ..io.units import Unit, units_with_language
from ..util.parallel import IN_PROCESS
from . import options, pipelines, workers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser)
    options.add_reading(parser)
    options.add_output(parser, ("table", "jsonl", "csv", "conllu", "spacy", "html"))
    parser.add_argument(
        "--suffixes",
        action="store_true",
        help="in CoNLL-U, cut words as Universal Dependencies does: pronoun suffixes, and hyphens and quotes "
        "after prefixes, are words too",
    )
    pipelines.add_arguments(parser)
    workers.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    form = options.output_format(args)
    if form == "spacy" and not args.output:
        raise options.UsageError("a DocBin is binary: give --output")
    if args.suffixes and form != "conllu":
        raise options.UsageError(
            "--suffixes is for CoNLL-U: the other formats give each word's suffix as it is"
        )
    files, pipeline = options.input_files(args), pipelines.Pipelines(args)
    with options.reading(args, files, prints=not args.output) as reader:

        def units() -> Iterator[tuple[str, Unit]]:
            for path in files:
                lang, found = units_with_language(Source(reader, path), pipeline.lang)
                # A file of blank lines has no language, and any pipeline gives the same for it.
                yield from ((lang or "he", unit) for unit in found)

        stream = units()
        first = list(islice(stream, 1))
        if first:  # an unreadable file or setting fails here, before any header is out
            pipeline(first[0][0])
        from . import analyze_batches

        layout = analyze_batches.Layout(form, len(files) > 1, args.suffixes)
        with workers.start(args) as started:
            if started is IN_PROCESS:
                layout.write(pipelines.analysed(chain(first, stream), pipeline), args.output)
            else:
                analyze_batches.write(chain(first, stream), pipeline, layout, args.output, started)
