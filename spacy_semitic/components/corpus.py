"""Users' files as Docs to learn from or to measure against."""

from collections.abc import Callable, Iterator
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry

from ..io.formats import find_format
from ..io.formats.docbin import DOCBIN
from ..io.formats.treebank import TREEBANK, GoldToken, gold_tokens
from ..io.reader import Reader, find_files
from ..io.source import Source
from ..io.units import UNITS
from ..lang import LANGUAGES
from ..morphology.training.learning import Annotation
from ..morphology.training.treebanks import annotations_of
from ..text.grammar import Grammar, parse_sequences, split
from . import getters
from .annotations import annotate


def read_docs(nlp: Language, source: Source, grammar: Grammar) -> Iterator[Doc]:
    """Like ``read_texts``, with raw lines tokenised."""
    texts = read_texts(nlp, source, grammar)
    return (nlp.make_doc(text) if isinstance(text, str) else text for text in texts)


def read_texts(nlp: Language, source: Source, grammar: Grammar) -> Iterator[Doc | str]:
    """Yield a treebank's sentences as Docs with their gold annotation, or another file's lines as strings.

    Args:
        nlp: The pipeline whose language and vocabulary the Docs get.
        source: The file.
        grammar: The prefixes that may be cut.

    Raises:
        SemiticError: The file cannot be read.
    """
    found = find_format(source, TREEBANK, UNITS)
    if TREEBANK in found.readers:
        sentences = gold_tokens(list(found.read(source, TREEBANK)), nlp.lang or "", grammar)
        if language := LANGUAGES.get(nlp.lang or ""):
            for tokens, annotations in zip(sentences, annotations_of(sentences, language), strict=True):
                yield _annotated(_with_cuts(nlp, tokens, grammar), annotations)
        else:
            yield from (_with_cuts(nlp, tokens, grammar) for tokens in sentences)
    else:
        yield from (unit.text for unit in found.read(source, UNITS) if unit.text.strip())


def grammar_of(nlp: Language) -> Grammar:
    """Return the prefixes that a pipeline cuts: the user's list, its language's, or none."""
    listed = next((c["prefixes"] for c in nlp.config["components"].values() if c.get("prefixes")), None)
    return Grammar(
        nlp.lang or "", parse_sequences(listed) if listed else None if nlp.lang in LANGUAGES else ()
    )


@registry.readers("spacy_semitic.Corpus.v1")
def create_corpus(path: Path | None) -> Callable[[Language], Iterator[Example]]:
    """Make the reader of a training corpus, for a spaCy config.

    Args:
        path: A file or a folder of raw text, CoNLL-U or DocBins. With None there are no examples.

    Returns:
        A function that yields a pipeline's examples. It raises ``SemiticError`` for a file that cannot be read.
    """

    def examples(nlp: Language) -> Iterator[Example]:
        grammar = grammar_of(nlp)
        for name in find_files([path] if path else []):
            source = Source(Reader(lang=nlp.lang), name)
            found = find_format(source, DOCBIN, UNITS)
            if DOCBIN in found.readers:
                docs = found.read(source, DOCBIN).get_docs(nlp.vocab)
            else:
                docs = read_docs(nlp, source, grammar)
            yield from (Example(nlp.make_doc(doc.text), doc) for doc in docs)

    return examples


def _with_cuts(nlp: Language, tokens: list[GoldToken], grammar: Grammar) -> Doc:
    ends = [token.start + len(token.text) for token in tokens]
    spaces = [end < token.start for end, token in zip(ends, tokens[1:], strict=False)] + [False]
    doc = Doc(nlp.vocab, [token.text for token in tokens], spaces[: len(tokens)])
    for token, gold in zip(doc, tokens, strict=True):
        if gold.cut is not None:
            getters.set_prefixes(token, split(gold.text, grammar.word(gold.text), gold.cut)[1])
    return doc


def _annotated(doc: Doc, annotations: list[Annotation | None]) -> Doc:
    for token, annotation in zip(doc, annotations, strict=True):
        if annotation:
            annotate(token, annotation)
    return doc
