"""Unsupervised prefix segmentation.

Dinur, Davidov and Rappoport (2009), "Unsupervised Concept Discovery in Hebrew Using Simple Unsupervised PlainWord
Prefix Segmentation for Hebrew and Arabic", section 4.

1. Each word type wx of a raw corpus is cut at its lowest rank, if that is under a threshold T::

       Rank(wx) = f(wx) / (f(wx) + f(x)) + factor(x)
       factor(x) = (al - G - l(x)) / (al - H), kept within [0, 1]

   where f is frequency, l is length and al is the mean length of the word types.
2. A trigram model of morphemes is learned from the corpus so cut.
3. A sentence gets its most probable cuts under that model.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import numpy as np

from ...errors import SemiticError
from ...lang import LANGUAGES, Cut
from ...models.store import Model, pack_strings, unpack_strings
from ...text.counting import spool_and_count
from ...text.grammar import MAX_WORD, Grammar, PlainWord, Split, split
from ...text.script import plain
from ...text.sentences import is_end_mark
from ...util.cache import TypeCache
from ...util.counting import KeyCounts, Several, map_reduce, spooled
from ...util.parallel import IN_PROCESS, Workers
from . import katz

KIND = "prefixes-dinur"
G, H = 2.5, 3.5
#: For a language with no table of its own.
THRESHOLD = 0.79

_Option = tuple[Split, tuple[int, ...]]
#: A path through a sentence, as its last analysis and the path before that.
_Path = tuple[Split, "_Path"] | None
_DIGITS = re.compile(r"\d+")


def factor(length: int, mean_length: float) -> float:
    if length >= mean_length - G:
        return 0.0
    return min(1.0, (mean_length - G - length) / (mean_length - H)) if mean_length > H else 1.0


def ranked_cut(
    word: str, grammar: Grammar, counts: Mapping[str, int], mean_length: float, threshold: float
) -> Cut:
    """Step 1: return the cut of lowest rank, or no cut."""
    best, lowest = (), threshold
    for cut in grammar.cuts(word)[1:]:
        base = word[len("".join(cut)) :]
        rank = counts[word] / (counts[word] + counts.get(base, 0)) + factor(len(base), mean_length)
        if rank < lowest:
            best, lowest = cut, rank  # type: ignore[assignment]
    return best


def _morphemes(text: str, word: PlainWord, cut: Cut) -> tuple[str, ...]:
    if word.core:
        return (*cut, word.core if word.certain else word.core[len("".join(cut)) :])
    # All numbers are one morpheme, so that the model can learn what stands before them.
    return (*cut, _DIGITS.sub("0", plain(text[:MAX_WORD])[word.start :]))


def train(
    sentences: Iterable[Sequence[str]],
    lang: str,
    sequences: Iterable[Cut] | None = None,
    threshold: float | None = None,
    min_count: int = 1,
    frequencies: Mapping[str, int] | None = None,
    workers: Workers = IN_PROCESS,
) -> Model:
    """Steps 1 and 2, from sentences of tokens, or strings of raw text.

    ``min_count`` prunes rare bigrams from a large corpus. ``frequencies`` are the word counts of more raw text,
    of which only the counts are at hand. They add to f and to the unigrams.
    """
    grammar = Grammar(lang, sequences or (LANGUAGES[lang].standard_prefixes if lang in LANGUAGES else None))
    if threshold is None:
        threshold = LANGUAGES[lang].dinur_threshold if lang in LANGUAGES else THRESHOLD
    with spooled() as corpus:
        tokens = spool_and_count(sentences, corpus, workers)
        tokens.update(frequencies or {})
        words = {token: grammar.word(token) for token in tokens}
        counts: Counter[str] = Counter()
        for token, word in words.items():
            counts[word.core] += tokens[token]
        del counts[""]
        if not counts:
            raise SemiticError(f"the training text has no words of language {lang!r}")
        mean_length = sum(map(len, counts)) / len(counts)
        cut_up = {
            token: _morphemes(
                token, w, w.certain or ranked_cut(w.core, grammar, counts, mean_length, threshold)
            )
            for token, w in words.items()
        }
        vocabulary = sorted({morpheme for morphemes in cut_up.values() for morpheme in morphemes})
        if len(vocabulary) > katz.MAX_WORDS:
            raise SemiticError(f"the training text is past the limit of {katz.MAX_WORDS:,} different words")
        number = {morpheme: i for i, morpheme in enumerate(vocabulary, 1)}
        numbered = {token: tuple(number[m] for m in morphemes) for token, morphemes in cut_up.items()}
        unigrams = np.zeros(len(vocabulary) + 1)
        for token, morphemes in cut_up.items():
            for morpheme in morphemes:
                unigrams[number[morpheme]] += tokens[token]
        bigrams, trigrams = KeyCounts(), KeyCounts()
        map_reduce(partial(_count_grams, numbered), corpus.blocks(), Several(bigrams, trigrams), workers)
    arrays = katz.estimate(unigrams, bigrams.table(), trigrams.table(), min_count)
    settings = {"prefixes": grammar.sequences, "threshold": threshold, "min_count": min_count}
    return Model(KIND, lang, settings, arrays | {"vocabulary": pack_strings(vocabulary)})


def _count_grams(numbered: Mapping[str, tuple[int, ...]], block: str) -> object:
    # A word that pruning dropped is the unknown word, which no n-gram spans.
    return katz.count_grams(
        [m for token in line.split() for m in numbered.get(token, (0,))] for line in block.split("\n")
    )


class DinurSegmenter:
    """Step 3."""

    def __init__(self, model: Model) -> None:
        self.grammar = Grammar(model.lang, model.settings["prefixes"])
        self._trigrams = katz.Trigrams(model.arrays)
        vocabulary = unpack_strings(model.arrays["vocabulary"])
        self._number = dict(zip(vocabulary, range(1, len(self._trigrams) + 1), strict=True))
        self._options = TypeCache[str, list[_Option]](lambda texts: map(self._list_options, texts))

    def __call__(self, texts: Sequence[Sequence[str]]) -> list[list[Split]]:
        return [self._decode(options) for options in self._options(texts)]

    def _list_options(self, text: str) -> list[_Option]:
        word = self.grammar.word(text)
        return [
            (split(text, word, cut), tuple(self._number.get(m, 0) for m in _morphemes(text, word, cut)))
            for cut in ([word.certain] if word.certain else self.grammar.cuts(word.core))
        ]

    def _decode(self, words: list[list[_Option]]) -> list[Split]:
        """Viterbi. The model looks back two morphemes, so the best path to each such pair is all to keep."""
        log_probability = self._trigrams.log_probability
        best: dict[tuple[int, int], tuple[float, _Path]] = {(0, 0): (0.0, None)}
        for options in words:
            reached: dict[tuple[int, int], tuple[float, _Path]] = {}
            for state, (so_far, path) in best.items():
                for analysis, morphemes in options:
                    (a, b), score = state, so_far
                    for c in morphemes:
                        score += log_probability(a, b, c)
                        a, b = b, c
                    if is_end_mark(analysis[0]):
                        a = b = 0
                    if (a, b) not in reached or score > reached[a, b][0]:
                        reached[a, b] = score, (analysis, path)
            best = reached
        found = []
        path = max(best.values(), key=lambda end: end[0])[1]
        while path is not None:
            analysis, path = path
            found.append(analysis)
        return found[::-1]
