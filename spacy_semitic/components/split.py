"""``semitic_split``: makes each prefix, and if asked each pronoun suffix, a token of its own.

``Retokenizer.split`` moves the whole token array for each word, which is quadratic. This builds a new Doc from
the old one's arrays instead.
"""

from collections.abc import Mapping
from itertools import accumulate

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
from spacy.tokens import Doc, Span, SpanGroup, Token

from ..errors import SemiticError
from ..lang import LANGUAGES
from ..morphology.analysis import Record
from ..morphology.parts import host_norm
from ..util.arrays import Array
from . import getters, records
from .shared import AnalysingPipe, shared_by
from .split_records import CutWord, split_user_data
from .word_parts import has_cut, parts_of

_OF_THE_WORD = [LEMMA, POS, TAG, MORPH]
_OF_THE_ENTITY = [ENT_TYPE, ENT_KB_ID, ENT_ID]
_INSIDE, _BEGINS = 1, 3


class Splitter:
    """Makes each prefix, and if asked each pronoun suffix, a token of its own.

    A word's annotations go to its host. An affix gets its own lemma, part of speech, features and norm, where the
    word had them. Spans, entities and sentences keep their characters. A later ``semitic_roots`` or
    ``semitic_morphology`` keeps the analysis of the whole word.

    Args:
        name: The component's name in the pipeline.
        suffixes: Whether to cut off pronoun suffixes too.
        nlp: The pipeline, whose analyser reads the words that ``dinur`` or a user has cut.

    Example:
        >>> import spacy_semitic
        >>> nlp = spacy_semitic.load("he")
        >>> splitter = nlp.add_pipe("semitic_split", config={"suffixes": True})
        >>> [(token.text, token.pos_) for token in nlp("ובמכתביהם")]
        [('ו', 'CCONJ'), ('ב', 'ADP'), ('מכתבי', 'NOUN'), ('הם', 'PRON')]
    """

    # A splitter that the first release pickled has neither.
    suffixes = False
    _nlp: Language | None = None

    def __init__(
        self, name: str = "semitic_split", suffixes: bool = False, nlp: Language | None = None
    ) -> None:
        self.name, self.suffixes, self._nlp = name, suffixes, nlp

    def __call__(self, doc: Doc) -> Doc:
        """Split the words of one doc.

        Args:
            doc: A doc whose prefixes are set.

        Returns:
            A new doc with the same text, or the same doc if no word has anything to cut off.

        Raises:
            SemiticError: No earlier component set the prefixes.
        """
        tokens, words = list(doc), {}
        if tokens and not any(map(has_cut, tokens)):
            raise SemiticError(f"{self.name} needs prefixes: add semitic_prefixes before it")
        for token, record in zip(tokens, self._analyses(doc, tokens), strict=True):
            if getters.get_prefixes(token) or (self.suffixes and record and record.best.suffix):
                parts = parts_of(token, record, self.suffixes)
                starts = tuple(accumulate(map(len, parts.texts[:-1]), initial=token.idx))
                if len(starts) > 1:
                    words[token.i] = CutWord(starts, parts, record)
        return _split(doc, words) if words else doc

    def _analyses(self, doc: Doc, tokens: list[Token]) -> list[Record | None]:
        """Return the record of each whole word. Make those that are missing, if they will be needed."""
        found = list(map(records.read_analysis, tokens))
        nlp = self._nlp
        if all(found) or nlp is None or nlp.lang not in LANGUAGES:
            return found
        if self.suffixes or any(
            isinstance(p, AnalysingPipe) and p.method == "context" for _, p in nlp.pipeline
        ):
            shared_by(nlp).analyse(doc)
            return list(map(records.read_analysis, tokens))
        return found


