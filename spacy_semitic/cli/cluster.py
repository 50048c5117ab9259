"""Group short texts by what they say, and name the groups."""

import argparse
from collections.abc import Collection
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import SemiticError
from ..io.atomic import replacing_folder
from ..io.cells import as_prose
from ..io.reader import MAX_LINE, Reader, ReadOptions
from ..io.units import read_units
from . import options, pipelines
from .targets import check_outside, check_pipeline_folder

if TYPE_CHECKING:
    from spacy.language import Language

    from ..clusters.breakdown import Breakdown
    from ..clusters.fitting import ClusterSettings
    from ..clusters.summary import Clustering
    from ..clusters.weeks import Comparison
    from ..components.clusters import Clusters
    from ..io.tables import Table
    from ..models.store import Model
    from ..morphology.teaching import Teaching

_FACTORY = "term_clusters"
#: The component that holds the user's words in a saved pipeline.
_TAUGHT = "semitic_morphology"
_SETTINGS = ("method", "clusters", "granularity", "embeddings", "seed")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser)
    options.add_reading(parser, references=False)
    options.add_output(parser, ("table", "csv", "tsv", "xlsx", "jsonl", "html"))
    parser.add_argument("--report", type=Path, metavar="FILE", help="also write the HTML report to this file")
    parser.add_argument("--method", choices=("graph", "kotlerman"), help="default: graph")
    size = parser.add_mutually_exclusive_group()
    size.add_argument(
        "--clusters", type=int, metavar="N", help="make this many groups (default: as many as are found)"
    )
    size.add_argument(
        "--granularity", type=float, metavar="X", help="2 for finer groups, 0.5 for coarser (default: 1)"
    )
    parser.add_argument(
        "--embeddings", metavar="MODEL", help="a sentence-transformers model: a hub name or a folder"
    )
    parser.add_argument(
        "--domain", action="append", metavar="FILE", help="more text of the same field, a text a line"
    )
    options.add_words(parser)
    parser.add_argument("--seed", type=int, help="default: 0")
    weeks = parser.add_argument_group("from week to week")
    weeks.add_argument(
        "--save", type=Path, metavar="FOLDER", help="save the groups and their sizes as a spaCy pipeline"
    )
    weeks.add_argument(
        "--model",
        type=Path,
        metavar="FOLDER",
        help="assign the texts to the groups that --save kept, and report what is new, growing and shrinking",
    )
    weeks.add_argument(
        "--edits",
        metavar="FILE",
        help="first rename, merge and delete groups of --model as this sheet 'clusters' says (XLSX or CSV)",
    )
    weeks.add_argument(
        "--by",
        action="append",
        type=options.text,
        metavar="COLUMN",
        help="break the groups down by this column of dates or categories; may be repeated",
    )
    weeks.add_argument(
        "--period",
        choices=("day", "week", "month", "year"),
        help="for dates under --by (default: the shortest that gives at most 31)",
    )
    weeks.add_argument(
        "--date-order", choices=("dmy", "mdy"), help="how to read 03/04/2026 (default: as other dates show)"
    )


