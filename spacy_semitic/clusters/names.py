"""Names and key terms of clusters, in the texts' own words."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..lang import LANGUAGES
from ..text.script import plain
from .words import Background, ClusterWord, Words, content, form

#: The most key terms that are kept for a cluster.
TERMS = 8
#: Bounds on time: a large cluster is judged by about this many of its texts, and this many of its phrases are
#: considered as names.
_SAMPLE_TEXTS, _CANDIDATES = 100, 300
#: A cluster with no usable phrase is named by this many words of its most typical text.
_FALLBACK_WORDS = 6
#: The function words that may end a name, as in "top up".
_PARTICLES = frozenset({"up", "out", "off", "down", "back"})

# The rest are heuristics for a readable name. They do not affect which texts are grouped.

#: The weight of a phrase of one to four words.
_LENGTH_WEIGHTS = (1.0, 1.8, 2.1, 2.0)
#: A name's weight is multiplied by this power of its best noun score.
_NOUN_POWER = 0.3
#: A name whose words are all above this Zipf frequency is vague, and is weighted down by this factor.
_EVERYDAY_ZIPF, _EVERYDAY_FACTOR = 5.1, 0.7
#: The Zipf frequencies above which a word is a function word: any word, a word of spaCy's English stop list,
#: and an English word with an apostrophe.
_FUNCTION_ZIPF, _ENGLISH_STOP_ZIPF, _CONTRACTION_ZIPF = 6.2, 5.6, 4.5
#: The votes of a spelling that has a prefix other than the article, and of one that has a capital.
_PREFIXED_VOTE, _CAPITALISED_VOTE = 0.1, 0.3

#: A phrase, as the stems of its words.
Stems = tuple[str, ...]


class Description(NamedTuple):
    """A cluster's name, and its key terms from the most distinctive down."""

    name: str
    terms: list[str]


def describe(clusters: Sequence[Sequence[Words]], background: Background) -> list[Description]:
    """Name each cluster by the phrase that best tells its texts from the others, and list its key terms.

    A phrase scores the F-measure of using it as a query for the cluster, times its quality as a name. No two
    clusters get one name, and earlier clusters choose first. ``clusters`` holds each cluster's texts, the
    most typical first.
    """
    phrases = _Phrases(background)
    samples = [texts[:: 1 + len(texts) // _SAMPLE_TEXTS] for texts in clusters]
    found, everywhere = [], defaultdict[Stems, float](float)
    for texts, sample in zip(clusters, samples, strict=True):
        found.append(Counter(stems for text in sample for stems in dict(phrases.of(text))))
        for stems, count in found[-1].items():
            everywhere[stems] += count * len(texts) / len(sample)
    taken: set[Hashable] = set()
    described = []
    for texts, sample, counts in zip(clusters, samples, found, strict=True):
        scores = {
            s: count / len(sample) * len(texts) / (len(texts) + everywhere[s]) for s, count in counts.items()
        }
        # Phrases of one text only are a last resort.
        shared = [stems for stems, count in counts.items() if count > 1] or list(counts)
        spellings = {stems: list[Words]() for stems in sorted(shared, key=lambda s: -scores[s])[:_CANDIDATES]}
        for text in sample:
            for stems, words in phrases.of(text):
                if stems in spellings:
                    spellings[stems].append(words)
        name_scores = {stems: scores[stems] * phrases.quality(spellings[stems][0]) for stems in spellings}
        ranked = sorted(filter(name_scores.__getitem__, name_scores), key=lambda stems: -name_scores[stems])
        name = ""
        for stems in ranked:
            if not {stems, (written := spelling(spellings[stems], background.lang)).casefold()} & taken:
                name = written
                taken.add(stems)
                break
        name = unique(
            name or " ".join([word.text for word in texts[0] if word.base][:_FALLBACK_WORDS]) or "?", taken
        )
        single = [s for s in ranked if len(s) == 1][:TERMS]
        described.append(
            Description(name, [spelling(spellings[s], background.lang) for s in single] or [name])
        )
    return described


def unique(name: str, taken: set[Hashable]) -> str:
    """Return ``name``, numbered as "name (2)" if it is in ``taken``, and add the result to ``taken``."""
    found, number = name, 1
    while found.casefold() in taken:
        found = f"{name} ({(number := number + 1)})"
    taken.add(found.casefold())
    return found


def spelling(instances: Iterable[Words], lang: str) -> str:
    """Return the commonest spelling of a phrase, favouring one with no capital or prefix but the article."""
    article = LANGUAGES[lang].article if lang in LANGUAGES else ""
    votes = defaultdict[str, float](float)
    for words in instances:
        first = words[0]
        bare = form(first.text) in (first.base, article + first.base)
        written = " ".join(word.text for word in words).replace(" - ", "-")
        votes[written] += (1 if bare else _PREFIXED_VOTE) * (_CAPITALISED_VOTE if first.text.istitle() else 1)
    return max(votes, key=votes.__getitem__)


class _Phrases:
    """Finds the phrases that could name a cluster, and rates them."""

    def __init__(self, background: Background) -> None:
        self._stem, self._background = background.stem, background
        # spaCy's English list also has words that carry a subject, such as "top" and "amount".
        floor = _ENGLISH_STOP_ZIPF if background.lang == "en" else 0
        self._is_function_word = cache(
            lambda word: (
                len(word.base) < 2
                or background.zipf(word.base) > _FUNCTION_ZIPF
                or (background.is_stop(word) and background.zipf(word.base) > floor)
                or (
                    background.lang == "en"
                    and "'" in word.base
                    and background.zipf(word.base) > _CONTRACTION_ZIPF
                )
            )
        )

    def of(self, text: Words) -> Iterator[tuple[Stems, Words]]:
        """Yield the stems and words of each run of up to four tokens that starts with a content word.

        A run may span a hyphen, but no other punctuation.
        """
        for start, first in enumerate(text):
            if not self._is_function_word(first):
                stems: Stems = ()
                for end, word in enumerate(text[start : start + len(_LENGTH_WEIGHTS)], start + 1):
                    if word.base:
                        stems += (self._stem(word.base),)
                        yield stems, text[start:end]
                    elif plain(word.text) != "-":
                        break

    def quality(self, words: Sequence[ClusterWord]) -> float:
        """Rate words as a name: best are two to four, with a noun and a word that is not an everyday one.

        A phrase that ends in a function word, other than a particle, gets 0.
        """
        words = content(words)
        if self._is_function_word(words[-1]) and words[-1].base not in _PARTICLES:
            return 0
        bases = [word.base for word in words if not self._is_function_word(word)]
        everyday = min(map(self._background.zipf, bases)) > _EVERYDAY_ZIPF
        return (
            _LENGTH_WEIGHTS[len(words) - 1]
            * max(map(self._background.noun_score, bases)) ** _NOUN_POWER
            * (_EVERYDAY_FACTOR if everyday else 1)
        )
