"""The default root finder: every reading of the base is weighed by its prefixes and its neighbours.

1. The lexicon lists a base's readings, generated from lemmas and weighed by corpus frequency. Part of the
   weight of a base that they explain badly, and all that of an unlisted one, goes to the ``guesser``.
2. For pointed Hebrew, the Bible's words and patterns join in (``pointed``).
3. Each reading is multiplied by the probability that its kind takes these prefixes.
4. If more than one root is left, each is scored against the words on both sides (``neighbours``).
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ...lang import Cut, get_language
from ...models.store import Model
from ...text.grammar import MAX_WORD, Grammar, Split, text_size
from ...text.script import plain, points
from ...util.cache import TypeCache
from ..kinds import KINDS
from ..neighbours import Entry, Neighbours, option_part, other_tag, packed, shape_part, softmax
from ..papers.daya import DayaRoots
from .guesser import Guesser
from .lexicon import Lexicon, Sense
from .patterns import Patterns
from .pointed import Pointed, vowel_key
from .radicals import Rooted, rooted

KIND = "roots-context"
#: The neighbours are asked if a second root is more probable than this.
DOUBT = 0.1
#: A root less probable than this is not listed.
LISTED = 0.02
#: The weight of a base that was never counted.
UNSEEN = 1e-9

#: A root's probability before the neighbours are heard, and the root, lemma, kind and skip of its weightiest reading.
#: The last field of a word's entry is its likeliest candidate, followed by a tuple of the others.
Candidate = tuple[float, str, str, int, int]
_NO_WORD = 1.0, "", "", 0, 0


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
        self._shapes = {
            cut: tuple(shape_part(cut, kind, self.language.article) for kind in range(len(KINDS)))
            for cut, _ in self._prefixes.values()
        }
        self.neighbours = Neighbours(model.part("neighbours"), model.arrays["weights"])
        # No root is certain, since a word may have a sense that the model does not know.
        self._sure = [float(model.settings["sure"][source]) for source in ("listed", "guessed")]
        self.guesser = Guesser(
            self.language,
            Patterns(model.part("patterns"), self.language),
            model.part("letters"),
            DayaRoots(Model("", model.lang, model.settings["daya"], model.part("daya"))),
            model.arrays["guess_weights"],
        )
        self.entries = TypeCache[Split, Entry[Rooted]](self._analyse, text_size)

    @cached_property
    def _pointed(self) -> Pointed | None:
        if not (words := self._model.part("pointed")):
            return None
        patterns = (
            Patterns(self._model.part(name), self.language) for name in ("vowel_patterns", "old_patterns")
        )
        return Pointed(words, *patterns)

    def __call__(self, texts: Sequence[Sequence[Split]]) -> list[list[Rooted]]:
        return self.neighbours.settle(self.entries(texts), self._choose)

    def _analyse(self, splits: list[Split]) -> list[Entry[Rooted]]:
        bases = [text[base_at:] if text.isalpha() else "" for text, _, base_at in splits]
        rows, code, sure = self.lexicon.rows(bases), self.language.code, self._sure
        found: list[Any] = []
        others = []
        for split, base, only in zip(splits, bases, self.lexicon.only(rows), strict=True):
            text, cut, base_at = split
            if only and (shapes := self._shapes.get(cut)):  # most words: plainly written, with one reading
                root, lemma, kind, skip = only
                result = text, root or None, sure[not lemma], (), base_at + skip, code
                tag = text, root or base, shapes[kind]
                found.append((result, (), tag, (1.0, root, lemma, kind, skip, ())))
            else:
                others.append((len(found), *self.grammar.parts(split)))
                found.append(None)
        if decorated := [(at, base) for at, _, base in others if base and base != bases[at]]:
            for (at, _), row in zip(
                decorated, self.lexicon.rows([base for _, base in decorated]), strict=True
            ):
                rows[at] = row
        for at, prefix, base in others:
            found[at] = self._entry(splits[at], prefix, base, self.lexicon.senses(rows[at]))
        return found

    def _entry(self, split: Split, prefix: str, base: str, senses: list[Sense]) -> Entry[Rooted]:
        text, _, base_at = split
        if len(base) < 2:
            return (
                self._result(text, base_at, [_NO_WORD]),
                (),
                other_tag(plain(text[:MAX_WORD])),
                (*_NO_WORD, ()),
            )
        word, article = prefix + base, self.language.article
        pointed = len(text) > len(word) and self._with_points(split, prefix, base, senses)
        candidates = pointed or self._candidates(prefix, senses or self._unlisted(base))
        cut = (self._prefixes.get(prefix) or self._prefixes[""])[0]
        options: tuple[bytes, ...] = ()
        # The counts of neighbours are from modern text, and points say more than they could.
        if not pointed and len(candidates) > 1 and candidates[1][0] > DOUBT:
            options = tuple(
                packed(word, root or base, option_part(cut, probability, kind, kind, 0.0, article))
                for probability, root, _, kind, _ in candidates
            )
        _, root, _, kind, _ = candidates[0]
        tag = word, root or base, shape_part(cut, kind, article)
        return self._result(text, base_at, candidates), options, tag, (*candidates[0], tuple(candidates[1:]))

    def _with_points(self, split: Split, prefix: str, base: str, senses: list[Sense]) -> list[Candidate]:
        """Step 2. Return nothing for a word with no vowels."""
        text, _, base_at = split
        if not self._pointed or not (marks := points(text)):
            return []
        marks = marks[max(0, base_at - len(prefix)) : base_at + len(base)]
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
        if len(senses) == 1:
            return [(1.0, *senses[0][:4])]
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
        found = sorted([(weight / total, *best[root][:4]) for root, weight in totals.items()], reverse=True)
        return found[:1] + [candidate for candidate in found[1:] if candidate[0] > LISTED]

    def _choose(self, entry: Entry[Rooted], scores: list[float]) -> Rooted:
        """Step 4."""
        (text, *_, first, _), _, _, (*likeliest, others) = entry
        weighed: list[Any] = [(p, *c[1:]) for p, c in zip(softmax(scores), [likeliest, *others], strict=True)]
        return self._result(text, first - likeliest[4], sorted(weighed, reverse=True))

    def _result(self, text: str, base_at: int, candidates: Sequence[Candidate]) -> Rooted:
        _, root, lemma, _, skip = candidates[0]
        # A reading from the lexicon is right more often than a guess with the same odds.
        sure = self._sure[not lemma]
        roots = [(c[1], round(c[0] * sure, 4)) for c in candidates if c[1] and c[0] > 1e-3] if root else []
        return rooted(text, roots, base_at + skip, self.language.code)
