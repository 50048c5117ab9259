"""The words and the synonym choices that tell the authors apart."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse, stats
from scipy.special import xlogy

from ..util.arrays import Array
from . import words
from .synonyms import Synonyms

#: The most words that are listed for an author, the most other markers, and the most synonym sets.
WORDS, OTHER_MARKERS, CHOICES = 15, 10, 25
#: No type of feature but words fills more places than this in an author's list.
MAX_OF_ONE_TYPE = 3
#: Each author's text is cut into this many parts, to see whether a feature runs all through it.
PARTS = 24
#: Rates are uses in this many words.
RATE_WORDS = 1000
#: The greatest p-value of a marker.
MAX_P = 0.05
#: A marker is a new fact if more than this share of its excess lies in words that no listed marker stands on.
MIN_NEW = 0.5
#: A few letters of a word say less to a reader, so these types of feature must be newer. Set by reading the
#: lists for Isaiah, where half let both the beginning and the ending of דרך through.
_FRAGMENTS, MIN_NEW_FRAGMENT = ("beginning", "ending", "pattern"), 0.8
#: The most examples of a marker.
EXAMPLES = 3
#: The G statistic that a synonym set must pass: about the 5% point of chi-squared with two degrees of
#: freedom.
MIN_G = 6
#: Bounds on time: the features of each author that are traced to their tokens, and the words of each author
#: in which that is done.
_CANDIDATES, _TRACED_WORDS = 400, 30_000


class _MarkerFields(NamedTuple):
    author: int
    kind: str
    text: str
    rates: tuple[float, ...]


class Marker(_MarkerFields):
    """A feature that one author uses more than the others. As a tuple, it has the first four attributes.

    Attributes:
        author: The author who favours it.
        kind: A value of ``words.FEATURE_TYPES``, such as "word", "prefix", "ending" or "phrase".
        text: The feature, in plain lower-case letters or in the tags of Universal Dependencies.
        rates: Each author's uses of it per thousand words.
        counts: Each author's uses of it.
        t: Welch's t of the author's rate against that of the hardest other author to tell apart.
        p: The two-sided p-value of that test. It runs low, since the split was found in the same text.
        q: The p-value adjusted for the number of features that were tested (Benjamini and Hochberg).
        examples: The author's commonest words that have the feature, unless it is itself written out.
    """

    counts: tuple[int, ...] = ()
    t: float = 0.0
    p: float = 1.0
    q: float = 1.0
    examples: tuple[str, ...] = ()


class SynonymChoice(NamedTuple):
    """A set of synonyms among which the authors choose differently.

    Attributes:
        gloss: The English meaning of a bundled set; else empty.
        counts: For each synonym, how often each author uses it.
    """

    gloss: str
    counts: dict[str, tuple[int, ...]]


def markers(
    units: Sequence[words.Unit], lang: str, labels: Array, authors: int, function_words: bool = False
) -> list[Marker]:
    """Return the features that each author uses more than every other, strongest first within an author.

    A fact is listed once: צבאות, and not also its first letters and the phrase יהוה צבאות. Names are left out, or with
    ``function_words`` all content words.
    """
    units = words.masked(units, lang, function_words)
    counts, features = words.count(words.style(units, lang))
    lengths = np.array(list(map(words.length, units)))
    rows = {author: own for author in range(authors) if len(own := np.flatnonzero(labels == author))}
    if len(rows) < 2 or not features:
        return []
    usages = {author: _usage(counts, lengths, own) for author, own in rows.items()}
    uses, rates = np.zeros((2, authors, len(features)))
    for author, usage in usages.items():
        uses[author], rates[author] = usage.counts, usage.rates
    tests = {author: _test(usages, author) for author in usages}
    candidates = {author: _candidates(features, test) for author, test in tests.items()}
    traced = [at for own in rows.values() for at in own[:: 1 + lengths[own].sum() // _TRACED_WORDS]]
    tokens = _Tokens([units[at] for at in traced], labels[traced], lang, set().union(*candidates.values()))
    found = []
    for author, columns in candidates.items():
        listed, test = set(_distinct(columns, tokens, author)), tests[author]
        for feature in filter(listed.__contains__, columns):
            column = columns[feature]
            marker = Marker(author, _kind(feature), feature[1:], tuple(rates[:, column].round(2).tolist()))
            marker.counts = tuple(uses[:, column].astype(int).tolist())
            marker.t, marker.p, marker.q = (float(values[column]) for values in test)
            marker.examples = tokens.examples(feature, author)
            found.append(marker)
    return found


class _Usage(NamedTuple):
    """One author's use of each feature."""

    counts: Array
    rates: Array
    #: The squared standard error of the rates, and its degrees of freedom.
    variance: Array
    freedom: int


