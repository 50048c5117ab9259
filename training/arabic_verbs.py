"""Arabic verb forms from the stems, affixes and compatibility conditions of CAMeL Morph.

A morpheme sets conditions (COND-S) and requires conditions (COND-T) of the word that it is in. A requirement
is a list of terms: ``a||b`` asks for either, ``!a`` forbids, and ``else`` holds where no other spelling of the
same morpheme does.
"""

from collections import defaultdict
from collections.abc import Container, Iterator
from functools import cache
from typing import NamedTuple

from spacy_semitic.lang.arabic import ARABIC
from spacy_semitic.text.script import plain

from .readings import Lemma, Reading
from .sources import Sources, labels

_FOLDER = "camel-morph/official_releases/lrec-coling2024_release/data/camel-morph-msa/camel_morph_msa"
_BUCKWALTER = str.maketrans(
    "'|>&<}AbptvjHxd*rzs$SDTZEgfqklmnhwYy{FNKaui~o`",
    "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىيا\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652\u0670",
    "_ ",
)


class _Morpheme(NamedTuple):
    letters: str
    name: str
    needs: tuple[str, ...]
    sets: frozenset[str]


def sheet(sources: Sources, name: str) -> list[dict[str, str]]:
    return sources.table(f"{_FOLDER}/MSA-{name}.csv")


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


def readings(sources: Sources, attested: Container[str]) -> Iterator[Reading]:
    """Yield the forms whose folded spelling is attested."""
    classes: dict[str, list[_Morpheme]] = defaultdict(list)
    for row in sheet(sources, "Verb-MORPH"):
        if row["DEFINE"] == "MORPH":
            classes[row["CLASS"]].append(_morpheme(row, row["FUNC"]))
    orders = [row for row in sheet(sources, "Verb-ORDER") if row["DEFINE"] == "ORDER"]

    @cache
    def frames(aspect: str, needs: tuple[str, ...], sets: frozenset[str]) -> list[tuple[str, str, str]]:
        """List what a stem with these conditions can have before and after it, and the slot."""
        found: dict[tuple[str, str], str] = {}
        for order in orders:
            if order["STEM"].startswith(f"[STEM-{aspect}]") and "ENER" not in order["EXCLUDE"]:
                before = [name for name in order["PREFIX"].split() if name.startswith("[IVPre")]
                after = [*order["STEM"].split()[1:], *order["SUFFIX"].split()[:2]]
                words: list[list[_Morpheme]] = [[]]
                for name in (*before, *after):
                    words = [[*w, m] for w in words for m in classes[name] if _possible(m, sets)]
                for word in words:
                    held = sets.union(*(m.sets for m in word))
                    if _holds(needs, held) and all(
                        _chosen(m, classes[name], held)
                        for name, m in zip((*before, *after), word, strict=True)
                    ):
                        head, tail = word[: len(before)], word[len(before) :]
                        frame = "".join(m.letters for m in head), "".join(m.letters for m in tail)
                        # Persons that are spelt alike share a slot.
                        buffer, *endings = (m.letters for m in tail)
                        slot = " ".join([aspect, frame[0][:1].replace("آ", "أ"), *needs, *endings])
                        slot += " short" * any(name.startswith("#-") for name in sets) * (not buffer)
                        found.setdefault(frame, slot)
        return [(*frame, slot) for frame, slot in found.items()]

    # The project's list says which of two verbs is meant, or corrects the root of one.
    preferred = {
        text: root for text, pos, root, _ in labels("ar-lemmas.tsv") if pos == "verb" and root != "-"
    }
    roots = defaultdict(set)
    for row in sheet(sources, "Verb-LEX-PV"):
        roots[_name(row)].add(root_of(row["ROOT"]))
    for aspect, kind in (("PV", "past"), ("IV", "future"), ("CV", "future")):
        for row in sheet(sources, f"Verb-LEX-{aspect}"):
            stem = _morpheme(row, "")
            name = _name(row)
            root = root_of(row["ROOT"]) or ""
            # Hollow, doubled and defective verbs have short forms, which are rare beside their others.
            shape = (
                "hollow"
                if root[1:2] in "وي"
                else "doubled"
                if root[-1] == root[-2]
                else "defective"
                if root[-1] in "وي"
                else ""
            )
            trust = 1.0 if preferred.get(name, root) == root else 0.3
            lemma = Lemma(name, f"verb {shape}", root or None, trust)
            if name in preferred and preferred[name] not in roots[name]:
                lemma = lemma._replace(root=preferred[name], trust=1.0)
            for before, after, slot in frames(aspect, stem.needs, stem.sets):
                form = before + stem.letters + after
                if ARABIC.fold(form) in attested:
                    yield Reading(form, lemma, slot, kind)
                for passive in _passives(form, before, stem.letters, aspect, lemma.root or ""):
                    if ARABIC.fold(passive) in attested:
                        yield Reading(passive, lemma, f"passive {slot}", kind)


def _passives(form: str, before: str, stem: str, aspect: str, root: str) -> Iterator[str]:
    """Yield the passives whose letters differ from the active's: قيل, يقال, يوجد, يدعى, بني, شوهد."""
    head, after = before + stem, form[len(before) + len(stem) :]
    hollow, weak = root[1:2] in ("و", "ي"), root[-1:] in ("و", "ي")
    if aspect == "PV":
        if hollow and stem[-2:-1] == "ا":
            yield f"{stem[:-2]}ي{stem[-1]}{after}"
        elif stem[1:2] == "ا":
            yield f"{stem[0]}و{stem[2:]}{after}"
        if weak and after in ("ى", "ا", "ت"):
            yield head + ("يت" if after == "ت" else "ي")
    elif aspect == "IV":
        if hollow and stem[-2:-1] in ("و", "ي") and not weak:
            yield f"{head[:-2]}ا{stem[-1]}{after}"
        if root[:1] == "و" and stem[:1] == root[1]:
            yield f"{before}و{stem}{after}"
        if weak and after in ("ي", "و"):
            yield head + "ى"


def _name(row: dict[str, str]) -> str:
    return plain(arabic(row["LEMMA"].partition("-")[0]))


def _morpheme(row: dict[str, str], name: str) -> _Morpheme:
    needs, sets = (row[column].replace("_", " ").split() for column in ("COND-T", "COND-S"))
    return _Morpheme(plain(arabic(row["FORM"])), name, tuple(needs), frozenset(sets))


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
