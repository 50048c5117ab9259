"""Names and key terms of clusters, in the texts' own words."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..lang import LANGUAGES
from ..text.script import plain
from .words import Lexicon, Text, Word, content, form

TERMS = 8
#: What a phrase of one to four words is worth.
_WORTH = (1.0, 1.8, 2.1, 2.0)
#: The function words that may end a name: top up.
_PARTICLES = frozenset({"up", "out", "off", "down", "back"})
#: A large cluster is judged by this many of its texts.
_READ = 100
_CANDIDATES = 300

Stems = tuple[str, ...]


class Description(NamedTuple):
    name: str
    terms: list[str]


def describe(clusters: Sequence[Sequence[Text]], lexicon: Lexicon) -> list[Description]:
    """Name each cluster by the phrase that best tells its texts from the others. Earlier clusters choose first.

    A phrase scores the F-measure of using it as a query for the cluster.
    """
    phrases = _Phrases(lexicon)
    samples = [texts[:: 1 + len(texts) // _READ] for texts in clusters]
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
        spellings = {stems: list[Text]() for stems in sorted(shared, key=lambda s: -scores[s])[:_CANDIDATES]}
        for text in sample:
            for stems, words in phrases.of(text):
                if stems in spellings:
                    spellings[stems].append(words)
        worth = {stems: scores[stems] * phrases.worth(spellings[stems][0]) for stems in spellings}
        ranked = sorted(filter(worth.__getitem__, worth), key=lambda stems: -worth[stems])
        name = ""
        for stems in ranked:
            if not {stems, (written := spelling(spellings[stems], lexicon.lang)).casefold()} & taken:
                name = written
                taken.add(stems)
                break
        name = unique(name or " ".join([word.text for word in texts[0] if word.base][:6]) or "?", taken)
        single = [s for s in ranked if len(s) == 1][:TERMS]
        described.append(Description(name, [spelling(spellings[s], lexicon.lang) for s in single] or [name]))
    return described


def unique(name: str, taken: set[Hashable]) -> str:
    """Take a name, with a number if it is taken already."""
    found, number = name, 1
    while found.casefold() in taken:
        found = f"{name} ({(number := number + 1)})"
    taken.add(found.casefold())
    return found


def spelling(instances: Iterable[Text], lang: str) -> str:
    """Return the commonest way to write a phrase, favouring one that has no capital or prefix but the article."""
    article = LANGUAGES[lang].article if lang in LANGUAGES else ""
    votes = defaultdict[str, float](float)
    for words in instances:
        first = words[0]
        bare = form(first.text) in (first.base, article + first.base)
        written = " ".join(word.text for word in words).replace(" - ", "-")
        votes[written] += (1 if bare else 0.1) * (0.3 if first.text.istitle() else 1)
    return max(votes, key=votes.__getitem__)


class _Phrases:
    def __init__(self, lexicon: Lexicon) -> None:
        self._stem, self._lexicon = lexicon.stem, lexicon
        # spaCy's English list also has words that carry a subject, such as "top" and "amount".
        floor = 5.6 if lexicon.lang == "en" else 0
        self._is_empty = cache(
            lambda word: (
                len(word.base) < 2
                or lexicon.zipf(word.base) > 6.2
                or (lexicon.is_stop(word) and lexicon.zipf(word.base) > floor)
                or (lexicon.lang == "en" and "'" in word.base and lexicon.zipf(word.base) > 4.5)
            )
        )

    def of(self, text: Text) -> Iterator[tuple[Stems, Text]]:
        """Yield each run of words that starts with a content word. It may span a hyphen."""
        for start, first in enumerate(text):
            if not self._is_empty(first):
                stems: Stems = ()
                for end, word in enumerate(text[start : start + len(_WORTH)], start + 1):
                    if word.base:
                        stems += (self._stem(word.base),)
                        yield stems, text[start:end]
                    elif plain(word.text) != "-":
                        break

    def worth(self, words: Sequence[Word]) -> float:
        """How good a name the words make: best a few, of which one is a noun and not an everyday word."""
        words = content(words)
        if self._is_empty(words[-1]) and words[-1].base not in _PARTICLES:
            return 0
        full = [word.base for word in words if not self._is_empty(word)]
        everyday = min(map(self._lexicon.zipf, full)) > 5.1
        return (
            _WORTH[len(words) - 1] * max(map(self._lexicon.nominal, full)) ** 0.3 * (0.7 if everyday else 1)
        )
