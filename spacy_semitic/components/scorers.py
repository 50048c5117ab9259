"""Scorers for ``nlp.evaluate``. They count the reference tokens that are annotated, whatever the tokenisation."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import Any

from spacy.tokens import Token
from spacy.training import Example
from spacy.util import registry

from ..lang import get_language
from ..text.script import plain
from . import getters, records
from .annotations import gold_root
from .word_parts import has_cut, is_affix

PREFIXES = "spacy_semitic.prefixes_scorer.v1"
ROOTS = "spacy_semitic.roots_scorer.v1"
MORPHOLOGY = "spacy_semitic.morphology_scorer.v1"
#: The features of inflection. A treebank may have others, such as Arabic case, that the analyser does not give.
_SCORED_FEATURES = ("Gender", "Number", "Person", "Aspect", "Voice", "VerbForm", "HebBinyan")


def _words(
    examples: Iterable[Example], is_annotated: Callable[[Token], object]
) -> Iterator[tuple[Token, list[Token]]]:
    """Yield each annotated word of two or more letters, with the predicted tokens that overlap it."""
    for example in examples:
        for gold in example.reference:
            if is_annotated(gold) and sum(map(str.isalpha, plain(gold.text))) > 1:
                span = example.predicted.char_span(gold.idx, gold.idx + len(gold), alignment_mode="expand")
                yield gold, list(span or ())


def _cuts(tokens: Iterable[Token], word: Token) -> set[int]:
    edges = (t.idx + n for t in tokens for n in accumulate(map(len, getters.get_prefixes(t)), initial=0))
    return {edge for edge in edges if word.idx < edge < word.idx + len(word)}


def _share(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def score_prefixes(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """The share of words whose every cut is right, and the precision, recall and F of the cuts."""
    n: Counter[str] = Counter()
    for word, tokens in _words(examples, has_cut):
        gold, found = _cuts([word], word), _cuts(_without_suffix(tokens), word)
        n.update(words=1, right=gold == found, gold=len(gold), found=len(found), both=len(gold & found))
    return {
        "prefixes_acc": _share(n["right"], n["words"]),
        "prefixes_p": _share(n["both"], n["found"]),
        "prefixes_r": _share(n["both"], n["gold"]),
        "prefixes_f": _share(2 * n["both"], n["gold"] + n["found"]),
    }


def score_roots(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """The share of rooted words whose root is right, and of rootless words given none."""
    right: Counter[bool] = Counter()
    total: Counter[bool] = Counter()
    for word, tokens in _words(examples, lambda token: gold_root(token) is not None):
        key = get_language(word.doc.lang_).root_key
        gold = getters.get_root(word) or ""
        found = getters.get_root(host) if (host := _host(tokens)) else None
        total[bool(gold)] += 1
        right[bool(gold)] += key(gold) == key(found or "")
    return {"root_acc": _share(right[True], total[True]), "rootless_acc": _share(right[False], total[False])}


def score_morphology(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """The shares of words whose lemma, part of speech and features are right, and the F of the pronoun suffixes.

    Lemmas are compared without points, and with the letters that writers swap taken as one. Features are right if
    the construct state is, and each of ``_SCORED_FEATURES`` that the reference has. A score is None if the
    reference has nothing for it.
    """
    n: Counter[str] = Counter()
    for word, tokens in _words(examples, lambda token: token.lemma or token.pos):
        fold, host = get_language(word.doc.lang_).fold, _host(tokens)
        n.update(lemmas=bool(word.lemma), tagged=bool(word.pos), inflected=word.has_morph())
        if word.pos and records.read_analysis(word):
            gold, found = getters.get_suffix(word), _suffix(tokens)
            n.update(gold=bool(gold), found=bool(found), both=bool(gold) and fold(gold) == fold(found))
        if host is not None:
            n["lemma"] += bool(word.lemma) and fold(plain(word.lemma_)) == fold(plain(host.lemma_))
            n["pos"] += bool(word.pos) and word.pos == host.pos
            n["morph"] += word.has_morph() and _same_features(word, host)
    return {
        "lemma_acc": _share(n["lemma"], n["lemmas"]),
        "pos_acc": _share(n["pos"], n["tagged"]),
        "morph_acc": _share(n["morph"], n["inflected"]),
        "suffix_f": _share(2 * n["both"], n["gold"] + n["found"]) if n["gold"] else None,
    }


def _host(tokens: list[Token]) -> Token | None:
    return max((token for token in tokens if not is_affix(token)), key=len, default=None)


def _without_suffix(tokens: list[Token]) -> list[Token]:
    """Leave out of a word's tokens the suffix that ``semitic_split`` has cut off."""
    return tokens[:-1] if tokens and is_affix(tokens[-1]) else tokens


def _suffix(tokens: list[Token]) -> str:
    if not tokens:
        return ""
    return plain(tokens[-1].text) if is_affix(tokens[-1]) else getters.get_suffix(tokens[-1])


def _same_features(gold: Token, found: Token) -> bool:
    wanted, given = gold.morph.to_dict(), found.morph.to_dict()
    # Where verbs have an aspect, a treebank's tense is the clause's and not the word's.
    scored = _SCORED_FEATURES if "Aspect" in wanted else (*_SCORED_FEATURES, "Tense")
    if (wanted.get("Definite") == "Cons") != (given.get("Definite") == "Cons") and wanted.get("Definite") in (
        None,
        "Cons",
    ):
        return False
    return all(
        given.get(name) in (wanted[name], *wanted[name].split(",")) for name in scored if name in wanted
    )


@registry.scorers(MORPHOLOGY)
def make_morphology_scorer() -> Callable[..., dict[str, Any]]:
    """Make the scorer of ``semitic_morphology``, for a spaCy config.

    Returns:
        A function from examples to ``lemma_acc``, ``pos_acc``, ``morph_acc`` and ``suffix_f``.
    """
    return score_morphology


@registry.scorers(PREFIXES)
def make_prefixes_scorer() -> Callable[..., dict[str, Any]]:
    return score_prefixes


@registry.scorers(ROOTS)
def make_roots_scorer() -> Callable[..., dict[str, Any]]:
    return score_roots
