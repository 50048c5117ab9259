"""How a model of the method ``graph`` holds the texts that it was fitted on: as words, and by a hash of each."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np

from ..models.store import Model, pack_strings, unpack_strings
from ..util.arrays import Array
from .background import Background
from .words import ClusterWord, Words


def keys(texts: Sequence[Words], vectors: Array | None) -> list[int]:
    """Return a 64-bit hash of each text's bases and vector, by which copies are recognised.

    Texts that differ only in case, points, prefixes, numbers and punctuation have the same bases.
    """
    found = []
    for i, text in enumerate(texts):
        data = " ".join([word.base for word in text if word.base]).encode("utf-8", "surrogatepass")
        if vectors is not None:
            data += vectors[i].tobytes()
        found.append(int.from_bytes(hashlib.blake2b(data, digest_size=8).digest(), "big", signed=True))
    return found


def packed(texts: Sequence[Words], language: Background, families: Iterable[str] = ()) -> dict[str, Array]:
    """Return the arrays that hold texts, and the families of their content words after those of ``families``."""
    types: dict[str, int] = {}
    tokens = [
        types.setdefault(f"{word.base}\t{word.root}\t{word.lemma}\t{word.pos}", len(types))
        for word in chain(*texts)
    ]
    found = Counter(term.family for term in map(language.term, chain(*texts)) if not term.is_function)
    known = list(families)
    added = found.keys() - set(known)
    return {
        "words": pack_strings(types),
        "tokens": np.array(tokens, np.int32),
        "ends": np.cumsum([len(text) for text in texts], dtype=np.int32),
        "families": pack_strings([*known, *(family for family, _ in found.most_common() if family in added)]),
    }


def unpacked(model: Model) -> list[list[ClusterWord]]:
    """Return the words of a model's texts. The first release stored a base and a root, parted by a space."""
    types = []
    for line in unpack_strings(model.arrays["words"]):
        base, root, lemma, pos = line.split("\t") if "\t" in line else (*line.split(" "), "", "")
        types.append(ClusterWord("", base, root, lemma, pos))
    tokens = [types[i] for i in model.arrays["tokens"].tolist()]
    return [tokens[start:end] for start, end in pairwise([0, *model.arrays["ends"].tolist()])]
