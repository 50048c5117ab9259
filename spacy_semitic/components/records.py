"""How analyses are kept in a Doc.

Each token has one record per component in ``doc.user_data``, under the kind of key that spaCy itself uses for
token extensions, so ``DocBin``, ``Span.as_doc`` and ``Doc.from_docs`` carry them along. All records of a Doc
are written in one step, and tokens of one type share theirs; the extensions are getters over them.

A record starts with the text that it describes. After retokenising, it holds for a token that starts with that
text (a merge) and for no other (a split). The number in a key is the version of the record's layout.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise, repeat
from operator import attrgetter, itemgetter
from typing import Any

from spacy.attrs import IDX, LENGTH, ORTH
from spacy.tokens import Doc, Token

from ..errors import SemiticError
from ..lang import get_language
from ..morphology.roots.radicals import Places, locate, rooted
from ..text.grammar import Split
from ..text.roots import parse_root
from ..text.script import plain
from .extensions import register

PREFIXES = "semitic_prefixes.1"
ROOTS = "semitic_roots.1"
MORPHS = "mdl_morphs.1"
CONCEPTS = "concepts.1"
AUTHORS = "authorship.1"
CLUSTERS = "term_clusters.1"


#: spaCy declares the keys as strings, and itself uses tuples.
user_data: Callable[[Doc], dict[Any, Any]] = attrgetter("user_data")
_first = itemgetter(0)


def texts(doc: Doc) -> list[str]:
    return list(map(doc.vocab.strings.__getitem__, doc.to_array(ORTH).tolist()))


def _keys(name: str, starts: list[int]) -> Iterator[tuple[str, str, int, None]]:
    return zip(repeat("._."), repeat(name), starts, repeat(None))


def write(doc: Doc, name: str, records: Sequence[Sequence[Any]]) -> None:
    user_data(doc).update(zip(_keys(name, doc.to_array(IDX).tolist()), records, strict=True))


def read(token: Token, name: str) -> Sequence[Any] | None:
    record = user_data(token.doc).get(("._.", name, token.idx, None))
    return record if record is not None and token.text.startswith(record[0]) else None


def after_split(name: str, record: Any, prefixes: Sequence[str]) -> list[Any]:
    """Return what a token's value becomes for each of its prefixes and then its base. None is no value."""
    size, letters = len(joined := "".join(prefixes)), len(plain(joined))
    nothing = [None] * len(prefixes)
    if name == PREFIXES:  # a prefix has no base to find a root in
        return [*((p, (), len(plain(p))) for p in prefixes), (record[0][size:], (), record[2] - letters)]
    if name == ROOTS:
        return [*nothing, (record[0][size:], *record[1:4], max(0, record[4] - letters), record[5])]
    if name == MORPHS:
        edges = [size, *(end for end in accumulate(map(len, record[1])) if end > size)]
        return [*nothing, (record[0][size:], tuple(record[0][a:b] for a, b in pairwise(edges)))]
    if name == CONCEPTS:
        return [*nothing, (record[0][size:], *record[1:])]
    if name == CLUSTERS:
        return [*((p, None, *record[2:]) for p in prefixes), (record[0][size:], *record[1:])]
    return [record] * (len(prefixes) + 1) if name == AUTHORS else [*nothing, record]


def read_splits(doc: Doc) -> list[Split | None]:
    """Return each token's analysis, or None for a token that has none."""
    starts, lengths = doc.to_array([IDX, LENGTH]).T.tolist()
    records: list[Any] = list(map(user_data(doc).get, _keys(PREFIXES, starts)))
    if set(map(type, records)) == {tuple} and list(map(len, map(_first, records))) == lengths:
        return records  # as they were written, and not retokenised
    return [
        (text, tuple(record[1]), record[2]) if record and text.startswith(record[0]) else None
        for text, record in zip(texts(doc), records, strict=True)
    ]


def get_prefixes(token: Token) -> tuple[str, ...]:
    record = read(token, PREFIXES)
    return tuple(record[1]) if record else ()


def get_base(token: Token) -> str:
    text = token.text
    record = user_data(token.doc).get(("._.", PREFIXES, token.idx, None))
    return text[len("".join(record[1])) :] if record and record[1] and text.startswith(record[0]) else text


def get_root(token: Token) -> str | None:
    record = user_data(token.doc).get(("._.", ROOTS, token.idx, None))
    return record[1] if record and record[1] and token.text.startswith(record[0]) else None


def get_roots(token: Token) -> tuple[tuple[str, float], ...]:
    record = read(token, ROOTS)
    return ((record[1], record[2]), *map(tuple, record[3])) if record and record[1] else ()


def get_radicals(token: Token) -> Places:
    if not (record := read(token, ROOTS)) or not record[1]:
        return ()
    text, root, _, _, first, lang = record
    return locate(text, first, root, get_language(lang))


def set_prefixes(token: Token, prefixes: Sequence[str]) -> None:
    joined = "".join(prefixes)
    if isinstance(prefixes, str) or not all(prefixes) or not token.text[:-1].startswith(joined):
        raise SemiticError(f"{prefixes!r} is not a sequence of prefixes that {token.text!r} starts with")
    user_data(token.doc)["._.", PREFIXES, token.idx, None] = token.text, tuple(prefixes), len(plain(joined))


def set_root(token: Token, root: str | None) -> None:
    language = get_language(token.doc.lang_)
    root = parse_root(root, language) if root else None
    first = len(plain("".join(get_prefixes(token))))
    record = rooted(token.text, [(root, 1.0)] if root else [], first, language.code)
    user_data(token.doc)["._.", ROOTS, token.idx, None] = record


def register_prefixes() -> None:
    register(Token, "prefixes", get_prefixes, set_prefixes)
    register(Token, "base", get_base)


def register_roots() -> None:
    register(Token, "root", get_root, set_root)
    register(Token, "roots", get_roots)
    register(Token, "radicals", get_radicals)
