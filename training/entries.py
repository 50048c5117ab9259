"""The entries of a generated lexicon."""

from typing import NamedTuple

from spacy_semitic.morphology.tags import Origin, Tag


class Lexeme(NamedTuple):
    lemma: str
    #: Lexemes of one paradigm share the probabilities of their slots.
    paradigm: str
    root: str | None
    #: Below 1 for a lexeme that no list confirms, or that is the rarer of two.
    trust: float = 1.0
    origin: Origin = Origin.LISTED


class Variant(NamedTuple):
    """One of the tags that a form has in its slot. Word frequencies cannot tell them apart."""

    tag: Tag
    share: float = 1.0
    #: As ``vowels.pronunciation`` writes them; empty if they are not known.
    vowels: str = ""


class Entry(NamedTuple):
    """A written form of a lexeme."""

    form: str
    lexeme: Lexeme
    #: The inflection, by any name that is the same throughout the paradigm.
    slot: str
    #: One of ``prefix_classes.PREFIX_CLASSES``.
    prefix_class: str
    variants: tuple[Variant, ...]
    #: The standard spelling, if the form is not in it.
    norm: str = ""
    #: How many of the first letters are signs of the person or the binyan, however like radicals they look.
    stem_offset: int = 0
    #: Whether only dialects have the form.
    colloquial: bool = False
    #: Under 1 for a rare spelling: the share of the slot's uses that have it.
    share: float = 1.0


class Listing(NamedTuple):
    """A reading as the model's lexicon lists it under a base."""

    lemma: str
    #: Empty for none.
    root: str
    tag: Tag
    prefix_class: str
    stem_offset: int
    origin: Origin
    weight: float
    norm: str = ""
    vowels: str = ""
    #: Whether only one annotated token attests it. Training hides it, so as to meet unlisted words as users do.
    hapax: bool = False