def run(args: argparse.Namespace) -> None:
    from ..clusters import fitting, sheet, weeks
    from ..io.tables import read_table
    from ..morphology.choosing import analyser_if_any
    from ..reports import clusters_page, clusters_tables

    form = _output_format(args)
    settings = _settings(args)
    if args.edits and not args.files:
        _only_edit(args)
        return
    files, domain_files = options.input_files(args), options.checked_files(args, args.domain or ())
    saved = _Saved(args, files) if args.model else None
    if args.save and not saved:
        _check_save(args, [*files, *domain_files])
    with options.reading(args, [*files, *domain_files]) as reader:
        tables = [
            table for path in files if (table := read_table(reader, path)).rows or path not in reader.skipped
        ]
        unselected = replace(reader, options=ReadOptions(args.reading))  # the column and sheet are the texts'
        domain = [unit.text for path in domain_files for unit in read_units(unselected, path)]
    texts = _texts(args, tables)
    lang = saved.component.lang if saved else args.lang or fitting.language_of(texts)
    breakdowns = _breakdowns(args, tables, texts, lang)
    if len(texts) > 10_000 or args.embeddings:
        options.note(args, f"grouping {len(texts):,} texts")
    if saved:
        analyser = saved.component._analyser
        model, found, comparison = saved.next_week(texts)
    else:
        analyser, comparison = analyser_if_any(lang, args.words), None
        model, found = fitting.fit(texts, lang, analyser, settings, domain)
        if args.save:
            nlp, component = _new_pipeline(lang, settings, analyser.teaching if analyser else None)
            component._keep(weeks.first_week(model, texts, found))
            _save(nlp, args.save)
    result = clusters_tables.ClusteredRows(
        tables, texts, found, lang, sheet.keys(model), comparison, breakdowns
    )
    write_page = partial(clusters_page.write, analyser=analyser)
    write = write_page if form == "html" else clusters_tables.WRITERS[form]
    write(result, args.output)
    if args.report:
        write_page(result, args.report)
    if args.output:
        options.note(args, result.headline)


def _output_format(args: argparse.Namespace) -> str:
    is_tsv = not args.format and str(args.output).lower().endswith(".tsv")
    form = "tsv" if is_tsv else options.output_format(args)
    if form == "xlsx" and not args.output:
        raise options.UsageError("XLSX is binary: give --output")
    if args.by and form not in ("table", "xlsx", "html") and not args.report:
        raise options.UsageError(f"{form} has no place for --by: write XLSX or a table, or add --report")
    if (args.period or args.date_order) and not args.by:
        raise options.UsageError("--period and --date-order are for a column of dates: name it with --by")
    return form


def _settings(args: argparse.Namespace) -> "ClusterSettings":
    from ..clusters.fitting import ClusterSettings

    given = {name: getattr(args, name) for name in _SETTINGS if getattr(args, name) is not None}
    if args.model and (given or args.domain):
        raise options.UsageError("a --model has its groups already: leave out the options that find groups")
    if args.edits and not args.model:
        raise options.UsageError("--edits changes saved groups: name their folder with --model")
    try:
        return ClusterSettings(**given)
    except SemiticError as error:
        raise options.UsageError(str(error)) from None


def _texts(args: argparse.Namespace, tables: list["Table"]) -> list[str]:
    texts = []
    for table in (table for table in tables if table.rows):
        column = table.text_column(args.column)
        texts += [as_prose(row[column]) for row in table.values]
        if table.sheet or (args.column is None and len(table.header) > 1):
            options.note(args, table.choice(column))
    return texts


def _breakdowns(
    args: argparse.Namespace, tables: list["Table"], texts: list[str], lang: str
) -> list["Breakdown"]:
    """Divide the texts by each column of ``--by``."""
    from ..clusters.breakdown import breakdown

    found = []
    for heading in dict.fromkeys(args.by or ()):
        columns = [(table, table.text_column(heading)) for table in tables if table.rows]
        cells = [row[column] for table, column in columns for row in table.rows]
        of_texts = [cell if text.strip() else None for cell, text in zip(cells, texts, strict=True)]
        written = next((table.header[column] for table, column in columns), heading)
        found.append(breakdown(written, of_texts, lang, args.period, args.date_order))
    if args.period and any(texts) and not any(each.period for each in found):
        options.warn("--period is not used: no column of --by holds dates, such as 2026-03-31 or 31/03/2026")
    return found


def _only_edit(args: argparse.Namespace) -> None:
    if not args.save or args.output or args.report or args.format or args.by:
        raise options.UsageError(
            "with no file of texts, --edits only changes the groups: give --save and no output, "
            "or name a file (- for standard input)"
        )
    _Saved(args, []).save()


