"""What Egyptian, Levantine and Gulf Arabic add to the Standard lexicon.

A word that Standard Arabic has too keeps the Standard lemma and root, so that بياخد meets يأخذ and كتير meets كثير.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from spacy_semitic.lang.arabic import ARABIC
from spacy_semitic.morphology.tags import Origin
from spacy_semitic.text.script import plain

from . import arabic_nouns, colloquial_sources, colloquial_verbs
from .arabic_nouns import Stem
from .arabic_verbs import verb_tag
from .colloquial_sources import Nominal, Verb
from .entries import Entry, Lexeme
from .sources import Sources

#: The trust in a lemma that only a dictionary of a dialect has. Many are rare, and spelt like a common word.
_DICTIONARY_ONLY = 0.1
#: How dialects pronounce, and so spell, Standard letters; with the rough share of a word's uses that are spelt so.
_SOUND_SHIFTS = [
    (re.compile(standard), colloquial, share)
    for standard, colloquial, share in [
        ("ث", "ت", 0.02),
        ("ذ", "د", 0.01),
        ("ذ", "ز", 0.003),
        ("ظ", "ض", 0.005),
        ("ض", "ظ", 0.002),
        ("(?<=ا)ئ", "ي", 0.03),
        ("(?<=..ا)ء$", "", 0.01),
        ("ق", "ئ", 0.0005),
    ]
]
#: The same for the possessive pronouns.
_PRONOUN_SHIFTS = {
    "ه": {"و": 0.03},
    "ك": {"كي": 0.01, "ج": 0.005},
    "كم": {"كو": 0.02},
    "هم": {"هون": 0.002},
}
_SAME_SOUND = str.maketrans("ثذظءة", "تدضيه")
_SAME_RADICAL = str.maketrans("ثذظءو", "تدضيي")
_HE_DOES = verb_tag("IV", "3MS", False, "")


def entries(sources: Sources, standard: list[Entry], attested: Collection[str]) -> list[Entry]:
    """Return the attested colloquial forms that the ``standard`` entries of their lexeme do not have."""
    lexemes = _StandardLexemes(standard)
    index = colloquial_verbs.index_by_host(attested)
    found = [
        entry
        for verb in colloquial_sources.verbs(sources)
        for lexeme in lexemes.of_verb(verb)
        for entry in colloquial_verbs.entries(verb, lexeme, index)
    ]
    for nominal in colloquial_sources.nominals(sources):
        found += _nominal_entries(nominal, lexemes.of_nominal(nominal), attested)
    found += [shifted for entry in standard + found for shifted in _shifted(entry, attested)]
    known = {(entry.lexeme, ARABIC.fold(entry.form)) for entry in standard}
    distinct = {
        (entry.lexeme, entry.form, entry.variants[0].tag, entry.prefix_class): entry
        for entry in reversed(found)
        if entry.prefix_class == "elided" or (entry.lexeme, ARABIC.fold(entry.form)) not in known
    }
    return list(distinct.values())


def _sound_of(word: str, root: str | None) -> tuple[str, str]:
    """Return what the Standard and the colloquial spelling of a word have in common."""
    letters = re.sub("[اى]$", "ي", ARABIC.fold(plain(word))).translate(_SAME_SOUND)
    return letters, (root or "").translate(_SAME_RADICAL)


class _StandardLexemes:
    """Finds the lexemes of the Standard lexicon that a colloquial word is a use of."""

    def __init__(self, standard: Iterable[Entry]) -> None:
        self._by_lemma: dict[str, dict[Lexeme, None]] = defaultdict(dict)
        self._by_imperfect: dict[tuple[str, str], dict[Lexeme, None]] = defaultdict(dict)
        for entry in standard:
            lexeme = entry.lexeme
            if entry.form == lexeme.lemma:
                self._by_lemma[_sound_of(lexeme.lemma, None)[0]][lexeme] = None
            if entry.variants and any(variant.tag == _HE_DOES for variant in entry.variants):
                self._by_imperfect[_sound_of(entry.form, lexeme.root)][lexeme] = None

    def _like(self, lemma: str, paradigms: tuple[str, ...]) -> list[Lexeme]:
        alike = self._by_lemma.get(_sound_of(lemma, None)[0], ())
        return [lexeme for lexeme in alike if lexeme.paradigm.startswith(paradigms)]

    def of_verb(self, verb: Verb) -> list[Lexeme]:
        """Return those with the verb's perfect, else those with its imperfect (عطى is أعطى), else a new one."""
        if verb.lemma:
            listed = [lexeme for lexeme in self._like(verb.lemma, ("verb",)) if lexeme.lemma == verb.lemma]
            rooted = [lexeme for lexeme in listed if lexeme.root == verb.root]
            return rooted or listed * bool(verb.root) or [Lexeme(verb.lemma, "colloquial verb", verb.root)]
        sound = _sound_of(verb.perfect, verb.root)
        same = [
            lexeme
            for lexeme in self._like(verb.perfect, ("verb",))
            if _sound_of(lexeme.lemma, lexeme.root) == sound
        ]
        lemma = re.sub("^ات(?=[^اوي]..)", "ت", plain(verb.perfect))
        new = Lexeme(lemma, "colloquial verb", verb.root, _DICTIONARY_ONLY)
        return same or list(self._by_imperfect.get(_sound_of(verb.imperfect, verb.root), ())) or [new]

    def of_nominal(self, nominal: Nominal) -> Lexeme | None:
        """Return the one that is spelt the same, else one of the same sound and root."""
        kinds = (nominal.word_class,) if nominal.listed else ("noun", "adjective")
        sound = _sound_of(nominal.lemma, nominal.root)
        alike = [
            lexeme
            for lexeme in self._like(nominal.lemma, kinds)
            if lexeme.lemma == nominal.lemma or _sound_of(lexeme.lemma, lexeme.root) == sound
        ]
        return max(
            alike,
            key=lambda lexeme: (lexeme.lemma == nominal.lemma, lexeme.root == nominal.root, lexeme.trust),
            default=None,
        )


