"""Writing analysed text as CoNLL-U, with a tagged row for each part of a word."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from spacy.tokens import Span, Token

from ..components.getters import get_root, get_suffix
from ..components.records import read_analysis
from ..components.word_parts import parts_of
from ..morphology.parts import Part
from ..morphology.training.treebanks import SUFFIX_FIELD
from ..text.script import GERESH, GERSHAYIM, HYPHENS, INVISIBLE, plain
from .analyses_tables import Analysed, origin_of
from .escaping import printable
from .output import open_output

#: A hyphen or a quote, with any direction marks after it. Two apostrophes are one quote.
_JOINT = re.compile(f"(?:[{GERESH}]{{1,2}}|[{GERSHAYIM}{re.escape(HYPHENS)}])[{INVISIBLE}]*")
_FINAL_JOINTS = re.compile(f"(?<=.)(?:{_JOINT.pattern}){{1,2}}$")
#: The validator takes this character for a file that is not UTF-8.
_REPLACEMENT, _ESCAPED_REPLACEMENT = "\ufffd", r"\ufffd"


class _Word(NamedTuple):
    """A syntactic word, with the fields of its last column."""

    part: Part
    misc: dict[str, str]


class _Row(NamedTuple):
    id: str
    word: _Word


def write(analysed: Analysed, path: Path | None, named: bool, suffixes: bool) -> None:
    """Write each sentence in NFC. A word of several parts is a multi-word token, and its host has the root.

    Args:
        analysed: Each doc with its origin.
        path: The file, or None for standard output.
        named: Whether a sentence's comments name its file and line.
        suffixes: Whether to cut as Universal Dependencies does, where a pronoun suffix is a word, and a hyphen or a
            quote after a prefix is a token.
    """
    with open_output(path) as file:
        on_terminal, number = file.isatty(), 0
        for doc, unit in analysed:
            origin = {key: printable(str(value)) for key, value in origin_of(unit, named).items()}
            for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
                if text := " ".join(sentence.text.split()):
                    number += 1
                    comments = {"sent_id": str(number), **origin, "text": text}
                    file.write(_serialised(comments, _rows(sentence, suffixes), on_terminal))


def _serialised(comments: dict[str, str], rows: Iterator[_Row], on_terminal: bool) -> str:
    from conllu.models import Metadata, Token, TokenList
    from conllu.parser import DEFAULT_FIELDS

    def cell(text: str) -> str | None:
        text = unicodedata.normalize("NFC", text).replace(_REPLACEMENT, _ESCAPED_REPLACEMENT)
        return (printable(text) if on_terminal else text) or None

    blank = dict.fromkeys(DEFAULT_FIELDS)
    tokens = [
        Token(
            blank,
            id=number,
            form=cell(part.text),
            lemma=cell(part.lemma),
            upos=part.pos or None,
            feats=part.feats or None,
            misc=misc,
        )
        for number, (part, misc) in rows
    ]
    return TokenList(tokens, Metadata({key: cell(value) for key, value in comments.items()})).serialize()


def _rows(sentence: Span, suffixes: bool) -> Iterator[_Row]:
    index = 1
    for token in sentence:
        if token.is_space:
            continue
        glued = not token.whitespace_ and token.i + 1 < len(token.doc) and not token.nbor().is_space
        words = _words(token, suffixes)
        groups = _without_joints(words) if suffixes else [words]
        for group in groups:
            space = {"SpaceAfter": "No"} if glued or group is not groups[-1] else {}
            if len(group) > 1:
                whole = Part("".join(word.part.text for word in group))
                yield _Row(f"{index}-{index + len(group) - 1}", _Word(whole, space))
                space = {}
            for word in group:
                yield _Row(str(index), _Word(word.part, word.misc | space))
                index += 1


def _words(token: Token, suffixes: bool) -> list[_Word]:
    parts = parts_of(token, read_analysis(token), suffixes)
    misc = {"Root": get_root(token) or "_"} if any(map(str.isalpha, token.text)) else {}
    if not parts.suffix and (suffix := get_suffix(token)):
        misc[SUFFIX_FIELD] = suffix
    # In treebanks a mark is its own lemma, whereas the analyser has one for all dashes and one for all quotes.
    lemma = parts.host if token.pos_ == "PUNCT" else token.lemma_
    return [
        *(_Word(part, {}) for part in parts.prefixes),
        _Word(Part(parts.host, lemma, token.pos_, str(token.morph)), misc),
        *(_Word(part, {}) for part in parts.suffixes),
    ]


def _without_joints(words: list[_Word]) -> list[list[_Word]]:
    """Return the tokens of a word, where each hyphen or quote that ends a part and not its lemma is one."""
    tokens: list[list[_Word]] = [[]]
    for part, misc in words:
        found = _FINAL_JOINTS.search(part.text) if part.lemma and part.pos != "PUNCT" else None
        if found and not plain(part.lemma).endswith(plain(found[0])):
            tokens[-1].append(_Word(part._replace(text=part.text[: found.start()]), misc))
            tokens += [[_Word(Part(joint, joint, "PUNCT"), {})] for joint in _JOINT.findall(found[0])]
            tokens.append([])
        else:
            tokens[-1].append(_Word(part, misc))
    return [token for token in tokens if token]
