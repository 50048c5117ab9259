"""Every attested reading of an Arabic base that CAMeL Morph and the project's lists give."""

import csv
import re
from collections import defaultdict
from collections.abc import Collection, Container, Iterator

from spacy_semitic.lang.arabic import ARABIC
from spacy_semitic.morphology.tags import make_tag
from spacy_semitic.text.script import plain

from . import arabic_nouns, arabic_verbs, closed_class, colloquial_lexicon, names
from .arabic_nouns import Stem
from .arabic_verbs import arabic, root_of, sheet, vowels_of
from .entries import Entry, Lexeme
from .sources import Sources, labels

NAME = make_tag("PROPN", Number="Sing")
#: The trust in a lemma that is spelt like a function word (مَنّ), or like a listed lemma of another root.
_LIKE_FUNCTION_WORD, _OTHER_ROOT = 0.1, 0.6
#: The ending that each condition of the source adds to a stem.
_STEM_ENDINGS = {"#iy": "ي", "#aY": "ى", "#aA": "ا", "#A'": "ء", "#o'": "ء", "#w'": "ء", "#a>": "أ"}
_PLURAL_ENDINGS = {"FS": "ة", "FP": "ات", "MP": "ون"}
_CLASSES = {"noun": "noun", "adj": "adjective", "adj_comp": "adjective", "noun_prop": "name"}
_C = "([^اوية])"
#: Broken plurals by the shape of the singular. They serve the nouns whose plural no list gives.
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


def entries(sources: Sources, attested: Collection[str]) -> list[Entry]:
    """Return each lemma, and the forms whose folded spelling is attested."""
    found = list(arabic_verbs.entries(sources, attested))
    nominals = _nominals(sources)
    for lexeme, stems in nominals.items():
        for stem in stems:
            found += arabic_nouns.entries(lexeme, stem, attested)
    closed = list(closed_class.entries(ARABIC))
    particles = {
        ARABIC.fold(entry.form) for entry in closed if not entry.lexeme.root and entry.lexeme.trust == 1
    }
    closed += closed_class.colloquial_entries(ARABIC)
    closed += list(_after_lam(closed))
    found = [
        entry._replace(lexeme=entry.lexeme._replace(trust=_LIKE_FUNCTION_WORD))
        if ARABIC.fold(entry.lexeme.lemma) in particles
        else entry
        for entry in found
    ]
    found += colloquial_lexicon.entries(sources, found, attested)
    listed = {lexeme.lemma for lexeme in nominals if lexeme.paradigm == "name"}
    return list(dict.fromkeys([*found, *closed, *names.entries(sources, ARABIC, NAME, listed)]))


def _after_lam(closed: list[Entry]) -> Iterator[Entry]:
    """Yield the forms that الله and الذين have after the prefix ل, which displaces their first two letters."""
    for entry in closed:
        form = entry.form
        if form.startswith(("الل", "الذ", "التي")):
            rest = form[2:] if form.startswith("الل") else form[1:]
            variants = tuple(variant._replace(vowels="") for variant in entry.variants)
            lexeme = entry.lexeme._replace(paradigm=f"closed {rest} after lam")
            yield Entry(rest, lexeme, "", "after lam", variants, form, colloquial=entry.colloquial)


def _nominals(sources: Sources) -> dict[Lexeme, list[Stem]]:
    """Return each noun, adjective and name with its stems. A lexeme's paradigm is one of those three words."""
    stems: dict[Lexeme, list[Stem]] = defaultdict(list)
    for row in _rows(sources):
        word_class = _CLASSES.get(row["FEAT"].split()[0].removeprefix("pos:"))
        lemma = plain(arabic(row["LEMMA"].partition("_")[0]))
        if word_class and lemma.isalpha():
            stems[Lexeme(lemma, word_class, root_of(row["ROOT"]))].append(_stem(row, lemma))
    known = {lexeme[:2] for lexeme in stems}
    verb_roots = {root_of(row["ROOT"]) for row in sheet(sources, "Verb-LEX-PV")}
    for row in sources.table("camel-morph/misc_files/Roots.csv"):
        lemma, word_class = plain(row["Arabic Lemma"]), _CLASSES.get(row["pos"])
        if word_class and lemma.isalpha() and (lemma, word_class) not in known:
            stems[Lexeme(lemma, word_class, _mend(row["ROOT"], lemma, verb_roots))] += _guessed_stems(
                lemma, word_class
            )
    return _corrected(stems)


def _rows(sources: Sources) -> Iterator[dict[str, str]]:
    nouns = csv.DictReader(
        sources.lines("camel-nouns/sandbox_files/lemmas_to_patternize.csv"), delimiter="\t"
    )
    yield from (row | {"ROOT": row["ROOT_NEW"]} for row in nouns if row["BW"] == "NOUN")
    for name in ("Adj", "Adj-Comp", "Noun-Prop"):
        yield from sheet(sources, f"{name}-LEX")


