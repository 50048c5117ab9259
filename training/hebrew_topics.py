"""Vectors of Hebrew lemmas from raw text, by latent semantic analysis: lemmas of one subject lie close."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import numpy as np
from defusedxml import ElementTree
from scipy.sparse import diags
from sklearn.utils.extmath import randomized_svd

from spacy_semitic.clusters.matrices import counts, unit_array, unit_rows
from spacy_semitic.morphology.analyser import default_analyser
from spacy_semitic.util.arrays import Array

from .sources import Sources

SOURCES = ("knesset-protocols", "israeli-laws", "hebrew-wikipedia")
#: Running text is cut into passages of this many words. The sentences of Wikipedia are in no order, so each is one.
_PASSAGE_WORDS = 150
_DIMENSIONS = 120
#: A lemma in n passages has a vector of length n / (n + this), since a few say little.
_RARITY_DISCOUNT = 10
_find_words = re.compile('[א-ת]+(?:["״][א-ת]+)?').findall


def topic_vectors(sources: Sources, lemmas: Sequence[str]) -> Array:
    """Return a row for each lemma, from the singular vectors of the TF-IDF matrix of passages by lemmas."""
    analyser, columns = default_analyser("he"), {lemma: column for column, lemma in enumerate(lemmas)}
    lemma_of = cache(lambda word: analyser.alone(word).best.lemma)
    passages = [
        *_passages(sources.raw_text("knesset-protocols")),
        *_passages(_laws(sources)),
        *map(_find_words, sources.raw_text("hebrew-wikipedia")),
    ]
    matrix = counts((filter(columns.__contains__, map(lemma_of, words)) for words in passages), columns)
    matrix.data, uses = np.log1p(matrix.data), matrix.getnnz(axis=0)
    weighted = unit_rows(matrix @ diags(np.log(len(passages) / (uses + 1))))
    # The first singular vector tells only how common a lemma is.
    axes = randomized_svd(weighted, _DIMENSIONS + 1, random_state=0)[2][1:]
    return unit_array(axes.T) * (uses / (uses + _RARITY_DISCOUNT))[:, None]


def _passages(lines: Iterable[str]) -> Iterator[list[str]]:
    """Cut running text into passages. Boilerplate repeats, so each line counts once."""
    words = [word for line in dict.fromkeys(lines) for word in _find_words(line)]
    return (words[start : start + _PASSAGE_WORDS] for start in range(0, len(words), _PASSAGE_WORDS))


def _laws(sources: Sources) -> Iterator[str]:
    for path in sorted(sources.path("israeli-laws").glob("akn/**/main.xml")):
        yield from "".join(ElementTree.parse(path).getroot().itertext()).splitlines()
