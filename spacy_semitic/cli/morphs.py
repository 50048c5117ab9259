"""Learn prefixes and suffixes from raw text or a word list, in any language, and cut text with them."""

import argparse
import re
import sys
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import SemiticError
from ..io.atomic import replacing_folder
from ..io.formats import Precedence, find_format, plain_text
from ..io.formats.word_counts import WORD_COUNTS, count_of, read_list
from ..io.reader import MAX_LINE, Reader
from ..io.source import Source
from ..io.units import UNITS
from ..morphs import settings
from . import options, pipelines, workers
from .targets import check_outside, check_pipeline_folder

if TYPE_CHECKING:
    from spacy.language import Language

    from ..models.store import Model
    from ..morphs.results import Morphs

#: The rows of each kind that a terminal shows.
_SCREEN = 25
_FACTORY = "mdl_morphs"
#: spaCy's code for a pipeline of no particular language.
_ANY_LANGUAGE = "xx"
_SEPARATOR = "+"
#: The endings of the output names that ask a saved model for rows. Any other name gets running text.
_ROW_SUFFIXES = (".tsv", ".csv", ".jsonl", ".ndjson", ".morfessor", ".html", ".htm")
#: A line with its end, or the rest of a text.
_LINE = re.compile(r"[^\r\n]*[\r\n]|[^\r\n]+")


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
    parser.add_argument("--method", choices=settings.METHODS, help="default: joint")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="save the morphs as a spaCy pipeline")
    parser.add_argument(
        "--model",
        type=_model,
        metavar="FOLDER|1|1a|2",
        help="cut the words of the text with the morphs that --save kept; "
        "or the description length of --method argamon (default: 2)",
    )
    parser.add_argument(
        "--separator",
        type=options.text,
        metavar="TEXT",
        help=f"what --model FOLDER puts between the morphs of running text (default: {_SEPARATOR})",
    )
    workers.add_arguments(parser)
    paper = parser.add_argument_group("settings of --method argamon")
    paper.add_argument("--side", choices=settings.SIDES, help="the affixes to cut (default: suffix)")
    paper.add_argument("--alpha", type=float, help="Model 1a's weight of a known continuation (default: 2)")
    paper.add_argument("--bits", type=float, help="Model 2's cost of a letter (default: 8)")
    paper.add_argument(
        "--min-length", type=int, metavar="N", help="the shortest affix (default: prefix 2, suffix 1)"
    )
    paper.add_argument("--steps", type=int, metavar="N", help="stop after N steps (default: when none saves)")


def _model(argument: str) -> str | Path:
    """Read ``--model`` as the name of one of Argamon's models, or else as a folder."""
    if argument in settings.MODELS:
        return argument
    if not Path(argument).is_dir():
        raise argparse.ArgumentTypeError(
            f"{argument!r} is neither a folder that --save wrote nor one of {', '.join(settings.MODELS)}"
        )
    return Path(argument)


def run(args: argparse.Namespace) -> None:
    is_saved = isinstance(args.model, Path)
    asks_for_rows = args.format or (args.output and args.output.suffix.lower() in _ROW_SUFFIXES)
    if args.top is not None and args.top < 1:
        raise options.UsageError("--top must be 1 or more")
    if args.separator is not None and (asks_for_rows or not is_saved):
        raise options.UsageError(
            "--separator is for running text: give --model FOLDER, and no format of rows"
        )
    if not is_saved:
        _learn(args)
    elif any(
        getattr(args, name) is not None for name in ("method", "save", *settings.NAMES) if name != "model"
    ):
        raise options.UsageError("a --model has its morphs already: leave out the options that learn or save")
    elif asks_for_rows:
        _list_words(args)
    else:
        _cut_text(args)


def _learn(args: argparse.Namespace) -> None:
    """Learn from the input, list the affixes and words, and save the model if that is asked for."""
    form, method = options.output_format(args), args.method or "joint"
    chosen = {name: getattr(args, name) for name in settings.NAMES}
    try:
        checked_settings = settings.check(method, chosen)
    except SemiticError as error:
        raise options.UsageError(str(error)) from error
    if form == "morfessor" and args.show == "affixes":
        raise options.UsageError("Morfessor's format holds words only")
    files = options.input_files(args)
    nlp = _pipeline_to_save(args, files) if args.save else None

    from ..morphs.learning import commonest_first, train
    from ..morphs.results import Morphs

    counts = _count(args, files)
    model, report = train(counts, method, checked_settings, args.lang or _ANY_LANGUAGE)
    morphs = Morphs(model, report, commonest_first(counts))
    if not morphs.affixes:
        options.note(args, f"found no affixes in {len(counts):,} different words: give more text")
    if nlp:
        nlp.add_pipe(_FACTORY, config={"method": method, **chosen}).from_bytes(model.to_bytes())  # type: ignore[attr-defined]
        with replacing_folder(args.save) as draft:
            nlp.to_disk(draft)
    _write_rows(args, form, morphs, counts)


