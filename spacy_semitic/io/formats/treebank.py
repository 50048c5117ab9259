"""Gold prefixes and roots from CoNLL-U, in this package's conventions.

Treebanks mark prefixes in two ways: as parts of a multi-word token, or as rows joined by ``SpaceAfter=No``.
Both are read. A row's root is ``Root=`` in its last column, with ``Root=_`` for a word that has none.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import SemiticError
from ...lang import LANGUAGES, Cut, LanguageData
from ...text.grammar import Grammar
from ...text.script import plain
from ...text.tokens import token_pattern

#: Of a word, a multi-word token or an empty node.
_ID = re.compile(r"[1-9]\d{0,8}(?:-[1-9]\d{0,8})?|\d{1,9}\.\d{1,9}")


class Row(NamedTuple):
    form: str
    lemma: str
    pos: str
    features: str
    misc: dict[str, str]


class Sentence(NamedTuple):
    text: str
    #: The rows, by the place in the text where their written token starts.
    rows: dict[int, list[Row]]


@dataclass
class GoldToken:
    text: str
    start: int
    #: None where the treebank's analysis does not tell.
    cut: Cut | None
    #: The row of the base.
    row: Row | None = None

    @property
    def root(self) -> str | None:
        """The root; "" for a word without one; None where the treebank gives no answer."""
        root = self.row.misc.get("Root") if self.row else None
        return "".join(filter(str.isalpha, plain(root))) if root else None


def read_sentences(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    text, rows, last_part = "", dict[int, list[Row]](), 0
    parts: list[Row] = []
    for number, line in enumerate(lines, 1):
        line = line.removeprefix("\ufeff").strip()  # files that were joined keep their byte order marks
        if line.startswith("#"):
            continue
        cells = [cell.strip() for cell in line.split("\t", 10)]
        if rows and (cells == [""] or (cells[0].partition("-")[0] == "1" and last_part == 0)):
            yield Sentence(text.rstrip(), rows)
            text, rows, last_part = "", {}, 0
        if cells == [""]:
            continue
        first, _, last = cells[0].partition("-")
        if len(cells) != 10 or not _ID.fullmatch(cells[0]):
            raise SemiticError(
                f"line {number} of {name} is not CoNLL-U: expected a number and nine more columns, "
                "separated by tabs"
            )
        if "." in first:
            continue
        misc = {key: value for key, _, value in (item.partition("=") for item in cells[9].split("|"))}
        row = Row(cells[1], cells[2], cells[3], cells[5], misc)
        if not last and int(first) <= last_part:
            parts.append(row)
            last_part *= int(first) < last_part
            continue
        parts = rows[len(text)] = [] if last else [row]
        last_part = int(last or 0)
        text += row.form + ("" if misc.get("SpaceAfter") == "No" else " ")
    if rows:
        yield Sentence(text.rstrip(), rows)


def gold_tokens(sentences: list[Sentence], lang: str, grammar: Grammar) -> list[list[GoldToken]]:
    """Tokenise each sentence our way, and find each token's prefixes among the rows."""
    language = LANGUAGES.get(lang)
    article = language.article if language else ""
    forms = [plain(row.form) for sentence in sentences for parts in sentence.rows.values() for row in parts]
    article_is_row = forms.count(article) >= sum(form.startswith(article) for form in forms) / 10
    found = []
    for sentence in sentences:
        tokens = []
        for match in token_pattern().finditer(sentence.text):
            token = GoldToken(match[0], match.start(), None)
            rows = [row for at in range(*match.span()) for row in sentence.rows.get(at, ())]
            # HTB writes the unwritten article as ה_, and some treebanks make a hyphen a row.
            rows = [row for row in rows if row.form != "ה_" and any(map(str.isalnum, plain(row.form)))]
            if rows and match.start() in sentence.rows:
                _analyse(token, rows, grammar, language)
                if language and not article_is_row:
                    _find_article(token, grammar, language)
            tokens.append(token)
        found.append(tokens)
    return found


def _analyse(token: GoldToken, rows: list[Row], grammar: Grammar, language: LanguageData | None) -> None:
    word = grammar.word(token.text)
    forms = tuple(plain(row.form).lower().strip("-\"'") for row in rows)
    allowed = [word.certain] if word.certain else grammar.cuts(word.core)
    matching = [cut for cut in allowed if len(cut) < len(forms) and forms[: len(cut)] == cut]
    cut = max(matching, key=len, default=())
    if (
        language
        and cut
        and cut[-1] in language.prepositions
        and rows[len(cut)].pos == "PRON"
        and word.core[len("".join(cut)) :] in language.pronouns
    ):
        cut = cut[:-1]
    token.cut, token.row = cut, rows[len(cut)]


def _find_article(token: GoldToken, grammar: Grammar, language: LanguageData) -> None:
    """Cut the article off the base if the lemma lacks it, for treebanks that leave it on."""
    cut, row, word = token.cut, token.row, grammar.word(token.text)
    if cut is None or row is None:
        return
    if word.certain:
        token.cut = word.certain
        return
    base = language.fold(word.core[len("".join(cut)) :])
    lemma = language.fold(plain(row.lemma))
    for longer in grammar.cuts(word.core):
        article = longer[-1] if longer else ""
        # After a preposition the article may be written as its last letter alone.
        if longer[:-1] != cut or article not in (language.article, language.article[-1] if cut else None):
            continue
        if cut and cut[-1] != article != language.article:
            continue
        if lemma == "_":
            token.cut = None
        elif row.pos != "VERB" and row.pos != "PRON":
            if _shared(lemma, base) <= max(len(article) - 1, _shared(lemma, base[len(article) :])):
                token.cut = longer
            elif row.pos == "PROPN" or row.pos == "NUM":
                token.cut = None


def _shared(a: str, b: str) -> int:
    return next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
