"""The default root finder: every reading of the base is weighed by its prefixes and its neighbours.

1. The lexicon lists a base's readings, generated from lemmas and weighed by corpus frequency. Part of the
   weight of a base that they explain badly, and all that of an unlisted one, goes to the ``guesser``.
2. For pointed Hebrew, the Bible's words and patterns join in (``pointed``).
3. Each reading is multiplied by the probability that its kind takes these prefixes.
4. If more than one root is left, each is scored against the words on both sides (``neighbours``).
"""

from collections.abc import Sequence
from functools import cached_property
from math import log
from operator import mul
from typing import NamedTuple

from ..cache import TypeCache
from ..kinds import KINDS
from ..languages import Cut, get_language
from ..neighbours import BOUNDARY, SCORES, Neighbours, Tag, other_tag, softmax, word_tag
from ..prefixes.grammar import MAX_WORD, Grammar, Split, make, text_size
from ..script import plain, points
from ..store import Model
from .daya import DayaRoots
from .guesser import Guesser
from .lexicon import Lexicon, Sense
from .patterns import Patterns
from .pointed import Pointed, vowel_key
from .radicals import Rooted

KIND = "roots-context"
#: The neighbours are asked if a second root is more probable than this.
DOUBT = 0.1
#: A root less probable than this is not listed.
LISTED = 0.02
#: The weight of a base that was never counted.
UNSEEN = 1e-9
_NO_WORD = ((1.0, Sense("", "", 0, 0, 1.0)),)


#: A root's probability before the neighbours are heard, and its weightiest reading.
Candidate = tuple[float, Sense]


class Analysis(NamedTuple):
    """A token before its neighbours are heard."""

    rooted: Rooted
    doubtful: bool
    #: Likeliest first.
    candidates: Sequence[Candidate]
    split: Split
    prefix: str
    base: str


