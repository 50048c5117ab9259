"""``attribute``: the checks on its input, and a verdict for each disputed text."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from ...errors import SemiticError
from ...morphology.choosing import analyser_if_any, given_language
from ...morphology.wordlist import Words
from ...text.detection import detect, sample_of
from .clues import Clue, ClueFinder
from .habits import tokens_of, word_count
from .model import StyleModel
from .samples import Samples
from .validation import Validation, cross_validate

#: A bound on time and memory, for the samples and the disputed texts together.
MAX_CHARACTERS = 10_000_000
#: A disputed text with fewer words is refused, and so is a candidate whose samples have fewer in all.
MIN_TEXT_WORDS, MIN_CANDIDATE_WORDS = 100, 500
#: With fewer than these, each gets a warning.
FEW_TEXT_WORDS, FEW_CANDIDATE_WORDS = 500, 2000
#: So do samples whose cross-validated accuracy is less than this share of the way from guessing to 1.
_LEAST_SKILL = 0.5
#: The code of spaCy's tokenizer for any language that puts spaces between words.
_ANY_LANGUAGE = "xx"


@dataclass(frozen=True)
class Verdict:
    """What ``attribute`` finds of one disputed text.

    Attributes:
        author: The likeliest candidate, or None if someone else is likelier than any one of them.
        probabilities: That of each candidate, likeliest first. The rest of 1 is the chance of someone else.
        words: The length of the text.
        evidence: The habits that speak for the author, and then those for the next likeliest. With no author, those
            in which the text differs most from the likeliest candidate.
        validation: How well the samples themselves are attributed. All verdicts of a call share it.
        warnings: Reasons for caution, about the samples or about this text.
    """

    author: str | None
    probabilities: dict[str, float]
    words: int
    evidence: list[Clue] = field(repr=False)
    validation: Validation = field(repr=False)
    warnings: list[str]

    @property
    def someone_else(self) -> float:
        """The probability that none of the candidates wrote the text."""
        return 1 - sum(self.probabilities.values())


def attribute(
    texts: Iterable[str],
    samples: Mapping[str, Iterable[str]],
    lang: str | None = None,
    *,
    words: Words | None = None,
    nlp: Any = None,
) -> list[Verdict]:
    """Say which candidate wrote each disputed text, or that none of them did.

    A verdict depends neither on the other disputed texts nor on the order of candidates and samples.

    Args:
        texts: The disputed texts, each of 100 words or more.
        samples: For each of two or more candidates, texts that are known to be theirs: 500 words or more in all.
            Give separate works as separate texts.
        lang: The code of any language that spaCy tokenises. Hebrew and Arabic are detected; any other script is
            by default cut at spaces and punctuation.
        words: Your own Hebrew or Arabic words, as ``add_words`` takes them: a dict or a file's path.
        nlp: A pipeline to analyse as. What it was taught counts, and its language is the default.

    Returns:
        A ``Verdict`` for each text, with its ``author``, ``probabilities``, ``evidence`` and ``validation``.

    Raises:
        SemiticError: There is too little text, or over 10 million characters; two candidates share a long sample;
            or an argument is not valid.

    Example:
        >>> import random
        >>> rng = random.Random(0)
        >>> def write(habits):
        ...     return " ".join(rng.choices(f"the of and to in a {habits}".split(), k=700))
        >>> samples = {"A": [write("while upon"), write("while upon")], "B": [write("whilst on"), write("whilst on")]}
        >>> [verdict.author for verdict in attribute([write("whilst on"), write("yea thou art")], samples)]
        ['B', None]
    """
    named = [(f"disputed text {number}", text) for number, text in enumerate(_strings(texts, "texts"), 1)]
    return judge(named, samples, lang, words, nlp)[1]


def judge(
    texts: Sequence[tuple[str, str]],
    samples: Mapping[str, Iterable[str]],
    lang: str | None,
    words: Words | None,
    nlp: Any,
) -> tuple[str, list[Verdict]]:
    """Do as ``attribute`` does, for pairs of a name and a text. Return the language too. Messages use the names."""
    given = _candidates(samples)
    every = sorted(chain.from_iterable(given.values()))
    check_size(sum(map(len, every)) + sum(len(text) for _, text in texts))
    lang = given_language(lang, nlp) or detect(sample_of(every), min_share=1 / 2) or _ANY_LANGUAGE
    if not isinstance(lang, str) or not (lang.isascii() and lang.isalpha()):
        raise SemiticError(f"unknown language {lang!r}: give a code such as 'he' or 'en'")
    analyser = analyser_if_any(lang, words, nlp)
    known = _tokenised(given, lang)
    disputed = [(name, tokens_of(text, lang)) for name, text in texts]
    for name, tokens in disputed:
        _check_length(name, word_count(tokens), MIN_TEXT_WORDS)

    counted = Samples.of(known, analyser)
    verdicts = []
    with threadpool_limits(1):  # so that the number of cores changes no digit
        model, validation = StyleModel(counted), cross_validate(counted)
        clues, cautions = ClueFinder(counted, model), list(_sample_warnings(counted, validation))
        for name, tokens in disputed:
            text = counted.count(tokens, analyser)
            chances = model.probabilities(text)
            likeliest, rival, *_ = ranked = np.argsort(-chances, kind="stable").tolist()
            is_candidate = chances[likeliest] >= 1 - chances.sum()
            verdict = Verdict(
                author=counted.names[likeliest] if is_candidate else None,
                probabilities={counted.names[author]: float(chances[author]) for author in ranked},
                words=word_count(tokens),
                evidence=clues.between(text, likeliest, rival)
                if is_candidate
                else clues.apart(text, likeliest),
                validation=validation,
                warnings=[*cautions, *_text_warnings(name, tokens, known)],
            )
            verdicts.append(verdict)
    return lang, verdicts


def check_size(characters: int) -> None:
    """Raise ``SemiticError`` if samples and disputed texts of this many characters are too many."""
    if characters > MAX_CHARACTERS:
        raise SemiticError(f"the texts are past the limit of {MAX_CHARACTERS:,} characters for attribution")


def _strings(texts: Any, what: str) -> list[str]:
    if isinstance(texts, str | bytes | Mapping) or not isinstance(texts, Iterable):
        raise SemiticError(f"{what} must be a list of strings, not {type(texts).__name__}")
    listed = list(texts)
    for number, text in enumerate(listed, 1):
        if not isinstance(text, str):
            raise SemiticError(f"{what} must be strings, and number {number} is {type(text).__name__}")
    return listed


def _candidates(samples: Any) -> dict[str, list[str]]:
    if not isinstance(samples, Mapping) or not all(isinstance(name, str) and name for name in samples):
        raise SemiticError('samples must give each candidate\'s name and texts: {"name": [text, ...], ...}')
    if len(samples) < 2:
        raise SemiticError(
            "attribution needs two candidates or more: to test one, add other writers of the same kind of text"
        )
    return {name: _strings(samples[name], f"the samples of {name}") for name in sorted(samples)}


def _tokenised(samples: Mapping[str, list[str]], lang: str) -> dict[str, list[list[str]]]:
    """Return each candidate's samples as tokens. A repeated one counts once, or it would vouch for itself."""
    known, owners = {}, dict[tuple[str, ...], str]()
    for name, texts in samples.items():
        own = dict.fromkeys(tuple(tokens_of(text, lang)) for text in texts)
        _check_length(f"the candidate {name}", sum(map(word_count, own)), MIN_CANDIDATE_WORDS)
        for tokens in own:
            if word_count(tokens) >= MIN_TEXT_WORDS and owners.setdefault(tokens, name) != name:
                raise SemiticError(f"{owners[tokens]} and {name} have the same text among their samples")
        known[name] = list(map(list, own))
    return known


