"""Names and key terms of clusters, in the texts' own words."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from ..lang import LANGUAGES
from ..text.script import plain
from .background import Background
from .phrases import Phrase, PhraseFinder
from .words import Words, content, form

#: The most key terms that are kept for a cluster.
TERMS = 8
#: A bound on time: a large cluster is judged by about this many of its texts.
_SAMPLE_TEXTS = 100
#: A cluster with no phrase is named by this many words of its most typical text.
_FALLBACK_WORDS = 6
#: The votes of a spelling that has a prefix other than the article, a pronoun suffix, or a capital.
_PREFIXED_VOTE, _SUFFIXED_VOTE, _CAPITALISED_VOTE = 0.1, 0.3, 0.3
#: Just under 1, so that the phrases of a single cluster, whose uses are all as by chance, still have an order.
_CHANCE_WEIGHT = 0.95
#: The parts of speech of key terms.
_TERM_TAGS = frozenset({"NOUN", "PROPN", "X", "VERB", "ADJ"})
#: The quality of a key term that is no noun.
_NON_NOUN_QUALITY = 0.7

_Key = tuple[str, ...]


class Description(NamedTuple):
    """A cluster's name, and its key terms from the most distinctive down."""

    name: str
    terms: list[str]


def describe(clusters: Sequence[Sequence[Words]], background: Background) -> list[Description]:
    """Name each cluster by the phrase that best tells its texts from the others, and list its key terms.

    No two clusters get one name, and earlier clusters choose first. ``clusters`` holds each cluster's texts, the
    most typical first.
    """
    finder, sizes = PhraseFinder(background), list(map(len, clusters))
    samples = [texts[:: 1 + len(texts) // _SAMPLE_TEXTS] for texts in clusters]
    phrases = _ranked([[list(finder.of(text)) for text in sample] for sample in samples], sizes)
    terms = _ranked([[_key_terms(text, background) for text in sample] for sample in samples], sizes)
    taken: set[Hashable] = set()
    described = []
    for texts, own_phrases, own_terms in zip(clusters, phrases, terms, strict=True):
        name = " ".join([word.text for word in content(texts[0])][:_FALLBACK_WORDS]) or "?"
        for key, instances in own_phrases.items():
            if not {key, (written := spelling(instances, background.lang)).casefold()} & taken:
                name = written
                taken.add(key)
                break
        best = [spelling(instances, background.lang) for instances in list(own_terms.values())[:TERMS]]
        described.append(Description(name := unique(name, taken), list(dict.fromkeys(best)) or [name]))
    return described


def _key_terms(text: Words, background: Background) -> list[Phrase]:
    """Return each of a text's nouns, verbs and adjectives as a phrase."""
    terms = ((word, background.term(word)) for word in content(text))
    return [
        Phrase((term.lemma,), [word], 1 if term.nominal else _NON_NOUN_QUALITY)
        for word, term in terms
        if term.pos in _TERM_TAGS and not term.is_function and len(term.lemma) > 1
    ]


def _ranked(samples: list[list[list[Phrase]]], sizes: list[int]) -> list[dict[_Key, list[Words]]]:
    """Return each cluster's phrases with their instances, best first.

    A phrase scores the F-measure of using it as a query for the cluster, times its quality as a name. Its uses
    count only as far as they exceed chance. One that a single text has is left out, unless there is no other.

    Args:
        samples: For each cluster, the phrases of each text of a sample.
        sizes: The number of each cluster's texts.
    """
    found = [Counter(key for text in sample for key in {p.key: None for p in text}) for sample in samples]
    everywhere = defaultdict[_Key, float](float)
    for counts, sample, size in zip(found, samples, sizes, strict=True):
        for key, count in counts.items():
            everywhere[key] += count * size / len(sample)
    ranked = []
    for counts, sample, size in zip(found, samples, sizes, strict=True):
        least = min(2, max(counts.values(), default=0))
        instances = defaultdict[_Key, list[Phrase]](list)
        for phrase in chain(*sample):
            if counts[phrase.key] >= least:
                instances[phrase.key].append(phrase)
        scores, by_chance = {}, _CHANCE_WEIGHT * size / sum(sizes)
        for key, own in instances.items():
            excess = counts[key] * size / len(sample) - by_chance * everywhere[key]
            scores[key] = excess / (size + everywhere[key]) * sum(phrase.quality for phrase in own) / len(own)
        ranked.append(
            {key: [p.words for p in instances[key]] for key in sorted(scores, key=lambda key: -scores[key])}
        )
    return ranked


def unique(name: str, taken: set[Hashable]) -> str:
    """Return ``name``, numbered as "name (2)" if it is in ``taken``, and add the result to ``taken``."""
    found, number = name, 1
    while found.casefold() in taken:
        found = f"{name} ({(number := number + 1)})"
    taken.add(found.casefold())
    return found


def spelling(instances: Iterable[Words], lang: str) -> str:
    """Return the commonest spelling of a phrase, without its first word's prefixes but for the article.

    One that was written so, and with no pronoun suffix and no capital, is favoured.
    """
    article = LANGUAGES[lang].article if lang in LANGUAGES else ""
    votes = defaultdict[str, float](float)
    for first, *rest in instances:
        prefixes = first.prefixes
        dropped = prefixes[:-1] if prefixes and plain(prefixes[-1]) == article else prefixes
        start = first.text[len("".join(dropped)) :]
        # A word that lost a letter to its prefix, as in للغة, is left whole.
        is_whole = form(start) in (first.base, article + first.base)
        written = " ".join([start if is_whole else first.text, *(word.text for word in rest)]).replace(
            " - ", "-"
        )
        votes[written] += (
            (_PREFIXED_VOTE if dropped else 1)
            * (_SUFFIXED_VOTE if any(word.suffix for word in (first, *rest)) else 1)
            * (_CAPITALISED_VOTE if first.text.istitle() else 1)
        )
    return max(votes, key=votes.__getitem__)
