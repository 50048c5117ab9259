"""Function words, numerals and irregular forms, from the project's lists."""

import re
from collections import defaultdict
from collections.abc import Iterator

from spacy_semitic.lang import LanguageData
from spacy_semitic.morphology.tags import Origin, Tag, parse_feats, write_feats
from spacy_semitic.morphology.vowels import pronunciation
from spacy_semitic.text.script import plain, points

from .entries import Entry, Lexeme, Variant
from .sources import labels

_PREFIX_CLASSES = {"ADP": "preposition", "ADJ": "adjective", "PROPN": "name", "NOUN": "noun"}
_PREFIX_CLASSES |= dict.fromkeys(("DET", "NUM", "PRON"), "determiner")
#: A prefix that stands alone is rare beside its other uses, which word frequencies cannot show.
_LONE_PREFIX = 0.5


def entries(language: LanguageData) -> Iterator[Entry]:
    """Yield the standard language's function words, and each prefix as a word of its own."""
    listed = list(_listed(f"{language.code}-closed.tsv", language))
    yield from _with_norms(listed) if language.code == "he" else listed
    for prefix in dict.fromkeys(prefix for cut in language.standard_prefixes for prefix in cut):
        particle = language.prefix_tags[prefix]
        lexeme = Lexeme(particle.lemma, f"closed {prefix}", None, _LONE_PREFIX, Origin.CLOSED_CLASS)
        yield Entry(prefix, lexeme, "", "function", (Variant(Tag(particle.pos, particle.feats)),))


def colloquial_entries(language: LanguageData) -> Iterator[Entry]:
    """Yield the function words of the language's dialects."""
    for entry in _listed(f"{language.code}-colloquial-closed.tsv", language, colloquial=True):
        lexeme = entry.lexeme._replace(paradigm=f"{entry.lexeme.paradigm} colloquial")
        yield entry._replace(lexeme=lexeme, colloquial=True)


def _with_norms(listed: list[Entry]) -> Iterator[Entry]:
    """Give each form the standard one of the spellings that differ from it only in vowel letters: מליון, מיליון.

    That is the lemma's own spelling, or else the fullest. A form with a pronoun, or a determiner, is left
    alone, since its vowel letters may tell two words apart (איתו, אותו), or be left out by rule (כל).
    """

    def inflection(entry: Entry) -> tuple[str, ...]:
        form, tag = entry.form, entry.variants[0].tag
        agreement = (tag.features.get(name, "") for name in ("Gender", "Number", "Person", "Tense"))
        return (
            entry.lexeme.lemma,
            form[0] + re.sub("[וי]", "", form[1:-1]) + form[-1],
            tag.pos,
            tag.suffix,
            *agreement,
        )

    spellings: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for entry in listed:
        spellings[inflection(entry)].append(entry.form)
    for entry in listed:
        norm = max(spellings[inflection(entry)], key=lambda form: (form == entry.lexeme.lemma, len(form)))
        tag = entry.variants[0].tag
        yield entry if norm == entry.form or tag.suffix or tag.pos == "DET" else entry._replace(norm=norm)


def _listed(name: str, language: LanguageData, colloquial: bool = False) -> Iterator[Entry]:
    """Yield a list's rows. The readings of a form that have the same kind of prefixes share its frequency."""
    grouped: dict[tuple[str, str, str], list[Variant]] = {}
    roots: dict[tuple[str, str, str], str | None] = {}
    for row in labels(name):
        form, lemma, pos, feats, suffix, root = ("" if cell == "-" else cell for cell in row[:-1])
        tag, marks = Tag(pos, write_feats(parse_feats(feats)), suffix), points(form)
        prefix_class = _PREFIX_CLASSES.get(pos, "function")
        if pos == "NOUN" and (suffix or "Cons" in feats):
            prefix_class = "possessed" if suffix else "construct"
        if "Polarity=Neg" in feats and pos != "PART" and colloquial:
            prefix_class = "negated past" if form.endswith("ش") else "negated elided"  # م+حدا needs its م
        key = plain(form), lemma, prefix_class
        vowels = pronunciation(marks, language) if marks else ""
        grouped.setdefault(key, []).append(Variant(tag, float(row[-1]), vowels))
        roots[key] = roots.get(key) or root or None
    for (form, lemma, prefix_class), variants in grouped.items():
        trust = max(variant.share for variant in variants)
        # Each form is a lexeme of its own, since these words have no paradigm to share.
        lexeme = Lexeme(
            lemma,
            f"closed {form} {prefix_class}",
            roots[form, lemma, prefix_class],
            trust,
            Origin.CLOSED_CLASS,
        )
        total = sum(variant.share for variant in variants)
        yield Entry(
            form, lexeme, "", prefix_class, tuple(v._replace(share=v.share / total) for v in variants)
        )