def _split(doc: Doc, words: Mapping[int, CutWord]) -> Doc:
    """Return a doc in which the tokens at some indices are cut into their parts."""
    texts: list[str] = []
    spaces: list[bool] = []
    sizes, hosts = np.ones(len(doc), np.int64), np.zeros(len(doc), np.int64)
    for at, token in enumerate(doc):
        if word := words.get(at):
            sizes[at], hosts[at] = len(word.starts), len(texts) + len(word.parts.prefixes)
            texts += word.parts.texts
            spaces += [False] * (len(word.starts) - 1)
        else:
            hosts[at] = len(texts)
            texts.append(token.text)
        spaces.append(bool(token.whitespace_))
    new = Doc(doc.vocab, texts, spaces)
    _copy_tokens(doc, new, sizes, hosts)
    for at, word in words.items():
        _tag_parts(doc[at], word, new[int(hosts[at])])
    edges = [0, *sizes.cumsum().tolist()]
    for name, group in doc.spans.items():
        spans = [Span(new, edges[s.start], edges[s.end], s.label, kb_id=s.kb_id, span_id=s.id) for s in group]
        new.spans[name] = SpanGroup(new, name=group.name, attrs=group.attrs, spans=spans)
    new.cats, new.sentiment = dict(doc.cats), doc.sentiment
    if len(doc.tensor) == len(doc):
        new.tensor = doc.tensor.repeat(sizes, axis=0)
    for hooks in ("user_hooks", "user_span_hooks", "user_token_hooks"):
        getattr(new, hooks).update(getattr(doc, hooks))
    new._context = doc._context
    new.user_data = split_user_data(doc, list(words.values()))
    return new


def _copy_tokens(doc: Doc, new: Doc, sizes: Array, hosts: Array) -> None:
    """Give each host its word's attributes. ``sizes`` counts each word's parts, and ``hosts`` are places in ``new``."""
    first = sizes.cumsum() - sizes
    columns: dict[int, Array] = {}

    def spread(attribute: int, places: Array, others: Array | int = 0) -> Array:
        columns[attribute] = np.zeros(len(new), np.uint64) + np.asarray(others).astype(np.uint64)
        columns[attribute][places] = doc.to_array(attribute)
        return columns[attribute]

    for attribute in _OF_THE_WORD:
        spread(attribute, hosts)
    # A norm that is not the word's default was set by someone, and moves to the host.
    spread(NORM, hosts)[hosts[[token.norm == token.lex.norm for token in doc]]] = 0
    for attribute in _OF_THE_ENTITY:
        columns[attribute] = doc.to_array(attribute).repeat(sizes)
    iob = doc.to_array(ENT_IOB).repeat(sizes)
    spread(ENT_IOB, first, np.where(iob == _BEGINS, _INSIDE, iob))
    if doc.has_annotation("DEP"):
        spread(DEP, hosts, np.array(doc.vocab.strings.add("dep"), np.uint64))
        heads = hosts.repeat(sizes)
        heads[hosts] = hosts[np.arange(len(doc)) + doc.to_array(HEAD).astype(np.int64)]
        columns[HEAD] = (heads - np.arange(len(new))).astype(np.uint64)
    else:
        spread(SENT_START, first, -1 if doc.has_annotation("SENT_START") else 0)
    new.from_array(list(columns), np.column_stack(list(columns.values())))  # type: ignore[arg-type]


def _tag_parts(token: Token, word: CutWord, host: Token) -> None:
    """Set on a word's affixes the attributes that the word has, and take a suffix out of the host's norm."""
    parts, has_norm = word.parts, token.norm != token.lex.norm
    for distance, part in (*enumerate(parts.prefixes, -len(parts.prefixes)), *enumerate(parts.suffixes, 1)):
        if not part.pos:
            continue
        affix = host.nbor(distance)
        if token.lemma:
            affix.lemma_ = part.lemma
        if token.pos:
            affix.pos_ = part.pos
        if token.has_morph():
            affix.set_morph(part.feats)  # type: ignore[attr-defined]
        if has_norm:
            affix.norm_ = part.norm
    if parts.suffix and word.record and token.norm_ == word.record.best.norm and (has_norm or token.lemma):
        host.norm_ = host_norm(word.record.best, word.record.lang)


@Language.factory(
    "semitic_split", requires=["token._.prefixes"], retokenizes=True, default_config={"suffixes": False}
)
def make_split(nlp: Language, name: str, suffixes: bool = False) -> Splitter:
    """Make the component for ``nlp.add_pipe("semitic_split")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        suffixes: Whether pronoun suffixes become tokens too.

    Returns:
        A ``Splitter``. That class has an example.
    """
    return Splitter(name, suffixes, nlp)
