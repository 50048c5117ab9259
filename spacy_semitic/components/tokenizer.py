"""A spaCy tokenizer that keeps pointed words, acronyms and ב-1948 whole."""

from collections.abc import Callable

from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.util import registry

from ..text.tokens import token_pattern
from .lexemes import is_native, quicken

NAME = "spacy_semitic.Tokenizer.v1"


@registry.tokenizers(NAME)
def create_tokenizer() -> Callable[[Language], Tokenizer]:
    return _tokenizer


def _tokenizer(nlp: Language) -> Tokenizer:
    quicken(nlp.vocab)
    # spaCy cuts around each infix, so one pattern that matches every token does all the work in one pass.
    return Tokenizer(nlp.vocab, rules={}, token_match=is_native, infix_finditer=token_pattern().finditer)
