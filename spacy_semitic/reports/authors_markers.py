"""Markers of authorship in a reader's words."""

import unicodedata
from typing import NamedTuple

from ..authors.evidence import Marker

#: A marker is "strong" under this q-value, and else "moderate" under this p-value.
STRONG_Q, MODERATE_P = 0.05, 0.01
#: Stands for a letter that a word pattern leaves open.
_OPEN_LETTER = "□"
#: How a marker of each kind is written, and what it means.
_WRITTEN = {
    "word": ("{}", "this word"),
    "phrase": ("{}", "this phrase"),
    "prefix": ("{}+", "words with this prefix"),
    "beginning": ("{}…", "words that begin with these letters"),
    "ending": ("…{}", "words that end in these letters"),
}
_FINAL_LETTERS = str.maketrans("כמנפצ", "ךםןףץ")
#: Marks whose Unicode names would mislead. The plain form writes a maqaf as a hyphen.
_MARKS = {
    "-": "hyphen or maqaf",
    "\u05c3": "end of a verse (shorter verses)",
    "'": "apostrophe, single quote or geresh",
    '"': "quotation mark",
    "/": "slash",
}
_PARTS_OF_SPEECH = {
    "ADJ": "adjective",
    "ADP": "preposition",
    "ADV": "adverb",
    "AUX": "auxiliary verb",
    "CCONJ": "conjunction",
    "DET": "determiner",
    "INTJ": "interjection",
    "NOUN": "noun",
    "NUM": "numeral",
    "PART": "particle",
    "PRON": "pronoun",
    "PUNCT": "punctuation",
    "SCONJ": "subordinating conjunction",
    "SYM": "symbol",
    "VERB": "verb",
    "X": "other word",
}
#: The features of Universal Dependencies that the analysers give, in the order in which a grammar names them.
_FEATURES = {
    "HebBinyan": {
        "PAAL": "qal",
        "NIFAL": "nifal",
        "PIEL": "piel",
        "PUAL": "pual",
        "HIFIL": "hifil",
        "HUFAL": "hufal",
        "HITPAEL": "hitpael",
        "NITPAEL": "nitpael",
    },
    "PronType": {"Prs": "personal", "Dem": "demonstrative", "Int": "interrogative", "Rel": "relative"},
    "Tense": {"Past": "past", "Pres": "present", "Fut": "future"},
    "Aspect": {"Perf": "perfect", "Imp": "imperfect"},
    "VerbForm": {"Part": "participle", "Inf": "infinitive"},
    "Mood": {"Imp": "imperative", "Ind": "indicative", "Sub": "subjunctive", "Jus": "jussive"},
    "Voice": {"Act": "active", "Mid": "middle", "Pass": "passive"},
    "Person": {"1": "first person", "2": "second person", "3": "third person"},
    "Gender": {"Masc": "masculine", "Fem": "feminine"},
    "Number": {"Sing": "singular", "Dual": "dual", "Plur": "plural"},
    "Definite": {"Cons": "construct", "Def": "definite", "Ind": "indefinite"},
    "Polarity": {"Neg": "negative", "Pos": "affirmative"},
}


class MarkerRow(NamedTuple):
    """A marker as it is shown."""

    marker: Marker
    #: Its letters, with a sign for the rest of the word; empty for a marker of grammar.
    written: str
    meaning: str
    #: The other author who uses it most.
    rival: int
    #: "strong", "moderate" or "weak".
    strength: str


def marker_row(marker: Marker) -> MarkerRow:
    """Put a marker and its significance into words."""
    others = (author for author in range(len(marker.rates)) if author != marker.author)
    strength = "strong" if marker.q < STRONG_Q else "moderate" if marker.p < MODERATE_P else "weak"
    return MarkerRow(marker, *_describe(marker), max(others, key=marker.rates.__getitem__), strength)


def _describe(marker: Marker) -> tuple[str, str]:
    """Return how a marker is written, and what it means."""
    text = marker.text
    if marker.kind in _WRITTEN:
        form, meaning = _WRITTEN[marker.kind]
        return form.format(text), meaning
    if marker.kind == "pattern":
        shape = text[:-1] + text[-1].translate(_FINAL_LETTERS)
        return shape.replace(
            "_", _OPEN_LETTER
        ), "words of this shape" if "_" in shape else "this word, with any prefix"
    if marker.kind == "punctuation":
        return text, _MARKS.get(text) or (
            len(text) == 1 and unicodedata.name(text, "").lower()
        ) or "this mark"
    return "", _grammar(text)


def _grammar(tags: str) -> str:
    """Turn "VERB Number=Plur|Tense=Past" into "verb: past, plural", and "NOUN ADJ" into "noun, then adjective"."""
    parts = tags.replace("|", " ").split()
    classes = ", then ".join(_PARTS_OF_SPEECH.get(part, part) for part in parts if "=" not in part)
    given = dict(part.split("=", 1) for part in parts if "=" in part)
    features = [
        " or ".join(
            _FEATURES.get(name, {}).get(value, f"{name} {value}".lower()) for value in values.split(",")
        )
        for name in dict.fromkeys([*_FEATURES, *given])
        if (values := given.get(name))
    ]
    return ": ".join(filter(None, (classes, ", ".join(features))))