def _usage(counts: sparse.csr_array, lengths: Array, rows: Array) -> _Usage:
    """Measure the features in these rows.

    The variance is taken over consecutive parts of the text, so a word that belongs to one passage ranks low.
    The square of one use's rate is added, so that no rate is taken as exact.
    """
    parts, one_use = np.array_split(rows, min(PARTS, len(rows))), RATE_WORDS / lengths[rows].sum()
    by_part = np.array([counts[part].sum(axis=0) for part in parts], float)
    part_rates = RATE_WORDS * by_part / np.array([[lengths[part].sum()] for part in parts])
    freedom, total = max(len(parts) - 1, 1), by_part.sum(axis=0)
    return _Usage(total, total * one_use, part_rates.var(axis=0) / freedom + one_use**2, freedom)


class _Test(NamedTuple):
    """For each feature, the significance of an author's rate, as ``Marker`` defines it."""

    t: Array
    p: Array
    q: Array


def _test(usages: dict[int, _Usage], author: int) -> _Test:
    """Test an author against each other one by Welch's t, and keep each feature's least favourable result."""
    own, t_scores, tails = usages[author], [], []
    for other in (usage for label, usage in usages.items() if label != author):
        variance = own.variance + other.variance
        freedom = variance**2 / (own.variance**2 / own.freedom + other.variance**2 / other.freedom)
        t_scores.append((own.rates - other.rates) / np.sqrt(variance))
        tails.append(stats.t.sf(t_scores[-1], freedom))
    t = np.take_along_axis(np.array(t_scores), np.argmax(tails, axis=0)[None], axis=0)[0]
    p = np.minimum(2 * np.max(tails, axis=0), 1)
    return _Test(t, p, stats.false_discovery_control(p))


def _kind(feature: str) -> str:
    return words.FEATURE_TYPES[feature[0]]


def _candidates(features: Sequence[str], test: _Test) -> dict[str, int]:
    """Return the column of each significant feature that a reader could be shown, strongest first."""
    found = {}
    for column in np.argsort(test.p, kind="stable")[: np.count_nonzero(test.p < MAX_P)].tolist():
        kind, text = _kind(features[column]), features[column][1:]
        # A base repeats what a word shows, and so does a pair with punctuation or with the start of a unit.
        is_readable = kind == "punctuation" or all(any(map(str.isalnum, part)) for part in text.split(" "))
        if is_readable and kind != "base" and words.MASK not in text and words.NAME_TAG not in text:
            found[features[column]] = column
            if len(found) == _CANDIDATES:
                break
    return found


