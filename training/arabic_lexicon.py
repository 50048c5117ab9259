"""Every attested reading of an Arabic base that CAMeL Morph and the project's list give."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator

from spacy_semitic.lang.arabic import ARABIC
from spacy_semitic.text.script import plain

from . import arabic_verbs
from .arabic_verbs import arabic, root_of, sheet
from .readings import Lemma, Reading
from .sources import Sources, labels

_OPEN = {"noun": "noun", "adj": "adjective", "adj_comp": "adjective", "adj_num": "adjective"}
_OPEN |= {"noun_prop": "name", "noun_num": "noun", "noun_quant": "noun", "adv": "adverb"}
_C = "([^اوية])"
#: Broken plurals by the shape of the singular. The source lists them for adjectives only.
_PLURALS = {
    f"{_C}{_C}{_C}": r"أ\1\2ا\3 \1\2و\3 \1\2ا\3 أ\1\2\3 \1\2\3ان",
    f"و{_C}{_C}": r"أو\1ا\2 و\1و\2",
    f"{_C}([وي]){_C}": r"أ\1\2ا\3 \1\2و\3 \1يا\3",
    f"{_C}ا{_C}": r"أ\1وا\2 \1ي\2ان",
    f"{_C}{_C}": r"\1\2و\2 أ\1\2ا\2",
    f"{_C}{_C}[وي]": r"أ\1\2اء",
    f"(.)(.){_C}ة": r"\1\2\3 \1\2ا\3",
    f"{_C}{_C}ة": r"\1\2\2",
    f"(.)(.)[يوا]{_C}ة": r"\1\2ائ\3 \1\2\3",
    f"(.)(.)ي{_C}": r"\1\2\3اء \1\2ا\3 أ\1\2\3اء \1\2\3ى \1\2\3 أ\1\2\3ة",
    f"(.)(.)[او]{_C}": r"أ\1\2\3ة \1\2\3",
    "(.)(.)اء": r"أ\1\2ية",
    f"(.){_C}ية": r"\1\2ايا \1\2ى",
    f"(.)ا(.){_C}": r"\1وا\2\3 \1\2ا\3 \1\2\3ة",
    "(.)ا(.)ي?ة?": r"\1وا\2ي \1\2اة",
    "(.)ا(.)(.)ة": r"\1وا\2\3",
    "(.)ا(.)[وي](.)ة?": r"\1وا\2ي\3",
    f"(.){_C}([^ا]){_C}ة?": r"\1\2ا\3\4",
    f"م(.)ا{_C}ة?": r"م\1او\2",
    "(.)(.)(.)(?:ى|اة|ية)": r"\1\2ا\3ي",
    "(.)([^ا])([^ا])[اوي](.)ة?": r"\1\2ا\3ي\4 \1\2ا\3\4ة",
}


def readings(sources: Sources, attested: Container[str]) -> list[Reading]:
    found: list[Reading] = list(arabic_verbs.readings(sources, attested))
    for lemma, stems in _nominals(sources).items():
        for number, stem in enumerate(stems):
            found += _inflect(stem, lemma, "plural" if number else "", attested)
        if lemma.paradigm == "noun":
            for slot, plural in _broken_plurals(lemma.text):
                if plural not in stems:
                    found += _inflect(plural, lemma, slot, attested)
    for row in sheet(sources, "Other-LEX"):
        form, pos = plain(arabic(row["FORM"])), row["FEAT"].partition(" ")[0].removeprefix("pos:")
        if pos not in ("noun", "adj") and len(form) > 1:
            name = plain(arabic(row["LEMMA"]))
            # Of the function words only أيضا and its like have a root that a reader would name.
            lemma = Lemma(name, "function", root_of(row["ROOT"]) if pos == "adv" and len(name) > 3 else None)
            found.append(Reading(form, lemma, "", "function"))
            if pos in ("prep", "conj_sub", "verb_pseudo", "part", "conj"):
                stem = re.sub("ى$", "ي", form)
                found += [Reading(stem + p, lemma, p, "function") for p in (*ARABIC.pronouns, "ني")]
    for preposition in ARABIC.prepositions:
        lemma = Lemma(preposition, "preposition", None)
        found += [Reading(preposition + p, lemma, p, "function") for p in ARABIC.pronouns]
    # A noun that is spelt like a function word (مَنّ, عَلِيّ) must not take over its frequency.
    function = [r for r in found if r.kind == "function" and not r.lemma.root]
    closed = {r.lemma.text for r in function} | {r.form for r in function if r.slot.startswith("ه")}
    found = [
        r._replace(lemma=r.lemma._replace(trust=0.3))
        if r.kind != "function" and r.lemma.text in closed
        else r
        for r in found
    ]
    return list(dict.fromkeys(found))


def _nominals(sources: Sources) -> dict[Lemma, list[str]]:
    """Return each lemma with its stems, of which the first is the lemma itself."""
    stems: dict[Lemma, list[str]] = {}
    checked: dict[tuple[str, str], list[str | None]] = defaultdict(list)
    for name, pos in (("Adj", "adjective"), ("Adj-Comp", "adjective"), ("Noun-Prop", "name")):
        for row in sheet(sources, f"{name}-LEX"):
            text, form = (plain(arabic(row[column])) for column in ("LEMMA", "FORM"))
            lemma = Lemma(text, pos, root_of(row["ROOT"]))
            checked[text, pos].append(lemma.root)
            known = stems.setdefault(lemma, [text])
            if "#iy" in row["COND-S"].split():
                known += [form + "ي"] * (form + "ي" != text) + _shortened(form + "ي")
            elif not text.startswith(form):
                known.append(
                    form + ("اء" if "#A'" in row["COND-S"] else "ى" if "#aY" in row["COND-S"] else "")
                )
    verb_roots = {root_of(row["ROOT"]) for row in sheet(sources, "Verb-LEX-PV")}
    for row in sources.table("camel-morph/misc_files/Roots.csv"):
        text, pos = plain(row["Arabic Lemma"]), _OPEN.get(row["pos"], "")
        if pos and text.isalpha() and (text, pos) not in checked:
            lemma = Lemma(text, pos, _mend(row["ROOT"], text, verb_roots))
            stems.setdefault(
                lemma, [text, *(_shortened(text) if "iy_" in row["lemma"] and pos == "noun" else [])]
            )
    listed = [row for row in labels("ar-lemmas.tsv") if row[1] != "verb"]
    replaced = {(text, pos) for text, pos, *_ in listed}
    # Any other lemma that is spelt like a listed one, with another root, is the rarer of the two.
    meant = {(text, None if root == "-" else root) for text, _, root, _ in listed}
    spelt = {text for text, _ in meant}
    kept = {
        lemma._replace(trust=0.6)
        if lemma.text in spelt and (lemma.text, lemma.root) not in meant
        else lemma: forms
        for lemma, forms in stems.items()
        if lemma[:2] not in replaced
    }
    for text, pos, root, forms in listed:
        lemma = Lemma(text, pos, None if root == "-" else root)
        kept[lemma] = list(dict.fromkeys([text, *stems.get(lemma, ()), *forms.strip("-").split(",")]))
    return {lemma: list(filter(None, forms)) for lemma, forms in kept.items()}


def _shortened(defective: str) -> list[str]:
    """Return the forms in which a word like قاضي loses its last letter."""
    return [defective[:-1] + ending for ending in ("", "ون", "ين")]


def _mend(root: str, lemma: str, verb_roots: Container[str | None]) -> str | None:
    """Choose between و and ي, which Roots.csv confuses, by the verbs that exist and by the lemma's spelling."""
    root = ARABIC.root_key(root)
    if not set(root) <= set(ARABIC.roots.radicals):
        return None
    for at in range(1, len(root)):
        if root[at] in "وي":
            other = root[:at] + "وي".replace(root[at], "") + root[at + 1 :]
            shown = other[at] == "و" and other[at - 1 : at + 2] in lemma
            if other in verb_roots and (shown or root not in verb_roots):
                return other
    return root


