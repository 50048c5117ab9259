"""Arabic verb forms from the stems, affixes and compatibility conditions of CAMeL Morph.

A morpheme sets conditions (COND-S) and requires conditions (COND-T) of the word that it is in. A requirement
is a list of terms: ``a||b`` asks for either, ``!a`` forbids, and ``else`` holds where no other spelling of the
same morpheme does.
"""

import re
from collections import defaultdict
from collections.abc import Container, Iterator
from functools import cache
from typing import NamedTuple

from spacy_semitic.lang.arabic import ARABIC, DAMMA, FATHA, KASRA
from spacy_semitic.morphology.tags import Tag, make_tag
from spacy_semitic.morphology.vowels import OPEN, UNKNOWN, is_doubled, pronunciation, with_vowel
from spacy_semitic.text.script import plain, points

from .entries import Entry, Lexeme, Variant
from .sources import Sources, labels

FOLDER = "camel-morph/official_releases/lrec-coling2024_release/data/camel-morph-msa/camel_morph_msa"
_BUCKWALTER = str.maketrans(
    "'|>&<}AbptvjHxd*rzs$SDTZEgfqklmnhwYy{FNKaui~o`",
    "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىيا\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652\u0670",
    "_ ",
)


_ASPECTS = {"PV": {"Aspect": "Perf"}, "IV": {"Aspect": "Imp"}, "CV": {"Mood": "Imp"}}
_PREFIX_CLASSES = {"PV": "past", "IV": "future", "CV": "imperative"}
_NUMBERS, _GENDERS = {"S": "Sing", "D": "Dual", "P": "Plur"}, {"M": "Masc", "F": "Fem"}
#: Rough shares of the readings that are spelt alike, as factors on the third person masculine singular active.
_SHARES = {"1": 0.08, "2": 0.03, "2FS": 0.004, "2FP": 0.001, "3FP": 0.01, "2D": 0.002, "3MD": 0.1, "3FD": 0.1}
_PASSIVE, _INTRANSITIVE_PASSIVE, _IMPERATIVE = 0.1, 0.01, 0.5
#: The source calls some verbs intransitive that do take a pronoun (يمكنك), so word frequencies are left to decide.
_TRANSITIVE = frozenset(["trans"])
#: A reading with less than this share of its form is left out.
_NEGLIGIBLE = 0.001
#: The trust in the rarer of two verbs that differ only in their root.
_RARER = 0.3


class _Frame(NamedTuple):
    """What stands around a stem in one form of a verb, with its vowel marks."""

    before: str
    #: The inflection, without the pronoun.
    after: str
    pronoun: str
    #: Such as 3FS.
    person: str
    #: Persons that are spelt alike share a slot.
    slot: str


class _Morpheme(NamedTuple):
    #: With its vowel marks.
    text: str
    name: str
    needs: tuple[str, ...]
    sets: frozenset[str]


def sheet(sources: Sources, name: str) -> list[dict[str, str]]:
    return sources.table(f"{FOLDER}/MSA-{name}.csv")


def arabic(buckwalter: str) -> str:
    return buckwalter.translate(_BUCKWALTER)


def root_of(dotted: str) -> str | None:
    """Turn ``q.r.>`` into قرء. CAMeL Morph writes NTWS for a word with no root."""
    radicals = ARABIC.root_key(arabic(dotted.replace(".", "")))
    return (
        radicals
        if "." in dotted and 2 < len(radicals) < 6 and set(radicals) <= set(ARABIC.roots.radicals)
        else None
    )


def vowels_of(marked: str) -> str:
    """Return the stored form of a word's vowels. The source leaves out some of those that a long vowel implies."""
    marked = re.sub("(?<=[ب-ي\u0651])(?=[اى])", FATHA, marked)
    return pronunciation(points(marked) or [""] * len(plain(marked)), ARABIC)


