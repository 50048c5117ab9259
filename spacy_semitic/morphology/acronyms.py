"""The readings of acronyms with an ending (ח"כים), and of abbreviations with dots (ق.م.)."""

import re

from ..lang.hebrew import HEBREW
from .kernel.lattice import Lattice
from .kernel.readings import Base, Reading, inflection_of
from .tags import Origin, make_tag

_ENDINGS = {
    ending: make_tag("NOUN", Abbr="Yes", Gender=gender, Number=number, Definite=state)
    for ending, gender, number, state in [
        ("ים", "Masc", "Plur", ""),
        ("י", "Masc", "Plur", "Cons"),
        ("ות", "Masc", "Plur", ""),
        ("ית", "Fem", "Sing", ""),
        ("יות", "Fem", "Plur", ""),
    ]
}
#: The same for the adjective that י makes of an acronym: צה"לי.
_ADJECTIVE_ENDINGS = {
    ending: make_tag("ADJ", Gender=gender, Number=number)
    for ending, gender, number in [
        ("י", "Masc", "Sing"),
        ("ית", "Fem", "Sing"),
        ("יים", "Masc", "Plur"),
        ("יות", "Fem", "Plur"),
    ]
}
#: The gershayim stand before the acronym's last letter; or, less often, before or inside its ending.
_REGULAR = re.compile(f'(.+)"(.)({"|".join({**_ENDINGS, **_ADJECTIVE_ENDINGS})})').fullmatch
_MOVED = re.compile('(.+)(.)("ים|"ות|י"ם|ו"ת)').fullmatch
#: The log probability of an inflected form of an acronym that is not listed, and its factor on one that is.
_UNLISTED, _INFLECTED = -19.0, -2.0


def add_inflected(bases: list[Base], readings: list[Reading], lattice: Lattice) -> bool:
    """Add a word's readings as an acronym with an ending, and tell whether it has any.

    They replace the listed ``readings`` that keep the ending in their lemma.
    """
    found = [reading for base in bases for reading in _inflected(base, lattice)]
    if found:
        readings[:] = found + [reading for reading in readings if reading.lemma != reading.base.text]
    return bool(found)


def _inflected(base: Base, lattice: Lattice) -> list[Reading]:
    """Return the readings of a base as a Hebrew acronym with an ending; none if it cannot be one."""
    found = _REGULAR(base.text) or _MOVED(base.text)
    if not found:
        return []
    start, last, ending = found[1], found[2], found[3].replace('"', "")
    stem = f'{start}"{last}'
    # An acronym that is read as a word ends in a final letter (בג"ץ), and one of two letters seldom does (ח"כ).
    lemmas = [stem[:-1] + HEBREW.final_letters.get(last, last), stem][:: 1 if len(start) > 1 else -1]
    listed: list[Reading] = []
    for lemma in lemmas:
        lattice.lexicon.add_readings(base, lattice.lexicon.trie.find(lemma), listed)
    best = max(listed, key=lambda reading: reading.prior, default=None)
    if not best and '"' in found[3]:
        return []
    noun_class = inflection_of(_ENDINGS["ים"]).prefix_class
    prior = best.prior + _INFLECTED if best else _UNLISTED + base.prefixing.log_shares[noun_class]
    # A name gives an adjective sooner than a noun does.
    adjective_factor = 0.0 if best and best.inflection.is_name else _INFLECTED
    options = (
        (_ENDINGS, best.lemma if best else lemmas[0], 0.0),
        (_ADJECTIVE_ENDINGS, stem + "י", adjective_factor),
    )
    return [
        Reading(base, inflection_of(tags[ending]), lemma, "", Origin.LISTED, prior + log_factor)
        for tags, lemma, log_factor in options
        if ending in tags
    ]


def dotted(base: Base, lattice: Lattice) -> list[Reading]:
    """Return the readings of an initial or of letters with dots, whose lemma has no last dot."""
    readings: list[Reading] = []
    lattice.guesser.add_abbreviations(base, readings)
    for reading in readings:
        reading.lemma = reading.norm = base.text.rstrip(".")
    return readings
