"""Find groups of words that share a meaning, from raw text alone."""

import argparse
from itertools import chain

from ..errors import SemiticError
from ..io.units import read_units
from ..lang import LANGUAGES
from ..text.detection import with_language
from . import options, pipelines, workers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser)
    options.add_reading(parser, references=False)
    options.add_output(parser, ("table", "jsonl", "csv", "html"))
    parser.add_argument(
        "--method", choices=("weighted", "davidov"), default="weighted", help="default: weighted"
    )
    parser.add_argument(
        "--no-split", dest="split", action="store_false", help="leave prefixes on their words"
    )
    parser.add_argument(
        "--min-cohesion",
        type=float,
        metavar="X",
        help="report the concepts this tight or more, from 0 (all) to 1",
    )
    parser.add_argument(
        "--word",
        type=options.text,
        action="append",
        help="show only the concepts of this word (may be repeated)",
    )
    options.add_teaching(parser)
    workers.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    form, files = options.output_format(args), options.input_files(args)
    nlp = pipelines.load_folder(args.model, args.lang) if args.model else None
    with options.reading(args, files) as reader:
        units = chain.from_iterable(read_units(reader, path) for path in files)
        lang, stream = with_language(units, nlp.lang if nlp else args.lang)
        if lang is None:
            raise SemiticError("there is no text to find concepts in")

        from ..concepts.finding import learn
        from ..concepts.reading import pieces
        from ..morphology.choosing import analyser_if_any
        from ..reports import concepts_page, concepts_tables

        analyser = analyser_if_any(lang, args.words, nlp)
        with workers.start(args) as started:
            found = learn(
                pieces(unit.text for unit in stream),
                lang,
                analyser,
                args.method,
                args.split,
                args.min_cohesion,
                started,
            )
    if args.split and lang not in LANGUAGES:
        options.note(args, f"language {lang!r} has no prefix model, so words were left whole")
    if not found.details:
        options.note(args, "found no concepts: they need more text, as a rule a megabyte or more")
    shown = found.details
    if args.word:
        held = {word: found.of(word) for word in args.word}
        for word in (word for word, some in held.items() if not some):
            options.note(args, f"{word!r} is in no concept")
        shown = list({concept.id: concept for some in held.values() for concept in some}.values())
    if form == "html":
        concepts_page.write(found, shown, args.output)
    else:
        concepts_tables.WRITERS[form](shown, args.output)