def _broken_plurals(singular: str) -> Iterator[tuple[str, str]]:
    for shape, plurals in _PLURALS.items():
        if match := re.fullmatch(shape, singular):
            for pattern in plurals.split():
                yield f"{shape} {pattern}", re.sub("^أ[أإ]", "آ", match.expand(pattern))


def _inflect(stem: str, lemma: Lemma, slot: str, attested: Container[str]) -> Iterator[Reading]:
    pos = lemma.paradigm
    kind = pos if pos in ("noun", "adjective", "name") else "function"
    paradigm = f"{pos} {lemma.text[-1] if lemma.text[-1] in 'ةي' else ''}"
    lemma = lemma._replace(paradigm=paradigm)
    for ending, form, form_kind in _endings(stem, kind, sound=not slot):
        if ARABIC.fold(form) in attested:
            yield Reading(form, lemma, f"{slot} {ending}", form_kind)


def _endings(word: str, kind: str, sound: bool) -> Iterator[tuple[str, str, str]]:
    """Yield the name of each ending, the form, and its kind. Only a singular takes sound endings."""
    yield "", word, kind
    if kind == "function":
        return
    bare = word[:-1] if word[-1] in "ةى" else word
    if kind == "name":
        bare = re.sub("ي?ا$", "", bare)
        yield from (
            (end, bare + end, "adjective") for end in ("ي", "ية", "يين", "يون", "يا") if len(bare) > 2
        )
        return
    free: dict[str, str] = {}
    bound = {"": bare + {"ة": "ت", "ى": "ا"}.get(word[-1], "")}
    if word[-1] == "ة":
        free["ه"] = bare + "ه"  # a common spelling
    elif word[-1] != "ى":
        free["ا"] = word + "ا"
    if sound:
        stem = re.sub("ا$", "ي", bare) if word.endswith("اة") else bare + "ي" * (word[-1] == "ى")
        free |= {end: stem + end for end in ("ات", "تان", "تين", "تي", "تا")}
        bound |= {"ات": stem + "ات", "تي": stem + "تي"}
        if word[-1] != "ة":
            free |= {end: stem + end for end in ("ة", "ان", "ين", "ون", "و")}
            bound |= {end: stem + end for end in ("ت", "ي", "و", "ا")}
            if word[-1] == "ى":
                free |= {f"short {end}": word[:-1] + end for end in ("ين", "ون")}
        free |= {f"nisba {end}": bare + end for end in ("ية", "يا", "يين")}
    yield from ((end, form, kind) for end, form in free.items())
    for end, form in bound.items():
        yield from ((f"{end} {pronoun}", form + pronoun, "possessed") for pronoun in ARABIC.pronouns)