class _Saved:
    """The pipeline of ``--model``, with the changes of ``--words`` and ``--edits``."""

    def __init__(self, args: argparse.Namespace, files: list[str]) -> None:
        from ..components.clusters import Clusters
        from ..morphology.choosing import analyser_if_any

        self._args, self._nlp = args, pipelines.load_folder(args.model, args.lang)
        component = next((pipe for _, pipe in self._nlp.pipeline if isinstance(pipe, Clusters)), None)
        if component is None:
            raise SemiticError(f"the pipeline {args.model} has no {_FACTORY}: make one with --save")
        self.component = component
        #: Then only the component's own file is replaced, whatever else the folder holds.
        self._in_place = bool(args.save and not args.words and args.save.resolve() == args.model.resolve())
        if args.save and not self._in_place:
            _check_save(args, files, component.name, self._nlp.component_names)
        if args.words and (analyser := analyser_if_any(component.lang, args.words, self._nlp)):
            _teach(self._nlp, analyser.teaching)
        if args.edits:
            self._edit()

    def _edit(self) -> None:
        from ..clusters.sheet import TITLE, read_edits

        args, model = self._args, self.component._model()
        if Path(args.edits).is_dir():
            raise SemiticError(f"{args.edits} is a folder: --edits takes one XLSX or CSV file")
        options.checked_files(args, [args.edits])
        edits = read_edits(Reader(lang=model.lang, warn=options.warn), args.edits, model)
        self.component._keep(edits.applied(model))
        for line in (lines := edits.lines(model)):
            options.note(args, line)
        if not lines:
            options.note(args, f"{args.edits} changes nothing: edits are read from its sheet {TITLE!r}")
        elif not args.save:
            options.note(args, "these edits are for this run only: to keep them, add --save")

    def next_week(self, texts: list[str]) -> tuple["Model", "Clustering", "Comparison"]:
        """Assign and group the texts, and save the result if that was asked."""
        from ..clusters import weeks

        component, vectors = self.component, None
        if component._vectors:
            self._nlp.max_length = MAX_LINE + 1
            vectors = [doc.vector for doc in self._nlp.pipe(texts, disable=[component.name])]
        model, found, comparison = weeks.next_week(
            component._model(), texts, component._analyser, component._settings, vectors
        )
        if self._args.save:
            component._keep(model)
            self.save()
        return model, found, comparison

    def save(self) -> None:
        """Write the pipeline to the folder of ``--save``."""
        if self._in_place:
            self.component.to_disk(self._args.save / self.component.name)
        else:
            _save(self._nlp, self._args.save)


def _check_save(
    args: argparse.Namespace, files: list[str], name: str = _FACTORY, others: Collection[str] = ()
) -> None:
    """Refuse before the work a folder whose replacement would lose a file.

    ``name`` and ``others`` are the components that will be saved: that of the groups, and any more.
    """
    folder, used = args.save, [*files, args.words, args.edits, args.output, args.report]
    if folder.exists() and not (folder / name).exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise SemiticError(f"{folder} exists and is not just saved groups: choose another name")
    check_pipeline_folder(folder, (_TAUGHT, name, *others))
    check_outside(folder, used)


def _new_pipeline(
    lang: str, settings: "ClusterSettings", teaching: "Teaching | None"
) -> tuple["Language", "Clusters"]:
    """Return a pipeline that holds the user's words, and its component, which has no model yet."""
    from ..components.clusters import Clusters
    from ..components.pipeline import blank

    if settings.embeddings and Path(settings.embeddings).exists():
        settings = replace(settings, embeddings=str(Path(settings.embeddings).resolve()))
    nlp = blank(lang)
    if teaching:
        _teach(nlp, teaching)
    component = nlp.add_pipe(_FACTORY, config=asdict(settings))
    assert isinstance(component, Clusters)
    return nlp, component


def _save(nlp: "Language", folder: Path) -> None:
    with replacing_folder(folder) as draft:
        nlp.to_disk(draft)


def _teach(nlp: "Language", teaching: "Teaching") -> None:
    """Replace what a pipeline was taught. One that has no component to hold that gets one."""
    from ..components.shared import AnalysingPipe, shared_by

    if not any(isinstance(pipe, AnalysingPipe) for _, pipe in nlp.components):
        nlp.add_pipe(_TAUGHT)
    shared_by(nlp).teach(teaching)
