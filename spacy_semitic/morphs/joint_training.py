"""Learning prefixes, suffixes and stems together, by expectation maximisation over all cuts at once.

The description is a lexicon. Each entry is written once, in one of four ways: letter by letter, as an entry
and a suffix, as a prefix and an entry, or as two words. The entries are the words and the stems that they
refer to, so cutting is recursive. A reference is cheap if the stem is a word, or if other entries refer to it;
an entry's own use of a stem is left out, so that no cut can pay for itself. No cut is ever final: each step
weighs every cut of every substring again.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..models.store import Model, pack_strings
from ..util.arrays import Array
from .joint import SHORTEST_PART, SHORTEST_STEM, SIDE_NAMES
from .results import Found
from .substrings import PREFIX, SIDES, SUFFIX, Level, Substrings

STEPS = 16
#: An affix's weight is its uses times this power of the share of its occurrences that are uses.
RELIABILITY = 1.5
#: Frequencies count in bands, each e times the last. Band 0 is for strings that are no words.
BANDS = 11
#: The weight of a general estimate, in observations, when it smooths a particular one.
PRIOR = 10
_RARE, _TINY = 1e-3, 1e-300

#: The ways to write an entry, after SUFFIX and PREFIX.
COMPOUND, SPELLED = 2, 3


@dataclass
class _Usage:
    """Expected counts, under the present weights."""

    #: How far each substring is an entry, and how far one that is spelled out.
    entries: Array
    spelled: Array
    #: By side: the cuts that each substring is the branch of, and the joint of.
    branches: Array
    joints: Array
    #: The ways of writing, by band; and the references from each band of stem to each band of entry.
    ways: Array
    bands: Array


class _Lexicon:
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
        self.ways = np.full((BANDS, 4), 0.25)
        self.band_odds = np.ones((BANDS, BANDS))
        # A bit for each letter favours whole affixes: once their letters take over, they do not come back.
        shared = np.maximum(sum(strings.sum_by_extension(words, side) for side in SIDES) - 2, 0)
        self.affixes = np.array([_shares(shared * 2.0**strings.lengths)] * 2)
        self._joints = np.array([self.affixes[side][strings.shorter[1 - side]] for side in SIDES])
        #: By side: the shares of references to a stem in use, to a word, and to a new stem.
        self.mix = np.full((2, 3), 1 / 3)
        by_band = np.full(BANDS, 1 / len(counts)) * (np.arange(BANDS) > 0)
        self._fit_references(
            np.array([0.3 * (strings.sum_by_extension(words, side) > 0) for side in SIDES]), [by_band] * 2
        )

    def weigh(self) -> None:
        """Find the probability of every substring as an entry, shortest first, and of each of its cuts."""
        strings = self.strings
        self.totals = self.ways[self.band, SPELLED] * self.spellings
        self._references = np.zeros((2, strings.size))
        self.cuts: list[Array] = []
        for level in strings.levels:
            nodes, band = level.nodes, self.band[level.nodes]
            cuts = np.empty((3, len(level.heads) - 1, len(band)))
            for side in SIDES:
                stem = strings.shorter[side][nodes]
                new = self.mix[side, 2] * self.totals[stem] * (self._is_stem[stem] & ~self.is_word[stem])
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

    def count(self) -> _Usage:
        """Hand each entry's weight down to its stems, longest first."""
        size = self.strings.size
        entries, branches, joints = self.is_word.astype(float), np.zeros((2, size)), np.zeros((2, size))
        ways, bands = np.zeros((BANDS, 4)), np.zeros(BANDS * BANDS)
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
        return _Usage(entries, spelled, branches, joints, ways, bands.reshape(BANDS, BANDS))

    def fit(self, usage: _Usage) -> None:
        """Estimate all weights from the counts."""
        self._fit_spelling(usage.spelled)
        self.ways = _shares(usage.ways + 1)
        # A derived word's frequency follows its stem's: the odds of each band, given the stem's band.
        overall = _shares(usage.bands[:, 1:].sum(axis=0) + 1)
        self.band_odds[:, 1:] = _shares(usage.bands[:, 1:] + PRIOR * overall) / overall
        by_band = []
        for side in SIDES:
            self._fit_affixes(side, usage)
            stems, uses = self.strings.shorter[side], usage.branches[side]
            scale = uses / (self._references[side] + _TINY)
            used = scale @ self._as_used[side]
            words = np.bincount(self.band[stems], scale * self.as_word[side, stems], BANDS)
            self.mix[side] = _shares(np.array([used, words.sum(), uses.sum() - used - words.sum()]) + 1)
            by_band.append(_shares(words) / self._band_sizes)
        self._fit_references(usage.branches, by_band)

    def _fit_spelling(self, entries: Array) -> None:
        """A letter's probability depends on the letter before it."""
        strings, letters = self.strings, self.strings.letters
        starts = strings.sum_by_extension(entries, SUFFIX)
        seen = strings.sum_by_extension(starts, PREFIX)
        self._letter_shares = shares = _shares(seen[:letters] + 0.1)
        self.go_on = 1 - (entries.sum() + 1) / (seen[:letters].sum() + 2)
        self.firsts = _shares(starts[:letters] + PRIOR * shares)
        #: By letter, what is left for the letters that were never seen after it.
        self.unseen = PRIOR / (strings.sum_by_letter(seen, SUFFIX)[:letters] + PRIOR)
        steps = np.zeros(strings.size)
        self.spellings = np.zeros(strings.size)
        self.spellings[:letters] = self.firsts * (1 - self.go_on)
        for level in strings.levels:
            nodes = level.nodes
            if len(level.heads) == 2:
                steps[nodes] = (seen[nodes] / PRIOR + shares[level.tails[1]]) * self.unseen[level.heads[0]]
            self.spellings[nodes] = self.spellings[level.heads[-2]] * self.go_on * steps[level.tails[-2]]
        self._steps = steps

    def _fit_affixes(self, side: int, usage: _Usage) -> None:
        strings, joints = self.strings, usage.joints[side]
        uses = strings.sum_by_letter(joints, 1 - side)
        # Chance alone gives a common letter many uses, but they are few among the entries that have it.
        reliability = uses / (strings.sum_by_extension(usage.entries, 1 - side) + _TINY)
        self.affixes[side] = weights = _shares(np.maximum(uses - 1, 0) * reliability**RELIABILITY)
        # The odds of an affix beside each letter, against its odds anywhere.
        affix, letter = strings.shorter[1 - side], strings.edge[1 - side]
        expected = _shares(uses)[affix] * np.bincount(letter, joints, strings.letters)[letter]
        self._joints[side] = weights[affix] * (joints + PRIOR / 2) / (expected + PRIOR / 2)

    def _fit_references(self, branches: Array, by_band: list[Array]) -> None:
        strings = self.strings
        uses = np.array([strings.sum_by_letter(branches[side], side) * self._is_stem for side in SIDES])
        per_use = self.mix[:, :1] / (uses.sum(axis=1, keepdims=True) + _TINY)
        # A stem's uses count only if they go on with another letter: "walk" of "walks" helps "walked".
        others = np.array([uses[side][strings.shorter[side]] for side in SIDES]) - branches
        self._as_used = np.maximum(others, 0) * per_use
        self.as_stem = uses * per_use
        words = np.array([weights[self.band] for weights in by_band])
        self.as_word = words * self._is_stem * self.mix[:, 1:2]
        self.as_part = words * (strings.lengths >= SHORTEST_PART)

    def _entries(self, level: Level, cuts: Array, entries: Array) -> tuple[Level, Array, Array]:
        """Keep a level's entries. Return it, their numbers, and the share of each cut in their analyses."""
        columns = np.flatnonzero(entries[level.nodes] > _RARE)
        nodes = columns + level.nodes.start
        return level.only(columns), nodes, cuts[:, :, columns] / self.totals[nodes]

    def length(self, usage: _Usage) -> float:
        """The bits that write the affixes, the words, and the stems that several entries share."""
        shared = np.clip(sum(self.strings.sum_by_letter(usage.branches[s], s) for s in SIDES) - 1, 0, 1)
        written = np.where(self.is_word, 1, shared)
        affixes = np.nonzero(self.affixes)[1]
        return float(-written @ np.log2(self.totals) - np.log2(self.spellings[affixes] + _TINY).sum())

    def boundaries(self, entries: Array) -> Array:
        """Return the cuts that most analyses of each entry have. Bit k is for a cut after k letters."""
        found = np.zeros(self.strings.size, np.int64)
        rows = np.cumsum(entries > _RARE) * (entries > _RARE)  # row 0 stays empty
        chances = np.zeros((rows.max() + 1, len(self.cuts)), np.float32)
        for whole, all_cuts in zip(self.strings.levels, self.cuts, strict=True):
            level, nodes, cuts = self._entries(whole, all_cuts, entries)
            places = cuts.shape[1]
            chance = cuts.sum(axis=0).T.copy()
            for k, (left, right) in enumerate(zip(level.stems(SUFFIX), level.stems(PREFIX), strict=True)):
                inside = cuts[:COMPOUND, k, :, None] + cuts[COMPOUND, k, :, None]
                chance[:, :k] += inside[SUFFIX] * chances[rows[left], :k]
                chance[:, k + 1 :] += inside[PREFIX] * chances[rows[right], : places - k - 1]
            chances[rows[nodes], :places] = chance
            found[nodes] = (chance > 0.5) @ (2 << np.arange(places, dtype=np.int64))
        return found

    def savings(self, entries: Array) -> Array:
        """By side, the bits that the entries would cost more without each affix, less its own spelling."""
        saved = np.zeros((2, self.strings.size)) + np.log2(self.spellings + _TINY)
        for whole, all_cuts in zip(self.strings.levels, self.cuts, strict=True):
            level, nodes, cuts = self._entries(whole, all_cuts, entries)
            spelled = self.ways[self.band[nodes], SPELLED] * self.spellings[nodes] / self.totals[nodes]
            for side in SIDES:
                lost = -np.log2(np.maximum(1 - cuts[side], spelled + _TINY)) * entries[nodes]
                np.add.at(saved[side], level.affixes(side).ravel(), lost.ravel())
        return saved

    def store(self, model: Model, entries: Array) -> None:
        """Keep the entries' cuts, and the weights that ``joint.Cutter`` needs for other words."""
        strings = self.strings

        def put(name: str, nodes: Array, values: Array) -> None:
            model.put(name, {"strings": pack_strings(strings.texts(nodes)), "values": values})

        known = np.flatnonzero(entries > 0.5)
        put("cuts", known, self.boundaries(entries)[known])
        ways = self.ways[1]  # a word that was not seen is a rare one
        letters, pairs = np.arange(strings.letters), np.flatnonzero(strings.lengths == 2)
        put("firsts", letters, self.firsts * (1 - self.go_on) * ways[SPELLED])
        put("letters", letters, self._letter_shares * self.go_on)
        put("unseen", letters, self.unseen)
        put("pairs", pairs, self._steps[pairs] * self.go_on)
        for side, name in zip(SIDES, SIDE_NAMES, strict=True):
            odds = self.band_odds[self.band, 1]
            stems = (self.as_stem[side] + self.as_word[side]) * odds
            put(f"{name}-stems", known, stems[known])
            put(f"{name}-parts", known, (self.as_part[side] * np.sqrt(odds * ways[COMPOUND]))[known])
            affixes, joints = np.flatnonzero(self.affixes[side]), np.flatnonzero(self._joints[side])
            joints = joints[joints >= strings.letters]
            put(f"{name}-affixes", affixes, self.affixes[side, affixes] * ways[side])
            put(f"{name}-joints", joints, self._joints[side, joints] * ways[side])
        model.arrays["new"] = self.mix[:, 2].copy()


def _shares(counts: Array) -> Array:
    return counts / (counts.sum(axis=-1, keepdims=True) + _TINY)


def learn(counts: Mapping[str, float], model: Model) -> Found:
    lexicon = _Lexicon(counts)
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
        nodes = np.flatnonzero((lexicon.affixes[side] > 0) & (savings[side] > 0) & (uses >= 1.5))
        affixes += [
            (name, text, float(savings[side, node]), round(uses[node]))
            for node, text in zip(nodes, strings.texts(nodes), strict=True)
        ]
    return Found(sorted(affixes, key=lambda affix: -affix[2]), lengths, "bits")