def _pipeline_to_save(args: argparse.Namespace, files: list[str]) -> "Language":
    """Return an empty pipeline, having refused a folder for ``--save`` whose replacement would lose a file."""
    from ..components.pipeline import blank

    folder = args.save
    if folder.is_dir() and any(folder.iterdir()) and not (folder / _FACTORY).exists():
        raise SemiticError(f"{folder} exists and is not just saved morphs: choose another name")
    check_pipeline_folder(folder, [_FACTORY])
    check_outside(folder, [*files, args.output])
    return blank(args.lang or _ANY_LANGUAGE)


def _saved_model(folder: Path) -> "Model":
    """Return the model of a pipeline's first ``mdl_morphs``."""
    from ..components.morphs import MdlMorphs
    from ..models.store import Model

    for _, component in pipelines.load_folder(folder, None).components:
        if isinstance(component, MdlMorphs) and (stored := component.to_bytes()):
            return Model.from_bytes(stored)
    raise SemiticError(f"the pipeline {folder} has no {_FACTORY} that has learned: make one with --save")


def _cut_text(args: argparse.Namespace) -> None:
    """Copy the input with its words cut by a saved model."""
    if args.top or args.show:
        raise options.UsageError("--top and --show are for rows: give --format")
    files = options.input_files(args)

    from ..models.store import checked
    from ..morphs.results import MorphSegmenter
    from ..reports import morphs_text

    segment = checked(f"the model {args.model}")(MorphSegmenter(_saved_model(args.model)).segment)
    separator = _SEPARATOR if args.separator is None else args.separator
    with options.reading(args, files, prints=not args.output) as reader:
        morphs_text.write(_running_text(reader, files), segment, separator, args.output)


def _running_text(reader: Reader, files: list[str]) -> Iterator[str]:
    """Yield lines with their ends: a text file's own, or one for each unit of a document or a chosen column."""
    is_line_open = False
    for path in files:
        if is_line_open:  # the last word of a file must not run into the next file
            yield "\n"
        source, line = Source(reader, path), "\n"
        found = find_format(source, UNITS)
        is_text = found.precedence >= Precedence.GUESSED and UNITS in found.readers
        if is_text and not source.options.column:
            lines = source.watched(_lines_with_ends(source))
        else:
            lines = (unit.text + "\n" for unit in found.read(source, UNITS))
        for line in lines:
            yield line
        is_line_open = line[-1] not in "\r\n"


def _lines_with_ends(source: Source) -> Iterator[str]:
    unfinished = ""
    for piece in source.text():
        first, *others = _LINE.findall(piece)
        lines = [unfinished + first, *others]
        if len(lines[0].rstrip("\r\n")) > MAX_LINE:
            raise source.error(f"a line is past the limit of {MAX_LINE:,} characters")
        unfinished = "" if piece[-1] in "\r\n" else lines.pop()
        yield from lines
    if unfinished:
        yield unfinished


def _list_words(args: argparse.Namespace) -> None:
    """List the different words of the input as a saved model cuts them."""
    form = options.output_format(args)
    if form == "html" or args.show == "affixes":
        raise options.UsageError(
            "a --model only cuts words: the affixes and the page are written when it is learned"
        )
    files = options.input_files(args)

    from ..models.store import checked
    from ..morphs.learning import commonest_first
    from ..morphs.results import LearningReport, Morphs

    model, counts = _saved_model(args.model), _count(args, files)
    morphs = Morphs(model, LearningReport([], [], "bits"), commonest_first(counts))
    with checked(f"the model {args.model}"):
        _ = morphs.segmentations
    _write_rows(args, form, morphs, counts)


def _count(args: argparse.Namespace, files: list[str]) -> dict[str, float]:
    """Return the counts of the words of all the texts and lists."""
    from ..morphs.words import text_words
    from ..text.counting import count_words

    counts: dict[str, float] = {}
    with options.reading(args, files) as reader, workers.start(args) as pool:
        texts = chain.from_iterable(_texts(args, reader, path, counts) for path in files)
        counted = count_words(texts, text_words, pool)
    _add(counts, counted.counts)
    if counted.error:
        options.note(args, f"the rarest words were dropped: counts may be up to {counted.error} too low")
    return counts


def _write_rows(args: argparse.Namespace, form: str, morphs: "Morphs", counts: Mapping[str, float]) -> None:
    from ..reports import morphs_page, morphs_tables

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
