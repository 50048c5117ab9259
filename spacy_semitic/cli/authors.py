"""Split a composite text among its authors, and show the evidence."""

import argparse
from pathlib import Path

from ..io.lists import read_synonyms
from ..io.passages import Layout, read_passages
from ..io.reader import Reader
from . import options, pipelines


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser, "text, documents or tables, which make one work in this order")
    options.add_reading(parser)
    options.add_output(parser, ("table", "jsonl", "csv", "html"))
    parser.add_argument(
        "--authors", type=int, metavar="N", help="how many there are (default: found from the text)"
    )
    parser.add_argument(
        "--method", choices=("sequence", "koppel"), default="sequence", help="(default: sequence)"
    )
    parser.add_argument(
        "--unit",
        choices=("verse", "sentence", "line", "paragraph", "chapter"),
        help="what gets an author (default: a line of text, a row of a table, a verse of OSIS)",
    )
    parser.add_argument("--synonyms", metavar="FILE", help="your own synonym sets, one per line")
    options.add_teaching(parser)
    parser.add_argument("--seed", type=int, default=0, help="the seed of the search (default: 0)")
    table = parser.add_argument_group("more columns of a table, by heading or number")
    table.add_argument(
        "--section-column", type=options.text, metavar="COLUMN", help="chapters (default: section or chapter)"
    )
    table.add_argument(
        "--known-column",
        type=options.text,
        metavar="COLUMN",
        help="the authors that you know; blank for the rest",
    )


def run(args: argparse.Namespace) -> None:
    form, files = options.output_format(args), options.input_files(args)
    from ..authors.decomposition import check_size, find_authors

    nlp = pipelines.load_folder(args.model, args.lang) if args.model else None
    lang = nlp.lang if nlp else args.lang
    layout = Layout(args.unit, args.section_column, args.known_column)
    synonyms = read_synonyms(Reader(lang=lang), args.synonyms) if args.synonyms else None
    passages, size = [], 0
    with options.reading(args, files) as reader:
        for path in files:
            own = read_passages(reader, path, layout, lambda more: check_size(size + more))
            check_size(size := size + sum(len(passage.text) for passage in own))
            passages += own
    sectioned = any(passage.section for passage in passages)
    found = find_authors(
        [passage.text for passage in passages],
        lang,
        args.authors,
        args.method,
        sections=[(p.source, p.section) if len(files) > 1 else p.section for p in passages]
        if sectioned
        else None,
        known=[passage.known for passage in passages],
        synonyms=synonyms,
        strongs=[passage.strongs for passage in passages],
        seed=args.seed,
        words=args.words,
        nlp=nlp,
    )

    from ..reports import authors_page, authors_tables

    if form == "html":
        title = ", ".join(Path(source).name for source in list(dict.fromkeys(p.source for p in passages))[:4])
        authors_page.write(args.output, f"Authors of {title}", passages, found, lang)
    else:
        authors_tables.WRITERS[form](args.output, passages, found, len(files) > 1)
    for line in authors_tables.summary(found):
        options.note(args, line)
    for warning in found.warnings:
        options.warn(warning)
