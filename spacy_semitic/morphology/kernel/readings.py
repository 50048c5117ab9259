"""What the kernel works on: a word, its bases and their readings.

An attribute that ends in ``_key`` is a stable hash of what it names. Features are made of keys.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any
from zlib import crc32

from ...lang import Cut, LanguageData
from ..tags import COLLOQUIAL, Tag

#: Keys have 31 bits, so that the product of two fits a signed 64-bit integer.
_KEY_MASK = 0x7FFFFFFF
_MAX_UNLISTED_TAGS = 10_000
#: A bit for each origin that is colloquial.
_COLLOQUIAL = sum(1 << origin for origin in COLLOQUIAL)


def key_of(*parts: object) -> int:
    return crc32(" ".join(map(str, parts)).encode()) & _KEY_MASK


class Inflection:
    """A tag, with all that the features ask of it worked out.

    Args:
        tag: The part of speech, the features and the pronoun suffix.
        prefix_class: The row of the table of P(prefixes | class) that applies.
        stem_offset: How many of the first letters of the base cannot be radicals.
    """

    def __init__(self, tag: Tag, prefix_class: int, stem_offset: int) -> None:
        features = tag.features
        self.tag, self.prefix_class, self.stem_offset = tag, prefix_class, stem_offset
        self.pos, self.feats, self.suffix = tag
        self.pos_key = key_of(tag.pos)
        self.class_key = key_of(tag.word_class)
        self.tag_key = key_of(*tag)
        self.cell_key = key_of(*tag.cell)
        self.suffix_key = key_of(tag.suffix)
        self.voice_key = key_of(features.get("Voice"), features.get("HebBinyan"))
        self.gender, self.number, self.person = (
            key_of(features[name]) if name in features else 0 for name in ("Gender", "Number", "Person")
        )
        self.agreement_key = key_of(self.gender, self.number, self.person)
        self.is_verb = tag.pos in ("VERB", "AUX")
        self.is_finite = self.is_verb and features.get("VerbForm") != "Inf"
        self.is_nominal = tag.pos in ("NOUN", "PROPN", "PRON")
        self.is_name = tag.pos == "PROPN"
        self.is_construct = features.get("Definite") == "Cons"
        self.is_possessed = bool(tag.suffix) and tag.pos == "NOUN"
        self.takes_article = (
            tag.pos in ("NOUN", "PROPN", "ADJ", "NUM", "PRON", "DET")
            and not self.is_construct
            and not tag.suffix
        )
        self.opens_clause = tag.pos == "SCONJ"


@lru_cache(_MAX_UNLISTED_TAGS)
def inflection_of(tag: Tag) -> Inflection:
    """Return the inflection of a tag that no list of the model gives."""
    return Inflection(tag, 0, 0)


class Prefixing:
    """One sequence of prefixes.

    Args:
        cut: The prefixes.
        language: Their language.
        log_shares: For each prefix class, the log probability that a base of that class takes these prefixes.
        hidden_article: Whether the last prefix has swallowed the article, as in בַּבַּיִת.
    """

    def __init__(
        self, cut: Cut, language: LanguageData, log_shares: Any, hidden_article: bool = False
    ) -> None:
        roles = [tag.pos for tag in language.tag_prefixes(cut)]
        self.cut, self.length, self.hidden_article = cut, len("".join(cut)), hidden_article
        self.log_shares = log_shares
        self.letters_key = key_of(*cut)
        self.key = key_of(*cut, hidden_article)
        self.last_key = key_of(*cut[-1:])
        self.is_definite = hidden_article or "DET" in roles
        self.is_governed = "ADP" in roles
        self.is_conjoined = "CCONJ" in roles
        self.opens_clause = "SCONJ" in roles
        self.is_colloquial = cut in language.colloquial_prefixes
        self.is_colloquial_on_verb = self.is_colloquial or (bool(cut) and cut[-1] == language.progressive)
        self.role_key = key_of(*roles, hidden_article)
        #: The same letters with the article swallowed, where that can be.
        self.with_article: Prefixing | None = None


class Base:
    """What is left of a word after one cut, with what word frequencies say of it.

    The three shares are bytes on a log scale, and 0 for a string that was never counted: how common the base is as
    a word by itself, after a preposition, and after the article.
    """

    def __init__(self, text: str, prefixing: Prefixing) -> None:
        self.text, self.prefixing = text, prefixing
        #: The base with its vowel points, and the prefixes with theirs; empty for a word that is not pointed.
        self.pointed = self.pointed_prefixes = ""
        self.node = -1
        self.share = self.governed_share = self.definite_share = 0
        self.key = self.start_key = self.end_key = self.long_end_key = 0
        self.vowels_key = self.pointed_start_key = self.pointed_end_key = self.pointed_prefixes_key = 0


class Reading:
    """One way to read a word. ``prior`` is its log probability before any feature is heard."""

    def __init__(
        self, base: Base, inflection: Inflection, lemma: str, root: str, origin: int, prior: float
    ) -> None:
        self.base, self.prefixing, self.inflection = base, base.prefixing, inflection
        self.lemma, self.root, self.origin, self.prior = lemma, root, origin, prior
        #: The base in its standard spelling.
        self.norm = base.text
        #: The lexicon's number for the vowels that this reading has; 0 if they are not known.
        self.vowels = 0
        #: For a guess, the share of its probability that goes with this root.
        self.root_share = 1.0
        #: A log factor that is not learned: what the user's entries and the written vowels say.
        self.bias = 0.0
        #: Whether the root is one that the user gave.
        self.taught = False
        #: The score without context, and the probability where the word was last read.
        self.score = self.probability = 0.0
        #: The place among the word's likely readings of the first that is a variant of this one (see ``Tag.cell``).
        self.cell, self.has_variants = 0, False
        #: In training, whether the annotation allows this reading.
        self.allowed = True
        self.lemma_key = self.lexeme_key = self.shape_key = 0

    def is_colloquial(self) -> bool:
        """Whether only a dialect has this reading, for its form or for its prefixes."""
        prefixing = self.prefixing
        prefixed = prefixing.is_colloquial_on_verb if self.inflection.is_verb else prefixing.is_colloquial
        return prefixed or _COLLOQUIAL >> self.origin & 1 == 1

    def with_hidden_article(self, prefixing: Prefixing) -> "Reading":
        twin = Reading(self.base, self.inflection, self.lemma, self.root, self.origin, self.prior)
        twin.prefixing, twin.norm, twin.vowels = prefixing, self.norm, self.vowels
        twin.root_share, twin.bias, twin.taught = self.root_share, self.bias, self.taught
        return twin


class WordType:
    """A written word with its lattice: every cut joined with the readings of its base.

    Args:
        form: The word as the features see it: its plain letters, or a name for its kind.
        readings: All its readings.
    """

    def __init__(self, form: str, readings: list[Reading]) -> None:
        self.form, self.readings = form, readings
        #: The readings that have a chance, likeliest first.
        self.likely: tuple[Reading, ...] = ()
        self.share = self.governed_share = 0
        self.best_prior = 0.0
        self.key = self.end_key = self.ambiguity_key = 0
        self.is_pointed = self.is_space = self.ends_sentence = False
        #: Whether its likeliest reading is one that only a dialect has.
        self.is_colloquial = False
        #: For each likely reading, its fields as ``analysis.Analysis`` names them.
        self.analyses: Sequence[tuple[Any, ...]] = ()
        #: The token's text, and its record if it has only one likely reading.
        self.text = ""
        self.record: tuple[Any, ...] = ()