class _Tokens:
    """The tokens of some units, and those on which each of some features stands.

    Attributes:
        words: The tokens, in one row.
        labels: The author of each.
        places: For each feature, the positions of each use's one or two tokens.
    """

    def __init__(
        self, units: Sequence[words.Unit], labels: Array, lang: str, features: Collection[str]
    ) -> None:
        @cache
        def features_of(*tokens: words.StyleWord) -> frozenset[str]:
            found = frozenset(name for name in next(words.style([list(tokens)], lang)) if name in features)
            return found.difference(*map(features_of, tokens)) if len(tokens) > 1 else found

        self.words: list[words.StyleWord] = []
        self.labels = np.repeat(labels, list(map(len, units)))
        self.places: dict[str, list[tuple[int, ...]]] = defaultdict(list)
        for unit in units:
            positions = range(len(self.words), len(self.words) + len(unit))
            self.words += unit
            for place in (*zip(positions), *pairwise(positions)):
                for feature in features_of(*(self.words[at] for at in place)):
                    self.places[feature].append(place)

    def examples(self, feature: str, author: int) -> tuple[str, ...]:
        """Return the commonest words in which an author uses a feature, unless they are the feature itself."""
        own = (place for place in self.places[feature] if self.labels[place[0]] == author)
        texts = Counter(" ".join(self.words[at].form for at in place) for place in own)
        shown = (text for text, _ in texts.most_common() if text != feature[1:] and words.MASK not in text)
        return tuple(shown)[:EXAMPLES]


def _distinct(candidates: Collection[str], tokens: _Tokens, author: int) -> Iterator[str]:
    """Yield those of an author's candidates that each tell a new fact.

    Words go first, since they are the easiest to read. A feature's excess is the author's rate less the others'.
    It is left out if most of its excess lies on tokens that are already accounted for. A word accounts for its
    uses with any prefix too, and for its partner in a phrase that the author favours.
    """
    is_own = tokens.labels == author
    excess = np.where(is_own, 1 / is_own.sum(), -1 / (~is_own).sum())
    bases = np.unique([word.base for word in tokens.words], return_inverse=True)[1]
    phrases = [feature for feature in candidates if _kind(feature) == "phrase"]
    covered = np.zeros(len(is_own), bool)
    listed: Counter[str] = Counter()
    for feature in sorted(candidates, key=lambda feature: _kind(feature) != "word"):
        kind, places = _kind(feature), np.array(tokens.places[feature], int)
        if kind == "word":
            has_room = listed[kind] < WORDS
        else:
            has_room = listed[kind] < MAX_OF_ONE_TYPE and listed.total() - listed["word"] < OTHER_MARKERS
        if not (has_room and len(places)):
            continue
        shares, is_new = excess[places[:, 0]], ~covered[places].any(axis=1)
        if shares[is_new].sum() <= (MIN_NEW_FRAGMENT if kind in _FRAGMENTS else MIN_NEW) * abs(shares.sum()):
            continue
        yield feature
        listed[kind] += 1
        covered[places] = True
        if kind == "word":
            covered |= bases == np.bincount(bases[places[:, 0]]).argmax()
            for phrase in phrases:
                if feature[1:] in phrase[1:].split(" "):
                    covered[np.array(tokens.places[phrase], int)] = True


def choices(synonyms: Synonyms, counts: sparse.csr_array, labels: Array, authors: int) -> list[SynonymChoice]:
    """Return the sets in which the authors' favourite members differ, strongest first.

    Strength is the G statistic of the set's table of members by authors. ``counts`` is from
    ``synonyms.find``.
    """
    table = counts.T @ (labels[:, None] == np.arange(authors)).astype(float)
    ranked, start = [], 0
    for gloss, members in zip(synonyms.glosses, synonyms.sets, strict=True):
        part, start = table[start : start + len(members)], start + len(members)
        if len(set(part.argmax(axis=0)[part.any(axis=0)])) > 1:
            expected = np.outer(part.sum(axis=1), part.sum(axis=0)) / part.sum()
            g_statistic = 2 * (xlogy(part, part) - xlogy(part, expected)).sum()
            used: dict[str, tuple[int, ...]] = {}
            for member, row in sorted(
                zip(members, part.astype(int).tolist(), strict=True), key=lambda x: -sum(x[1])
            ):
                if any(row):
                    spelling = synonyms.spellings.get(member, member)
                    used[member if spelling in used else spelling] = tuple(row)
            if g_statistic > MIN_G:
                ranked.append((g_statistic, SynonymChoice(gloss, used)))
    return [choice for _, choice in sorted(ranked, key=lambda x: -x[0])[:CHOICES]]
