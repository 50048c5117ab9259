"""Split a composite text among its authors, and show the evidence."""

import argparse
import shlex
from collections.abc import Sequence
from pathlib import Path

from ..io.lists import read_synonyms
from ..io.passages import Layout, read_passages
from ..io.reader import Reader
from ..reports.authors_references import file_names
from ..text.detection import detect, sample_of
from . import options, pipelines

#: The further outputs: each one's suffix, and what it holds.
_EXPORTS = {
    "passages": (".csv", "each author's passages as ranges, in CSV"),
    "markers": (".csv", "what each author favours and how significant that is, in CSV"),
    "figure": (".svg", "the authors' probabilities along the work, in SVG"),
}
#: The options that can change a result, beside those that a report always names, and what it calls each.
_SETTINGS = {
    "synonyms": "Synonym sets",
    "words": "Own words",
    "model": "Pipeline",
    "encoding": "Encoding",
    "sheet": "Worksheet",
    "column": "Text column",
    "reference_column": "Reference column",
    "section_column": "Chapter column",
    "known_column": "Known authors' column",
}
#: Those of them that name a file. A report is for others to read, so it leaves out the user's folders.
_FILE_SETTINGS = ("synonyms", "words", "model")
#: A title names this many of the files.
_TITLE_FILES = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser, "text, documents or tables, which make one work")
    options.add_reading(parser)
    options.add_output(parser, ("table", "jsonl", "csv", "html"))
    for name, (_, content) in _EXPORTS.items():
        parser.add_argument(f"--{name}", type=Path, metavar="FILE", help=f"also write {content}")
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
    parser.add_argument(
        "--function-words", action="store_true", help="judge by function words, prefixes and punctuation only"
    )
    parser.add_argument(
        "--continuous",
        action="store_true",
        help="read the files as one running text, in this order (default: as separate texts)",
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
    for name, (suffix, _) in _EXPORTS.items():
        if (export := getattr(args, name)) and export.suffix.lower() not in (suffix, ""):
            raise options.UsageError(
                f"--{name} writes {suffix[1:].upper()}: end the name {export} in {suffix}"
            )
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
        texts=None if args.continuous else [passage.source for passage in passages],
        function_words=args.function_words,
        seed=args.seed,
        words=args.words,
        nlp=nlp,
    )

    from ..reports import authors_figure, authors_page, authors_tables
    from ..reports.authors_work import Provenance, SplitWork
    from ..reports.tables import write_csv

    lang = lang or detect(sample_of([passage.text for passage in passages])) or "he"
    is_osis = any(passage.strongs for passage in passages)
    unit = args.unit or ("verse" if is_osis else None)
    names = list(file_names([passage.source for passage in passages]).values())
    provenance = Provenance(
        args.method, args.seed, _settings(args, names, lang, unit, is_osis), _command(args)
    )
    title = f"Authors of {', '.join(names[:_TITLE_FILES])}" + ", …" * (len(names) > _TITLE_FILES)
    work = SplitWork(title, passages, found, lang, unit or "unit", len(files) > 1, provenance)
    write = authors_page.write if form == "html" else authors_tables.WRITERS[form]
    write(args.output, work)
    if args.passages:
        write_csv(args.passages, *authors_tables.passage_rows(work))
    if args.markers:
        write_csv(args.markers, *authors_tables.marker_rows(work))
    if args.figure:
        authors_figure.write(args.figure, work)
    for line in authors_tables.summary(work):
        options.note(args, line)
    for warning in found.warnings:
        options.warn(warning)


def _given(args: argparse.Namespace, option: str) -> str:
    """Return an option's value as a report shows it; nothing if it was not given."""
    value = getattr(args, option)
    return "" if value is None else Path(value).absolute().name if option in _FILE_SETTINGS else str(value)


def _settings(
    args: argparse.Namespace, files: Sequence[str], lang: str, unit: str | None, is_osis: bool
) -> dict[str, str]:
    """Return the settings of a run in plain words, with what the defaults came to."""
    has_borders = len(files) > 1 and args.method == "sequence"
    settings = {
        "Files": ", ".join(files),
        "Language": lang,
        "Number of authors": f"{args.authors}, as given" if args.authors else "not given",
        "Unit": unit or "the file's own: a line, row, verse or paragraph",
        "Evidence": "function words, prefixes and punctuation only" * args.function_words,
        "Files are read as": ("one running text" if args.continuous else "separate texts") * has_borders,
        "Reading": args.reading * is_osis,
    } | {name: _given(args, option) for option, name in _SETTINGS.items()}
    return {name: value for name, value in settings.items() if value}


def _command(args: argparse.Namespace) -> str:
    """Return a command that repeats the run in the folder of its files."""
    words = ["spacy-semitic", "authors", *file_names(args.files).values()]
    for option in ("method", "seed", "authors", "lang", "unit", *_SETTINGS):
        if value := _given(args, option):
            words += [f"--{option.replace('_', '-')}", value]
    words += ["--reading", "ketiv"] * (args.reading == "ketiv")
    return shlex.join(words + ["--function-words"] * args.function_words + ["--continuous"] * args.continuous)
