"""``semitic_split``: makes each prefix a token of its own.

``Retokenizer.split`` moves the whole token array for each word, which is quadratic. This builds a new Doc from
the old one's arrays instead.
"""

from itertools import accumulate
from typing import Any

import numpy as np
from spacy.attrs import (
    DEP,
    ENT_ID,
    ENT_IOB,
    ENT_KB_ID,
    ENT_TYPE,
    HEAD,
    LEMMA,
    MORPH,
    NORM,
    POS,
    SENT_START,
    TAG,
)
from spacy.language import Language
from spacy.tokens import Doc, Span, SpanGroup

from ..errors import SemiticError
from ..util.arrays import Array
from . import records

_OF_THE_WORD = [LEMMA, POS, TAG, MORPH]
_OF_THE_ENTITY = [ENT_TYPE, ENT_KB_ID, ENT_ID]
_INSIDE, _BEGINS = 1, 3


class Splitter:
    """Makes each prefix a token of its own.

    A word's annotations go to its base. Spans, entities and sentences keep their characters.

    Args:
        name: The component's name in the pipeline.

    Example:
        >>> import spacy_semitic
        >>> nlp = spacy_semitic.load("he")
        >>> splitter = nlp.add_pipe("semitic_split")
        >>> [token.text for token in nlp("ובבית הגדול")]
        ['ו', 'ב', 'בית', 'ה', 'גדול']
    """

    def __init__(self, name: str = "semitic_split") -> None:
        self.name = name

    def __call__(self, doc: Doc) -> Doc:
        """Split the words of one doc.

        Args:
            doc: A doc whose prefixes are set.

        Returns:
            A new doc with the same text, or the same doc if no word has a prefix.

        Raises:
            SemiticError: No earlier component set the prefixes.
        """
        splits = records.read_splits(doc)
        if len(doc) and not any(splits):
            raise SemiticError(f"{self.name} needs prefixes: add semitic_prefixes before it")
        prefixes = [split[1] if split else () for split in splits]
        if not any(prefixes):
            return doc
        words, spaces = [], []
        for token, parts in zip(doc, prefixes, strict=True):
            words += [*parts, token.text[len("".join(parts)) :]]
            spaces += [*[False] * len(parts), bool(token.whitespace_)]
        new = Doc(doc.vocab, words, spaces)
        sizes = np.array([len(parts) + 1 for parts in prefixes])
        _copy_tokens(doc, new, sizes)
        edges = [0, *sizes.cumsum().tolist()]
        for name, group in doc.spans.items():
            spans = [
                Span(new, edges[s.start], edges[s.end], s.label, kb_id=s.kb_id, span_id=s.id) for s in group
            ]
            new.spans[name] = SpanGroup(new, name=group.name, attrs=group.attrs, spans=spans)
        new.cats, new.sentiment = dict(doc.cats), doc.sentiment
        if len(doc.tensor) == len(doc):
            new.tensor = doc.tensor.repeat(sizes, axis=0)
        for hooks in ("user_hooks", "user_span_hooks", "user_token_hooks"):
            getattr(new, hooks).update(getattr(doc, hooks))
        new._context = doc._context
        _copy_user_data(doc, new, prefixes)
        return new


def _copy_tokens(doc: Doc, new: Doc, sizes: Array) -> None:
    base = sizes.cumsum() - 1
    first = base - sizes + 1
    columns: dict[int, Array] = {}

    def spread(attribute: int, places: Array, others: Array | int = 0) -> Array:
        columns[attribute] = np.zeros(len(new), np.uint64) + np.asarray(others).astype(np.uint64)
        columns[attribute][places] = doc.to_array(attribute)
        return columns[attribute]

    for attribute in _OF_THE_WORD:
        spread(attribute, base)
    # A norm that is not the word's default was set by someone, and moves to the base.
    spread(NORM, base)[base[[token.norm == token.lex.norm for token in doc]]] = 0
    for attribute in _OF_THE_ENTITY:
        columns[attribute] = doc.to_array(attribute).repeat(sizes)
    iob = doc.to_array(ENT_IOB).repeat(sizes)
    spread(ENT_IOB, first, np.where(iob == _BEGINS, _INSIDE, iob))
    if doc.has_annotation("DEP"):
        spread(DEP, base, np.array(doc.vocab.strings.add("dep"), np.uint64))
        heads = base.repeat(sizes)
        heads[base] = base[np.arange(len(doc)) + doc.to_array(HEAD).astype(np.int64)]
        columns[HEAD] = (heads - np.arange(len(new))).astype(np.uint64)
    else:
        spread(SENT_START, first, -1 if doc.has_annotation("SENT_START") else 0)
    new.from_array(list(columns), np.column_stack(list(columns.values())))  # type: ignore[arg-type]


def _copy_user_data(doc: Doc, new: Doc, prefixes: list[tuple[str, ...]]) -> None:
    cut = {token.idx: parts for token, parts in zip(doc, prefixes, strict=True) if parts}
    data: dict[Any, Any] = {}
    for key, value in doc.user_data.items():
        if isinstance(key, tuple) and len(key) == 4 and key[0] == "._." and key[3] is None and key[2] in cut:
            parts = cut[key[2]]
            starts = accumulate(map(len, parts), initial=key[2])
            for start, part in zip(starts, records.after_split(key[1], value, parts), strict=True):
                if part is not None:
                    data["._.", key[1], start, None] = part
        else:
            data[key] = value
    new.user_data = data


@Language.factory("semitic_split", requires=["token._.prefixes"], retokenizes=True)
def make_split(nlp: Language, name: str) -> Splitter:
    """Make the component for ``nlp.add_pipe("semitic_split")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.

    Returns:
        A ``Splitter``. That class has an example.
    """
    return Splitter(name)
