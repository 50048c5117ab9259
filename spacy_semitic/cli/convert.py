"""Turn raw text or CoNLL-U into a DocBin to train or evaluate on."""

import argparse
from pathlib import Path

from ..errors import SemiticError
from ..io.atomic import replacing
from ..io.source import Source
from ..io.units import peek_language
from . import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments to its parser."""
    options.add_input(parser, "text, documents, tables or CoNLL-U")
    options.add_reading(parser, references=False)
    parser.add_argument("--output", "-o", type=Path, required=True, help="the .spacy file to write")
    parser.set_defaults(formats=("spacy",))


def run(args: argparse.Namespace) -> None:
    """Write a doc for each line of raw text, and one for each gold sentence with all its annotation.

    No model runs, so the docs hold only what the input says.
    """
    if args.output.suffix != ".spacy":
        raise options.UsageError("end the output's name in .spacy: corpus readers know a DocBin by that")
    files = options.input_files(args)

    from spacy.tokens import DocBin

    from ..components.corpus import grammar_of, read_docs
    from ..components.pipeline import blank

    docs, lang, nlp = DocBin(["ORTH", "LEMMA", "POS", "MORPH"], store_user_data=True), args.lang, None
    with options.reading(args, files) as reader:
        for path in files:
            source = Source(reader, path)
            lang = lang or peek_language(source)
            if lang is None:  # the file is blank
                continue
            nlp = nlp or blank(lang)
            for doc in read_docs(nlp, source, grammar_of(nlp)):
                docs.add(doc)
    if not len(docs):
        raise SemiticError("there is no text to convert")
    with replacing(args.output) as draft:
        docs.to_disk(draft)
    options.note(args, f"wrote {len(docs)} doc{'s' * (len(docs) > 1)} to {args.output}")
