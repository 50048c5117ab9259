"""Function words, numerals and irregular forms, from the project's lists."""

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
    """Yield the list's rows. The readings of a form that have the same kind of prefixes share its frequency."""
    grouped: dict[tuple[str, str, str], list[Variant]] = {}
    roots: dict[tuple[str, str, str], str | None] = {}
    for row in labels(f"{language.code}-closed.tsv"):
        form, lemma, pos, feats, suffix, root = ("" if cell == "-" else cell for cell in row[:-1])
        tag, marks = Tag(pos, write_feats(parse_feats(feats)), suffix), points(form)
        prefix_class = _PREFIX_CLASSES.get(pos, "function")
        if pos == "NOUN" and (suffix or "Cons" in feats):
            prefix_class = "possessed" if suffix else "construct"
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
    for prefix, particle in language.prefix_tags.items():
        lexeme = Lexeme(particle.lemma, f"closed {prefix}", None, _LONE_PREFIX, Origin.CLOSED_CLASS)
        yield Entry(prefix, lexeme, "", "function", (Variant(Tag(particle.pos, particle.feats)),))
