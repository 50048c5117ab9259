"""Choosing the pipeline that a command runs."""

import argparse
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import LONG_CAUSE_LENGTH, SemiticError, cause_of
from ..io.reader import MAX_LINE
from ..io.units import START, Unit
from ..lang import LANGUAGES, get_language
from ..text.cutting import piece_edges
from .options import UsageError

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc

#: A line of more characters is analysed in pieces, which bounds the memory of one Doc.
PIECE = 200_000
_MORPHOLOGY = "semitic_morphology"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--model", type=Path, help="a pipeline folder, as train writes it (default: the bundled models)"
    )
    parser.add_argument("--prefix-method", choices=("context", "dinur"), help="default: context")
    parser.add_argument("--root-method", choices=("context", "daya"), help="default: context")
    add_words_argument(parser)


def add_words_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--words",
        metavar="FILE",
        help="your own words: a word and its root (or -) on each line, or columns headed word, lemma, pos and root",
    )


class Pipelines:
    """Gives the pipeline for each language, loaded once."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._methods = {"semitic_prefixes": args.prefix_method, "semitic_roots": args.root_method}
        self._words = args.words
        self._loaded: dict[str, Language] = {}
        #: The language of all the input, if it is known in advance.
        self.lang: str | None = args.lang
        if args.model:
            if any(self._methods.values()):
                raise UsageError("a --model has its own methods: leave out --prefix-method and --root-method")
            nlp = load_folder(args.model, args.lang)
            self.lang = nlp.lang
            self._loaded[nlp.lang or ""] = self._prepared(nlp)
        elif args.lang:
            get_language(args.lang)

    def __call__(self, lang: str) -> "Language":
        if lang not in self._loaded:
            from ..components.pipeline import load

            nlp = load(lang)
            for name, method in self._methods.items():
                if method:
                    nlp.replace_pipe(name, name, config={"method": method})
            self._loaded[lang] = self._prepared(nlp)
        return self._loaded[lang]

    def _prepared(self, nlp: "Language") -> "Language":
        nlp.max_length = MAX_LINE + 1
        return with_morphology(nlp, self._words)


def with_morphology(nlp: "Language", words: str | None) -> "Language":
    """See that a Hebrew or Arabic pipeline runs ``semitic_morphology``, and teach it the file of ``--words``."""
    if nlp.lang not in LANGUAGES:
        if words:
            raise SemiticError(f"--words needs a Hebrew or Arabic pipeline, not one for {nlp.lang!r}")
        return nlp
    name = next(
        (name for name in nlp.component_names if nlp.get_pipe_meta(name).factory == _MORPHOLOGY), None
    )
    morphology: Any = nlp.get_pipe(name) if name else nlp.add_pipe(_MORPHOLOGY)
    nlp.enable_pipe(name or _MORPHOLOGY)
    if words:
        morphology.add_words(words)
    return nlp


def analysed(
    units: Iterable[tuple[str, Unit]], pipeline: Callable[[str], "Language"]
) -> Iterator[tuple["Doc", Unit]]:
    """Run each unit through the pipeline of the language that comes with it. A very long one gives several docs."""
    for lang, run in groupby(units, lambda item: item[0]):
        pieces = ((unit.text[a:b], (unit, a)) for _, unit in run for a, b in piece_edges(unit.text, PIECE))
        for doc, (unit, start) in pipeline(lang).pipe(pieces, as_tuples=True, batch_size=256):
            if len(unit.text) > PIECE:
                doc.user_data[START] = start
            yield doc, unit


def load_folder(path: Path, lang: str | None) -> "Language":
    """Open a saved pipeline, which must be for ``lang`` if that is given."""
    import spacy

    if not (path / "config.cfg").is_file():
        raise SemiticError(f"{path} is not a pipeline folder: it has no config.cfg")
    try:
        nlp = spacy.load(path)
    except SemiticError:
        raise
    except Exception as error:  # spaCy's loaders raise many kinds
        cause = cause_of(error, LONG_CAUSE_LENGTH) or type(error).__name__
        raise SemiticError(f"the pipeline {path} is damaged ({cause})") from error
    if lang not in (None, nlp.lang):
        raise SemiticError(f"the model {path} is for language {nlp.lang!r}, not {lang!r}")
    return nlp
