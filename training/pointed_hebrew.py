"""Pointed Hebrew with its tags: the Bible's words in this package's conventions, and UniMorph's modern forms."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from spacy_semitic.lang.hebrew import HEBREW, SHIN_DOT, SIN_DOT
from spacy_semitic.morphology import vowels
from spacy_semitic.morphology.tags import Origin, Tag, make_tag
from spacy_semitic.morphology.training.learning import AnnotatedSentence, Annotation
from spacy_semitic.text.script import plain, points

from . import bible, closed_class, hebrew_lexicon, hebrew_verbs
from .bible import BibleWord
from .entries import Listing
from .hebrew_nouns import skeleton
from .listings import merged
from .sources import Sources, labels

#: The stems of morphhb's codes. The rare ones stand with the binyan whose place they take.
_BINYANIM = {"paal": "qQ", "nifal": "N", "piel": "pomkli", "pual": "POMKL", "hifil": "hc", "hufal": "H"}
_BINYANIM["hitpael"] = "trfDuvwyzj"
_BINYAN_OF = {code: binyan for binyan, codes in _BINYANIM.items() for code in codes}
_VOICES = {"nifal": "Mid", "hitpael": "Mid", "pual": "Pass", "hufal": "Pass"}
#: For a root that no modern verb has in a binyan.
_LEMMA_PATTERNS = {"paal": "{}{}", "nifal": "נ{}{}", "piel": "{}י{}", "pual": "{}ו{}", "hifil": "ה{}{}"}
_LEMMA_PATTERNS |= {"hufal": "הו{}{}", "hitpael": "הת{}{}"}
#: After ו, a perfect may tell the future and an imperfect the past. ``Aspect`` then names the form.
_VERB_FORMS = {
    "p": {"Tense": "Past"},
    "q": {"Tense": "Fut", "Aspect": "Perf"},
    "w": {"Tense": "Past", "Aspect": "Imp"},
    "v": {"Mood": "Imp"},
    **{code: {"Tense": "Fut"} for code in "ihj"},
    **{code: {"Tense": "Pres", "VerbForm": "Part"} for code in "rs"},
    **{code: {"VerbForm": "Inf"} for code in "ac"},
}
_GENDERS, _NUMBERS = {"m": "Masc", "f": "Fem"}, {"s": "Sing", "p": "Plur", "d": "Dual"}
#: The parts of speech that a function word's code allows; the first is for a word that the closed-class list lacks.
_FUNCTION_WORDS = {
    "Ac": "NUM",
    "C": "SCONJ CCONJ",
    "D": "ADV",
    "P": "PRON",
    "R": "ADP",
    "Ta": "ADV CCONJ",
    "Te": "INTJ ADV",
    "Ti": "ADV PRON",
    "Tj": "INTJ",
    "Tm": "ADV VERB INTJ",
    "Tn": "ADV VERB AUX",
    "To": "ADP",
    "Tr": "SCONJ",
}
#: As for word frequencies in ``lexicon``; and a Biblical form's weight in unpointed text, which is mostly modern.
_DAMPING, _IN_MODERN_TEXT = 0.75, 0.002
_UNIMORPH_TENSES = {
    "PST": "past",
    "PRS": "participle",
    "FUT": "future",
    "IMP": "imperative",
    "NFIN": "infinitive",
}


class PointedForm(NamedTuple):
    """A base with its points, and one reading of it."""

    letters: str
    marks: tuple[str, ...]
    listing: Listing

    @property
    def key(self) -> str:
        return vowels.pointed_key(self.letters, self.marks, HEBREW)


class Converter:
    """Gives Biblical words the lemmas and tags of the modern lexicon."""

    def __init__(self, sources: Sources) -> None:
        self._verbs: dict[tuple[str, str], str] = {}
        for verb in sorted(hebrew_verbs.verbs(sources), key=lambda verb: -verb.trust):
            for voice in hebrew_verbs.with_passive(verb):
                self._verbs.setdefault((voice.root, voice.binyan), hebrew_verbs.lemma_of(voice))
        self._modern = {row[0] for row in labels("he-lemmas.tsv")}
        self._closed_forms = {(entry.form, entry.lexeme.lemma) for entry in closed_class.entries(HEBREW)}
        self._closed: dict[str, list[tuple[str, Tag]]] = defaultdict(list)
        for entry in sorted(closed_class.entries(HEBREW), key=lambda entry: -entry.lexeme.trust):
            for variant in sorted(entry.variants, key=lambda variant: -variant.share):
                self._closed[skeleton(entry.form) or entry.form].append((entry.lexeme.lemma, variant.tag))

    def __call__(self, word: BibleWord) -> PointedForm | None:
        """Return a word's base with its reading, or None if it has no points or an unknown code."""
        at, form, marks = len("".join(word.cut)), plain(word.text), points(word.text)
        if not marks or not form.isalpha() or len(form) < at + 2:
            return None
        text = word.entry.text.replace(",", "") if word.entry and plain(word.entry.text).isalpha() else ""
        if word.morph.startswith("V") and text:
            found = self._verb(word, plain(text))
        elif word.morph[:2] in ("Nc", "Aa", "Ao", "Ng", "Ag") and text:
            found = self._nominal(word, text)
        elif word.morph.startswith("Np"):
            found = plain(text) if text and self._is_spelling(form[at:], text) else form[at:], Tag("PROPN")
        else:
            found = self._function_word(word, form[at:], plain(text) or form[at:])
        if found is None:
            return None
        offset = int(
            word.morph[:1] == "V" and (word.morph[2] in "iwhj" or (word.morph[2] == "c" and form[at] == "ל"))
        )
        listing = Listing(found[0], word.root or "", found[1], word.prefix_class, offset, Origin.POINTED, 0.0)
        kept = HEBREW.vowels + HEBREW.doubling + SHIN_DOT + SIN_DOT
        return PointedForm(
            form[at:], tuple("".join(c for c in mark if c in kept) for mark in marks[at:]), listing
        )

    @staticmethod
    def _is_spelling(base: str, lemma: str) -> bool:
        return skeleton(base)[:2] == skeleton(plain(lemma))[:2]

    def _verb(self, word: BibleWord, dictionary_form: str) -> tuple[str, Tag] | None:
        _, stem, form, *rest = list(word.morph)
        if stem not in _BINYAN_OF or form not in _VERB_FORMS:
            return None
        binyan, features = _BINYAN_OF[stem], dict(_VERB_FORMS[form])
        if form in "rs" and len(rest) == 3:
            features |= {"Gender": _GENDERS.get(rest[0], ""), "Number": _NUMBERS.get(rest[1], "")}
            features["Definite"] = "Cons" * (rest[2] == "c" and not word.suffix)
        elif len(rest) == 3:
            features |= {
                "Person": rest[0],
                "Gender": _GENDERS.get(rest[1], ""),
                "Number": _NUMBERS.get(rest[2], ""),
            }
        voice = "Pass" if form == "s" else _VOICES.get(binyan, "Act")
        lemma = self._verbs.get((dictionary_form, binyan))
        if (
            not lemma and dictionary_form[1:2] == "י" and dictionary_form[-1] != "ה"
        ):  # a hollow root: שים, שום
            lemma = self._verbs.get((dictionary_form.replace("י", "ו"), binyan))
        lemma = lemma or regular_lemma(dictionary_form, binyan)
        return lemma, make_tag("VERB", word.suffix, HebBinyan=binyan.upper(), Voice=voice, **features)

    def _nominal(self, word: BibleWord, text: str) -> tuple[str, Tag]:
        spellings = [vowels.full_spelling(plain(text), points(text) or [""] * len(plain(text))), plain(text)]
        lemma = next((spelling for spelling in spellings if spelling in self._modern), spellings[0])
        gender, number, state = word.morph[2:5].ljust(3)[0], word.morph[3:4], word.morph[4:5]
        features = {
            "Gender": _GENDERS.get(gender) or hebrew_lexicon.gender_and_number(lemma)[0].split(",")[0],
            "Number": _NUMBERS.get(number, "Sing"),
            "Definite": "Cons" * (state == "c" and not word.suffix),
            "NumType": "Ord" * word.morph.startswith("Ao"),
        }
        return lemma, make_tag("NOUN" if word.morph[0] == "N" else "ADJ", word.suffix, **features)

    def _function_word(self, word: BibleWord, base: str, lemma: str) -> tuple[str, Tag] | None:
        """Find a function word in the closed-class list, in any spelling; or else tag it by its code alone."""
        allowed = (_FUNCTION_WORDS.get(word.morph[:2]) or _FUNCTION_WORDS.get(word.morph[:1], "")).split()
        for listed, tag in self._closed.get(skeleton(base) or base, ()):
            same_tags = tag.pos in allowed and tag.suffix == word.suffix
            # The lemmas of pronouns start with ה or ז, whatever their forms do.
            same_start = skeleton(listed)[:1] in skeleton(base + "הז")
            # A short word without its vowel letters is like too many others.
            same_word = len(base) > 3 or word.suffix or (base, listed) in self._closed_forms
            if same_tags and same_start and same_word:
                return listed, tag
        if word.suffix and not word.entry:  # a preposition with a pronoun: לו
            lemma = base[0]
        return (lemma, Tag(allowed[0], "", word.suffix)) if allowed else None


