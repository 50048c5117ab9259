"""Find groups of words that share a meaning, and the nearest words of a word, from raw text alone."""

import argparse
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import SemiticError
from ..io.units import read_units
from ..lang import LANGUAGES
from ..text.detection import with_language
from . import options, pipelines, workers
from .targets import check_outputs

if TYPE_CHECKING:
    from ..concepts.result import Concepts, Entry

#: The nearest words that a table or a page shows of a word, unless ``--nearest`` is given.
_NEAREST = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser)
    options.add_reading(parser, references=False)
    options.add_output(parser, ("table", "jsonl", "csv", "html"))
    parser.add_argument("--method", choices=("weighted", "davidov"), help="default: weighted")
    parser.add_argument(
        "--no-split", dest="split", action="store_false", help="leave words whole, with their prefixes"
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
        help="show this word's concepts; a printed table and a page add its nearest words (may be repeated)",
    )
    parser.add_argument(
        "--nearest",
        type=int,
        metavar="N",
        help="with --word: write just its N nearest words (up to 30), in any format; with 0, just its concepts",
    )
    parser.add_argument("--save", type=Path, metavar="FILE", help="keep the result, for --load")
    parser.add_argument(
        "--load",
        type=Path,
        metavar="FILE",
        help="read no text, and ask what --save kept, or a pipeline folder with a concepts component",
    )
    options.add_teaching(parser)
    workers.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    form = options.output_format(args)
    if args.nearest is not None and (args.nearest < 0 or not args.word):
        raise options.UsageError("--nearest needs a --word, and a number that is 0 or more")
    found = _load(args) if args.load else _find(args)
    if args.save:
        found.save(args.save)

    from ..reports import concepts_page, concepts_tables

    shown, entries = found.details, []
    if args.word:
        # A file of rows holds one kind of row.
        by_default = _NEAREST if form == "html" or (form == "table" and not args.output) else 0
        entries = _entries(args, found, by_default if args.nearest is None else args.nearest)
        held = {} if args.nearest else {word: found.of(word) for word in args.word}
        hint = "" if by_default else f"; --nearest {_NEAREST} ranks its nearest words"
        for word in (word for word, some in held.items() if not some):
            options.note(args, f"{word!r} is in no concept{hint}")
        shown = list({concept.id: concept for some in held.values() for concept in some}.values())
    if form == "html":
        concepts_page.write(found, shown, args.output, entries)
    elif args.nearest or (entries and not shown):
        concepts_tables.NEAREST_WRITERS[form](entries, args.output)
    elif entries:
        concepts_tables.print_both(shown, entries)
    else:
        concepts_tables.WRITERS[form](shown, args.output)


def _find(args: argparse.Namespace) -> "Concepts":
    """Read the text, and find its concepts."""
    files = options.input_files(_for_checks(args))
    nlp = pipelines.load_folder(args.model, args.lang) if args.model else None
    with options.reading(args, files) as reader:
        units = chain.from_iterable(read_units(reader, path) for path in files)
        lang, stream = with_language(units, nlp.lang if nlp else args.lang)
        if lang is None:
            raise SemiticError("there is no text to find concepts in")

        from ..concepts.finding import learn
        from ..concepts.reading import pieces
        from ..morphology.choosing import analyser_if_any

        analyser, method = analyser_if_any(lang, args.words, nlp), args.method or "weighted"
        with workers.start(args) as started:
            lines = pieces(unit.text for unit in stream)
            found = learn(lines, lang, analyser, method, args.split, args.min_cohesion, started)
    if args.split and lang not in LANGUAGES:
        options.note(args, f"language {lang!r} has no prefix model, so words were left whole")
    if not found.details:
        options.note(args, "found no concepts: they need more text, as a rule a megabyte or more")
    return found


def _load(args: argparse.Namespace) -> "Concepts":
    """Open the file of ``--load``, or the concepts of its pipeline."""
    from ..concepts.result import load_concepts

    has_settings = args.method or not args.split or args.min_cohesion is not None
    if args.files or has_settings or args.words or args.model:
        raise options.UsageError(
            "--load has its concepts already: leave out the text, and the options that say how to find them"
        )
    read = args.load.rglob("*") if args.load.is_dir() else [args.load]
    check_outputs(_for_checks(args, files=(names := list(map(str, read)))), names)
    if args.load.is_dir():
        from ..components.concepts import ConceptTagger

        nlp = pipelines.load_folder(args.load, args.lang)
        for _, component in nlp.components:
            if isinstance(component, ConceptTagger):
                return component.result
        raise SemiticError(f"the pipeline {args.load} has no concepts component")
    found = load_concepts(args.load)
    if args.lang not in (None, found.lang):
        raise SemiticError(f"{args.load} is for language {found.lang!r}, not {args.lang!r}")
    return found


def _for_checks(args: argparse.Namespace, **changes: object) -> argparse.Namespace:
    """Return the arguments with ``--save`` as a second output file, which ``targets`` knows as a report."""
    return argparse.Namespace(**vars(args) | {"report": args.save} | changes)


def _entries(args: argparse.Namespace, found: "Concepts", limit: int) -> list["Entry"]:
    """Look up the nearest words of each ``--word``, and say why one has none."""
    entries = {}
    for word in args.word if limit else ():
        try:
            entry = found._entry(word, limit)
        except SemiticError as error:
            options.note(args, str(error))
        else:
            entries[entry.word, entry.occurrences] = entry
            if not entry.neighbours:
                options.note(args, f"no word is near {word!r}: that needs more text")
    return [entry for entry in entries.values() if entry.neighbours]
