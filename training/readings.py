"""The entries of a generated lexicon."""

from typing import NamedTuple


class Lemma(NamedTuple):
    text: str
    #: Lemmas of one paradigm share the probabilities of their inflections.
    paradigm: str
    root: str | None
    #: Below 1 for a lemma that a pattern allows and no list confirms.
    trust: float = 1.0


class Reading(NamedTuple):
    """One way to read a base."""

    form: str
    lemma: Lemma
    #: The inflection, by any name that is the same throughout the paradigm.
    slot: str
    #: One of ``spacy_semitic.morphology.kinds.KINDS``.
    kind: str
