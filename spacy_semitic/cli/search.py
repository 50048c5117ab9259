"""Find the lines that best match a query, in any form of its words, or list every word of a root."""

import argparse
import os
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import SemiticError
from ..io.reader import STDIN, display_name, find_files
from ..lang import get_language
from ..text.detection import detect
from . import options, pipelines
from .targets import check_outputs

if TYPE_CHECKING:
    from ..search.files import Files
    from ..search.index import Index
    from ..search.ranking import Hit

_HITS = 20
_CONDITION = re.compile(r"(.+?)\s*(<=|>=|!=|=|<|>)\s*(.*)", re.DOTALL)
_TRUTH = {"true": True, "false": False}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "query",
        nargs="?",
        type=options.text,
        metavar="QUERY",
        help="words to find; quotes and operators are text",
    )
    options.add_input(parser)
    options.add_reading(parser)
    parser.set_defaults(reading=None)  # an index remembers each choice, so it must know which were made
    options.add_output(parser, ("table", "jsonl", "csv", "html"))
    parser.add_argument(
        "--root", action="store_true", help="the query is a root: list all its words, by lemma and binyan"
    )
    parser.add_argument("--phrase", action="store_true", help="find the words in a row, each by its lemma")
    parser.add_argument(
        "--level", choices=("form", "lemma", "root"), help="the loosest match of a word (default: root)"
    )
    parser.add_argument(
        "--where",
        type=_condition,
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help="only the texts with this metadata, such as book=Gen or a table's 'year>=2020' (may be repeated)",
    )
    parser.add_argument(
        "--limit", type=int, metavar="N", help=f"show N hits (default {_HITS}), or N of each form; 0 for all"
    )
    parser.add_argument(
        "--index", type=Path, help="keep an index in this file, and read only what has changed"
    )
    parser.add_argument(
        "--delete",
        action="append",
        default=[],
        metavar="NAME",
        help="drop a file, a folder or a text's id from the index (may be repeated, and needs no query)",
    )
    options.add_teaching(parser)


def _condition(argument: str) -> tuple[str, ...]:
    if not (match := _CONDITION.fullmatch(options.text(argument))):
        raise argparse.ArgumentTypeError(
            f"write a field, one of = != < <= > >=, and a value, not {argument!r}"
        )
    return match.groups()


def run(args: argparse.Namespace) -> None:
    form = options.output_format(args)
    _check(args)
    nlp = pipelines.load_folder(args.model, args.lang) if args.model else None
    lang = get_language(args.lang or detect(args.query or "") or (nlp and nlp.lang) or "he").code
    if args.index and not args.index.exists():  # a missing file is named before an index is made
        find_files(args.files, lambda _: None)

    from ..search.files import Files
    from ..search.index import Index, store_of

    with Index(args.index, lang=args.lang, words=args.words, nlp=nlp) as index:
        files = Files(store_of(index), args.index)
        if args.index and not args.files and not files.sources() and not len(index):
            raise _no_index(args.index)
        for name in args.delete:
            _delete(args, index, files, name)
        if args.query is not None:
            (_concordance if args.root else _search)(args, index, files, form, lang)


def _check(args: argparse.Namespace) -> None:
    if args.query is None and not args.delete:
        raise options.UsageError("the following arguments are required: QUERY")
    if args.limit is not None and not 0 <= args.limit < 2**31:
        raise options.UsageError("--limit is a number of hits, or 0 for all")
    if args.root and (args.phrase or args.level):
        raise options.UsageError("--root lists every word of a root: leave out --phrase and --level")
    if args.delete and not args.index:
        raise options.UsageError("--delete drops texts from an index: give --index")
    if args.index and STDIN in args.files:
        raise options.UsageError("an index is of files, not of standard input")
    if args.index and not args.files and not args.index.exists():
        raise _no_index(args.index)
    if args.index and args.output and args.index.resolve() == args.output.resolve():
        raise options.UsageError("--index and --output name the same file")


def _no_index(path: Path) -> SemiticError:
    return SemiticError(f"there is no index {path}: name the files to build it from")


def _delete(args: argparse.Namespace, index: "Index", files: "Files", name: str) -> None:
    count = index.delete(options.text(name)) or files.forget(name)
    if count is None:
        raise SemiticError(f"the index has no file, folder or id {display_name(name)}")
    options.note(args, f"dropped {count:,} text{'s' * (count != 1)} of {display_name(name)}")


