"""A text as passages of about equal length, and the habits of style that are counted in each.

A habit is named by the letter of its kind, followed by its text. Names and numbers are left out: they tell the topic.
"""

import unicodedata
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...morphology.analyser import Analyser
from ...morphology.analysis import Analysis
from ...morphology.tags import WIDE_FUNCTION_TAGS
from ...text.script import plain
from ..words import NARRATIVE_FEATURES, PASEQ, tokenizer


class Kind(NamedTuple):
    """A kind of habit: what a reader calls it, the weight of each of its habits, and how many are compared."""

    name: str
    weight: float
    most: int = 300


#: Chosen on development sets: stories, committee speakers, Biblical books and undisputed Federalist Papers.
KINDS = {
    "x": Kind("punctuation", 10),
    "c": Kind("clause length", 3),
    "n": Kind("sentence length", 4),
    "w": Kind("word", 5, most=150),
    "g": Kind("phrase", 1),
    "l": Kind("letters", 1),
    # These need an analyser, and take the place of "w".
    "f": Kind("function word", 4),
    "v": Kind("content word", 2, most=600),
    "p": Kind("prefix", 3),
    "m": Kind("grammar", 2),
    "s": Kind("parts of speech", 1),
}
#: Texts are compared in passages of about this many words, so that a long one varies no less than a short one.
PASSAGE_WORDS = 350

#: The most words of each class of lengths but the last.
_CLAUSE_LENGTHS = (1, 2, 5, 8, 14, 24)
_SENTENCE_LENGTHS = (1, 2, 3, 6, 10, 15, 25, 40, 63)
_SENTENCE_ENDS = frozenset(".!?؟")
_BEFORE_A_CAPITAL = frozenset(".!?\"'")
_NAME = "[name]"
_CACHED_WORDS = 20_000


def tokens_of(text: str, lang: str) -> list[str]:
    """Return the tokens of a text's plain form, so that neither points nor line breaks make a difference."""
    bare = plain(unicodedata.normalize("NFC", text)).replace(PASEQ, " ")
    return tokenizer(lang)(" ".join(bare.split()))


def is_word(token: str) -> bool:
    return token.isalnum() or any(map(str.isalnum, token))


def word_count(tokens: Sequence[str]) -> int:
    return sum(map(is_word, tokens))


def passages_of(tokens: list[str], at_least: int = 1) -> list[list[str]]:
    """Cut tokens into ``at_least`` or more passages of equal length, as near to ``PASSAGE_WORDS`` as can be."""
    so_far = list(accumulate(map(is_word, tokens)))
    count = max(at_least, round(so_far[-1] / PASSAGE_WORDS))
    starts = [bisect_left(so_far, so_far[-1] * number // count + 1) for number in range(1, count)]
    return [tokens[start:end] for start, end in pairwise([0, *starts, len(tokens)])]


def habits_of(tokens: list[str], analyser: Analyser | None) -> Iterator[str]:
    """Yield the name of a habit for each time that a passage shows it. With no analyser there is no grammar."""
    analyses: Sequence[Analysis | None] = analyser.best(tokens) if analyser else [None] * len(tokens)
    previous, previous_tag, clause, sentence = ".", ".", 0, 0
    for token, analysis in zip(tokens, analyses, strict=True):
        form = tag = token.lower()
        if not is_word(token):
            yield "x" + token
            if clause:
                yield f"c{_length_class(clause, _CLAUSE_LENGTHS)} before {token}"
            if sentence and token in _SENTENCE_ENDS:
                yield "n" + _length_class(sentence, _SENTENCE_LENGTHS)
                sentence = 0
            clause = 0
        else:
            clause += 1
            sentence += 1
            if _is_name(token, previous, analysis):
                form = _NAME
            yield from _word_habits(form, analysis)
            if analysis:
                tag = "+".join([*analysis.prefixes, analysis.pos])
        yield f"g{previous} {form}"
        if analysis:
            yield f"s{previous_tag} {tag}"
            previous_tag = tag.rpartition("+")[2]
        previous = form


def _length_class(words: int, bounds: Sequence[int]) -> str:
    """Name the class of a length, such as "3-5 words"."""
    at = bisect_left(bounds, words)
    least = bounds[at - 1] + 1 if at else 1
    if at == len(bounds):
        return f"{least} words or more"
    return f"{least}-{bounds[at]} words" if least < bounds[at] else f"{least} word{'s' * (least > 1)}"


def _is_name(token: str, previous: str, analysis: Analysis | None) -> bool:
    """Tell a name or a number. With no analysis, a name is a longer word with a capital inside a sentence."""
    if any(map(str.isdigit, token)):
        return True
    if analysis:
        return analysis.pos == "PROPN"
    return token[0].isupper() and len(token) > 1 and previous not in _BEFORE_A_CAPITAL


@lru_cache(maxsize=_CACHED_WORDS)
def _word_habits(form: str, analysis: Analysis | None) -> tuple[str, ...]:
    """Return the habits that a word shows by itself. A name shows only its grammar."""
    habits = list(_grammar(analysis)) if analysis else []
    if form != _NAME:
        habits += ["l" + first + second for first, second in pairwise(f"_{form}_")]
        if analysis:
            habits.append(("f" if analysis.pos in WIDE_FUNCTION_TAGS else "v") + analysis.lemma)
        else:
            habits.append("w" + form)
    return tuple(habits)


def _grammar(analysis: Analysis) -> Iterator[str]:
    yield "p" + ("".join(analysis.prefixes) or "(none)")
    for feature in analysis.feats.split("|"):
        if not feature.startswith(NARRATIVE_FEATURES):
            yield f"m{analysis.pos} {feature}".rstrip()
    if analysis.suffix:
        yield f"m{analysis.pos} with a pronoun suffix"