def _check_length(what: str, words: int, least: int) -> None:
    if words < least:
        raise SemiticError(
            f"too little text: {what} has {words} word{'s' * (words != 1)}, and attribution needs at least {least}"
        )


def _sample_warnings(samples: Samples, validation: Validation) -> Iterator[str]:
    names = np.array(samples.names, object)
    if len(few := names[np.bincount(samples.author, samples.passages.words) < FEW_CANDIDATE_WORDS]):
        yield f"under {FEW_CANDIDATE_WORDS:,} words of samples show little of a style: {', '.join(few)}"
    if len(single := names[samples.has_one_sample()]):
        yield (
            "a single sample is tested against its own parts, which share a topic, so the cross-validated "
            f"accuracy is too high for {', '.join(single)}"
        )
    guessing = 1 / len(names)
    if validation.accuracy < guessing + _LEAST_SKILL * (1 - guessing):
        yield (
            f"the candidates are hard to tell apart: cross-validation gets {validation.accuracy:.0%} of the "
            f"samples right, and guessing would get {guessing:.0%}"
        )


def _text_warnings(name: str, tokens: list[str], known: Mapping[str, list[list[str]]]) -> Iterator[str]:
    if (words := word_count(tokens)) < FEW_TEXT_WORDS:
        yield f"{name} has only {words} words: under {FEW_TEXT_WORDS}, a verdict is weak"
    for candidate, samples in known.items():
        if tokens in samples:
            yield f"{name} is also a sample of {candidate}, so its verdict proves nothing"
