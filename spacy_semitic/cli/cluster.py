"""Group short texts by what they say, and name the groups."""

import argparse
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import SemiticError
from ..io.atomic import replacing_folder
from ..io.cells import as_prose
from ..io.reader import MAX_LINE, ReadOptions
from ..io.units import read_units
from . import options, pipelines
from .targets import check_pipeline_folder

if TYPE_CHECKING:
    from spacy.language import Language

    from ..clusters.fitting import ClusterSettings
    from ..clusters.summary import Clustering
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
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="save the groups as a spaCy pipeline")
    parser.add_argument(
        "--model", type=Path, metavar="FOLDER", help="assign the texts to the groups that --save kept"
    )


def run(args: argparse.Namespace) -> None:
    from ..clusters.fitting import ClusterSettings, fit, language_of
    from ..io.tables import read_table
    from ..morphology.choosing import analyser_if_any
    from ..reports import clusters_page, clusters_tables

    form = (
        "tsv"
        if not args.format and str(args.output).lower().endswith(".tsv")
        else options.output_format(args)
    )
    given = {name: getattr(args, name) for name in _SETTINGS if getattr(args, name) is not None}
    if form == "xlsx" and not args.output:
        raise options.UsageError("XLSX is binary: give --output")
    if args.model and (given or args.domain or args.save):
        raise options.UsageError(
            "a --model has its groups already: leave out the options that find or save groups"
        )
    try:
        settings = ClusterSettings(**given)
    except SemiticError as error:
        raise options.UsageError(str(error)) from None
    files, domain_files = options.input_files(args), options.checked_files(args, args.domain or ())
    if args.save:
        _check_save(args.save, [*files, *domain_files, args.words, args.output, args.report])
    with options.reading(args, [*files, *domain_files]) as reader:
        tables = [
            table for path in files if (table := read_table(reader, path)).rows or path not in reader.skipped
        ]
        unselected = replace(reader, options=ReadOptions(args.reading))  # the column and sheet are the texts'
        domain = [unit.text for path in domain_files for unit in read_units(unselected, path)]
    texts = []
    for table in (table for table in tables if table.rows):
        column = table.text_column(args.column)
        texts += [as_prose(row[column]) for row in table.values]
        if table.sheet or (args.column is None and len(table.header) > 1):
            options.note(args, table.choice(column))
    if args.model:
        lang, found = _assign(args, texts)
    else:
        lang = args.lang or language_of(texts)
        analyser = analyser_if_any(lang, args.words)
        if len(texts) > 10_000 or args.embeddings:
            options.note(args, f"grouping {len(texts):,} texts")
        model, found = fit(texts, lang, analyser, settings, domain)
        if args.save:
            _save(args.save, lang, settings, model.to_bytes(), analyser.teaching if analyser else None)
    result = clusters_tables.ClusteredRows(tables, texts, found, lang)
    write = clusters_page.write if form == "html" else clusters_tables.WRITERS[form]
    write(result, args.output)
    if args.report:
        clusters_page.write(result, args.report)
    if args.output:
        options.note(args, result.headline)


def _check_save(folder: Path, used: list[str | Path | None]) -> None:
    """Refuse before the work a folder whose replacement would lose a file."""
    if (
        folder.exists()
        and not (folder / _FACTORY).exists()
        and (not folder.is_dir() or any(folder.iterdir()))
    ):
        raise SemiticError(f"{folder} exists and is not just saved groups: choose another name")
    check_pipeline_folder(folder, (_TAUGHT, _FACTORY))
    if any(Path(path).resolve().is_relative_to(folder.resolve()) for path in filter(None, used)):
        raise SemiticError(f"the folder {folder} is replaced whole: keep inputs and outputs outside it")


def _save(
    path: Path, lang: str, settings: "ClusterSettings", model: bytes, teaching: "Teaching | None"
) -> None:
    from ..components.clusters import Clusters
    from ..components.pipeline import blank

    if settings.embeddings and Path(settings.embeddings).exists():
        settings = replace(settings, embeddings=str(Path(settings.embeddings).resolve()))
    nlp = blank(lang)
    if teaching:
        _teach(nlp, teaching)
    component = nlp.add_pipe(_FACTORY, config=asdict(settings))
    assert isinstance(component, Clusters)
    component.from_bytes(model)
    with replacing_folder(path) as draft:
        nlp.to_disk(draft)


def _teach(nlp: "Language", teaching: "Teaching") -> None:
    """Replace what a pipeline was taught. One that has no component to hold that gets one."""
    from ..components.shared import AnalysingPipe, shared_by

    if not any(isinstance(pipe, AnalysingPipe) for _, pipe in nlp.components):
        nlp.add_pipe(_TAUGHT)
    shared_by(nlp).teach(teaching)


def _assign(args: argparse.Namespace, texts: list[str]) -> tuple[str, "Clustering"]:
    from ..clusters.summary import EXAMPLES, Clustering
    from ..components.clusters import Clusters
    from ..morphology.choosing import analyser_if_any

    nlp = pipelines.load_folder(args.model, args.lang)
    component = next((pipe for _, pipe in nlp.pipeline if isinstance(pipe, Clusters)), None)
    if component is None:
        raise SemiticError(f"the pipeline {args.model} has no {_FACTORY}: make one with --save")
    if args.words and (analyser := analyser_if_any(component.lang, args.words, nlp)):
        _teach(nlp, analyser.teaching)
    nlp.max_length = MAX_LINE + 1
    # Only whole texts are wanted, so their sentences are not found.
    labels = [doc._.cluster for doc in nlp.pipe(texts, disable=["sentencizer"])]
    examples: dict[int, list[str]] = {label: [] for label in component.names}
    for text, label in dict(zip(texts, labels, strict=True)).items():
        if label in examples and len(examples[label]) < EXAMPLES:
            examples[label].append(text)
    return component.lang, Clustering(labels, component.names, component.terms, examples)
