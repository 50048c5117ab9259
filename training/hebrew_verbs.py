"""Modern Hebrew verb forms, conjugated from five principal parts.

The parts of weak verbs come from the project's list. Those of all other verbs come from root-verb-tables,
which allows every root in every binyan; the verb index says which of these exist.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from spacy_semitic.lang.hebrew import HEBREW
from spacy_semitic.morphology.tags import Origin, make_tag
from spacy_semitic.text.script import plain

from .entries import Entry, Lexeme, Variant
from .hebrew_nouns import nominal, written
from .sources import Sources, labels

_BINYANIM = {"פעל": "paal", "נפעל": "nifal", "פיעל": "piel", "התפעל": "hitpael", "הפעיל": "hifil"}
_INDEX_CODES = {
    "A": "paal",
    "B": "nifal",
    "C": "piel",
    "D": "piel",
    "E": "hitpael",
    "F": "hifil",
    "G": "hifil",
}
_PARTS = {
    ("עבר", "שלישי", "זכר", "יחיד"): 0,
    ("עבר", "ראשון", "זכר", "יחיד"): 1,
    ("הווה", "שלישי", "זכר", "יחיד"): 2,
    ("עתיד", "שלישי", "זכר", "יחיד"): 3,
    ("הווה", "_", "_", "_"): 4,
}
#: The trust in a verb that the tables allow and no list has; in a passive; and in a participle as a noun or adjective.
UNLISTED, _PASSIVE, _PARTICIPLE = 0.02, 0.3, 0.1
#: The voices that the treebanks give each binyan, and the persons that they give a participle, with rough shares.
_VOICES = {"nifal": {"Mid": 0.6, "Pass": 0.4}, "hitpael": {"Mid": 0.55, "Act": 0.43, "Pass": 0.02}}
_VOICES |= {binyan: {"Act": 1.0} for binyan in ("paal", "piel", "hifil")}
_VOICES |= {binyan: {"Pass": 1.0} for binyan in ("pual", "hufal")}
_PARTICIPLE_PERSONS = {"3": 0.9, "1": 0.08, "2": 0.02}
#: For each slot: its persons, genders and numbers, with rough shares. "c" is a form that both genders have.
_AGREEMENT = {
    "past": {
        "he": "3ms",
        "she": "3fs",
        "they": "3cp",
        "תי": "1cs",
        "ת": "2cs",
        "תם": "2mp",
        "תן": "2fp",
        "we": "1cp",
    },
    "future": {
        "י": "3ms",
        "ת": "3fs 2ms",
        "נ": "1cp",
        "א": "1cs",
        "יו": "3cp",
        "תו": "2mp",
        "תי": "2fs",
        "תנה": "3fp",
    },
    "imperative": {"": "2ms", "י": "2fs", "ו": "2mp"},
    "participle": {
        "": "-ms",
        "ימ": "-mp",
        "ות": "-fp",
        "ית": "-fs",
        "she": "-fs",
        "she, rarer": "-fs",
        "ה": "-fs",
    },
}
_GENDERS = {"m": {"Masc": 1.0}, "f": {"Fem": 1.0}, "c": {"Masc": 0.8, "Fem": 0.2}}
_TENSES = {"past": {"Tense": "Past"}, "future": {"Tense": "Fut"}, "imperative": {"Mood": "Imp"}}
_TENSES["participle"] = {"Tense": "Pres", "VerbForm": "Part"}
#: The share of a second person that is spelt like a third.
_SECOND_PERSON = 0.25


class Verb(NamedTuple):
    root: str
    binyan: str
    #: The spellings of "he did", "I did", "he does", "he will do" and "to do", without final letters.
    parts: tuple[list[str], ...]
    trust: float = 1.0


def templates(sources: Sources, size: str, group: str) -> dict[str, tuple[list[str], ...]]:
    """Return the principal parts of a class of roots by binyan, with 1, 2, 3 and 4 for the radicals."""
    example, *lines = sources.lines(f"root-verb-tables/{size}/{group}.tsv")
    numbers = {f"_{letter}": str(i) for i, letter in enumerate(example.strip(), 1)}
    found: dict[str, tuple[list[str], ...]] = defaultdict(lambda: ([], [], [], [], []))
    for line in filter(str.strip, lines):
        binyan, *cell, pattern = (value.strip() for value in line.split("\t"))
        if binyan in _BINYANIM and tuple(cell) in _PARTS:
            pattern = re.sub("_.", lambda match: numbers.get(match[0], match[0][1]), pattern)
            found[_BINYANIM[binyan]][_PARTS[cell[0], cell[1], cell[2], cell[3]]].append(pattern)
    return found


@cache
def verbs(sources: Sources) -> list[Verb]:
    found = [
        Verb(root, binyan, tuple([] if part == "-" else HEBREW.fold(part).split(",") for part in parts))
        for root, binyan, *parts in labels("he-verbs.tsv")
    ]
    labelled = {(verb.root, verb.binyan) for verb in found}
    index = sources.table(
        "nlph-lists/linguistic_resources/word_lists/hebrew_verbs_eran_tomer/TheVerbIndex.csv"
    )
    listed = {
        (_skeleton(plain(row["base_form"])), _INDEX_CODES[code])
        for row in index
        for code in (row["pattern_1"], row["pattern_2"])
        if code in _INDEX_CODES
    } - {(_skeleton(past), verb.binyan) for verb in found for past in verb.parts[0]}
    tables = cache(lambda size, group: templates(sources, size, group))
    for size in "34":
        for line in sources.lines(f"root-verb-tables/roots_{size}_tagged.tsv"):
            radicals, *_, group = line.split()
            if len(radicals) != int(size):  # a radical with a geresh
                continue
            root, fill = HEBREW.write_root(radicals), str.maketrans("1234"[: len(radicals)], radicals)
            for binyan, patterns in tables(size, group).items():
                parts = tuple([pattern.translate(fill) for pattern in part] for part in patterns)
                if parts[0] and (root, binyan) not in labelled:
                    known = any((_skeleton(past), binyan) in listed for past in parts[0])
                    strong = not set(radicals) & set("וי")
                    found.append(Verb(root, binyan, parts, 1.0 if known and strong else UNLISTED))
    return found


def _skeleton(past: str) -> str:
    return re.sub("[וי']", "", HEBREW.fold(past))


def with_passive(verb: Verb) -> list[Verb]:
    """Return a verb and, if it is a piel or a hifil, its passive."""
    return [one for one in (verb, _passive(verb)) if one is not None and any(one.parts)]


def lemma_of(verb: Verb) -> str:
    return written(next(filter(None, verb.parts))[0])


def entries(verb: Verb) -> Iterator[Entry]:
    """Yield the forms of a verb, and its participles as nouns and adjectives."""
    origin = Origin.LISTED if verb.trust >= _PASSIVE else Origin.DERIVED
    lexeme = Lexeme(lemma_of(verb), f"verb {verb.binyan}", verb.root, verb.trust, origin)
    participles: dict[bool, Lexeme] = {}
    for tense, slot, form in dict.fromkeys(_conjugate(verb)):
        form, prefix_class = written(form), "future" if tense == "imperative" else tense
        marked = verb.binyan in ("nifal", "hifil", "hufal") or (tense != "past" and verb.binyan != "paal")
        offset = int(tense in ("future", "infinitive") or (marked and tense != "imperative"))
        if tense != "construct":
            yield Entry(
                form, lexeme, f"{tense} {slot}", prefix_class, tags(verb.binyan, tense, slot), "", offset
            )
        if tense in ("participle", "construct") and origin == Origin.LISTED:
            passive = slot.startswith("passive")
            paradigm = f"participle {verb.binyan} {passive}"
            own = participles.setdefault(
                passive, Lexeme(form, paradigm, verb.root, _PARTICIPLE, Origin.DERIVED)
            )
            yield Entry(form, own, f"{tense} {slot}", tense, _as_nominal(tense, slot), "", offset)


@cache
def tags(binyan: str, tense: str, slot: str) -> tuple[Variant, ...]:
    """Return the tags of a slot of ``_conjugate``, as the IAHLT treebanks write them."""
    voices = {"Pass": 1.0} if slot.startswith("passive") else _VOICES[binyan]
    cells: list[tuple[dict[str, str], float]] = []
    if tense == "infinitive":
        cells.append(({"VerbForm": "Inf", "suffix": written(slot) if slot else ""}, 1.0))
    else:
        codes = _AGREEMENT[tense][slot.removeprefix("passive ").removeprefix("nitpael ")].split()
        for rank, code in enumerate(codes):
            number = "Sing" if code[2] == "s" else "Plur"
            for person, of_person in (_PARTICIPLE_PERSONS if code[0] == "-" else {code[0]: 1.0}).items():
                for gender, of_gender in _GENDERS[code[1]].items():
                    features = {"Person": person, "Gender": gender, "Number": number, **_TENSES[tense]}
                    cells.append((features, of_person * of_gender * _SECOND_PERSON**rank))
    return tuple(
        Variant(make_tag("VERB", HebBinyan=binyan.upper(), Voice=voice, **features), share * of_voice)
        for features, share in cells
        for voice, of_voice in voices.items()
    )


def _as_nominal(tense: str, slot: str) -> tuple[Variant, ...]:
    if tense == "construct":
        return nominal("NOUN", "Masc", "Plur", "construct") + nominal("ADJ", "Masc", "Plur", "construct")
    code = _AGREEMENT["participle"][slot.removeprefix("passive ")]
    gender, number = "Masc" if code[1] == "m" else "Fem", "Sing" if code[2] == "s" else "Plur"
    state = "absolute" if code == "-mp" else "either"
    return nominal("ADJ", gender, number, "absolute") + nominal("NOUN", gender, number, state)


def _passive(verb: Verb) -> Verb | None:
    if verb.binyan not in ("piel", "hifil"):
        return None
    past, _, present, _, _ = verb.parts
    if verb.binyan == "hifil":
        stems = ["ו" + re.sub("י(?=.$)", "", form[1:]).lstrip("וי") for form in past if len(form) > 2]
        third = ["ה" + stem for stem in stems]
    else:
        # A doubled consonantal י is single beside the vowel ו: מייצג gives יוצג, and מחייב gives חויב.
        single = [re.sub("(?<=^.)יי(?=..)|(?<=^..)יי(?=.)", "י", form) for form in present if len(form) > 3]
        stems = third = [form[1] + "ו" + form[2:].removeprefix("ו") for form in single]
    first = [re.sub("ה$", "י", form) + "תי" for form in third]
    parts: tuple[list[str], ...] = (
        third,
        first,
        ["מ" + stem for stem in stems],
        ["י" + stem for stem in stems],
        [],
    )
    return Verb(verb.root, {"piel": "pual", "hifil": "hufal"}[verb.binyan], parts, verb.trust * _PASSIVE)


def _conjugate(verb: Verb) -> Iterator[tuple[str, str, str]]:
    """Yield the tense, the slot and the form. A few wrong forms do no harm: they are not found in text."""
    third, first, present, future, infinitive = verb.parts
    if verb.binyan == "nifal" and not infinitive:  # the tables lack it for some classes
        infinitive = [f"לה{form[1:]}" for form in future]
    if (
        verb.binyan == "paal"
        and len(verb.root) == 3
        and set(verb.root[1:]) & set("אהחע")
        and verb.root[1] != "ו"
    ):
        future = list(
            dict.fromkeys(future + [re.sub("(?<=...)ו(?=.$)", "", form) for form in future])
        )  # יפעל
    weak = verb.root.endswith("ה") and any(form.endswith(("יתי", "יית")) for form in first)

    def bare(form: str) -> str:
        return form[:-1] if weak and form.endswith("ה") else form

    for form in third:
        yield "past", "he", form
        yield "past", "she", bare(form) + ("תה" if weak else "ה")
        yield "past", "they", bare(form) + "ו"
        if weak and form.endswith("יה"):
            yield "past", "she", form[:-1] + "יתה"
        if verb.binyan == "hitpael":  # the Rabbinic past: נתקבל
            for slot, ending in (
                ("he", form[len(bare(form)) :]),
                ("she", "תה" if weak else "ה"),
                ("they", "ו"),
            ):
                yield "past", f"nitpael {slot}", "נ" + bare(form)[1:] + ending
    for form in first:
        # The stem's own ת merges with the ending's, and so does its נ.
        stem = form[:-2]
        for ending in ("תי", "ת", "תם", "תן"):
            yield "past", ending, stem + ending
        stem += "ת" if verb.root.endswith("ת") and not stem.endswith("ת") else ""
        yield "past", "we", stem.removesuffix("נ") + "נו"
    for form in present:
        yield "participle", "", form
        for ending in ("ימ", "ות"):
            yield "participle", ending, bare(form) + ending
        if weak:
            yield "participle", "she", form
        yield "construct", "י", bare(form) + "י"
        if weak:
            yield "participle", "ית", bare(form) + "ית"
        else:
            long = verb.binyan == "hifil" or len(form) < 3
            yield "participle", "she", form + ("ה" if long else "ת")
            yield "participle", "she, rarer", re.sub("י(?=.$)", "", form) + "ת" if long else form + "ה"
    if verb.binyan == "paal" and len(verb.root) == 3 and any(len(form) == 3 for form in third):
        stem = HEBREW.fold(verb.root[:2] + "ו" + ("י" if weak else verb.root[2]))
        for ending in ("", "ה", "ימ", "ות"):
            yield "participle", f"passive {ending}", stem + ending
        yield "construct", "passive י", stem + "י"
    for form in future:
        stem = form[1:]
        # יכתוב drops its ו before an ending; ירוץ keeps it.
        hollow = verb.root[1] == "ו" or verb.root == "יכל"
        short = bare(stem if hollow or verb.binyan != "paal" else re.sub("ו(?=.$)", "", stem))
        # A piel's first radical י is doubled after a prefix, and that of the third person is one of the two.
        doubled = "י" * (verb.binyan == "piel" and stem[0] == "י" and stem[1] != "י")
        for person in "יתנ":
            yield "future", person, person + doubled * (person != "י") + stem
        if doubled:
            yield "future", "א", "אי" + stem
        yield "future", "א", "א" + stem.removeprefix("י").removeprefix("א" * (verb.binyan == "paal"))
        yield "future", "א", "א" + stem
        for person, ending in ("יו", "תו", "תי"):
            yield "future", person + ending, person + doubled * (person != "י") + short + ending
        yield "future", "תנה", "ת" + (short + "י" if weak else stem) + "נה"
        head = "ה" if verb.binyan in ("nifal", "hifil", "hitpael") else ""
        if verb.binyan not in ("pual", "hufal") and len(short) > 1:
            singular = re.sub("י(?=.$)", "", stem) if verb.binyan == "hifil" else stem
            for ending, body in (("", singular), ("י", short), ("ו", short)):
                yield "imperative", ending, head + (body if head else body.lstrip("י")) + ending
    for form in infinitive:
        yield "infinitive", "", form
        stem = re.sub("^(ל..)ו(.)$", r"\1\2", form) if verb.binyan == "paal" and not weak else form
        for pronoun in ("ו", "ה", "מ", "נ", "נו", "כ", "כמ", "י"):
            yield "infinitive", pronoun, stem + pronoun
