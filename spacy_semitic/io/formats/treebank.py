"""Gold prefixes and roots from CoNLL-U, in this package's conventions.

Treebanks mark prefixes in two ways: as parts of a multi-word token, or as rows joined by ``SpaceAfter=No``.
Both are read. A row's root is ``Root=`` in its last column, with ``Root=_`` for a word that has none.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import SemiticError
from ...lang import LANGUAGES, Cut, LanguageData
from ...text.grammar import Grammar
from ...text.script import is_word, plain
from ...text.tokens import find_tokens
from ..source import Source
from . import Format, Precedence, View

_COLUMNS = 10
#: The highest number that a word may have in its sentence.
_MAX_ID = 999_999_999
#: HTB's row for an article that is not written, as in בבית.
_UNWRITTEN_ARTICLE = "ה_"


class Row(NamedTuple):
    """A syntactic word. A column or a value that the file leaves open is ``"_"``."""

    form: str
    lemma: str
    #: The universal part of speech.
    pos: str
    features: dict[str, str]
    misc: dict[str, str]


class TreebankSentence(NamedTuple):
    """A sentence, with its text put together from its tokens."""

    text: str
    #: The rows, by the place in the text where their written token starts.
    rows: dict[int, list[Row]]
    #: From the comment ``# sent_id``, if there is one.
    sent_id: str | None = None


TREEBANK = View[Iterator[TreebankSentence]](
    "a treebank", lambda source, sentences: source.watched(sentences, lambda sentence: sentence.text)
)


@dataclass
class GoldToken:
    """One of our tokens, with what the treebank says of it."""

    text: str
    #: Its offset in the sentence's text.
    start: int
    #: Its prefixes, or None where the treebank's analysis does not tell.
    cut: Cut | None
    #: The row of the host. It is one of ``rows``, and None for punctuation.
    row: Row | None = None
    #: Every row that starts in the token, in order: prefixes, host and suffixes, and hyphens and unwritten
    #: articles where they have rows.
    rows: list[Row] = field(default_factory=list)

    @property
    def root(self) -> str | None:
        """The root; "" for a word without one; None where the treebank gives no answer."""
        root = self.row.misc.get("Root") if self.row else None
        return "".join(filter(str.isalpha, plain(root))) if root else None


class _Line(NamedTuple):
    """The line of a word, or of a multi-word token."""

    first_id: int
    #: The number of a multi-word token's last word, and 0 for a word.
    last_id: int
    row: Row
    #: Given on the first line after the comment ``# sent_id``.
    sent_id: str | None


def read_sentences(lines: Iterable[str], name: str) -> Iterator[TreebankSentence]:
    """Yield the sentences of a CoNLL-U file. The blank line between two may be missing.

    Args:
        lines: The file's lines.
        name: The file's name, for messages.

    Raises:
        SemiticError: A line lacks a valid ID or ten columns. The message gives its number.
    """
    text, rows, sent_id = "", dict[int, list[Row]](), None
    parts: list[Row] = []
    last_part = 0  # of the multi-word token whose words are still to come
    for line in _parse(lines, name):
        if rows and (line is None or (line.first_id == 1 and not last_part)):
            yield TreebankSentence(text.rstrip(), rows, sent_id)
            text, rows, last_part = "", {}, 0
        if line is None:
            continue
        if not rows:
            sent_id = line.sent_id
        if not line.last_id and line.first_id <= last_part:
            parts.append(line.row)
            if line.first_id == last_part:
                last_part = 0
            continue
        parts = rows[len(text)] = [] if line.last_id else [line.row]
        last_part = line.last_id
        text += line.row.form + ("" if line.row.misc.get("SpaceAfter") == "No" else " ")
    if rows:
        yield TreebankSentence(text.rstrip(), rows, sent_id)


def _parse(lines: Iterable[str], name: str) -> Iterator[_Line | None]:
    """Yield each word and multi-word token, and None for a blank line. Empty nodes are left out.

    ``conllu`` parses the comments and the cells. Its parser of whole files does not serve: it gives no line
    numbers, takes two spaces in a cell for a tab, and refuses a file over columns that are not used here.
    """
    from conllu.exceptions import ParseException
    from conllu.parser import parse_comment_line, parse_dict_value, parse_id_value

    def pairs(cell: str) -> dict[str, str]:
        # The library gives None both for `Root=_`, which says "no root", and for `Root=`, which says nothing.
        parsed = parse_dict_value(cell) or {}
        return {key: value or ("_" if f"{key}=_" in cell else "") for key, value in parsed.items()}

    sent_id = None
    for number, line in enumerate(lines, 1):
        line = line.removeprefix("\ufeff").strip()  # files that were joined keep their byte order marks
        if not line:
            yield None
            continue
        if line.startswith("#"):
            sent_id = dict(parse_comment_line(line)).get("sent_id", sent_id)
            continue
        cells = [cell.strip() for cell in line.split("\t", _COLUMNS)]
        try:
            parsed_id = parse_id_value(cells[0]) or 0
        except (ParseException, ValueError):  # the second, for more digits than Python converts
            parsed_id = 0
        first_id, joint, last_id = parsed_id if isinstance(parsed_id, tuple) else (parsed_id, "", 0)
        if len(cells) != _COLUMNS or not 0 < max(first_id, last_id) <= _MAX_ID:
            raise SemiticError(
                f"line {number} of {name} is not CoNLL-U: expected a number and nine more columns, "
                "separated by tabs"
            )
        if joint != ".":
            _, form, lemma, pos, _, features, *_, misc = cells
            yield _Line(first_id, last_id, Row(form, lemma, pos, pairs(features), pairs(misc)), sent_id)
            sent_id = None


def gold_tokens(sentences: list[TreebankSentence], lang: str, grammar: Grammar) -> list[list[GoldToken]]:
    """Tokenise each sentence our way, and find each token's prefixes among the rows.

    Args:
        sentences: A whole treebank, from which it is told whether the article has rows of its own.
        lang: The language's code.
        grammar: The prefixes that may be cut.

    Returns:
        The tokens of each sentence.
    """
    language = LANGUAGES.get(lang)
    article = language.article if language else ""
    forms = [plain(row.form) for sentence in sentences for parts in sentence.rows.values() for row in parts]
    article_is_row = forms.count(article) >= sum(form.startswith(article) for form in forms) / 10
    found = []
    for sentence in sentences:
        tokens = []
        for match in find_tokens(sentence.text):
            token = GoldToken(match[0], match.start(), None)
            token.rows = [row for at in range(*match.span()) for row in sentence.rows.get(at, ())]
            rows = list(filter(_is_written, token.rows))
            if rows and match.start() in sentence.rows:
                _analyse(token, rows, grammar, language)
                if language and not article_is_row:
                    _find_article(token, grammar, language)
            tokens.append(token)
        found.append(tokens)
    return found


def _is_written(row: Row) -> bool:
    """Tell whether a row stands for letters of the text. Some treebanks make a hyphen a row."""
    return row.form != _UNWRITTEN_ARTICLE and is_word(row.form)


def _analyse(token: GoldToken, rows: list[Row], grammar: Grammar, language: LanguageData | None) -> None:
    """Give a token the longest cut that its rows spell. A preposition with a pronoun suffix is a host."""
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
    """Count the letters with which both strings start."""
    return next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def _recognises(source: Source) -> bool:
    if ".conll" in str(source.path).lower():
        return True
    first = next((line for line in source.lines() if line.strip() and not line.lstrip().startswith("#")), "")
    return first.startswith("1") and first.count("\t") >= _COLUMNS - 1


def _sentences(source: Source) -> Iterator[TreebankSentence]:
    return read_sentences(source.lines(), source.name)


FORMAT = Format("CoNLL-U", Precedence.MARKED, _recognises, {TREEBANK: _sentences})