def regular_lemma(root: str, binyan: str) -> str:
    """Return the past of a root in a binyan by the regular pattern."""
    first, rest = root[0], root[1:]
    stays = first == "נ" and (root[1] in "אהחע" or (root[1] in "וי" and root[-1] != "ה"))
    if binyan in ("nifal", "hifil", "hufal") and first in "ינ" and not stays:
        first = "ו" if first == "י" and binyan != "hufal" else "י" * (binyan == "nifal")
    if rest[:1] in ("ו", "י") and len(root) == 3 and root[-1] != "ה":
        rest = {"paal": "", "hufal": "", "hifil": "", "nifal": "ו"}.get(
            binyan, "ו" + HEBREW.fold(root[-1])
        ) + root[-1]
        if binyan in ("piel", "pual"):
            return first + rest
    if binyan == "hifil" and root[-1] != "ה":
        rest = rest[:-1] + "י" + rest[-1]
    if binyan == "hitpael" and first in HEBREW.roots.infixes:
        return "ה" + first + HEBREW.roots.infixes[first] + rest
    return _LEMMA_PATTERNS[binyan].format(first, rest)


@cache
def _converter(sources: Sources) -> Callable[[BibleWord], PointedForm | None]:
    return cache(Converter(sources))


@cache
def _converted(sources: Sources) -> list[list[tuple[BibleWord, PointedForm | None]]]:
    convert = _converter(sources)
    return [[(word, convert(word)) for word in verse] for verse in bible.verses(sources)]


