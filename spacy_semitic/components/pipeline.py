"""The ready-made pipeline."""

import spacy
from spacy.language import Language

from ..errors import SemiticError
from ..io.reader import MAX_LINE
from ..lang import get_language
from . import (  # noqa: F401  (these register themselves)
    authorship,
    clusters,
    concepts,
    morphology,
    morphs,
    prefixes,
    roots,
    ruler,
    sentences,
    split,
    tokenizer,
)


def blank(lang: str) -> Language:
    """Return a pipeline of our tokenizer and a sentence splitter. Raises ``SemiticError`` if spaCy lacks ``lang``."""
    try:
        nlp = spacy.blank(lang, config={"nlp": {"tokenizer": {"@tokenizers": tokenizer.NAME}}})
    except ImportError as error:
        raise SemiticError(f"unknown language {lang!r}: for one that spaCy lacks, use 'xx'") from error
    nlp.max_length = MAX_LINE  # spaCy's own limit is for parsers, whose memory grows much faster
    nlp.add_pipe(sentences.FACTORY, "sentencizer")
    return nlp


def load(lang: str) -> Language:
    """Return the pipeline of a language: tokens, sentences, prefixes, roots, lemmas and tags. Its models are bundled.

    Args:
        lang: ``"he"`` for Hebrew or ``"ar"`` for Arabic.

    Returns:
        A new spaCy pipeline, of our tokenizer, ``sentencizer``, ``semitic_prefixes``, ``semitic_roots`` and
        ``semitic_morphology``.

    Raises:
        SemiticError: The language is not supported.

    Example:
        >>> token = load("he")("וכשהילדים התכתבו")[0]
        >>> token._.prefixes, token._.base, token._.root
        (('ו', 'כש', 'ה'), 'ילדים', 'ילד')
    """
    nlp = blank(get_language(lang).code)
    nlp.add_pipe("semitic_prefixes")
    nlp.add_pipe("semitic_roots")
    nlp.add_pipe("semitic_morphology")
    return nlp
