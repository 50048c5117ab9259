"""Learn from your raw text or CoNLL-U, and save a pipeline."""

import argparse
import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import redirect_stderr
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import SemiticError
from ..io.atomic import replacing_folder
from ..io.lists import read_prefixes
from ..io.reader import Reader
from ..io.source import Source
from ..io.units import peek_language
from ..lang import LANGUAGES
from ..text.sentences import sentences
from ..text.tokens import tokenize
from ..util.parallel import Workers, batched
from . import options, pipelines, workers
from .targets import check_pipeline_folder

if TYPE_CHECKING:
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

#: The component that learns, for each method.
_LEARNERS = {"context": "semitic_morphology", "dinur": "semitic_prefixes", "daya": "semitic_roots"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_input(parser, "text, documents, tables or CoNLL-U")
    options.add_reading(parser, references=False)
    parser.add_argument("--output", "-o", type=Path, required=True, help="the folder to save the pipeline in")
    parser.add_argument(
        "--method",
        choices=tuple(_LEARNERS),
        default="context",
        help="context (default) adds your text to the bundled analyser; dinur learns prefixes from your text "
        "alone; daya learns roots from Root= in CoNLL-U",
    )
    parser.add_argument(
        "--prefixes", metavar="LIST", help="for dinur: prefix sequences such as 'w,b,w+b', or a file of them"
    )
    parser.add_argument("--threshold", type=float, help="for dinur: the threshold T, from 0 to 1")
    pipelines.add_words_argument(parser)
    workers.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    if args.method != "dinur" and (args.prefixes is not None or args.threshold is not None):
        raise options.UsageError("--prefixes and --threshold are for --method dinur")
    output = args.output
    check_pipeline_folder(output, _LEARNERS.values())
    files = options.input_files(args)

    from ..components.corpus import read_texts
    from ..components.pipeline import blank
    from ..morphology.papers import dinur
    from ..text.grammar import Grammar, parse_sequences

    with options.reading(args, files) as reader:
        sources = [Source(reader, path) for path in files]
        lang = args.lang or next(filter(None, map(peek_language, sources)), None)
        if lang is None:
            raise SemiticError("there is no text to learn from")
        listed = _listed(args.prefixes, lang) if args.prefixes is not None else None
        # Dinur's method is for the standard language, whatever prefixes its dialects add.
        standard = LANGUAGES[lang].standard_prefixes if args.method == "dinur" and lang in LANGUAGES else None
        grammar = Grammar(lang, parse_sequences(listed) if listed else standard)
        nlp = blank(lang)
        config: dict[str, Any] = {"method": "dinur", "prefixes": listed, "threshold": args.threshold}
        nlp.add_pipe("semitic_prefixes", config=config if args.method == "dinur" else {})
        if args.method == "daya":
            nlp.add_pipe("semitic_roots", config={"method": "daya"})
        elif lang in LANGUAGES:
            nlp.add_pipe("semitic_roots")
        learner: Any = pipelines.with_morphology(nlp, args.words).get_pipe(_LEARNERS[args.method])
        options.note(args, f"training the {args.method} model")
        # A treebank's sentences come as Docs. Raw lines stay strings, for the workers to tokenise.
        texts = (text for source in sources for text in read_texts(nlp, source, grammar))
        with workers.start(args) as started:
            if args.method == "dinur":
                model = dinur.train(
                    _sentences(texts), lang, grammar.sequences, args.threshold, workers=started
                )
                learner.from_bytes(model.to_bytes())
            else:
                # The analyser draws its progress bar if standard error is a terminal.
                with redirect_stderr(io.StringIO() if args.quiet else sys.stderr):
                    learner.fit(_docs(texts, nlp.vocab, started))
    with replacing_folder(output) as draft:
        nlp.to_disk(draft)
    options.note(args, f"saved: use it with --model {output}, or spacy.load")


def _sentences(texts: Iterable["str | Doc"]) -> Iterator[Sequence[str]]:
    for text in texts:
        yield from [text] if isinstance(text, str) else sentences(token.text for token in text)


def _docs(texts: Iterable[Any], vocab: "Vocab", started: Workers) -> Iterator["Doc"]:
    from spacy.tokens import Doc

    for raw, run in groupby(texts, lambda text: isinstance(text, str)):
        if raw:
            yield from (
                Doc(vocab, words) for batch in started.map(_tokenize, batched(run)) for words in batch
            )
        else:
            yield from run


def _tokenize(lines: list[str]) -> list[list[str]]:
    return [*map(tokenize, lines)]


def _listed(value: str, lang: str) -> list[str]:
    try:
        named = Path(value).is_file()
    except OSError:  # a list too long to be a file name
        named = False
    if named:
        return read_prefixes(Reader(lang=lang).lines(value), value)
    return read_prefixes(options.text(value).splitlines(), "--prefixes")
