"""Say which candidate wrote each disputed text, or that none did, and show the evidence."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .. import __version__
from ..errors import SemiticError
from ..io.formats import is_named_as
from ..io.passages import Layout, read_passages
from ..io.reader import Reader, display_name, find_files
from ..io.source import Source
from ..io.tables import TABLE
from ..io.units import read_units
from . import options, pipelines


class _File(NamedTuple):
    """A file's name, and the place and text of each of its rows, lines or paragraphs."""

    name: str
    is_table: bool
    rows: list[tuple[str, str]]

    def texts(self, by_row: bool) -> list[tuple[str, str]]:
        """Return the name and the text of the whole file, or of each row."""
        if by_row:
            return [(f"{self.name}:{place}", text) for place, text in self.rows]
        return [(self.name, "\n".join(text for _, text in self.rows))]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser, "disputed texts, one in each file")
    parser.add_argument(
        "--candidate",
        "-c",
        action="append",
        default=[],
        metavar="[NAME=]FOLDER",
        help="a folder of one candidate's samples, or one file; give it once for each candidate",
    )
    parser.add_argument(
        "--candidates", metavar="FOLDER", help="a folder that holds a folder, or a file, for each candidate"
    )
    parser.add_argument(
        "--rows", action="store_true", help="each row or line of a disputed file is a text of its own"
    )
    options.add_reading(parser)
    options.add_output(parser, ("table", "jsonl", "csv", "html"))
    options.add_teaching(parser)


def run(args: argparse.Namespace) -> None:
    form, candidates = options.output_format(args), _candidate_files(args)
    disputed = list(dict.fromkeys(options.input_files(args)))
    sample_files = [path for paths in candidates.values() for path in paths]
    options.checked_files(args, sample_files)
    _check_apart(disputed, candidates)
    from ..authors.verdicts.judging import judge
    from ..reports import attribute_page, attribute_tables

    nlp = pipelines.load_folder(args.model, args.lang) if args.model else None
    with options.reading(args, [*sample_files, *disputed]) as reader:
        read = _read(reader, [*sample_files, *disputed])
    samples = {
        name: [text for path in paths if path in read for _, text in read[path].texts(read[path].is_table)]
        for name, paths in candidates.items()
    }
    texts = [text for path in disputed if path in read for text in read[path].texts(args.rows)]
    if not texts:
        raise SemiticError("there is no disputed text to attribute")
    lang, verdicts = judge(texts, samples, args.lang, args.words, nlp)

    findings = [
        attribute_tables.Finding(*text, verdict) for text, verdict in zip(texts, verdicts, strict=True)
    ]
    if form == "html":
        attribute_page.write(args.output, findings, lang, __version__)
    else:
        attribute_tables.WRITERS[form](args.output, findings)
    options.note(args, attribute_tables.accuracy(verdicts[0].validation))
    for warning in attribute_tables.warnings(findings):
        options.warn(warning)


def _candidate_files(args: argparse.Namespace) -> dict[str, list[str]]:
    """Return the files of each candidate, who is named after the folder or file unless a name is given."""
    places: list[tuple[str, str]] = []
    for argument in args.candidate:
        name, _, path = argument.partition("=")
        places.append((name, path) if name and path and not os.path.exists(argument) else ("", argument))
    if args.candidates:
        if not os.path.isdir(args.candidates):
            raise SemiticError(f"there is no folder {args.candidates}")
        # Listed as any folder is, so that hidden files and a system's clutter are no candidates.
        held = {
            Path(path).relative_to(args.candidates).parts[0]
            for path in find_files([args.candidates], options.warn)
        }
        places += [("", os.path.join(args.candidates, entry)) for entry in sorted(held)]
    if not places:
        raise options.UsageError(
            "name the samples: --candidate FOLDER for each candidate, or --candidates FOLDER"
        )

    files: dict[str, list[str]] = {}
    for given, path in places:
        place = Path(os.path.abspath(path))
        name = options.text(
            given or (place.name if place.is_dir() else Path(place.name.removesuffix(".gz")).stem)
        )
        if name in files:
            raise SemiticError(f"two candidates are named {name}: name them as --candidate NAME={path}")
        files[name] = find_files([path], options.warn)
    return files


def _check_apart(disputed: Sequence[str], candidates: dict[str, list[str]]) -> None:
    """Refuse a disputed file that lies among the samples, as when ``--candidates`` holds the disputed folder."""
    owners = {os.path.realpath(path): name for name, paths in candidates.items() for path in paths}
    for path in disputed:
        if name := owners.get(os.path.realpath(path)):
            raise SemiticError(
                f"{display_name(path)} is both disputed and a sample of {name}: keep the two apart"
            )


def _read(reader: Reader, paths: Sequence[str]) -> dict[str, _File]:
    """Return the files that are not skipped. Too much text is refused before the rest is read."""
    from ..authors.verdicts.judging import check_size

    files, size = {}, 0
    for path in dict.fromkeys(paths):
        file = files[path] = _File(display_name(path), is_named_as(Source(reader, path), TABLE), [])
        # As units, CSV is read line by line unless a column is named, and its other cells would pass for style.
        rows = (
            ((row.reference, row.text) for row in read_passages(reader, path, Layout(), check_size))
            if file.is_table
            else ((unit.place, unit.text) for unit in read_units(reader, path))
        )
        for place, text in rows:
            if text.strip():
                check_size(size := size + len(text))
                file.rows.append((place, text))
    return {path: file for path, file in files.items() if path not in reader.skipped}