def _stem(row: dict[str, str], lemma: str) -> Stem:
    """Read a stem of the source, which lacks its last weak letter and its ending, as a whole word."""
    features = dict(feature.split(":") for feature in row["FEAT"].split())
    marked = arabic(row["FORM"])
    letters, endings = plain(marked), row["COND-T"].split()[0].split("||") if row["COND-T"] else ["MS"]
    ending = endings[0]  # the one that the word has by itself
    last = next((letter for name, letter in _STEM_ENDINGS.items() if name in row["COND-S"]), "")
    word = letters + last
    if ending in _PLURAL_ENDINGS:
        before_ending = {"ى": "ا" if ending == "FS" else "ي", "ي": "" if ending == "MP" else "ي"}
        word = (letters + before_ending.get(last, last) + _PLURAL_ENDINGS[ending]).replace("أا", "آ")

    sound_plural = ending in ("FP", "MP")
    is_lemma = (
        not sound_plural
        and ARABIC.root_key(lemma).startswith(ARABIC.root_key(letters))
        and len(lemma) - len(letters) <= len(last) + (ending == "FS")
        and lemma.endswith("ة") == (ending == "FS")
    )
    plural = not is_lemma and (features["num"] == "p" or sound_plural)
    # A noun's plural has its singular's gender, where the source gives that of the words that agree with it.
    feminine = lemma.endswith("ة") or (features["gen"] == "f" and not (plural and row.get("BW") == "NOUN"))
    people = is_lemma and features["num"] == "p" and row["COND-T"] == "MS" and features.get("rat") == "r"
    respelt = is_lemma and lemma != word and not lemma.startswith(letters)
    return Stem(
        word=lemma if is_lemma else word,
        gender="Fem" if feminine else "Masc",
        number="Plur" if plural or people else "Sing",
        endings=frozenset([ending] if plural else endings),
        vowels="" if respelt else vowels_of(marked),
        defective=last == "ي",
    )


def _guessed_stems(lemma: str, word_class: str) -> list[Stem]:
    """Return the stems of a lemma of which nothing else is known."""
    stem = arabic_nouns.regular_stem(lemma, word_class)
    plurals = _broken_plurals(lemma) if word_class == "noun" else ()
    return [stem, *(Stem(plural, stem.gender, "Plur", slot=slot) for slot, plural in plurals)]


def _corrected(stems: dict[Lexeme, list[Stem]]) -> dict[Lexeme, list[Stem]]:
    """Apply the project's list, which adds lemmas and plurals and corrects roots."""
    listed = [row for row in labels("ar-lemmas.tsv") if row[1] != "verb"]
    replaced: dict[tuple[str, str], list[Stem]] = {
        (lemma, word_class): [] for lemma, word_class, *_ in listed
    }
    meant = {(lemma, None if root == "-" else root) for lemma, _, root, _ in listed}
    spelt = {lemma for lemma, _ in meant}
    kept = {}
    for lexeme, found in stems.items():
        if lexeme[:2] in replaced:
            replaced[lexeme[:2]] += found
        else:
            rarer = lexeme.lemma in spelt and (lexeme.lemma, lexeme.root) not in meant
            kept[lexeme._replace(trust=_OTHER_ROOT if rarer else 1.0)] = found
    for lemma, word_class, root, forms in listed:
        lexeme = Lexeme(lemma, word_class, None if root == "-" else root)
        found = list(
            stems.get(lexeme) or replaced[lemma, word_class] or [arabic_nouns.regular_stem(lemma, word_class)]
        )
        words = {ARABIC.fold(stem.word) for stem in found if not stem.slot}
        for form in filter(None, forms.strip("-").split(",")):
            if ARABIC.fold(form) not in words and (stem := _listed_stem(form, lemma, word_class)):
                found.append(stem)
        kept[lexeme] = found
    return kept


def _listed_stem(form: str, lemma: str, word_class: str) -> Stem | None:
    """Tell what another form in the project's list is: a feminine, a plural or a spelling."""
    regular = arabic_nouns.regular_stem(lemma, word_class)
    if (
        form in (lemma + "ة", lemma + "ا", lemma[:-1])
        and word_class != "name"
        and not lemma.endswith(("ة", "ي"))
    ):
        return None
    if word_class == "adjective" and lemma.startswith("أ") and form.endswith(("ى", "اء", "يا")):
        return Stem(form, "Fem", "Sing", frozenset(["FP"]))
    letters = [re.sub("[اويءة]", "", ARABIC.fold(text)) for text in (form, lemma)]
    if word_class == "name" or (
        letters[0] == letters[1]
        and len(letters[0]) > 3
        and form[:2] == lemma[:2]
        and form[-1] == lemma[-1]
        and form[2] != "ا"
    ):
        return regular._replace(word=form, slot="respelt")
    return Stem(form, regular.gender, "Plur")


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
