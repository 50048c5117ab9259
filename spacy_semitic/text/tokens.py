"""Where tokens begin and end. The spaCy tokenizer and the code that runs without spaCy share these rules."""

import re
from collections.abc import Iterator, Sequence

from ..lang.hebrew import GERESH_ABBREVIATIONS, HEBREW
from .script import GERESH, MARKS, plain
from .token_patterns import HEBREW_LETTERS, version_2

#: A quotation in single quotes is taken to end within this many tokens.
_LONGEST_QUOTATION = 80
_ANY_GERESH = re.compile(f"[{GERESH}]").search
_FINAL_GERESH = re.compile(f"[{HEBREW_LETTERS}{MARKS}][{GERESH}](?!\\w)").search
_PREFIXES = "|".join("".join(cut) for cut in HEBREW.prefixes)
#: A quotation may open after a prefix, as in ב'הארץ'.
_QUOTE_AFTER_PREFIX = re.compile(f"(?:{_PREFIXES})-?'\\w\\w").match
#: The words whose last apostrophe may well be their own: a letter, an abbreviation, a foreign sound.
_MAY_END_IN_GERESH = re.compile(
    f".*[גזצץ]'|(?:{_PREFIXES})?(?:{'|'.join(GERESH_ABBREVIATIONS)})'|.'"
).fullmatch


def find_tokens(text: str) -> list[re.Match[str]]:
    """Return the tokens of a text with their places."""
    pattern = version_2()
    found = list(pattern.finditer(text))
    closing = closing_quotes(text, found) if may_close_quote(text) else ()
    if not closing:
        return found
    parted = []
    for token in found:
        start, end = token.span()
        if end - 1 in closing:
            parted += [*pattern.finditer(text, start, end - 1), *pattern.finditer(text, end - 1, end)]
        else:
            parted.append(token)
    return parted


def tokenize(text: str) -> list[str]:
    """Return the tokens of a text, without its white space.

    >>> tokenize("'זה טוב', אמר ג'ורג'")
    ["'", 'זה', 'טוב', "'", ',', 'אמר', "ג'ורג'"]
    """
    return [token[0] for token in find_tokens(text)] if may_close_quote(text) else version_2().findall(text)


def may_close_quote(text: str) -> bool:
    """Tell quickly whether ``closing_quotes`` could find anything in a text."""
    return bool(_ANY_GERESH(text) and _FINAL_GERESH(text))


def closing_quotes(text: str, tokens: Sequence[re.Match[str]]) -> set[int]:
    """Return the offsets of the apostrophes that end a token and close a quotation, and so are no geresh.

    A quotation is closed by the first apostrophe after it that cannot be a geresh, or else by the last that can.
    """
    closing = set()
    for at, token in enumerate(tokens):
        if _opens(text, token):
            closer = None
            for closer in _closers(text, tokens, at):
                if not _MAY_END_IN_GERESH(plain(closer[0])):
                    break
            if closer and len(closer[0]) > 1:
                closing.add(closer.end() - 1)
    return closing


def _opens(text: str, token: re.Match[str]) -> bool:
    start, end = token.span()
    if token[0] in GERESH:
        return text[end : end + 1].isalnum() and not text[start - 1 : start].isalnum()
    return bool(_ANY_GERESH(token[0]) and _QUOTE_AFTER_PREFIX(plain(token[0])))


def _closers(text: str, tokens: Sequence[re.Match[str]], opener: int) -> Iterator[re.Match[str]]:
    """Yield the tokens that could close a quotation, up to the next one or a blank line."""
    for at in range(opener + (len(tokens[opener][0]) == 1), min(opener + _LONGEST_QUOTATION, len(tokens))):
        token = tokens[at]
        if at > opener and (_opens(text, token) or text.count("\n", tokens[at - 1].end(), token.start()) > 1):
            return
        if token[0][-1] in GERESH:
            yield token
