"""A treebank's rows as annotations in this package's conventions."""

from collections.abc import Iterator, Sequence

from ...io.formats.treebank import GoldToken, Row
from ...lang import LanguageData
from ...text.script import plain
from ..tags import PARTS_OF_SPEECH, parse_feats
from .learning import Annotation

#: These describe a phrase or a mistake, not the word.
_IGNORED_FEATURES = ("ExtPos", "Typo")
#: In the last column, this gives a pronoun suffix that has no row of its own.
SUFFIX_FIELD = "Suffix"


def annotations_of(
    sentences: Sequence[Sequence[GoldToken]], language: LanguageData
) -> Iterator[list[Annotation | None]]:
    """Yield the annotations of each sentence of a treebank. One with no features at all says nothing of them."""
    has_features = any(row.features for sentence in sentences for token in sentence for row in token.rows)
    for sentence in sentences:
        found = [annotation_of(token, language) for token in sentence]
        yield found if has_features else [a and a._replace(features=None, hidden_article=None) for a in found]


def annotation_of(token: GoldToken, language: LanguageData | None) -> Annotation | None:
    """Return what a treebank says of a token's cut and host. A column that it leaves open says nothing."""
    row = token.row
    if row is None or token.cut is None:
        return None if token.cut is None else Annotation(token.cut)
    at = next(number for number, other in enumerate(token.rows) if other is row)
    if row.pos not in PARTS_OF_SPEECH:
        return Annotation(token.cut, lemma=_lemma(row.lemma), root=token.root)
    before, after = token.rows[:at], token.rows[at + 1 :]
    pronouns = [other for other in after if other.pos == "PRON"]
    suffix = _suffix(token.text, pronouns[-1], language) if pronouns else row.misc.get(SUFFIX_FIELD, "")
    hidden = None
    if language and token.cut and token.cut[-1] in language.absorb_article:
        hidden = any(other.features.get("PronType") == "Art" for other in before)
    return Annotation(
        token.cut,
        _lemma(row.lemma),
        row.pos,
        {name: value for name, value in row.features.items() if name not in _IGNORED_FEATURES},
        suffix,
        token.root,
        hidden,
        all_features=True,
    )


def _lemma(cell: str) -> str | None:
    return None if cell == "_" else plain(cell) or None


def _suffix(text: str, pronoun: Row, language: LanguageData | None) -> str:
    """Find a pronoun's letters in its word. A treebank may write it as a word of its own, as HTB does _הוא."""
    word, form = plain(text).rstrip("'"), plain(pronoun.form)
    if word.endswith(form) or language is None:
        return form
    # The person tells the ו of תוכנו, "its content", from the נו of ספרנו, "our book".
    person = pronoun.features.get("Person")
    persons = {s: parse_feats(language.suffix_tags[s].feats)["Person"] for s in language.pronouns}
    fitting = [suffix for suffix in persons if word.endswith(suffix) and person in (None, persons[suffix])]
    return max(fitting, key=len, default=word[-1:])
