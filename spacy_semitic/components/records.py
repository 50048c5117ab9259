"""How analyses are kept in a Doc.

Each token has one record per component in ``doc.user_data``, under the kind of key that spaCy itself uses for
token extensions, so ``DocBin``, ``Span.as_doc`` and ``Doc.from_docs`` carry them along. Tokens of one type may
share theirs; the extensions are getters over them.

The analyser writes ``MORPHOLOGY`` (see ``morphology.analysis`` and ``packing``). A cut or a root that a user or a
paper's method gave is under ``PREFIXES`` or ``ROOTS``, as all were in version 1, and stands above the analyser's.

A record starts with the text that it describes. After retokenising, it holds for a token that starts with that
text (a merge) and for no other (a split). The number in a key is the version of the record's layout.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from operator import attrgetter
from typing import Any

from spacy.attrs import IDX, ORTH
from spacy.tokens import Doc, Token

from ..morphology.analysis import Record
from ..text.grammar import Split
from .packing import fields_of

MORPHOLOGY = "semitic_morphology.2"
PREFIXES = "semitic_prefixes.1"
ROOTS = "semitic_roots.1"
MORPHS = "mdl_morphs.1"
CONCEPTS = "concepts.1"
AUTHORS = "authorship.1"
#: The second version adds the scores. A record of the first is read where there is none of the second.
CLUSTERS, FIRST_CLUSTERS = "term_clusters.2", "term_clusters.1"
#: Marks a token that ``semitic_split`` made of part of a word. Its record is its text alone.
PART = "semitic_split.2"


#: spaCy declares the keys as strings, and itself uses tuples.
user_data: Callable[[Doc], dict[Any, Any]] = attrgetter("user_data")


def texts(doc: Doc) -> list[str]:
    return list(map(doc.vocab.strings.__getitem__, doc.to_array(ORTH).tolist()))


def keys(doc: Doc, name: str) -> Iterator[tuple[str, str, int, None]]:
    """Yield each token's key for a kind of record."""
    return zip(repeat("._."), repeat(name), doc.to_array(IDX).tolist(), repeat(None))


def write(doc: Doc, name: str, records: Sequence[Sequence[Any]]) -> None:
    user_data(doc).update(zip(keys(doc, name), records, strict=True))


def erase(doc: Doc, name: str) -> None:
    for key in keys(doc, name):
        user_data(doc).pop(key, None)


def read(token: Token, name: str) -> Sequence[Any] | None:
    record = user_data(token.doc).get(("._.", name, token.idx, None))
    if name == MORPHOLOGY:
        record = fields_of(record)
    return record if record is not None and token.text.startswith(record[0]) else None


def read_all(doc: Doc, name: str) -> list[Any]:
    """Return each token's record of one kind, or None for a token that has none."""
    found = map(user_data(doc).get, keys(doc, name))
    if name == MORPHOLOGY:
        found = map(fields_of, found)
    return [
        r if r is not None and text.startswith(r[0]) else None
        for text, r in zip(texts(doc), found, strict=True)
    ]


def has_any(doc: Doc, name: str) -> bool:
    """Tell whether any token has a record of one kind."""
    return bool(doc.user_data) and any(map(user_data(doc).__contains__, keys(doc, name)))


def read_analysis(token: Token) -> Record | None:
    """Return the analyser's record of a token, unless its cut has been set to another since."""
    fields = read(token, MORPHOLOGY)
    if fields is None:
        return None
    record, given = Record._make(fields), read(token, PREFIXES)
    return record if given is None or tuple(given[1]) == tuple(record.best.prefixes) else None


def given_splits(doc: Doc) -> list[Split | None]:
    """Return each token's cut if a user or a paper's method gave it, else None."""
    found = zip(texts(doc), read_all(doc, PREFIXES), strict=True)
    return [(text, tuple(record[1]), record[2]) if record else None for text, record in found]


def read_splits(doc: Doc) -> list[Split | None]:
    """Return each token's cut, whoever gave it, or None for a token that has none."""
    return [
        given or ((text, *Record._make(fields).split[1:]) if fields else None)
        for text, given, fields in zip(texts(doc), given_splits(doc), read_all(doc, MORPHOLOGY), strict=True)
    ]