class ContextRoots:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.language, self.grammar = (
            get_language(model.lang),
            Grammar(model.lang, model.settings["prefixes"]),
        )
        self.lexicon = Lexicon(model.part("lexicon"), self.language.codec)
        columns = model.arrays["prefix_by_kind"].reshape(len(KINDS), -1).T.tolist()
        self._prefixes: dict[str, tuple[Cut, list[float]]] = {
            "".join(cut): (cut, column)
            for cut, column in zip([(), *self.grammar.sequences], columns, strict=True)
        }
        self.neighbours = Neighbours.from_arrays(model.part("neighbours"))
        self.weights = self.neighbours.keep(model.arrays["weights"].reshape(1 + SCORES).tolist())
        # No root is certain, since a word may have a sense that the model does not know.
        self._sure = [float(model.settings["sure"][source]) for source in ("listed", "guessed")]
        self.guesser = Guesser(
            self.language,
            Patterns(model.part("patterns"), self.language),
            model.part("letters"),
            DayaRoots(Model("", model.lang, model.settings["daya"], model.part("daya"))),
            model.arrays["guess_weights"],
        )
        self.analyses = TypeCache[Split, Analysis](self._analyse, text_size)

    @cached_property
    def _pointed(self) -> Pointed | None:
        if not (words := self._model.part("pointed")):
            return None
        patterns = (
            Patterns(self._model.part(name), self.language) for name in ("vowel_patterns", "old_patterns")
        )
        return Pointed(words, *patterns)

    def __call__(self, texts: Sequence[Sequence[Split]]) -> list[list[Rooted]]:
        return [
            [self._choose(tokens, at) if token[1] else token[0] for at, token in enumerate(tokens)]
            for tokens in self.analyses(texts)
        ]

    def _analyse(self, splits: list[Split]) -> list[Analysis]:
        parts = list(map(self.grammar.parts, splits))
        found = []
        for split, (prefix, base), senses in zip(
            splits, parts, self.lexicon([p[1] for p in parts]), strict=True
        ):
            candidates: Sequence[Candidate] = _NO_WORD
            doubtful = False
            # The counts of neighbours are from modern text, and points say more than they could.
            if len(split[0]) > len(prefix) + len(base) > 1 and (
                pointed := self._with_points(split, prefix, base, senses)
            ):
                candidates = pointed
            elif len(senses) == 1:
                candidates = ((1.0, senses[0]),)
            elif len(base) > 1:
                candidates = self._candidates(prefix, senses or self._unlisted(base))
                doubtful = len(candidates) > 1 and candidates[1][0] > DOUBT
            found.append(
                make(Analysis, (self._result(split, candidates), doubtful, candidates, split, prefix, base))
            )
        return found

    def _with_points(self, split: Split, prefix: str, base: str, senses: list[Sense]) -> list[Candidate]:
        """Step 2. Return nothing for a word with no vowels."""
        marks = points(split.text)
        if not marks or len(base) < 2 or not self._pointed:
            return []
        marks = marks[max(0, split.base_at - len(prefix)) : split.base_at + len(base)]
        vowels = vowel_key(marks[-len(base) :], self.language)
        if not vowels.strip():
            return []
        if same := self._pointed.of_word(prefix + base, vowel_key(marks, self.language)):
            # The lemma is spelt as for the unpointed word, so that the two meet in a search.
            lemmas = {sense.root: sense.lemma for sense in reversed(senses) if sense.root and sense.lemma}
            same = [s._replace(skip=s.skip - len(prefix), lemma=lemmas.get(s.root, s.lemma)) for s in same]
            return self._candidates("", same)
        return self._candidates(prefix, self._pointed.of_base(base, vowels, senses or self._unlisted(base)))

    def _unlisted(self, base: str) -> list[Sense]:
        if not base.isalpha():
            # A closing quote may have stuck to the word. Otherwise this is an acronym, or has a foreign sound.
            listed = self.lexicon([base[:-1]])[0] if base[-1] == "'" and len(base) > 4 else []
            return listed or [Sense("", "", KINDS.index("name"), 0, UNSEEN)]
        return [Sense(root, "", kind, skip, UNSEEN * share) for root, kind, skip, share in self.guesser(base)]

    def _candidates(self, prefix: str, senses: list[Sense]) -> list[Candidate]:
        """Step 3."""
        by_kind = (self._prefixes.get(prefix) or self._prefixes[""])[1]
        totals: dict[str, float] = {}
        best: dict[str, Sense] = {}
        for weight, sense in sorted(
            [(sense[4] * by_kind[sense[2]], sense) for sense in senses], reverse=True
        ):
            totals[sense[0]] = totals.get(sense[0], 0.0) + weight
            first = best.setdefault(sense[0], sense)
            if sense[0] and sense[1] and not first[1]:  # the guess agrees with a listed word
                best[sense[0]] = first._replace(lemma=sense[1])
        total = sum(totals.values())
        found = sorted([(weight / total, best[root]) for root, weight in totals.items()], reverse=True)
        return found[:1] + [candidate for candidate in found[1:] if candidate[0] > LISTED]

    def tag(self, token: Analysis, candidate: int = 0) -> Tag:
        """Return what the neighbours see of a token, in its likeliest reading unless another is named."""
        _, _, candidates, split, prefix, base = token
        if len(base) < 2:
            return other_tag(plain(split.text[:MAX_WORD]))
        sense, cut = candidates[candidate][1], (self._prefixes.get(prefix) or self._prefixes[""])[0]
        return word_tag(prefix + base, sense.root or base, cut, sense.kind, self.language.article)

    def evidence(self, tokens: Sequence[Analysis], at: int) -> list[list[float]]:
        """Step 4: the prior and the neighbours' scores for each candidate of one token."""
        token, odds = tokens[at], self.neighbours.odds
        left = self.tag(tokens[at - 1]) if at else BOUNDARY
        right = self.tag(tokens[at + 1]) if at + 1 < len(tokens) else BOUNDARY
        return [
            [log(probability), *map(log, odds(left, self.tag(token, number), right))]
            for number, (probability, _) in enumerate(token.candidates)
        ]

    def _choose(self, tokens: Sequence[Analysis], at: int) -> Rooted:
        token = tokens[at]
        shares = softmax([sum(map(mul, self.weights, row)) for row in self.evidence(tokens, at)])
        senses = [sense for _, sense in token.candidates]
        return self._result(token.split, sorted(zip(shares, senses, strict=True), reverse=True))

    def _result(self, split: Split, candidates: Sequence[Candidate]) -> Rooted:
        probability, (root, lemma, _, skip, _) = candidates[0]
        # A reading from the lexicon is right more often than a guess with the same odds.
        sure = self._sure[not lemma]
        if not root:
            roots: tuple[tuple[str, float], ...] = ()
        elif len(candidates) == 1:
            roots = ((root, probability * sure),)
        else:
            roots = tuple(
                [(sense[0], round(p * sure, 4)) for p, sense in candidates if sense[0] and p > 1e-3]
            )
        return make(Rooted, (split[0], root or None, roots, split[2] + skip, self.language.code))