def biblical_forms(sources: Sources) -> Counter[PointedForm]:
    """Count the pointed bases of the training books with their readings."""
    return Counter(form for verse in _converted(sources) for _, form in verse if form)


def modern_forms(sources: Sources, listed: Mapping[str, Sequence[Listing]]) -> Iterator[PointedForm]:
    """Yield UniMorph's pointed forms, each with the ``listed`` readings of its full spelling that it agrees with."""
    for line in sources.lines("unimorph-heb/heb_voc"):
        lemma, text, codes = line.split("\t")
        letters, marks, lemma_marks = plain(text), points(text), points(lemma)
        if not marks or not lemma_marks or not letters.isalpha() or "DEF" in codes.split(";"):
            continue
        lemmas = {plain(lemma), vowels.full_spelling(plain(lemma), lemma_marks)}
        for spelling in dict.fromkeys([vowels.full_spelling(letters, marks), letters]):
            agreeing = [
                r for r in listed.get(spelling, ()) if r.lemma in lemmas and _agrees(r.tag, codes.split(";"))
            ]
            for listing in agreeing:
                norm = listing.norm or spelling
                yield PointedForm(letters, tuple(marks), listing._replace(origin=Origin.POINTED, norm=norm))
            if agreeing:
                break


def _agrees(tag: Tag, codes: Sequence[str]) -> bool:
    features = tag.features
    if ("SG" in codes or "PL" in codes) and features.get("Number") != ("Sing" if "SG" in codes else "Plur"):
        return False
    if codes[0] == "N":
        suffixed = any(re.match(r"PSS\d", code) for code in codes)
        construct = "PSSD" in codes and not suffixed
        return tag.pos == "NOUN" and bool(tag.suffix) == suffixed and ("Definite" in features) == construct
    wanted = {
        "PST": "Past",
        "PRS": "Pres",
        "FUT": "Fut",
        "IMP": "Imp",
        "NFIN": "Inf",
        "MASC": "Masc",
        "FEM": "Fem",
    }
    values = {wanted.get(code, code) for code in codes[1:]} - {"SG", "PL"}
    return codes[0] == "V" and tag.pos == "VERB" and not tag.suffix and values <= set(features.values())


