"""The words of Arabic dialects: CAMeL Morph's Egyptian verbs, the Maknuune dictionary, and the project's list."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from spacy_semitic.lang.arabic import ARABIC
from spacy_semitic.text.script import plain

from .arabic_verbs import arabic, root_of
from .sources import Sources, labels

EGYPTIAN_VERBS = (
    "camel-egyptian-verbs/official_releases/sigmorphon2022_release/data/camel-morph-egy/"
    "egy_cam_ready_sigmorphon2022/EGY-Verb-LEX-IV.csv"
)
#: The last letter that each condition of that source adds to a stem.
_STEM_ENDINGS = {"#-iy": "ي", "#-aY": "ى", "#-A": "ا", "#-uw": "و", "#-a>": "أ", "#-iy'": "يء"}
_WORD_CLASSES = {"noun": "noun", "adj": "adjective", "adj/noun": "adjective"}
_WORD_CLASSES |= {f"noun\\textunderscore {voice}": "adjective" for voice in ("act", "pass")}
_ARABIC_TEXT = r"\\foreignlanguage\{arabic\}\{([^{}]*)\}"
_ROOT_HEADING = re.compile(r"\\markboth\{\\color\{blue\}" + _ARABIC_TEXT + r"\\color\{blue\}\{( \(ntws\))?")
_HEADWORD = re.compile(r"\\textbf\{" + _ARABIC_TEXT + r"\}")
_FORM = re.compile(
    r"\\textbf\{" + _ARABIC_TEXT + r"\}.*?\\color\{black\}\}\\ (?:\\textsc\{(.*?)\}\\ )?\[(.*?)\]"
)
#: A numbered English meaning. Those after a phrase's label are the phrase's.
_MEANING, _PHRASE = re.compile(r"\\textbf\{\d+\.\}~([^\\]*)"), r"\textsc{ph.}"
_EXAMPLES = re.compile(r"أمثلة\}\}\}: (.*?)\}\\end\{flushright\}")
#: Each text's weight in the word frequencies, beside 1 for wordfreq. Chosen on the dev sets.
_TEXT_WEIGHTS = {"shami": 0.08, "egyptian-wikipedia": 0.02, "maknuune": 0.02}


class Verb(NamedTuple):
    """A verb's third person masculine singular in both aspects, with no mark but the shadda."""

    perfect: str
    imperfect: str
    root: str | None
    #: The lemma, if the project's list gives it.
    lemma: str = ""


class Nominal(NamedTuple):
    lemma: str
    #: ``noun`` or ``adjective``.
    word_class: str
    root: str | None
    spellings: tuple[str, ...]
    plurals: tuple[str, ...]
    #: Whether it is from the project's list, whose words are all common.
    listed: bool = False


class _Article(NamedTuple):
    """An entry of Maknuune."""

    root: str | None
    pos: str
    #: Its forms, under the dictionary's labels: ``p.`` and ``i.`` for aspects, ``m.``, ``f.`` and ``pl.``.
    forms: dict[str, list[str]]


def verbs(sources: Sources) -> list[Verb]:
    """Return each verb once. The project's list has the last word on the lemma."""
    found = [*_egyptian_verbs(sources)]
    for root, pos, forms in _maknuune(sources):
        if pos == "verb" and "p." in forms:
            found += [Verb(_letters(forms["p."][0]), _letters(form), root) for form in forms.get("i.", ())]
    listed = [
        Verb(perfect, imperfect, _root(root), lemma)
        for lemma, pos, root, pairs in labels("ar-colloquial.tsv")
        if pos == "verb"
        for perfect, imperfect in (pair.split(":") for pair in pairs.split(","))
    ]
    decided = {(plain(verb.perfect), plain(verb.imperfect)) for verb in listed}
    others = [verb for verb in found if (plain(verb.perfect), plain(verb.imperfect)) not in decided]
    return [
        verb
        for verb in dict.fromkeys(others + listed)
        if plain(verb.perfect + verb.imperfect).isalpha() and verb.imperfect[0] == "ي"
    ]


def nominals(sources: Sources) -> Iterator[Nominal]:
    for lemma, pos, root, forms in labels("ar-colloquial.tsv"):
        if pos != "verb":
            spellings, _, plurals = forms.strip("-").partition(";")
            yield Nominal(lemma, pos, _root(root), _words(spellings), _words(plurals), True)
    for found_root, pos, by_label in _maknuune(sources):
        singulars = by_label.get("m.") or by_label.get("f.")
        if pos in _WORD_CLASSES and singulars and plain(singulars[0]).isalpha():
            broken = tuple(form for form in map(plain, by_label.get("pl.", ())) if form.isalpha())
            yield Nominal(plain(singulars[0]), _WORD_CLASSES[pos], found_root, (), broken)


def word_shares(sources: Sources) -> Counter[str]:
    """Return what each word of the dialects' raw text adds to its share of running text."""
    words, shares = re.compile(f"[{ARABIC.letters}]+").findall, Counter[str]()
    for name, weight in _TEXT_WEIGHTS.items():
        lines = _examples(sources) if name == "maknuune" else sources.raw_text(name)
        counts = Counter(word for line in dict.fromkeys(lines) for word in words(plain(line)))
        scale = weight / counts.total()
        shares.update({word: count * scale for word, count in counts.items()})
    return shares


def _words(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split(",")))


def _root(cell: str) -> str | None:
    radicals = ARABIC.root_key(cell)
    return radicals if len(radicals) > 2 and set(radicals) <= set(ARABIC.roots.radicals) else None


def _letters(marked: str) -> str:
    return re.sub(f"[^{ARABIC.letters} {ARABIC.doubling}]", "", marked)


def _egyptian_verbs(sources: Sources) -> Iterator[Verb]:
    for row in sources.table(EGYPTIAN_VERBS):
        conditions = row["COND-S"].split()
        ending = "".join(_STEM_ENDINGS.get(condition, "") for condition in conditions)
        imperfect = "ي" + "ا" * ("yA-#" in conditions) + _letters(arabic(row["FORM"])) + ending
        yield Verb(_letters(arabic(row["LEMMA"])), imperfect, root_of(row["ROOT"]))


def _dictionary_lines(sources: Sources) -> Iterable[str]:
    files = sorted(sources.path("maknuune/maknuune_dict/letter_sections").glob("*.tex"))
    return (line for file in files for line in file.read_text("utf-8").splitlines())


def _maknuune(sources: Sources) -> Iterator[_Article]:
    root = None
    for line in _dictionary_lines(sources):
        if heading := _ROOT_HEADING.match(line):
            root = None if heading[2] else _root(heading[1].replace(".", ""))
        elif found := [match for part in line.split(r"$\bullet$") if (match := _FORM.search(part))]:
            forms: dict[str, list[str]] = {}
            for match in found:
                forms.setdefault(match[3], []).append(match[1])
            yield _Article(root, found[0][2] or "", forms)


def maknuune_glosses(sources: Sources) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Yield the lemma of each entry of Maknuune, with its English meanings."""
    for line in _dictionary_lines(sources):
        entry = line.partition(_PHRASE)[0]
        found = [match for part in entry.split(r"$\bullet$") if (match := _HEADWORD.search(part))]
        if found:
            perfect = (match[1] for match in found if "[p.]" in match.string)
            yield next(perfect, found[0][1]), tuple(_MEANING.findall(entry))


def _examples(sources: Sources) -> Iterator[str]:
    return (example for line in _dictionary_lines(sources) for example in _EXAMPLES.findall(line))
