"""Two of spaCy's architectures, made to read roots and prefixes as well as spaCy's own token attributes."""

from collections.abc import Callable
from typing import Any
from warnings import warn

import numpy as np
from spacy.attrs import IDS
from spacy.strings import hash_string  # type: ignore[attr-defined]
from spacy.tokens import Doc, Token
from spacy.util import registry
from thinc.api import Model
from thinc.types import Floats2d

from ..errors import SemiticError
from ..text.grammar import plain_cut
from . import getters

#: What a layer gives, and the function that passes its gradient back.
_Output = tuple[Any, Callable[[Any], list[Any]]]
#: A word with no root is known by its lemma, so that such words do not all look alike.
_OUR_ATTRIBUTES: dict[str, Callable[[Token], str]] = {
    "ROOT": lambda token: getters.get_root(token) or token.lemma_,
    "PREFIXES": lambda token: "+".join(plain_cut(getters.get_prefixes(token))),
}
#: The attributes that a model must not be trained on while they are unset.
_ANALYSED = {"LEMMA", "POS", "MORPH", *_OUR_ATTRIBUTES}


@registry.architectures("spacy_semitic.MultiHashEmbed.v1")
def build_embedding(
    width: int, attrs: list[str], rows: list[int], include_static_vectors: bool
) -> Model[list[Doc], list[Floats2d]]:
    """Make ``spacy.MultiHashEmbed.v2``, with ``ROOT`` and ``PREFIXES`` among the attributes that it can embed.

    Args:
        width: The size of each token's vector.
        attrs: The attributes to embed.
        rows: The size of each attribute's table.
        include_static_vectors: Whether to use the pipeline's word vectors too.

    Raises:
        SemiticError: An attribute is unknown.
    """
    model = registry.architectures.get("spacy.MultiHashEmbed.v2")(width, attrs, rows, include_static_vectors)
    return _reading(model, "extract_features", _embedding_keys, attrs)


@registry.architectures("spacy_semitic.TextCatBOW.v1")
def build_bag_of_words(
    attrs: list[str], exclusive_classes: bool, ngram_size: int, length: int, nO: int | None = None
) -> Model[list[Doc], Floats2d]:
    """Make ``spacy.TextCatBOW.v3``, with the n-grams of any attributes in place of those of the written words.

    Args:
        attrs: spaCy's token attributes, ``ROOT`` or ``PREFIXES``.
        exclusive_classes: Whether a text has exactly one label.
        ngram_size: The most tokens in an n-gram.
        length: The number of weights for each label.
        nO: The number of labels. spaCy sets it from the training data.

    Raises:
        SemiticError: An attribute is unknown.
    """
    model = registry.architectures.get("spacy.TextCatBOW.v3")(
        exclusive_classes, ngram_size, False, length, nO
    )
    return _reading(model, "extract_ngrams", _ngram_counts, attrs)


def _reading(model: Model, layer: str, forward: Callable[..., Any], attrs: list[str]) -> Model:
    """Replace the layer by which a model reads docs with one that reads these attributes."""
    if not attrs or any(name not in _OUR_ATTRIBUTES and name not in IDS for name in attrs):
        raise SemiticError(f"attrs must list ROOT, PREFIXES or spaCy's token attributes, and is {attrs}")
    stock = next(node for node in model.walk() if node.name == layer)
    model.replace_node(stock, Model(layer, forward, attrs=stock.attrs | {"columns": attrs}))
    if _ANALYSED.intersection(attrs):
        # Ahead of the model's own layers, some of which run as if in training even when they predict.
        model.layers.insert(0, Model("check_analysed", _check_analysed))
    return model


def _check_analysed(model: Model, docs: list[Doc], is_train: bool) -> _Output:
    if is_train and any(len(doc) and not doc.user_data and not doc.has_annotation("LEMMA") for doc in docs):
        warn(
            "the model is being trained on docs that were not analysed: put semitic_morphology before it in the "
            "pipeline, and in training.annotating_components",
            stacklevel=1,
        )
    return docs, _no_gradient


def _keys(doc: Doc, attrs: list[str]) -> Any:
    """Return a hash for each token, down the rows, and each attribute."""
    keys = np.zeros((len(doc), len(attrs)), np.uint64)
    for column, name in enumerate(attrs):
        read = _OUR_ATTRIBUTES.get(name)
        keys[:, column] = [hash_string(read(token)) for token in doc] if read else doc.to_array(name)
    return keys


def _embedding_keys(model: Model, docs: list[Doc], is_train: bool) -> _Output:
    columns = model.attrs["columns"]
    return [model.ops.asarray2i(_keys(doc, columns), dtype="uint64") for doc in docs], _no_gradient


def _ngram_counts(model: Model, docs: list[Doc], is_train: bool) -> _Output:
    """Give the distinct n-grams of each doc, their counts, and how many each doc has: a sparse layer's input."""
    columns, sizes = model.attrs["columns"], range(2, model.attrs["ngram_size"] + 1)
    # A lemma and a root with the same letters are different features.
    salts = np.array([hash_string(name) for name in columns], np.uint64)
    bags = []
    for doc in docs:
        words = np.ascontiguousarray((_keys(doc, columns) ^ salts).T)
        ngrams = [model.ops.ngrams(size, column) for column in words for size in sizes if size <= len(doc)]
        bags.append(np.unique(np.concatenate([*words, *ngrams]), return_counts=True))
    keys, counts = zip(*bags, strict=True)
    lengths = np.array(list(map(len, keys)), np.int32)
    return (np.concatenate(keys), np.concatenate(counts).astype(np.float32), lengths), _no_gradient


def _no_gradient(gradient: Any) -> list[Any]:
    return []