def listings(sources: Sources, listed: Mapping[str, Sequence[Listing]]) -> dict[str, list[Listing]]:
    """Return the readings of pointed bases, and those of unpointed Biblical bases that are not ``listed``."""
    pointed: Counter[tuple[str, Listing]] = Counter()
    unpointed: Counter[tuple[str, Listing]] = Counter()
    attested = biblical_forms(sources)
    for form, count in attested.items():
        listing, spelling = form.listing, vowels.full_spelling(form.letters, form.marks)
        respelt = any(other.lemma == listing.lemma for other in listed.get(spelling, ()))
        pointed[form.key, listing._replace(norm=spelling if respelt else form.letters)] += count
        word_class = listing.tag.pos, listing.tag.suffix
        if not any(
            r.lemma == listing.lemma
            and listing.root in (r.root, "")
            and (r.tag.pos, r.tag.suffix) == word_class
            for r in listed.get(form.letters, ())
        ):
            unpointed[form.letters, listing._replace(origin=Origin.BIBLICAL)] += count
    total = sum(count**_DAMPING for count in pointed.values())
    found: dict[str, list[Listing]] = defaultdict(list)
    for counts, scale in (pointed, 1.0), (unpointed, _IN_MODERN_TEXT):
        for (key, listing), count in counts.items():
            if counts is unpointed or not key.isalpha():
                found[key].append(listing._replace(weight=scale * count**_DAMPING / total, hapax=count == 1))
    for form in (*dictionary_forms(sources), *modern_forms(sources, listed)):
        listing = form.listing._replace(weight=min(form.listing.weight, 1 / total), vowels="")
        alike = [r for r in found[form.key] if r.lemma == listing.lemma and r.tag.pos == listing.tag.pos]
        if not form.key.isalpha() and (not alike or all(r.hapax for r in alike) or listing.tag.pos == "VERB"):
            found[form.key] = merged([*found[form.key], listing])
    return found


def dictionary_forms(sources: Sources) -> Iterator[PointedForm]:
    """Yield the nouns, adjectives and names of the Biblical lexicon in their dictionary forms."""
    convert = _converter(sources)
    for entry in bible.entries(sources).values():
        feminine = "f" if plain(entry.text).endswith(("ה", "ת")) else "m"
        if code := {"N": f"Nc{feminine}sa", "A": "Aamsa", "Np": "Np"}.get(entry.pos):
            word = BibleWord(entry.text, (), entry, code, "name" if code == "Np" else "noun", "")
            if form := convert(word):
                yield form._replace(listing=form.listing._replace(weight=1.0))


def sentences(sources: Sources) -> Iterator[AnnotatedSentence]:
    """Yield the verses of the training books, without the marks that are no vowels."""
    accents = re.compile("[\u0591-\u05af\u05bd\u05c0\u05c4\u05c5]")
    for verse in _converted(sources):
        annotations = [
            Annotation(
                word.cut,
                listing.lemma,
                listing.tag.pos,
                listing.tag.features,
                listing.tag.suffix,
                listing.root,
            )
            if (listing := form and form.listing)
            else None
            for word, form in verse
        ]
        yield AnnotatedSentence([accents.sub("", word.text) for word, _ in verse], annotations)
