"""Learn prefixes and suffixes from raw text or a word list, in any language."""

import argparse
import sys
from collections.abc import Iterator, Mapping
from itertools import chain, islice

from ..errors import SemiticError
from ..io.formats import find_format, plain_text
from ..io.formats.word_counts import WORD_COUNTS, count_of, read_list
from ..io.reader import Reader
from ..io.source import Source
from ..io.units import UNITS
from ..morphs import settings
from . import options, workers

#: The rows of each kind that a terminal shows.
_SCREEN = 25


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser, "text, documents, tables or word lists")
    options.add_reading(parser, references=False)
    parser.add_argument(
        "--input",
        choices=("text", "list"),
        help="running text, or a word a line with or without counts (default: told from each file)",
    )
    options.add_output(parser, ("table", "jsonl", "csv", "html", "morfessor"))
    parser.add_argument("--show", choices=("affixes", "words"), help="write only these (default: both)")
    parser.add_argument(
        "--top",
        type=int,
        metavar="N",
        help=f"write N affixes and N words (default: all, but {_SCREEN} in a table on a terminal)",
    )
    parser.add_argument("--method", choices=settings.METHODS, default="joint", help="default: joint")
    workers.add_arguments(parser)
    paper = parser.add_argument_group("settings of --method argamon")
    paper.add_argument("--model", choices=settings.MODELS, help="the description length (default: 2)")
    paper.add_argument("--side", choices=settings.SIDES, help="the affixes to cut (default: suffix)")
    paper.add_argument("--alpha", type=float, help="Model 1a's weight of a known continuation (default: 2)")
    paper.add_argument("--bits", type=float, help="Model 2's cost of a letter (default: 8)")
    paper.add_argument(
        "--min-length", type=int, metavar="N", help="the shortest affix (default: prefix 2, suffix 1)"
    )
    paper.add_argument("--steps", type=int, metavar="N", help="stop after N steps (default: when none saves)")


def run(args: argparse.Namespace) -> None:
    form = options.output_format(args)
    chosen = {name: getattr(args, name) for name in settings.NAMES}
    try:
        settings.check(args.method, chosen)
    except SemiticError as error:
        raise options.UsageError(str(error)) from error
    if args.top is not None and args.top < 1:
        raise options.UsageError("--top must be 1 or more")
    if form == "morfessor" and args.show == "affixes":
        raise options.UsageError("Morfessor's format holds words only")
    files = options.input_files(args)

    from ..morphs.learning import learn_morphs
    from ..morphs.words import text_words
    from ..reports import morphs_page, morphs_tables
    from ..text.counting import count_words

    counts: dict[str, float] = {}
    with options.reading(args, files) as reader, workers.start(args) as pool:
        texts = chain.from_iterable(_texts(args, reader, path, counts) for path in files)
        counted = count_words(texts, text_words, pool)
    _add(counts, counted.counts)
    if counted.error:
        options.note(args, f"the rarest words were dropped: counts may be up to {counted.error} too low")
    morphs = learn_morphs(counts, args.method, **chosen)
    if not morphs.affixes:
        options.note(args, f"found no affixes in {len(counts):,} different words: give more text")

    top = args.top
    if top is None and form == "table" and not args.output and sys.stdout.isatty():
        top = _SCREEN
        options.note(args, f"at most {top} rows of each kind are shown: give --top or --output for more")
    affixes = [] if args.show == "words" else morphs.affixes[:top]
    words = [] if args.show == "affixes" else list(islice(morphs.segmentations.items(), top))
    segmented = [morphs_tables.SegmentedWord(word, counts[word], cut) for word, cut in words]
    write = morphs_page.write if form == "html" else morphs_tables.WRITERS[form]
    write(morphs_tables.Listing(morphs, affixes, segmented), args.output)


def _texts(args: argparse.Namespace, reader: Reader, path: str, counts: dict[str, float]) -> Iterator[str]:
    """Yield a file's running text; or, if it is a word list, add it to ``counts``."""
    source = Source(reader, path)
    found = find_format(source, UNITS) if args.input else find_format(source, WORD_COUNTS, UNITS)
    if WORD_COUNTS in found.readers:
        _add(counts, found.read(source, WORD_COUNTS))
    elif args.input == "list":
        # Plain lines are many times faster to count than units, so a list that is too long is refused sooner.
        is_plain = found is plain_text.FORMAT
        lines = (
            source.watched(source.lines()) if is_plain else (unit.text for unit in found.read(source, UNITS))
        )
        _add(counts, read_list(lines, source.name))
    else:
        for unit in found.read(source, UNITS):
            if count := None if args.input else count_of(unit):
                _add(counts, read_list([f"{unit.text}\t{count}"], source.name))
            else:
                yield unit.text


def _add(counts: dict[str, float], more: Mapping[str, float]) -> None:
    for word, count in more.items():
        counts[word] = counts.get(word, 0) + count
