"""Where sentences begin and end. The tokenizer has already kept the dots that lie inside words."""

import re
import unicodedata
from collections.abc import Container, Iterable, Iterator, Sequence

from ..lang import LANGUAGES
from .script import GERESH, GERSHAYIM, INVISIBLE, plain

#: The marks that end a sentence. A run of dots counts as one dot.
SENTENCE_ENDS = frozenset(".!?…؟۔׃‼⁉。！？")
_PAUSES = frozenset(",،;؛")
_QUOTES = frozenset(GERESH + GERSHAYIM)
#: An opening quote is sought among this many tokens.
_LONGEST_QUOTATION = 200
_OPENERS = frozenset(word for language in LANGUAGES.values() for word in language.sentence_openers)
_BEFORE_NUMBERS = frozenset(word for language in LANGUAGES.values() for word in language.number_labels)
_BREAKS = re.compile("\r\n|[\n\r\x85\u2028]").findall
#: The number of an item in a list: 3, or 2.1.
_ITEM_NUMBER = re.compile(r"\d{1,2}(?:\.\d{1,2})*").fullmatch


def is_end_mark(token: str, marks: Container[str] = SENTENCE_ENDS) -> bool:
    return token in marks or (token.startswith("..") and "." in marks)


def is_blank_line(token: str) -> bool:
    """Tell whether a token is white space that parts two paragraphs."""
    return token.isspace() and (len(_BREAKS(token)) > 1 or "\u2029" in token or "\f" in token)


def sentence_starts(
    tokens: list[str], spaces: Sequence[int], marks: Container[str] = SENTENCE_ENDS
) -> list[int]:
    """Return the index of the first token of each sentence.

    Args:
        tokens: The tokens of a text. White space other than one space after a token is a token too, as in spaCy.
        spaces: For each token, whether a space follows it.
        marks: The tokens that end a sentence.

    Example:
        >>> sentence_starts(["חיכה", ".", '"', "די", "!", '"', "אז"], [0, 1, 0, 0, 0, 1, 0])
        [0, 2, 6]
    """
    starts, following = [0] * bool(tokens), 0
    for at in range(len(tokens) - 1):
        token = tokens[at]
        if at < following or not (token in marks or token[-1] == "." or token.isspace()):
            continue
        if at and is_blank_line(token):
            following = at + 1
        elif _ends_sentence(tokens, at, starts[-1], marks):
            following = _next_start(tokens, spaces, at, starts[-1], marks)
        else:
            continue
        # A sentence goes on at the comma of "מה?", שאל.
        if following < len(tokens) and tokens[following] not in _PAUSES:
            starts.append(following)
    return starts


def _ends_sentence(tokens: Sequence[str], at: int, start: int, marks: Container[str]) -> bool:
    """Tell whether the token at ``at`` ends the sentence that began at ``start``."""
    token = tokens[at]
    if token[-1] != ".":
        return token in marks
    following = tokens[at + 1]
    if token == "." and at > start:
        numbers_item = _ITEM_NUMBER(tokens[at - 1]) and _starts_item(tokens, at - 1, start)
        labels_number = tokens[at - 1] in _BEFORE_NUMBERS and following[0].isdigit()
        return "." in marks and not numbers_item and not labels_number
    # An initial comes before a name, so a letter before a pronoun or a conjunction is none: ויטמין ד. הוא
    if following in _OPENERS and len(plain(token)) == len("א."):
        return "." in marks and not _starts_item(tokens, at, start)
    return is_end_mark(token, marks)


def _starts_item(tokens: Sequence[str], at: int, start: int) -> bool:
    return at == start or tokens[at - 1] == ":" or tokens[at - 1].isspace()


def _next_start(
    tokens: Sequence[str], spaces: Sequence[int], end: int, start: int, marks: Container[str]
) -> int:
    """Return where the next sentence starts, past the punctuation and emoji that go with the mark at ``end``."""

    def is_joined(at: int) -> bool:
        """Whether a token touches the one after it."""
        return at + 1 < len(tokens) and not (spaces[at] or tokens[at].isspace() or tokens[at + 1].isspace())

    for at in range(end + 1, len(tokens)):
        token = tokens[at]
        if is_blank_line(token):
            return at + 1
        if token.isspace() or is_end_mark(token, marks) or not token.strip(INVISIBLE):
            continue
        category = unicodedata.category(token[0])
        if token in _PAUSES or any(map(str.isalnum, token)):
            stays = False
        elif category == "So" or token[0] in ":;":  # an emoji, unless it heads a line
            stays = not tokens[at - 1].isspace()
        elif is_joined(at - 1) != is_joined(at):  # right-to-left text uses « and “ on either side
            stays = is_joined(at - 1)
        elif token in _QUOTES:
            stays = (
                sum(other in _QUOTES for other in tokens[max(start, at - _LONGEST_QUOTATION) : at]) % 2 == 1
            )
        else:
            stays = category in ("Pe", "Pf")
        if not stays:
            return at
    return len(tokens)


def sentences(words: Iterable[str]) -> Iterator[list[str]]:
    """Cut a run of tokens, whose spacing is not known, after each mark that ends a sentence."""
    sentence: list[str] = []
    for word in words:
        sentence.append(word)
        if is_end_mark(word):
            yield sentence
            sentence = []
    if sentence:
        yield sentence
