"""Where tokens begin and end. The spaCy tokenizer and the code that runs without spaCy share this pattern."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import groupby

from ..lang import LANGUAGES
from .script import GERESH, GERSHAYIM, HYPHENS, INVISIBLE, MARKS, TATWEEL

SENTENCE_ENDS = frozenset(".!?…؟۔׃") | {"..", "..."}


def _ranges(chars: str) -> str:
    """Write characters as the inside of a regular expression's brackets, briefly."""
    runs = [[c for _, c in run] for _, run in groupby(enumerate(sorted(chars)), lambda x: ord(x[1]) - x[0])]
    return "".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else run[0] for run in runs)


@cache
def token_pattern() -> re.Pattern[str]:
    """Match one token. Every character but white space falls in exactly one match."""
    points = _ranges(MARKS)
    silent = f"{points}{_ranges(INVISIBLE)}\u0300-\u036f"
    hebrew = "א-ת\u05f0-\u05f2\ufb1d-\ufb4f"
    native = f"{hebrew}\u0620-\u064a\u066e-\u06d3\ufb50-\ufdff\ufe70-\ufefc"
    marks = f"[{silent}{TATWEEL}]{{0,8}}"
    geresh, hyphen = f"[{GERESH}]", f"[{re.escape(HYPHENS)}]"
    quote = f"(?:[{GERSHAYIM}]|{geresh}{{1,2}})"

    def any_of(words: Iterable[str]) -> str:
        """Match any of ``words``, pointed or not, as a trie so that a miss costs one step."""
        rests: dict[str, list[str]] = {}
        for word in sorted(set(words)):
            rests.setdefault(word[:1], []).append(word[1:])
        branches = (f"{head}{marks}{any_of(rest)}" if head else "" for head, rest in reversed(rests.items()))
        return f"(?:{'|'.join(branches)})"

    # Trying the short look-ahead first keeps ordinary words off the slow branches.
    prefix = any_of("".join(cut) for language in LANGUAGES.values() for cut in language.prefixes)
    short = any_of(prefix for language in LANGUAGES.values() for prefix in language.hyphenated)
    joined = (
        f"(?=[\\w{silent}]{{1,24}}{hyphen})"
        f"(?:{prefix}{hyphen}{marks}(?={quote}?[^\\W{native}])|{short}{hyphen}{marks}(?={quote}?\\w)){quote}?"
    )
    run = f"[\\w{silent}]+"
    inner = (
        f"(?<=[{hebrew}{points}{TATWEEL}]){quote}(?=\\w)"  # צה"ל, ג'ירפה, ה"גדולים, بـ"كذا
        f"|(?<=[A-Za-z]){geresh}(?=[A-Za-z])"
        f"|(?<=\\d)[.,:/\u066b\u066c](?=\\d)"
    )
    # An apostrophe ends a word (ג'ורג', וכו') unless it seems to close a quotation.
    short_word = "|".join(f"(?<=(?<![\\w{points}{GERESH}])[{hebrew}]{{{n}}})" for n in (1, 2, 3, 4))
    ending = (
        f"(?:(?<=[{hebrew}{points}])\u05f3|(?:(?<=[גזצץ])|(?<![ךםןף])(?:{short_word})){geresh}(?!{geresh}))"
    )
    word = f"(?:[{INVISIBLE}]{{0,8}}{joined})?{run}(?:(?:{inner}){run})*(?:(?={geresh}){ending})?"
    address = (
        r"(?:https?://|www\.)[!-~]*[A-Za-z0-9/=#]|[A-Za-z0-9][A-Za-z0-9._+-]{0,63}@[A-Za-z0-9.-]*[A-Za-z]"
    )
    return re.compile(f"{address}|{word}|\\.+|--+|\\S")


def find_tokens(text: str) -> list[re.Match[str]]:
    """Return the tokens of a text with their places."""
    return list(token_pattern().finditer(text))


def tokenize(text: str) -> list[str]:
    """Return the tokens of a text, without its white space."""
    return token_pattern().findall(text)


def sentences(words: Iterable[str]) -> Iterator[list[str]]:
    """Cut a run of tokens after each mark that ends a sentence."""
    sentence: list[str] = []
    for word in words:
        sentence.append(word)
        if word in SENTENCE_ENDS:
            yield sentence
            sentence = []
    if sentence:
        yield sentence