def entries(sources: Sources, attested: Container[str]) -> Iterator[Entry]:
    """Yield each verb's lemma, and its forms whose folded spelling is attested."""
    frames = cache(_FrameMaker(sources))
    # The project's list says which of two verbs is meant, or corrects the root of one.
    preferred = {
        text: root for text, pos, root, _ in labels("ar-lemmas.tsv") if pos == "verb" and root != "-"
    }
    roots = defaultdict(set)
    for row in sheet(sources, "Verb-LEX-PV"):
        roots[_name(row)].add(root_of(row["ROOT"]))
    # For each lexeme and form: the slot of its likeliest tag, and each tag's share and pronunciations.
    slots: dict[tuple[Lexeme, str], tuple[float, str, str, int]] = {}
    tags: dict[tuple[Lexeme, str], dict[Tag, tuple[float, set[str]]]] = defaultdict(dict)
    for aspect in _ASPECTS:
        for row in sheet(sources, f"Verb-LEX-{aspect}"):
            stem, name, root = _morpheme(row, ""), _name(row), root_of(row["ROOT"]) or ""
            lexeme = Lexeme(
                name,
                f"verb {_shape(root)}",
                root or None,
                1.0 if preferred.get(name, root) == root else _RARER,
            )
            if name in preferred and preferred[name] not in roots[name]:
                lexeme = lexeme._replace(root=preferred[name], trust=1.0)
            for form, frame, passive, vowels in _forms(
                stem, aspect, lexeme, frames(aspect, stem.needs, stem.sets | _TRANSITIVE), attested
            ):
                share = _SHARES.get(frame.person) or _SHARES.get(frame.person[0], 1.0)
                share *= (_INTRANSITIVE_PASSIVE if "intrans" in stem.sets else _PASSIVE) if passive else 1.0
                share *= _IMPERATIVE if aspect == "CV" else 1.0
                tag = verb_tag(aspect, frame.person, passive, plain(frame.pronoun))
                old_share, known = tags[lexeme, form].get(tag, (0.0, set()))
                tags[lexeme, form][tag] = max(share, old_share), known | {vowels}
                slot = (
                    share,
                    "passive " * passive + frame.slot,
                    "first plural" if (aspect, frame.person) == ("IV", "1P") else _PREFIX_CLASSES[aspect],
                    int(aspect == "IV"),
                )
                slots[lexeme, form] = max(slots.get((lexeme, form), slot), slot)
    for (lexeme, form), found in tags.items():
        total = sum(share for share, _ in found.values())
        variants = [
            Variant(tag, share / total, "|".join(sorted(known))) for tag, (share, known) in found.items()
        ]
        if lexeme.lemma == "كان":
            variants += [
                variant._replace(tag=variant.tag._replace(pos="AUX"), share=10 * variant.share)
                for variant in variants
            ]
        _, slot_name, prefix_class, offset = slots[lexeme, form]
        yield Entry(
            form,
            lexeme,
            slot_name,
            prefix_class,
            tuple(v for v in variants if v.share > _NEGLIGIBLE),
            "",
            offset,
        )


def _shape(root: str) -> str:
    """Hollow, doubled and defective verbs have short forms, which are rare beside their others."""
    if root[1:2] in "وي":
        return "hollow"
    return "doubled" if root[-1] == root[-2] else "defective" if root[-1] in "وي" else ""


@cache
def verb_tag(aspect: str, person: str, passive: bool, pronoun: str) -> Tag:
    """Return the tag for CAMeL Morph's names of an aspect (``PV``, ``IV``, ``CV``) and a person (``3FS``)."""
    gender, number = _GENDERS.get(person[1], ""), _NUMBERS[person[-1]]
    voice = "Pass" if passive else "Act"
    return make_tag(
        "VERB", pronoun, Person=person[0], Gender=gender, Number=number, Voice=voice, **_ASPECTS[aspect]
    )


class _FrameMaker:
    """Lists what a stem with given conditions can have around it, grouped by the plain letters."""

    def __init__(self, sources: Sources) -> None:
        self._classes: dict[str, list[_Morpheme]] = defaultdict(list)
        for row in sheet(sources, "Verb-MORPH"):
            if row["DEFINE"] == "MORPH":
                self._classes[row["CLASS"]].append(_morpheme(row, row["FUNC"]))
        orders = sheet(sources, "Verb-ORDER")
        self._orders = [
            order
            for order in orders
            if order["DEFINE"] == "ORDER"
            and "ENER" not in order["EXCLUDE"]
            and not re.search(r"Suff\.[EX]", order["SUFFIX"])
        ]

    def __call__(
        self, aspect: str, needs: tuple[str, ...], sets: frozenset[str]
    ) -> dict[tuple[str, str], list[_Frame]]:
        found: dict[tuple[str, str], list[_Frame]] = defaultdict(list)
        for order in self._orders:
            if not order["STEM"].startswith(f"[STEM-{aspect}]"):
                continue
            before = [name for name in order["PREFIX"].split() if name.startswith("[IVPre")]
            names = [*before, *order["STEM"].split()[1:], *order["SUFFIX"].split()[:2]]
            words: list[list[_Morpheme]] = [[]]
            for name in names:
                possible = [morpheme for morpheme in self._classes[name] if _possible(morpheme, sets)]
                words = [[*word, morpheme] for word in words for morpheme in possible]
            for word in words:
                held = sets.union(*(morpheme.sets for morpheme in word))
                if _holds(needs, held) and all(
                    _chosen(morpheme, self._classes[name], held)
                    for name, morpheme in zip(names, word, strict=True)
                ):
                    *head, buffer, ending, pronoun = word
                    start = "".join(morpheme.text for morpheme in head)
                    slot = " ".join(
                        [
                            aspect,
                            plain(start)[:1].replace("آ", "أ"),
                            *needs,
                            plain(ending.text),
                            plain(pronoun.text),
                        ]
                    )
                    slot += " short" * any(name.startswith("#-") for name in sets) * (not plain(buffer.text))
                    frame = _Frame(
                        start, buffer.text + ending.text, pronoun.text, ending.name.partition(".")[2], slot
                    )
                    found[plain(start), plain(frame.after + frame.pronoun)].append(frame)
        return found