def _nominal_entries(nominal: Nominal, standard: Lexeme | None, attested: Collection[str]) -> Iterator[Entry]:
    """Yield the forms of a new word, or the colloquial spellings and plurals of a ``standard`` one."""
    word_class = standard.paradigm.split()[0] if standard else nominal.word_class
    lexeme = standard or Lexeme(nominal.lemma, "", nominal.root, 1.0 if nominal.listed else _DICTIONARY_ONLY)
    singular = arabic_nouns.regular_stem(nominal.lemma, word_class)
    stems = [] if standard else [singular]
    stems += [
        arabic_nouns.regular_stem(word, word_class)._replace(slot="colloquial") for word in nominal.spellings
    ]
    stems += [Stem(word, singular.gender, "Plur", slot="colloquial plural") for word in nominal.plurals]
    for stem in stems:
        for entry in arabic_nouns.entries(lexeme._replace(paradigm=word_class), stem, attested):
            if entry.lexeme.origin != Origin.DERIVED:
                yield entry._replace(colloquial=True)


def _shifted(entry: Entry, attested: Collection[str]) -> Iterator[Entry]:
    """Yield an entry's attested spellings with a colloquial sound or pronoun. Their norm is the entry's form."""
    form, norm = entry.form, entry.norm or entry.form
    if not entry.lexeme.root or entry.lexeme.paradigm.startswith("name") or not entry.variants:
        return
    for pattern, letter, share in _SOUND_SHIFTS:
        if (shifted := pattern.sub(letter, form)) != form and ARABIC.fold(shifted) in attested:
            yield entry._replace(form=shifted, norm=norm, colloquial=True, share=share)
    pronoun = entry.variants[0].tag.suffix
    for other, share in _PRONOUN_SHIFTS.get(pronoun, {}).items() if entry.prefix_class == "possessed" else ():
        stem = form.removesuffix(pronoun)
        if ARABIC.fold(stem + other) in attested and stem[-1] + other not in ("او", "وو", "يو"):
            variants = tuple(v._replace(tag=v.tag._replace(suffix=other)) for v in entry.variants)
            yield entry._replace(
                form=stem + other, variants=variants, norm=norm, colloquial=True, share=share
            )
