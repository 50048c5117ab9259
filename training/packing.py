"""Listings and rules as the arrays that the kernel reads."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from spacy_semitic.lang import LanguageData
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.tags import Tag
from spacy_semitic.util.arrays import Array

from .listings import Listings
from .prefix_classes import PREFIX_CLASSES

#: Weights are kept to this many tenths of a natural logarithm, which is fine enough and compresses well.
_WEIGHT_STEP = 3


class Inflections(dict[tuple[Tag, int, int], int]):
    """Numbers each tag with its prefix class and stem offset, in the order in which they are met."""

    def number(self, tag: Tag, prefix_class: str, stem_offset: int) -> int:
        return self.setdefault((tag, PREFIX_CLASSES.index(prefix_class), stem_offset), len(self))


def to_byte(probabilities: Iterable[float], step: int = 1) -> Array:
    """Hold probabilities as ``Lexicon.log_probability`` reads them. Only 0 becomes 0."""
    values = np.fromiter(probabilities, float)
    scaled = np.round(10 * np.log(np.maximum(values, 1e-11) * 1e11) / step) * step
    return (np.clip(scaled, 1, 253) * (values > 0)).astype(np.uint8)


def pack_trie(rows: Mapping[str, int]) -> tuple[dict[str, Array], list[str]]:
    """Return the arrays of a ``Trie`` whose keys own so many rows, and the string of each node."""
    strings = {""}
    for key in rows:
        while key not in strings:
            strings.add(key)
            key = key[:-1]
    nodes = sorted(sorted(strings), key=len)
    children = Counter(node[:-1] for node in nodes[1:])
    counts = [rows.get(node, 0) for node in nodes]
    arrays: dict[str, Array] = {
        "letter": np.array([0, *(ord(node[-1]) for node in nodes[1:])], np.uint16),
        "children": np.array([children[node] for node in nodes], np.uint8),
        "rows": np.array(counts, np.min_scalar_type(max(counts))),
    }
    return arrays, nodes


def pack_string_list(strings: Sequence[str]) -> dict[str, Array]:
    """Return the arrays of ``Strings``."""
    lengths = list(map(len, strings))
    return {
        "text": np.frombuffer("".join(strings).encode(), np.uint8),
        "lengths": np.array(lengths, np.min_scalar_type(max(lengths))),
    }


def put_lexicon(
    model: Model,
    listings: Listings,
    shares: Mapping[str, float],
    language: LanguageData,
    inflections: Inflections,
) -> Array:
    """Store the lexicon and the word frequencies in a model. Returns which rows are hapaxes."""
    governed, definite = Counter[str](), Counter[str]()
    for word, share in shares.items():
        if word.startswith(language.prepositions):
            governed[word[1:]] += share  # type: ignore[assignment]
        if word.startswith(language.article):
            definite[word[len(language.article) :]] += share  # type: ignore[assignment]
    arrays, nodes = pack_trie(
        dict.fromkeys(shares, 0) | {base: len(found) for base, found in listings.items()}
    )
    model.put("bases", arrays)
    columns = {"alone": shares, "governed": governed, "definite": definite}
    model.put(
        "shares",
        {name: to_byte((c.get(node, 0.0) for node in nodes), _WEIGHT_STEP) for name, c in columns.items()},
    )

    rows = [listing for node in nodes for listing in listings.get(node, ())]
    # Sorted like the bases, so that neighbouring rows hold near numbers and compress well.
    lexemes = sorted({(row.lemma, row.root) for row in rows})
    norms, vowels = sorted({"", *(row.norm for row in rows)}), sorted({"", *(row.vowels for row in rows)})
    model.put("lemmas", pack_string_list([lemma for lemma, _ in lexemes]))
    model.put("roots", pack_string_list([root for _, root in lexemes]))
    model.put("norms", pack_string_list(norms))
    model.put("vowels", pack_string_list(vowels))
    lexeme_number = {lexeme: number for number, lexeme in enumerate(lexemes)}
    norm_number, vowels_number = (
        {text: number for number, text in enumerate(texts)} for texts in (norms, vowels)
    )
    model.put(
        "readings",
        {
            "lexeme": np.array([lexeme_number[row.lemma, row.root] for row in rows], np.uint32),
            "inflection": np.array(
                [inflections.number(row.tag, row.prefix_class, row.stem_offset) for row in rows], np.uint16
            ),
            "weight": to_byte((row.weight for row in rows), _WEIGHT_STEP),
            "origin": np.array([row.origin for row in rows], np.uint8),
            "norm": np.array([norm_number[row.norm] for row in rows], np.uint32),
            "vowels": np.array([vowels_number[row.vowels] for row in rows], np.uint32),
        },
    )
    return np.array([row.hapax for row in rows])
