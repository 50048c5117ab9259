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
from . import records

PREFIXES = "spacy_semitic.prefixes_scorer.v1"
ROOTS = "spacy_semitic.roots_scorer.v1"


def _words(examples: Iterable[Example], name: str) -> Iterator[tuple[Token, list[Token]]]:
    """Yield each annotated word of two or more letters, with the predicted tokens that overlap it."""
    for example in examples:
        for gold in example.reference:
            if records.read(gold, name) and sum(map(str.isalpha, plain(gold.text))) > 1:
                span = example.predicted.char_span(gold.idx, gold.idx + len(gold), alignment_mode="expand")
                yield gold, list(span or ())


def _cuts(tokens: Iterable[Token], word: Token) -> set[int]:
    edges = (t.idx + n for t in tokens for n in accumulate(map(len, records.get_prefixes(t)), initial=0))
    return {edge for edge in edges if word.idx < edge < word.idx + len(word)}


def _share(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def score_prefixes(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """The share of words whose every cut is right, and the precision, recall and F of the cuts."""
    n: Counter[str] = Counter()
    for word, tokens in _words(examples, records.PREFIXES):
        gold, found = _cuts([word], word), _cuts(tokens, word)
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
    for word, tokens in _words(examples, records.ROOTS):
        key = get_language(word.doc.lang_).root_key
        gold = records.get_root(word) or ""
        found = records.get_root(max(tokens, key=len)) if tokens else None
        total[bool(gold)] += 1
        right[bool(gold)] += key(gold) == key(found or "")
    return {"root_acc": _share(right[True], total[True]), "rootless_acc": _share(right[False], total[False])}


@registry.scorers(PREFIXES)
def make_prefixes_scorer() -> Callable[..., dict[str, Any]]:
    return score_prefixes


@registry.scorers(ROOTS)
def make_roots_scorer() -> Callable[..., dict[str, Any]]:
    return score_roots
