"""List words by lemma, root or form: the commonest, the keywords, or a word's collocates."""

import argparse
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..errors import SemiticError
from ..io.units import read_units
from . import options, pipelines, workers

if TYPE_CHECKING:
    from ..reports.count_tables import Listing
    from ..search.counts import Corpus, Node, Selection
    from ..search.terms import TermReader
    from ..util.parallel import Workers

#: The rows that a terminal is shown by default.
_SCREEN = 50
_WINDOW, _WIDEST_WINDOW = 4, 50


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser)
    options.add_reading(parser, references=False)
    options.add_output(parser, ("table", "csv", "xlsx", "jsonl", "html"))
    parser.add_argument(
        "--by",
        choices=("lemma", "root", "form", "word"),
        default="lemma",
        help="what to count (default: lemma); a form is a word without its prefixes",
    )
    parser.add_argument(
        "--pos",
        action="append",
        default=[],
        metavar="TAGS",
        help="list only these parts of speech, such as NOUN,VERB (may be repeated)",
    )
    parser.add_argument("--no-stop-words", action="store_true", help="leave stop words out of the list")
    parser.add_argument("--keyness", action="store_true", help="rank by keyness against the general language")
    parser.add_argument(
        "--against",
        action="append",
        default=[],
        metavar="FILE",
        help="rank by keyness against this file or folder (may be repeated)",
    )
    parser.add_argument(
        "--collocates", type=options.text, metavar="WORD", help="rank the words that stand near this one"
    )
    parser.add_argument(
        "--window", type=int, metavar="N", help=f"a collocate stands within N words (default {_WINDOW})"
    )
    parser.add_argument("--min-count", type=int, default=1, metavar="N", help="list words of N uses or more")
    parser.add_argument(
        "--limit",
        type=int,
        metavar="N",
        help=f"list N words; 0 for all (default: {_SCREEN} on a terminal, else all)",
    )
    options.add_teaching(parser)
    workers.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    form = options.output_format(args)
    _check(args, form)
    files, against = options.input_files(args), options.checked_files(args, args.against)
    nlp = pipelines.load_folder(args.model, args.lang) if args.model else None

    from ..reports import count_page, count_tables
    from ..search.counts import Selection
    from ..search.own_words import taught_analysers
    from ..search.terms import TermReader

    selection = Selection(args.by, _tags(args.pos), not args.no_stop_words)
    reader = TermReader({each.lang: each for each in taught_analysers(args.lang, args.words, nlp)})
    with workers.start(args) as started:
        listing = _listing(args, files, against, reader, selection, started)
    rows = [row for row in listing.rows if row.uses >= args.min_count]
    on_screen = form == "table" and not args.output and sys.stdout.isatty()
    limit = args.limit if args.limit is not None else _SCREEN * on_screen
    listing = listing._replace(rows=rows[: limit or None], listed=len(rows))
    if form == "html":
        count_page.write(listing, args.output)
    else:
        count_tables.WRITERS[form](listing, args.output)
    options.note(args, listing.summary)


def _check(args: argparse.Namespace, form: str) -> None:
    if form == "xlsx" and not args.output:
        raise options.UsageError("a workbook is binary: give --output")
    if args.collocates is not None and (args.keyness or args.against):
        raise options.UsageError("give --collocates or a ranking by keyness, not both")
    if args.window is not None and (args.collocates is None or not 1 <= args.window <= _WIDEST_WINDOW):
        raise options.UsageError(f"--window goes with --collocates, and is from 1 to {_WIDEST_WINDOW} words")
    if args.min_count < 0 or (args.limit or 0) < 0:
        raise options.UsageError("--limit and --min-count cannot be negative")


def _tags(lists: Sequence[str]) -> frozenset[str]:
    from ..morphology.entries import pos_named
    from ..morphology.tags import PARTS_OF_SPEECH

    tags = set()
    for name in " ".join(lists).replace(",", " ").split():
        if not (tag := pos_named(name)):
            raise options.UsageError(f"unknown part of speech {name!r}: use {', '.join(PARTS_OF_SPEECH)}")
        tags.add(tag)
    return frozenset(tags)


def _listing(
    args: argparse.Namespace,
    files: Sequence[str],
    against: Sequence[str],
    reader: "TermReader",
    selection: "Selection",
    started: "Workers",
) -> "Listing":
    from ..reports.count_tables import Listing
    from ..search import counts, keyness

    def counted(names: Sequence[str], node: "Node | None" = None) -> "Corpus":
        with options.reading(args, names) as source:
            texts = (unit.text for name in names for unit in read_units(source, name))
            corpus = counts.count(texts, reader, selection, node, started)
        if error := max(part.listed.error for part in corpus):
            options.warn(
                f"there are too many different words to keep all: a count may be short by up to {error}"
            )
        return corpus

    if args.collocates is not None:
        node = counts.node_of(args.collocates, args.window or _WINDOW, selection, reader)
        corpus = counted(files, node)
        rest, near = corpus.rest, corpus.near
        # In a text of a few words, all may be near the node.
        rows = keyness.against_corpus(near, rest if rest.totals.total else near)
        rows = [row for row in rows if (row.log_likelihood or 0) >= 0]
        return Listing(rows, selection, near.totals.counts, node=node, node_uses=corpus.node.totals.total)
    own = counted(files).rest
    if against:
        other = counted(against).rest
        if not other.totals.total:
            raise SemiticError("the text of --against has no words")
        reference = f"a text of {other.totals.total:,} words"
        return Listing(keyness.against_corpus(own, other), selection, own.totals.counts, reference)
    if args.keyness:
        rows = keyness.against_language(own, selection, reader)
        return Listing(rows, selection, own.totals.counts, "the general language")
    return Listing(keyness.by_frequency(own), selection, own.totals.counts)
