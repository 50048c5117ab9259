"""Gold annotation in Docs: writing a treebank's there, and reading it back to learn from."""

from collections.abc import Iterable, Iterator

from spacy.tokens import Doc, Token

from ..morphology.analysis import Analysis, Record
from ..morphology.tags import PARTS_OF_SPEECH, write_feats
from ..morphology.training.learning import AnnotatedSentence, Annotation
from ..text.grammar import plain_cut
from ..text.script import plain
from ..text.sentences import is_end_mark
from . import getters, records

#: Treebanks give some particles a "root" of fewer letters, which is taken for none.
_SHORTEST_ROOT = 3


def annotate(token: Token, annotation: Annotation) -> None:
    """Give a token a treebank's root, lemma, tags and suffix. Its prefixes must be set already."""
    if annotation.root is not None:
        getters.set_root(token, annotation.root if len(annotation.root) >= _SHORTEST_ROOT else None)
    if annotation.lemma:
        token.lemma_ = annotation.lemma
    if not annotation.pos:
        return
    feats = write_feats(annotation.features or {})
    token.pos_ = annotation.pos
    if annotation.features is not None:
        token.set_morph(feats)  # type: ignore[attr-defined]
    prefixes = getters.get_prefixes(token)
    base_at = len(plain("".join(prefixes)))
    # A confidence of 0 says that the record knows nothing of the root.
    analysis = Analysis(
        prefixes=prefixes,
        base_at=base_at,
        lemma=annotation.lemma or "",
        pos=annotation.pos,
        feats=feats,
        suffix=annotation.suffix or "",
        norm=plain(token.text)[base_at:],
        root=None,
        root_confidence=0.0,
        stem_at=base_at,
        hidden_article=bool(annotation.hidden_article),
    )
    record = Record(token.text, tuple(analysis), (tuple(analysis),), (1.0,), token.doc.lang_)
    records.user_data(token.doc)["._.", records.MORPHOLOGY, token.idx, None] = tuple(record)


def gold_root(token: Token) -> str | None:
    """Return the root that a token is annotated with, "" for no root, and None if it is not annotated."""
    record = records.read_analysis(token)
    known = records.read(token, records.ROOTS) or (record and record.best.root_confidence)
    return (getters.get_root(token) or "") if known else None


def annotated_sentences(docs: Iterable[Doc], only_cuts: bool = False) -> Iterator[AnnotatedSentence]:
    """Yield the sentences of docs with all that their tokens are annotated with, or with their cuts alone."""
    for doc in docs:
        texts = records.texts(doc)
        annotations: list[Annotation | None] = [None] * len(doc)
        if doc.user_data or doc.has_annotation("POS") or doc.has_annotation("LEMMA"):
            for token, split in zip(doc, records.read_splits(doc), strict=True):
                cut = plain_cut(split[1]) if split else None
                annotation = Annotation(cut) if only_cuts else _annotation(token)._replace(cut=cut)
                annotations[token.i] = annotation if annotation != Annotation() else None
        ends = [at + 1 for at, text in enumerate(texts) if is_end_mark(text)]
        for start, end in zip([0, *ends], [*ends, len(doc)], strict=True):
            if start < end:
                yield AnnotatedSentence(texts[start:end], annotations[start:end])


def _annotation(token: Token) -> Annotation:
    record = records.read_analysis(token)
    return Annotation(
        lemma=plain(token.lemma_) or None,
        pos=token.pos_ if token.pos_ in PARTS_OF_SPEECH else None,
        features=token.morph.to_dict() if token.has_morph() else None,
        suffix=record.best.suffix if record else None,
        root=gold_root(token),
        hidden_article=record.best.hidden_article if record and token.has_morph() else None,
        all_features=True,
    )
