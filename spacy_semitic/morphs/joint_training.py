"""Learning prefixes, suffixes and stems together, by expectation maximisation (EM) over all cuts at once.

The description of the word list is a lexicon. Each entry is written once, in one of four ways: letter by
letter, as another entry and a suffix, as a prefix and another entry, or as a compound of two words::

    P(entry) = P(spelled) * P(letters) + sum over cuts of P(way) * P(stem) * P(affix | stem's last letter)

The entries are the words and the stems that they refer to, so cutting is recursive. A reference to a stem is
cheap if the stem is a word, or if other entries refer to it. An entry's own use of a stem is left out, so
that no cut can pay for itself. No cut is ever final: each step weighs every cut of every substring again.

That formula cannot tell a prefix and a stem from a stem and its endings, and in a language of short stems it
finds one inside nearly every word. ``prefix_evidence`` has what a prefix must show besides.

``substrings.Level`` explains the terms branch and joint. The constants are the same for all languages. They were
chosen on the English, Czech, Hebrew and Arabic development sets, and on model-labelled samples of Turkish and
Indonesian.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..models.store import Model
from ..util.arrays import Array
from . import contexts
from .cuts import COMPOUND, SPELLED, WAYS, Cuts, possible_cuts
from .estimates import PRIOR_COUNT, TINY, normalised, sum_by
from .joint import SHORTEST_PART, SHORTEST_STEM, SIDE_NAMES
from .prefix_evidence import RelativeFrequency, above_chance, productivity
from .results import AffixScore, LearningReport
from .spelling import Spelling
from .substrings import PREFIX, SIDES, SUFFIX, Substrings
from .tables import put_table
from .words import MAX_LETTERS

#: The iterations of EM.
STEPS = 12
#: In this many first passes a prefix cannot rest on a stem that is no word. Otherwise the verb stems of a
#: language with long chains of suffixes become prefixes, and the chains their stems.
FREE_STEM_PASSES = 2
#: After this many passes a true prefix has gathered its uses, and one with no more than chance gives is dropped.
SETTLING_PASSES = 7
#: An affix's weight is its uses times this power of the share of its occurrences that are uses.
RELIABILITY_POWER = 1.5
#: By length, the odds of a stem. Short strings recur by chance, so each letter under four divides them by e.
STEM_ODDS = np.exp(np.minimum(np.arange(MAX_LETTERS + 1) - 4, 0))
#: A word with this share of the text may follow a prefix however short it is, as in ו+לא: there are few such words.
COMMON_SHARE = 2e-4
#: Frequencies count in bands, each e times the last. Band 0 is for strings that are no words.
BANDS = 11
#: Before the first step: the uses credited to each possible stem, and the occurrences of a possible affix
#: that are discounted as chance.
_INITIAL_STEM_USES, _INITIAL_AFFIX_DISCOUNT = 0.3, 2
#: Each letter multiplies an affix's first weight by this, since EM does not recover one that its letters displace.
_INITIAL_LETTER_FACTOR = 1.6
#: A substring that is less likely than this to be an entry is skipped in counting, which saves time.
_MIN_ENTRY_WEIGHT = 1e-3
#: An entry is stored if it is more likely than not.
_MAJORITY = 0.5
#: An affix is reported if its expected uses round to two or more.
_MIN_REPORTED_USES = 1.5

#: What a reference to a stem rests on: other entries use the stem, it is a word, or it is new.
USED_STEM, WORD_STEM, NEW_STEM = 0, 1, 2


class _Posterior(NamedTuple):
    """Cuts of one way, and the probability of each as the description of its entry."""

    cuts: Cuts
    probabilities: Array


@dataclass
class _ExpectedCounts:
    """The result of an E step: how often each part of the lexicon is used, under the present weights."""

    #: For each substring, the probability that it is an entry, and that it is an entry that is spelled out.
    entries: Array
    spelled: Array
    #: For each substring, its count and those of all the words that are derived from it.
    families: Array
    #: By way, the cuts of the likely entries, longest entry first.
    posteriors: list[_Posterior]

    def uses(self, way: int) -> Array:
        """Return the expected number of entries that each cut of a way describes."""
        cuts, probabilities = self.posteriors[way]
        return probabilities * self.entries[cuts.entry]

    def uses_by(self, way: int, part: str) -> Array:
        """Return, for each substring, the expected cuts of a way that have it as this field of ``Cuts``."""
        return sum_by(getattr(self.posteriors[way].cuts, part), self.uses(way), len(self.entries))


class MorphLexicon:
    """The weights of the lexicon during training. One step of EM is ``fit`` and then ``count``.

    Attributes:
        band: Each substring's frequency band.
        ways: Bands by ways: the probability that an entry is written in each way.
        band_odds: Bands by bands: how much a stem's band raises the odds of its derived word's band.
        affixes: Sides by substrings: the probability of each as an affix.
        spelling: The probability of each substring letter by letter.
        totals: The probability of each substring as an entry, summed over all its descriptions.
    """

    def __init__(self, counts: Mapping[str, float]) -> None:
        self._words = list(counts)
        self.strings = strings = Substrings(self._words)
        frequencies = np.fromiter(counts.values(), float)
        #: Each substring's count as a word, in units of the rarest word's.
        self._counts = np.zeros(strings.size)
        self._counts[strings.words] = frequencies / frequencies.min()
        self.band = np.zeros(strings.size, np.intp)
        logs = np.log(self._counts[strings.words])
        self.band[strings.words] = 1 + np.minimum(logs + 1e-9, BANDS - 2).astype(int)
        self.is_word = self.band > 0
        self._band_sizes = np.maximum(np.bincount(self.band, minlength=BANDS), 1)
        self._is_stem = strings.lengths >= SHORTEST_STEM
        #: Sides by substrings.
        self._stem_odds = np.array([STEM_ODDS[strings.lengths]] * 2)
        self._stem_odds[PREFIX, self._counts > self._counts.sum() * COMMON_SHARE] = 1
        self._passes = 0

        # At the start, any start or end of a word may be a stem, and an affix if other words have it too.
        words = self.is_word.astype(float)
        extensions = np.array([strings.sum_by_extension(words, side) for side in SIDES])
        shared = np.maximum(extensions.sum(axis=0) - _INITIAL_AFFIX_DISCOUNT, 0)
        #: By level and way.
        self._cuts = [possible_cuts(strings, level, shared > 0, self.is_word) for level in strings.levels]
        self.spelling = Spelling(strings, words)
        self.ways = np.full((BANDS, WAYS), 1 / WAYS)
        self.band_odds = np.ones((BANDS, BANDS))
        self._relative_frequency: RelativeFrequency | None = None
        self.affixes = np.array([normalised(shared * _INITIAL_LETTER_FACTOR**strings.lengths)] * 2)
        self._joints = np.array([self.affixes[side][strings.shorter[1 - side]] for side in SIDES])
        #: By side: the shares of references to a stem in use, to a word, and to a new stem.
        self.reference_mix = np.full((2, 3), 1 / 3)
        by_band = np.full(BANDS, 1 / len(counts)) * (np.arange(BANDS) > 0)
        self._fit_references(_INITIAL_STEM_USES * (extensions > 0), [by_band] * 2)

    def count(self) -> _ExpectedCounts:
        """Return the expected counts (the E step), by passing each entry's weight to its stems, longest first."""
        weights = self._weigh()
        entries, families = self.is_word.astype(float), self._counts.copy()
        found: list[list[_Posterior]] = [[] for _ in range(SPELLED)]
        for level, by_way, level_weights in reversed(
            list(zip(self.strings.levels, self._cuts, weights, strict=True))
        ):
            entries[level.nodes] = np.minimum(entries[level.nodes], 1)
            for way, all_cuts in enumerate(by_way):
                likely = np.flatnonzero(entries[all_cuts.entry] > _MIN_ENTRY_WEIGHT)
                cuts = all_cuts.only(likely)
                probabilities = level_weights[way][likely] / self.totals[cuts.entry]
                found[way].append(_Posterior(cuts, probabilities))
                if way != COMPOUND:
                    np.add.at(entries, cuts.stem, probabilities * entries[cuts.entry])
                    np.add.at(families, cuts.stem, probabilities * families[cuts.entry])
        posteriors = [
            _Posterior(
                Cuts.joined([part.cuts for part in parts]),
                np.concatenate([np.empty(0), *(part.probabilities for part in parts)]),
            )
            for parts in found
        ]
        self._passes += 1
        spelled = entries * self.ways[self.band, SPELLED] * self.spelling.as_entry / self.totals
        return _ExpectedCounts(entries, spelled, families, posteriors)

    def _weigh(self) -> list[list[Array]]:
        """Compute ``totals``, shortest substring first, and return the weight of each cut, by level and way."""
        strings = self.strings
        self.totals = self.ways[self.band, SPELLED] * self.spelling.as_entry
        #: Sides by branches: the probability of the reference to the branch's stem.
        self._references = np.zeros((2, strings.size))
        weights = []
        for level, by_way in zip(strings.levels, self._cuts, strict=True):
            nodes = level.nodes
            for side in SIDES:
                stem = strings.shorter[side][nodes]
                new = self.reference_mix[side, NEW_STEM] * self.totals[stem] * ~self.is_word[stem]
                self._references[side, nodes] = self._as_used[side, nodes] + self.as_word[side, stem] + new
            weights.append([self._cut_weights(way, cuts) for way, cuts in enumerate(by_way)])
            for cuts, found in zip(by_way, weights[-1], strict=True):
                self.totals[nodes] += sum_by(cuts.entry - nodes.start, found, nodes.stop - nodes.start)
        self.totals += TINY
        return weights

    def _cut_weights(self, way: int, cuts: Cuts) -> Array:
        """Return the probability of each cut's entry together with that description of it."""
        band = self.band[cuts.entry]
        odds = self.band_odds[self.band[cuts.stem], band]
        if way == COMPOUND:
            parts = self.as_part[SUFFIX][cuts.stem] * self.as_part[PREFIX][cuts.affix]
            return self.ways[band, way] * parts * np.sqrt(odds * self.band_odds[self.band[cuts.affix], band])
        odds *= self._stem_odds[way][cuts.stem]
        if way == PREFIX and self._relative_frequency:
            odds *= self._relative_frequency.odds(cuts)
        return (
            self.ways[band, way] * self._references[way][cuts.branch] * self._joints[way][cuts.joint] * odds
        )

    def fit(self, usage: _ExpectedCounts) -> None:
        """Estimate all weights from the expected counts (the M step)."""
        self.spelling = Spelling(self.strings, usage.spelled)
        self._fit_bands(usage)
        self._relative_frequency = RelativeFrequency(
            self.strings, self.is_word, usage.families, *usage.posteriors[PREFIX]
        )
        branches, by_band = np.array([usage.uses_by(side, "branch") for side in SIDES]), []
        for side in SIDES:
            self._fit_affixes(side, usage)
            stems, uses = self.strings.shorter[side], branches[side]
            scale = uses / (self._references[side] + TINY)
            used = scale @ self._as_used[side]
            words = np.bincount(self.band[stems], scale * self.as_word[side, stems], BANDS)
            new = uses.sum() - used - words.sum()
            self.reference_mix[side] = normalised(np.array([used, words.sum(), new]) + 1)
            by_band.append(normalised(words) / self._band_sizes)
            for by_way in self._cuts:  # an affix that has lost all its weight cannot regain it
                by_way[side] = by_way[side].only(self.affixes[side][by_way[side].affix] > 0)
        self._fit_references(branches, by_band)

    def _fit_bands(self, usage: _ExpectedCounts) -> None:
        """Estimate how the words of each band are written, and how a derived word's band follows its stem's."""
        ways, pairs = np.zeros((BANDS, WAYS)), np.zeros(BANDS * BANDS)
        ways[:, SPELLED] = sum_by(self.band, usage.spelled, BANDS)
        for way, (cuts, _) in enumerate(usage.posteriors):
            band, uses = self.band[cuts.entry], usage.uses(way)
            ways[:, way] = sum_by(band, uses, BANDS)
            if way != COMPOUND:
                pairs += sum_by(self.band[cuts.stem] * BANDS + band, uses, BANDS * BANDS)
        self.ways = normalised(ways + 1)
        derived_words = pairs.reshape(BANDS, BANDS)[:, 1:]
        overall = normalised(derived_words.sum(axis=0) + 1)
        self.band_odds[:, 1:] = normalised(derived_words + PRIOR_COUNT * overall) / overall

    def _fit_affixes(self, side: int, usage: _ExpectedCounts) -> None:
        """Estimate the probability of each affix on ``side``, alone and beside each letter of a stem."""
        strings, joints, uses = self.strings, usage.uses_by(side, "joint"), usage.uses_by(side, "affix")
        # Chance alone gives a common letter many uses, but they are few among the entries that have it.
        reliability = uses / (strings.sum_by_extension(usage.entries, 1 - side) + TINY)
        weights = normalised(np.maximum(uses - 1, 0) * reliability**RELIABILITY_POWER)
        if (
            side == PREFIX
        ):  # not normalised again, since a language may have no prefix that deserves the weight
            weights *= productivity(strings, self.is_word, usage.posteriors[side].cuts, usage.uses(side))
            if self._passes >= SETTLING_PASSES:
                weights *= above_chance(reliability)
        self.affixes[side] = weights
        # The odds of an affix beside each letter, against its odds anywhere.
        affix, letter = strings.shorter[1 - side], strings.edge[1 - side]
        expected = normalised(uses)[affix] * np.bincount(letter, joints, strings.letters)[letter]
        self._joints[side] = weights[affix] * (joints + PRIOR_COUNT / 2) / (expected + PRIOR_COUNT / 2)

    def _fit_references(self, branches: Array, by_band: list[Array]) -> None:
        """Estimate the probability of referring to each substring as a stem, or as a part of a compound.

        ``branches`` holds the expected cuts at each branch, and ``by_band`` the probability of a reference to
        one word of each band. Both are by side.
        """
        strings = self.strings
        uses = np.array([strings.sum_by_letter(branches[side], side) * self._is_stem for side in SIDES])
        per_use = self.reference_mix[:, [USED_STEM]] / (uses.sum(axis=1, keepdims=True) + TINY)
        # A stem that takes prefixes is likely to take suffixes too. The first uses are guesses, and do not say so.
        if self._passes:
            uses = uses + uses[::-1]
        # A stem's uses count only if they go on with another letter: "walk" of "walks" helps "walked".
        others = np.array([uses[side][strings.shorter[side]] for side in SIDES]) - branches
        self._as_used = np.maximum(others, 0) * per_use
        if self._passes < FREE_STEM_PASSES:
            self._as_used[PREFIX] = 0
        self.as_stem = uses * per_use
        words = np.array([weights[self.band] for weights in by_band])
        self.as_word = words * self._is_stem * self.reference_mix[:, [WORD_STEM]]
        self.as_part = words * (strings.lengths >= SHORTEST_PART)

    def length(self, usage: _ExpectedCounts) -> float:
        """Return the description length: the bits of the affixes, the words and the shared stems."""
        shared = np.clip(sum(usage.uses_by(side, "stem") for side in SIDES) - 1, 0, 1)
        written = np.where(self.is_word, 1, shared)
        affixes = np.nonzero(self.affixes)[1]
        return float(-written @ np.log2(self.totals) - np.log2(self.spelling.as_affix[affixes] + TINY).sum())

    def savings(self, side: int, usage: _ExpectedCounts) -> Array:
        """Return each affix's saving: the extra bits of the entries without it, less its spelling."""
        cuts, probabilities = usage.posteriors[side]
        entries = usage.entries[cuts.entry]
        lost = -np.log2(np.maximum(1 - probabilities, usage.spelled[cuts.entry] / entries + TINY)) * entries
        return sum_by(cuts.affix, lost, self.strings.size) + np.log2(self.spelling.as_affix + TINY)

    def _cut_probabilities(self, usage: _ExpectedCounts, nodes: Array) -> Array:
        """Return, for some entries, the probability of a cut after each letter, counting the cuts in their stems."""
        lengths, is_likely = self.strings.lengths, usage.entries > _MIN_ENTRY_WEIGHT
        rows = np.cumsum(is_likely) * is_likely  # row 0 stays empty
        found = np.zeros((rows.max() + 1, lengths.max() - 1), np.float32)
        for level in self.strings.levels:
            places = len(level.heads) - 1
            for way, (all_cuts, all_probabilities) in enumerate(usage.posteriors):
                here = np.flatnonzero(
                    (level.nodes.start <= all_cuts.entry) & (all_cuts.entry < level.nodes.stop)
                )
                cuts, probabilities = all_cuts.only(here), all_probabilities[here]
                left, right = (cuts.affix, cuts.stem) if way == PREFIX else (cuts.stem, cuts.affix)
                for place in range(places):
                    at = np.flatnonzero(lengths[left] == place + 1)
                    entry, weight = rows[cuts.entry[at]], probabilities[at, None]
                    found[entry, place] += weight[:, 0]
                    if way != PREFIX:
                        found[entry, :place] += weight * found[rows[left[at]], :place]
                    if way != SUFFIX:
                        found[entry, place + 1 : places] += (
                            weight * found[rows[right[at]], : places - place - 1]
                        )
        return found[rows[nodes]]

    def store(self, model: Model, usage: _ExpectedCounts) -> None:
        """Write to ``model`` the tables that ``joint.LexiconCutter`` reads.

        ``cuts`` holds the entries' cuts: bit k is set for a cut after k letters. The rest describe other words:
        the spelling and the contexts; for each side, the probabilities of its ``stems``, compound ``parts``,
        ``affixes`` and ``joints``; ``new``, the share of references to a new stem; and ``stem-odds``.
        """
        strings = self.strings
        known = np.flatnonzero(usage.entries > _MAJORITY)
        texts, probabilities = strings.texts(known), self._cut_probabilities(usage, known)
        words = np.searchsorted(known, strings.words)
        probabilities[words] = contexts.pool(self._words, probabilities[words], model)
        bits = 2 << np.arange(probabilities.shape[1], dtype=np.int64)
        put_table(model, "cuts", texts, (probabilities > contexts.CUT_THRESHOLD) @ bits)

        ways = self.ways[1]  # a word that was not seen is a rare one
        self.spelling.store(model, ways[SPELLED])
        odds = self.band_odds[self.band, 1]
        for side, name in zip(SIDES, SIDE_NAMES, strict=True):
            put_table(
                model,
                f"{name}-stems",
                texts,
                ((self.as_stem[side] + self.as_word[side]) * odds * self._stem_odds[side])[known],
            )
            put_table(
                model, f"{name}-parts", texts, (self.as_part[side] * np.sqrt(odds * ways[COMPOUND]))[known]
            )
            affixes, joints = np.flatnonzero(self.affixes[side]), np.flatnonzero(self._joints[side])
            joints = joints[joints >= strings.letters]
            put_table(
                model, f"{name}-affixes", strings.texts(affixes), self.affixes[side, affixes] * ways[side]
            )
            put_table(model, f"{name}-joints", strings.texts(joints), self._joints[side, joints] * ways[side])
        model.arrays["new"] = self.reference_mix[:, NEW_STEM].copy()
        model.arrays["stem-odds"] = STEM_ODDS


def learn(counts: Mapping[str, float], model: Model) -> LearningReport:
    """Run EM on word counts, and store the lexicon in ``model``.

    Returns:
        The affixes, largest saving first, and the description length after each step.
    """
    lexicon = MorphLexicon(counts)
    strings = lexicon.strings
    lengths = [float(-np.log2(lexicon.spelling.as_entry[strings.words] + TINY).sum())]
    usage = lexicon.count()
    for _ in range(STEPS):
        lexicon.fit(usage)
        usage = lexicon.count()
        lengths.append(lexicon.length(usage))
    lexicon.store(model, usage)

    affixes = []
    for side, name in zip(SIDES, SIDE_NAMES, strict=True):
        savings, uses = lexicon.savings(side, usage), usage.uses_by(side, "affix")
        nodes = np.flatnonzero((savings > 0) & (uses >= _MIN_REPORTED_USES))
        affixes += [
            AffixScore(name, text, float(savings[node]), round(uses[node]))
            for node, text in zip(nodes, strings.texts(nodes), strict=True)
        ]
    return LearningReport(sorted(affixes, key=lambda affix: -affix.saving), lengths, "bits")
