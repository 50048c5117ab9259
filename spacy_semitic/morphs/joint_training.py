"""Learning prefixes, suffixes and stems together, by expectation maximisation (EM) over all cuts at once.

The description of the word list is a lexicon. Each entry is written once, in one of four ways: letter by
letter, as another entry and a suffix, as a prefix and another entry, or as a compound of two words::

    P(entry) = P(spelled) * P(letters) + sum over cuts of P(way) * P(stem) * P(affix | stem's last letter)

The entries are the words and the stems that they refer to, so cutting is recursive. A reference to a stem is
cheap if the stem is a word, or if other entries refer to it. An entry's own use of a stem is left out, so
that no cut can pay for itself. No cut is ever final: each step weighs every cut of every substring again.

``substrings.Level`` explains the terms branch and joint. The defaults were chosen on the English and Czech
development sets and small samples of three more languages (see docs/figures.md).
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..models.store import Model, pack_strings
from ..util.arrays import Array
from .joint import SHORTEST_PART, SHORTEST_STEM, SIDE_NAMES
from .results import AffixScore, LearningReport
from .substrings import PREFIX, SIDES, SUFFIX, Level, Substrings

#: The iterations of EM.
STEPS = 16
#: An affix's weight is its uses times this power of the share of its occurrences that are uses.
RELIABILITY_POWER = 1.5
#: Frequencies count in bands, each e times the last. Band 0 is for strings that are no words.
BANDS = 11
#: The weight of a general estimate, in observations, when it smooths a particular one.
PRIOR_COUNT = 10
#: Added to each letter's count, so that no letter has probability zero.
_LETTER_PSEUDOCOUNT = 0.1
#: Before the first step: the uses credited to each possible stem, and the occurrences of a possible affix
#: that are discounted as chance.
_INITIAL_STEM_USES, _INITIAL_AFFIX_DISCOUNT = 0.3, 2
#: A substring that is less likely than this to be an entry is skipped in counting, which saves time.
_MIN_ENTRY_WEIGHT = 1e-3
#: An entry, or a cut in one, is stored if it is more likely than not.
_MAJORITY = 0.5
#: An affix is reported if its expected uses round to two or more.
_MIN_REPORTED_USES = 1.5
#: Guards against division by zero and the logarithm of zero.
_TINY = 1e-300

#: The ways to write an entry, after SUFFIX and PREFIX, and their number.
COMPOUND, SPELLED = 2, 3
WAYS = 4
#: What a reference to a stem rests on: other entries use the stem, it is a word, or it is new.
USED_STEM, WORD_STEM, NEW_STEM = 0, 1, 2


@dataclass
class _ExpectedCounts:
    """The result of an E step: how often each part of the lexicon is used, under the present weights."""

    #: For each substring, the probability that it is an entry, and that it is an entry that is spelled out.
    entries: Array
    spelled: Array
    #: Sides by substrings: the number of cuts that have the substring as their branch, and as their joint.
    branches: Array
    joints: Array
    #: Bands by ways: the entries written in each way. Bands by bands: references, by stem and by entry.
    ways: Array
    bands: Array


class MorphLexicon:
    """The weights of the lexicon during training. One step of EM is ``fit``, ``weigh`` and ``count``.

    Attributes:
        band: Each substring's frequency band.
        ways: Bands by ways: the probability that an entry is written in each way.
        band_odds: Bands by bands: how much a stem's band raises the odds of its derived word's band.
        affixes: Sides by substrings: the probability of each as an affix.
        spellings: The probability of each substring under the letter bigram model.
        totals: The probability of each substring as an entry, summed over all its descriptions.
        cuts: For each level, the probability of each description, as ways by cuts by substrings.
    """

    def __init__(self, counts: Mapping[str, float]) -> None:
        self.strings = strings = Substrings(list(counts))
        logs = np.log(np.fromiter(counts.values(), float))
        self.band = np.zeros(strings.size, np.intp)
        self.band[strings.words] = 1 + np.minimum(logs - logs.min() + 1e-9, BANDS - 2).astype(int)
        self.is_word = self.band > 0
        self._band_sizes = np.maximum(np.bincount(self.band, minlength=BANDS), 1)
        self._is_stem = strings.lengths >= SHORTEST_STEM

        # At the start, any start or end of a word may be a stem, and an affix if other words have it too.
        words = self.is_word.astype(float)
        self._fit_spelling(words)
        self.ways = np.full((BANDS, WAYS), 1 / WAYS)
        self.band_odds = np.ones((BANDS, BANDS))
        # Each letter doubles an affix's first weight, since EM does not recover one that its letters displace.
        shared = np.maximum(
            sum(strings.sum_by_extension(words, side) for side in SIDES) - _INITIAL_AFFIX_DISCOUNT, 0
        )
        self.affixes = np.array([_normalised(shared * 2.0**strings.lengths)] * 2)
        self._joints = np.array([self.affixes[side][strings.shorter[1 - side]] for side in SIDES])
        #: By side: the shares of references to a stem in use, to a word, and to a new stem.
        self.reference_mix = np.full((2, 3), 1 / 3)
        by_band = np.full(BANDS, 1 / len(counts)) * (np.arange(BANDS) > 0)
        self._fit_references(
            np.array([_INITIAL_STEM_USES * (strings.sum_by_extension(words, side) > 0) for side in SIDES]),
            [by_band] * 2,
        )

    def weigh(self) -> None:
        """Compute ``totals`` and ``cuts`` from the weights, shortest substring first (the inside pass)."""
        strings = self.strings
        self.totals = self.ways[self.band, SPELLED] * self.spellings
        self._references = np.zeros((2, strings.size))
        self.cuts: list[Array] = []
        for level in strings.levels:
            nodes, band = level.nodes, self.band[level.nodes]
            cuts = np.empty((3, len(level.heads) - 1, len(band)))
            for side in SIDES:
                stem = strings.shorter[side][nodes]
                new = (
                    self.reference_mix[side, NEW_STEM]
                    * self.totals[stem]
                    * (self._is_stem[stem] & ~self.is_word[stem])
                )
                self._references[side, nodes] = self._as_used[side, nodes] + self.as_word[side, stem] + new
                np.multiply(
                    self._references[side][level.branches(side)],
                    self._joints[side][level.joints(side)],
                    out=cuts[side],
                )
            cuts[COMPOUND] = (
                self.as_part[SUFFIX][level.stems(SUFFIX)] * self.as_part[PREFIX][level.stems(PREFIX)]
            )
            words = np.flatnonzero(band)
            odds = [self.band_odds[self.band[level.stems(side)[:, words]], band[words]] for side in SIDES]
            cuts[:, :, words] *= [*odds, np.sqrt(odds[0] * odds[1])]
            cuts *= self.ways[band, :SPELLED].T[:, None, :]
            self.totals[nodes] += cuts.sum(axis=(0, 1))
            self.cuts.append(cuts)
        self.totals += _TINY

    def count(self) -> _ExpectedCounts:
        """Return the expected counts, by passing each entry's weight to its stems, longest first."""
        size = self.strings.size
        entries, branches, joints = self.is_word.astype(float), np.zeros((2, size)), np.zeros((2, size))
        ways, bands = np.zeros((BANDS, WAYS)), np.zeros(BANDS * BANDS)
        for whole, all_cuts in zip(reversed(self.strings.levels), reversed(self.cuts), strict=True):
            entries[whole.nodes] = np.minimum(entries[whole.nodes], 1)
            level, nodes, cuts = self._entries(whole, all_cuts, entries)
            cuts *= entries[nodes]
            for way, uses in enumerate(cuts.sum(axis=1)):
                ways[:, way] += np.bincount(self.band[nodes], uses, BANDS)
            for side in SIDES:
                uses, stems = cuts[side].ravel(), level.stems(side)
                np.add.at(entries, stems.ravel(), uses)
                np.add.at(branches[side], level.branches(side).ravel(), uses)
                np.add.at(joints[side], level.joints(side).ravel(), uses)
                bands += np.bincount((self.band[stems] * BANDS + self.band[nodes]).ravel(), uses, BANDS**2)
        spelled = entries * self.ways[self.band, SPELLED] * self.spellings / self.totals
        ways[:, SPELLED] = np.bincount(self.band, spelled, BANDS)
        return _ExpectedCounts(entries, spelled, branches, joints, ways, bands.reshape(BANDS, BANDS))

    def fit(self, usage: _ExpectedCounts) -> None:
        """Estimate all weights from the expected counts (the M step)."""
        self._fit_spelling(usage.spelled)
        self.ways = _normalised(usage.ways + 1)
        # A derived word's frequency follows its stem's: the odds of each band, given the stem's band.
        overall = _normalised(usage.bands[:, 1:].sum(axis=0) + 1)
        self.band_odds[:, 1:] = _normalised(usage.bands[:, 1:] + PRIOR_COUNT * overall) / overall
        by_band = []
        for side in SIDES:
            self._fit_affixes(side, usage)
            stems, uses = self.strings.shorter[side], usage.branches[side]
            scale = uses / (self._references[side] + _TINY)
            used = scale @ self._as_used[side]
            words = np.bincount(self.band[stems], scale * self.as_word[side, stems], BANDS)
            self.reference_mix[side] = _normalised(
                np.array([used, words.sum(), uses.sum() - used - words.sum()]) + 1
            )
            by_band.append(_normalised(words) / self._band_sizes)
        self._fit_references(usage.branches, by_band)

    def _fit_spelling(self, entries: Array) -> None:
        """Fit the letter bigram model to substrings weighted by ``entries``, and compute ``spellings``.

        Bigrams are smoothed towards single letters, and a string ends with a fixed probability after each.
        """
        strings, letters = self.strings, self.strings.letters
        starts = strings.sum_by_extension(entries, SUFFIX)
        seen = strings.sum_by_extension(starts, PREFIX)
        self._letter_shares = shares = _normalised(seen[:letters] + _LETTER_PSEUDOCOUNT)
        self.continue_probability = 1 - (entries.sum() + 1) / (seen[:letters].sum() + 2)
        self.firsts = _normalised(starts[:letters] + PRIOR_COUNT * shares)
        #: By letter, what is left for the letters that were never seen after it.
        self.unseen = PRIOR_COUNT / (strings.sum_by_letter(seen, SUFFIX)[:letters] + PRIOR_COUNT)
        bigrams = np.zeros(strings.size)
        self.spellings = np.zeros(strings.size)
        self.spellings[:letters] = self.firsts * (1 - self.continue_probability)
        for level in strings.levels:
            nodes = level.nodes
            if len(level.heads) == 2:
                bigrams[nodes] = (seen[nodes] / PRIOR_COUNT + shares[level.tails[1]]) * self.unseen[
                    level.heads[0]
                ]
            self.spellings[nodes] = (
                self.spellings[level.heads[-2]] * self.continue_probability * bigrams[level.tails[-2]]
            )
        self._bigrams = bigrams

    def _fit_affixes(self, side: int, usage: _ExpectedCounts) -> None:
        """Estimate the probability of each affix on ``side``, alone and beside each letter of a stem."""
        strings, joints = self.strings, usage.joints[side]
        uses = strings.sum_by_letter(joints, 1 - side)
        # Chance alone gives a common letter many uses, but they are few among the entries that have it.
        reliability = uses / (strings.sum_by_extension(usage.entries, 1 - side) + _TINY)
        self.affixes[side] = weights = _normalised(np.maximum(uses - 1, 0) * reliability**RELIABILITY_POWER)
        # The odds of an affix beside each letter, against its odds anywhere.
        affix, letter = strings.shorter[1 - side], strings.edge[1 - side]
        expected = _normalised(uses)[affix] * np.bincount(letter, joints, strings.letters)[letter]
        self._joints[side] = weights[affix] * (joints + PRIOR_COUNT / 2) / (expected + PRIOR_COUNT / 2)

    def _fit_references(self, branches: Array, by_band: list[Array]) -> None:
        """Estimate the probability of referring to each substring as a stem, or as a part of a compound.

        ``branches`` holds the expected cuts at each branch, and ``by_band`` the probability of a reference to
        one word of each band. Both are by side.
        """
        strings = self.strings
        uses = np.array([strings.sum_by_letter(branches[side], side) * self._is_stem for side in SIDES])
        per_use = self.reference_mix[:, [USED_STEM]] / (uses.sum(axis=1, keepdims=True) + _TINY)
        # A stem's uses count only if they go on with another letter: "walk" of "walks" helps "walked".
        others = np.array([uses[side][strings.shorter[side]] for side in SIDES]) - branches
        self._as_used = np.maximum(others, 0) * per_use
        self.as_stem = uses * per_use
        words = np.array([weights[self.band] for weights in by_band])
        self.as_word = words * self._is_stem * self.reference_mix[:, [WORD_STEM]]
        self.as_part = words * (strings.lengths >= SHORTEST_PART)

    def _entries(self, level: Level, cuts: Array, entries: Array) -> tuple[Level, Array, Array]:
        """Drop the substrings of a level that are unlikely to be entries.

        Returns:
            The level of the rest, their numbers, and the posterior probability of each of their cuts.
        """
        columns = np.flatnonzero(entries[level.nodes] > _MIN_ENTRY_WEIGHT)
        nodes = columns + level.nodes.start
        return level.only(columns), nodes, cuts[:, :, columns] / self.totals[nodes]

    def length(self, usage: _ExpectedCounts) -> float:
        """Return the description length: the bits of the affixes, the words and the shared stems."""
        shared = np.clip(sum(self.strings.sum_by_letter(usage.branches[s], s) for s in SIDES) - 1, 0, 1)
        written = np.where(self.is_word, 1, shared)
        affixes = np.nonzero(self.affixes)[1]
        return float(-written @ np.log2(self.totals) - np.log2(self.spellings[affixes] + _TINY).sum())

    def boundaries(self, entries: Array) -> Array:
        """Return, for each substring, the cuts that are more likely than not, counting those in its stems.

        Each result is a bit mask: bit k is set for a cut after k letters.
        """
        found = np.zeros(self.strings.size, np.int64)
        rows = np.cumsum(entries > _MIN_ENTRY_WEIGHT) * (entries > _MIN_ENTRY_WEIGHT)  # row 0 stays empty
        cut_probabilities = np.zeros((rows.max() + 1, len(self.cuts)), np.float32)
        for whole, all_cuts in zip(self.strings.levels, self.cuts, strict=True):
            level, nodes, cuts = self._entries(whole, all_cuts, entries)
            places = cuts.shape[1]
            cut_probability = cuts.sum(axis=0).T.copy()
            for k, (left, right) in enumerate(zip(level.stems(SUFFIX), level.stems(PREFIX), strict=True)):
                inside = cuts[:COMPOUND, k, :, None] + cuts[COMPOUND, k, :, None]
                cut_probability[:, :k] += inside[SUFFIX] * cut_probabilities[rows[left], :k]
                cut_probability[:, k + 1 :] += (
                    inside[PREFIX] * cut_probabilities[rows[right], : places - k - 1]
                )
            cut_probabilities[rows[nodes], :places] = cut_probability
            found[nodes] = (cut_probability > _MAJORITY) @ (2 << np.arange(places, dtype=np.int64))
        return found

    def savings(self, entries: Array) -> Array:
        """Return each affix's saving, by side: the extra bits of the entries without it, less its spelling."""
        saved = np.zeros((2, self.strings.size)) + np.log2(self.spellings + _TINY)
        for whole, all_cuts in zip(self.strings.levels, self.cuts, strict=True):
            level, nodes, cuts = self._entries(whole, all_cuts, entries)
            spelled = self.ways[self.band[nodes], SPELLED] * self.spellings[nodes] / self.totals[nodes]
            for side in SIDES:
                lost = -np.log2(np.maximum(1 - cuts[side], spelled + _TINY)) * entries[nodes]
                np.add.at(saved[side], level.affixes(side).ravel(), lost.ravel())
        return saved

    def store(self, model: Model, entries: Array) -> None:
        """Write to ``model`` the tables that ``joint.LexiconCutter`` reads.

        ``cuts`` holds the entries' cuts. The rest describe other words: ``firsts``, ``letters``, ``unseen``
        and ``pairs`` are the bigram model; each side has the probabilities of its ``stems``, compound
        ``parts``, ``affixes`` and ``joints``; and ``new`` is the share of references to a new stem.
        """
        strings = self.strings

        def put(name: str, nodes: Array, values: Array) -> None:
            model.put(name, {"strings": pack_strings(strings.texts(nodes)), "values": values})

        known = np.flatnonzero(entries > _MAJORITY)
        put("cuts", known, self.boundaries(entries)[known])
        ways = self.ways[1]  # a word that was not seen is a rare one
        letters, pairs = np.arange(strings.letters), np.flatnonzero(strings.lengths == 2)
        put("firsts", letters, self.firsts * (1 - self.continue_probability) * ways[SPELLED])
        put("letters", letters, self._letter_shares * self.continue_probability)
        put("unseen", letters, self.unseen)
        put("pairs", pairs, self._bigrams[pairs] * self.continue_probability)
        for side, name in zip(SIDES, SIDE_NAMES, strict=True):
            odds = self.band_odds[self.band, 1]
            stems = (self.as_stem[side] + self.as_word[side]) * odds
            put(f"{name}-stems", known, stems[known])
            put(f"{name}-parts", known, (self.as_part[side] * np.sqrt(odds * ways[COMPOUND]))[known])
            affixes, joints = np.flatnonzero(self.affixes[side]), np.flatnonzero(self._joints[side])
            joints = joints[joints >= strings.letters]
            put(f"{name}-affixes", affixes, self.affixes[side, affixes] * ways[side])
            put(f"{name}-joints", joints, self._joints[side, joints] * ways[side])
        model.arrays["new"] = self.reference_mix[:, NEW_STEM].copy()


