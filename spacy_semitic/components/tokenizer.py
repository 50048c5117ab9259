"""The spaCy tokenizers, which keep pointed words, acronyms and ב-1948 whole."""

from collections.abc import Callable

from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.util import registry

from ..text import token_patterns
from ..text.tokens import closing_quotes, may_close_quote
from .lexemes import is_native, quicken

NAME = "spacy_semitic.Tokenizer.v2"


class QuoteTokenizer(Tokenizer):
    """spaCy's tokenizer, which sees one word at a time, and then a look at the whole text for closing quotes."""

    def __call__(self, text: str) -> Doc:
        """Tokenise a text.

        Args:
            text: Any text.

        Returns:
            A doc of exactly that text.
        """
        doc = Tokenizer.__call__(self, text)
        if not may_close_quote(text):
            return doc
        closing = closing_quotes(text, list(token_patterns.version_2().finditer(text)))
        if not closing:
            return doc
        words, spaces = [], []
        for token in doc:
            parted = len(token) > 1 and token.idx + len(token) - 1 in closing
            words += [token.text[:-1], token.text[-1]] if parted else [token.text]
            spaces += [False] * parted + [bool(token.whitespace_)]
        return Doc(self.vocab, words, spaces)


@registry.tokenizers(NAME)
def create_tokenizer() -> Callable[[Language], Tokenizer]:
    return _version_2


@registry.tokenizers("spacy_semitic.Tokenizer.v1")
def create_first_tokenizer() -> Callable[[Language], Tokenizer]:
    return _version_1


# spaCy cuts around each infix, so one pattern that matches every token does all the work in one pass.
def _version_2(nlp: Language) -> Tokenizer:
    quicken(nlp.vocab)
    find = token_patterns.version_2().finditer
    return QuoteTokenizer(nlp.vocab, rules={}, token_match=is_native, infix_finditer=find)


def _version_1(nlp: Language) -> Tokenizer:
    quicken(nlp.vocab)
    find = token_patterns.version_1().finditer
    return Tokenizer(nlp.vocab, rules={}, token_match=is_native, infix_finditer=find)