def _forms(
    stem: _Morpheme,
    aspect: str,
    lexeme: Lexeme,
    frames: dict[tuple[str, str], list[_Frame]],
    attested: Container[str],
) -> Iterator[tuple[str, _Frame, bool, str]]:
    """Yield each form of a stem with its frame, whether it is passive, and its vowels."""
    letters, root = plain(stem.text), lexeme.root or ""
    # Forms VII and IX, and a verb of state, have no passive.
    has_passive = (
        aspect != "CV" and lexeme.lemma != "كان" and not (lexeme.lemma.startswith("ان") and root[:1] != "ن")
    )
    for (before, after), alike in frames.items():
        form = before + letters + after
        listed = form == lexeme.lemma or ARABIC.fold(form) in attested
        for frame in alike if listed else ():
            yield form, frame, False, vowels_of(frame.before + stem.text + frame.after + frame.pronoun)
        bare = [frame for frame in alike if not frame.pronoun]
        for passive in (
            (passives(before, letters, after, aspect, root) or [form]) if bare and has_passive else ()
        ):
            for frame in bare if ARABIC.fold(passive) in attested else ():
                active = vowels_of(frame.before + stem.text + frame.after)
                yield (
                    passive,
                    frame,
                    True,
                    _passive_vowels(active, len(before + letters), aspect)
                    if passive == form
                    else DAMMA * (passive[1:2] != "ي" and passive[0] != "ا"),
                )


def _passive_vowels(active: str, stem_end: int, aspect: str) -> str:
    """The first vowel becomes u, and the one before the last radical i in the perfect and a in the imperfect."""
    vowels = list(active)
    for at in range(stem_end - 1):
        if vowels[at] in {with_vowel(vowels[at], v) for v in (FATHA, DAMMA, KASRA)}:
            changed = DAMMA if at == 0 else OPEN
            if at == stem_end - 2 and at and not is_doubled(vowels[at + 1]):
                changed = KASRA if aspect == "PV" else FATHA
            vowels[at] = with_vowel(vowels[at], changed)
    return "".join(vowels).replace(OPEN, UNKNOWN)


def passives(before: str, stem: str, after: str, aspect: str, root: str) -> list[str]:
    """Return the passives whose letters differ from the active's: قيل, يقال, يوجد, يدعى, بني, شوهد, أنشئ."""
    hollow, weak = root[1:2] in ("و", "ي"), root[-1:] in ("و", "ي")
    if aspect == "PV":
        changed = re.sub("^(ت?.)ا(?=..)" if not weak else "^(ت?.)ا(?=.)", r"\1و", stem)
        if hollow and not weak:
            changed = re.sub("ا(?=.$)", "ي", changed)
        changed = re.sub("^(.)أ(?=.$)", r"\1ئ", changed.replace("ستأ", "ستؤ"))
        ending = re.sub("^أ", "ئ", after)
        if weak and after in ("ى", "ا", "ت"):
            ending = "يت" if after == "ت" else "ي"
        found = [changed + ending]
    else:
        changed, start, ending = stem, re.sub("(?<=.)أ$", "ؤ", before), re.sub("^ئ", "أ", after)
        if hollow and not weak and not stem.endswith(root[1:] if len(stem) > 3 and "ست" not in stem else " "):
            changed = re.sub("(?<=^.)[وي](?=.$)|(?<=^ست.)ي(?=.$)", "ا", stem)
        if root[:1] == "و" and stem[:1] == root[1:2]:
            changed = "و" + changed
        if weak and after in ("ي", "و"):
            ending = "ى"
        found = [start + changed + ending]
    return [form for form in found if form != before + stem + after]


def _name(row: dict[str, str]) -> str:
    return plain(arabic(row["LEMMA"].partition("-")[0]))


def _morpheme(row: dict[str, str], name: str) -> _Morpheme:
    needs, sets = (row[column].replace("_", " ").split() for column in ("COND-T", "COND-S"))
    return _Morpheme(arabic(row["FORM"]), name, tuple(needs), frozenset(sets))


def _possible(morpheme: _Morpheme, stem: frozenset[str]) -> bool:
    """Rule a morpheme out early by the conditions that only a stem can set."""
    return _holds(tuple(t for t in morpheme.needs if t.startswith("#-") or t.endswith("-#")), stem)


def _holds(needs: tuple[str, ...], held: frozenset[str]) -> bool:
    return all(
        term == "else" or (term[1:] not in held if term[0] == "!" else not held.isdisjoint(term.split("||")))
        for term in needs
    )


def _chosen(morpheme: _Morpheme, siblings: list[_Morpheme], held: frozenset[str]) -> bool:
    needs = morpheme.needs
    if not _holds(needs, held):
        return False
    for at in (at for at, term in enumerate(needs) if term == "else"):
        for other in siblings:
            rival = other.name == morpheme.name and other.needs[:at] == needs[:at]
            term = other.needs[at : at + 1]
            if rival and term and term != ("else",) and _holds(term, held):
                return False
    return True