def _normalised(counts: Array) -> Array:
    """Scale counts to sum to 1 along the last axis."""
    return counts / (counts.sum(axis=-1, keepdims=True) + _TINY)


def learn(counts: Mapping[str, float], model: Model) -> LearningReport:
    """Run EM on word counts, and store the lexicon in ``model``.

    Returns:
        The affixes, largest saving first, and the description length after each step.
    """
    lexicon = MorphLexicon(counts)
    strings = lexicon.strings
    lengths = [float(-np.log2(lexicon.spellings[strings.words] + _TINY).sum())]
    lexicon.weigh()
    usage = lexicon.count()
    for _ in range(STEPS):
        lexicon.fit(usage)
        lexicon.weigh()
        usage = lexicon.count()
        lengths.append(lexicon.length(usage))
    lexicon.store(model, usage.entries)

    savings, affixes = lexicon.savings(usage.entries), []
    for side, name in zip(SIDES, SIDE_NAMES, strict=True):
        uses = strings.sum_by_letter(usage.joints[side], 1 - side)
        nodes = np.flatnonzero(
            (lexicon.affixes[side] > 0) & (savings[side] > 0) & (uses >= _MIN_REPORTED_USES)
        )
        affixes += [
            AffixScore(name, text, float(savings[side, node]), round(uses[node]))
            for node, text in zip(nodes, strings.texts(nodes), strict=True)
        ]
    return LearningReport(sorted(affixes, key=lambda affix: -affix.saving), lengths, "bits")