def _search(args: argparse.Namespace, index: "Index", files: "Files", form: str, lang: str) -> None:
    from ..reports import search_page, search_tables
    from ..search.index import checked_query, store_of
    from ..search.ranking import Hits

    if not store_of(index).reader.query(checked_query(args.query)):
        raise SemiticError("the query has no words")
    names = _update(args, files)
    limit = _HITS if args.limit is None else args.limit or None
    found = index.search(
        args.query, limit, where=_where(args, names), phrase=args.phrase, level=args.level or "root"
    )
    hits = Hits((_renamed(hit, names) for hit in found), found.total)
    suggestion = None if hits else index.suggest(args.query)
    if form == "html":
        search_page.write_hits(hits, args.output, args.query, lang, suggestion)
    else:
        search_tables.write_hits(hits, args.output, form)
    if not hits:
        options.note(args, "nothing was found" + (f". Did you mean: {suggestion}" if suggestion else ""))
    elif len(hits) < hits.total:
        options.note(args, f"{len(hits):,} of {hits.total:,} hits; --limit 0 shows all")


def _concordance(args: argparse.Namespace, index: "Index", files: "Files", form: str, lang: str) -> None:
    from ..reports import search_page, search_tables
    from ..search.concordance import Concordance, root_of, uses_of
    from ..search.index import checked_query, store_of
    from ..search.metadata import conditions

    store = store_of(index)
    root = root_of(checked_query(args.query), store.reader.analyser(lang))
    names = _update(args, files)
    found = uses_of(store, root, args.query, conditions(_where(args, names)))
    uses = [use._replace(hit=_renamed(use.hit, names)) for use in found]
    # Files that were read again come last in the index.
    order = {name: number for number, name in enumerate(names.values())}
    concordance = Concordance(root, sorted(uses, key=lambda use: order.get(_file_of(use.hit), len(order))))
    if form == "html":
        search_page.write_concordance(concordance, args.output, args.query, lang, args.limit or None)
    else:
        search_tables.write_concordance(concordance, args.output, form, args.limit or None)
    if not uses:
        options.note(args, "nothing was found")


def _update(args: argparse.Namespace, files: "Files") -> dict[str, str]:
    """Bring the index up to date. Return the name to show for each file that is to be searched."""
    from ..search.files import CHOICES

    sources = files.sources()
    if args.index:
        named = args.files or [path for path, source in sources.items() if source.is_named]
        # A path that the index knows may have been moved or emptied.
        present = [path for path in named if os.path.abspath(path) not in sources or files.holds_files(path)]
        found = [name for name in options.checked_files(args, present) if not files.is_own(name)]
        check_outputs(args, [path for path in sources if os.path.isfile(path)])
    else:
        found = options.input_files(args)
    choices = {name: value for name in CHOICES if (value := getattr(args, name)) is not None}
    with options.reading(args, found) as reader:
        return files.update(args.files, found, reader, choices)


def _where(args: argparse.Namespace, names: dict[str, str]) -> dict[str, dict[str, Any]]:
    """Return the conditions of ``--where``, and that a text of an index is from one of the named files."""
    from ..search.metadata import cell_value

    where: dict[str, dict[str, Any]] = {}
    for field, operator, text in args.where:
        tests = where.setdefault(field, {})
        if operator in ("=", "!="):
            values = [text, cell_value(text), _TRUTH.get(text.lower(), text)] if text else [text, None]
            values += [display_name(os.path.realpath(text))] * (field == "file")
            tests[operator] = [*tests.get(operator, ()), *values]
        else:
            tests[operator] = cell_value(text)
    if args.index and args.files:
        tests = where.setdefault("file", {})
        tests["="] = [name for name in names if name in tests.get("=", names)]
    return where


def _file_of(hit: "Hit") -> str:
    return str(hit.metadata.get("file"))


def _renamed(hit: "Hit", names: dict[str, str]) -> "Hit":
    """Give a hit's file the name by which the user knows it."""
    name = names.get(_file_of(hit))
    return replace(hit, metadata=hit.metadata | {"file": name}) if name else hit
