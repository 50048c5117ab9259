"""Find the lines that best match a query, in any form of its words, or list every word of a root."""

import argparse
import os
from pathlib import Path

from ..errors import SemiticError
from ..io.reader import STDIN, find_files
from ..io.units import read_units
from ..lang import get_language
from ..text.detection import detect
from . import options, pipelines

_HITS = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "query", type=options.text, metavar="QUERY", help="words to find; quotes and operators are text"
    )
    options.add_input(parser)
    options.add_reading(parser)
    options.add_output(parser, ("table", "jsonl", "csv", "html"))
    parser.add_argument(
        "--root", action="store_true", help="the query is a root: list all its words, grouped by form"
    )
    parser.add_argument(
        "--limit", type=int, metavar="N", help=f"show N hits (default {_HITS}), or N of each form; 0 for all"
    )
    parser.add_argument(
        "--index", type=Path, help="keep an index in this file, and read only what has changed"
    )
    options.add_teaching(parser)


def run(args: argparse.Namespace) -> None:
    form = options.output_format(args)
    if args.limit is not None and not 0 <= args.limit < 2**31:
        raise options.UsageError("--limit is a number of hits, or 0 for all")
    if args.index and STDIN in args.files:
        raise options.UsageError("an index is of files, not of standard input")
    if args.index and not args.files and not (args.index.exists() and args.index.stat().st_size):
        raise SemiticError(f"there is no index {args.index}: name the files to build it from")
    if args.index and args.output and args.index.resolve() == args.output.resolve():
        raise options.UsageError("--index and --output name the same file")
    nlp = pipelines.load_folder(args.model, args.lang) if args.model else None
    lang = get_language(args.lang or detect(args.query) or (nlp and nlp.lang) or "he").code
    files = options.input_files(args) if args.files or not args.index else None

    from ..morphology.choosing import chosen_analyser
    from ..reports import search_page, search_tables
    from ..reports.excerpts import HitGroup
    from ..search import hits
    from ..search.index import open_index

    analyser = chosen_analyser((nlp and nlp.lang) or lang, args.words, nlp) if args.words or nlp else None
    with open_index(args.index, lang, analyser) as index:
        terms = (
            [hits.query_root(index, args.query, lang)]
            if args.root
            else hits.query_terms(index, args.query, lang)
        )
        if files is None:
            files = find_files(filter(os.path.exists, index.remembered()))
        if args.index:  # it may lie in the folder that it covers
            files = [
                name
                for name in files
                if os.path.realpath(name).removesuffix("-journal") != str(args.index.resolve())
            ]
        with options.reading(args, files) as reader:
            how = f"{args.reading} {args.encoding}"
            index.update(args.files, files, lambda name: read_units(reader, name, args.reading), how)
        if args.root:
            groups = [
                HitGroup(name, len(uses), uses[: args.limit or None])
                for name, uses in hits.by_form(index, terms[0], lang)
            ]
        else:
            found = hits.ranked(index, terms, lang, _HITS if args.limit is None else args.limit)
            groups = [HitGroup("", len(found), found)] if found else []
    if form == "html":
        search_page.write(groups, args.output, args.query, lang)
    else:
        search_tables.WRITERS[form](groups, args.output)
    if not groups:
        options.note(args, "nothing was found")
