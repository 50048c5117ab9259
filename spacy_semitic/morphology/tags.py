"""What is said of a base: its Universal Dependencies tags, and where the reading comes from."""

from collections.abc import Iterable, Mapping
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from ..lang.table import Clitics
from ..models.store import pack_strings, unpack_strings
from ..util.arrays import Array

PARTS_OF_SPEECH = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
#: The parts of speech of function words, and those with adverbs and interjections, of which only some are.
FUNCTION_TAGS = frozenset("ADP AUX CCONJ DET PART PRON SCONJ".split())
WIDE_FUNCTION_TAGS = FUNCTION_TAGS | {"ADV", "INTJ"}
#: The features that decide which prefixes and neighbours a word takes.
_CLASS_FEATURES = ("Aspect", "Definite", "Mood", "PronType", "Tense", "VerbForm")
#: The features that say how a word is used, and not which word it is.
_USE_FEATURES = ("Abbr", "NumType", "Polarity", "VerbType")


class Origin(IntEnum):
    """Where a reading comes from. Models store these numbers."""

    LISTED = 0
    CLOSED_CLASS = 1
    #: Of a lemma that a rule made and no list confirms.
    DERIVED = 2
    #: A listed word used as another part of speech, such as a noun in a name.
    CONVERTED = 3
    RESPELT = 4
    RARE_NAME = 5
    COMMON_NAME = 6
    BIBLICAL = 7
    #: Listed under the base with its vowel points.
    POINTED = 8
    TREEBANK = 9
    #: A guessed form of a listed lemma.
    INFLECTED = 10
    GUESSED = 11
    GUESSED_NAME = 12
    POINTED_PATTERN = 13
    #: Punctuation, a number, or a word in another script.
    NO_WORD = 14
    #: Listed under the full spelling that the vowel points stand for.
    FULL_SPELLING = 15
    BIBLICAL_PATTERN = 16
    #: A word or a form that only dialects have.
    COLLOQUIAL = 17
    #: A listed verb with clitics that it is not listed with: standard ones, or those of a dialect.
    CLITICS = 18
    COLLOQUIAL_CLITICS = 19


#: The origins of readings whose lemma no list has.
GUESSES = frozenset([Origin.GUESSED, Origin.GUESSED_NAME, Origin.POINTED_PATTERN, Origin.BIBLICAL_PATTERN])
#: The origins of readings that only dialects have.
COLLOQUIAL = frozenset([Origin.COLLOQUIAL, Origin.COLLOQUIAL_CLITICS])


class Tag(NamedTuple):
    """The part of speech and the features of a host, and the pronoun suffix that follows it."""

    pos: str
    #: As CoNLL-U writes them, and empty for none.
    feats: str = ""
    suffix: str = ""

    @property
    def features(self) -> Mapping[str, str]:
        return parse_feats(self.feats)

    def with_clitics(self, clitics: Clitics) -> "Tag":
        feats = write_feats({**self.features, "Polarity": "Neg"}) if clitics.negated else self.feats
        return Tag(self.pos, feats, clitics.pronouns)

    @property
    def word_class(self) -> str:
        """The part of speech, and what else decides a word's neighbours: its tense, its state, any suffix."""
        features = self.features
        return " ".join(
            [self.pos, *(features.get(name, "") for name in _CLASS_FEATURES), "+" * bool(self.suffix)]
        )

    @property
    def cell(self) -> "Tag":
        """The tag without the features that no pronunciation shows, and that only the sentence decides.

        Hebrew treebanks give a participle the person of its subject, a first person or a plural the gender of its
        subject, and a verb a voice besides its binyan. Tags of one cell are variants of one analysis.
        """
        features = {name: value for name, value in self.features.items() if name not in _USE_FEATURES}
        if self.pos in ("NUM", "PRON", "DET"):
            features.pop("Definite", None)
            features.pop("Number" if self.pos == "NUM" else "", None)
        if self.pos == "PRON" and features.get("Person") == "1":
            features.pop("Gender", None)
        if "HebBinyan" in features:
            if features["HebBinyan"] != "PAAL":
                features.pop("Voice", None)
            if features.get("VerbForm") == "Part":
                features.pop("Person", None)
            elif features.get("Person") == "1" or features.get("Number") == "Plur":
                features.pop("Gender", None)
        return self._replace(feats=write_feats(features))


@cache
def parse_feats(feats: str) -> Mapping[str, str]:
    return dict(feature.split("=", 1) for feature in feats.split("|") if feature)


def write_feats(features: Mapping[str, str]) -> str:
    return "|".join(f"{name}={features[name]}" for name in sorted(features, key=str.lower) if features[name])


def make_tag(pos: str, suffix: str = "", **features: str) -> Tag:
    """Return a tag with its features in order. An empty value leaves the feature out.

    >>> make_tag("NOUN", Number="Plur", Gender="Masc", Definite="")
    Tag(pos='NOUN', feats='Gender=Masc|Number=Plur', suffix='')
    """
    return Tag(pos, write_feats(features), suffix)


def pack_inflections(rows: Iterable[tuple[Tag, int, int]]) -> Array:
    """Store each tag with its prefix class and its stem offset."""
    return pack_strings(
        "\t".join([*tag, str(prefix_class), str(offset)]) for tag, prefix_class, offset in rows
    )


def read_inflections(array: Array) -> list[tuple[Tag, int, int]]:
    rows = (line.split("\t") for line in unpack_strings(array))
    return [(Tag(*tag), int(prefix_class), int(offset)) for *tag, prefix_class, offset in rows]
