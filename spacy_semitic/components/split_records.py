"""What becomes of a word's values in ``Doc.user_data`` when the word is cut into tokens."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from spacy.tokens import Doc

from ..morphology.analysis import Record
from ..morphology.parts import Part, WordParts, affix_record, host_record
from ..morphology.radicals import rooted
from ..text.script import plain
from . import records

Fields = Sequence[Any]


class CutWord(NamedTuple):
    """A token that is cut into parts."""

    #: The offset in the text of each part.
    starts: tuple[int, ...]
    parts: WordParts
    #: The analyser's record, if there is one with this cut.
    record: Record | None


class _Rule(NamedTuple):
    """How to make the records of a word's parts from the word's. None is no record."""

    host: Callable[[Any, WordParts], Any]
    affix: Callable[[Any, Part], Any] = lambda fields, part: None


def split_user_data(doc: Doc, words: Sequence[CutWord]) -> dict[Any, Any]:
    """Return the ``user_data`` of a doc after these words of it are cut. A user's own values go to the host."""
    by_start = {word.starts[0]: word for word in words}
    data: dict[Any, Any] = {}
    for word in words:
        _put(data, records.PART, word, [(text,) for text in word.parts.texts])
        if word.record:
            _put_analyses(data, word, word.record)
    for key, value in records.user_data(doc).items():
        if not (_is_token_key(key) and key[2] in by_start):
            data[key] = value
        elif (name := key[1]) not in (records.MORPHOLOGY, records.PART):
            word, rule = by_start[key[2]], _RULES.get(name, _TO_THE_HOST)
            before = [rule.affix(value, part) for part in word.parts.prefixes]
            after = [rule.affix(value, part) for part in word.parts.suffixes]
            _put(data, name, word, [*before, rule.host(value, word.parts), *after])
    return data


def _is_token_key(key: object) -> bool:
    return isinstance(key, tuple) and len(key) == 4 and key[0] == "._." and key[3] is None


def _put(data: dict[Any, Any], name: str, word: CutWord, values: Sequence[Any]) -> None:
    for start, value in zip(word.starts, values, strict=True):
        if value is not None:
            data["._.", name, start, None] = value


def _put_analyses(data: dict[Any, Any], word: CutWord, record: Record) -> None:
    parts = word.parts
    host = host_record(record, parts)
    before = [tuple(affix_record(part, record.lang)) for part in parts.prefixes]
    after = [tuple(affix_record(part, record.lang)) for part in parts.suffixes]
    _put(data, records.MORPHOLOGY, word, [*before, tuple(host), *after])
    # The word's roots go to its host as they are, though some come from readings with another cut.
    if len(record.analyses) > 1 and (roots := record.roots()) != host.roots():
        key = "._.", records.ROOTS, word.starts[len(parts.prefixes)], None
        data[key] = rooted(host.text, roots, host.best.stem_at, record.lang)


def _host_text(fields: Fields, parts: WordParts) -> Fields:
    return parts.clip(fields[0]), *fields[1:]


def _host_split(fields: Fields, parts: WordParts) -> Fields:
    text, _, base_at = fields
    return parts.clip(text), (), base_at - len(plain(parts.prefix_text))


def _affix_split(fields: Fields, part: Part) -> Fields:
    """An affix has no base to find a root in."""
    return part.text, (), len(plain(part.text))


def _host_roots(fields: Fields, parts: WordParts) -> Fields:
    text, root, probability, rivals, stem_at, lang = fields
    return parts.clip(text), root, probability, rivals, max(0, stem_at - len(plain(parts.prefix_text))), lang


def _host_morphs(fields: Fields, parts: WordParts) -> Fields:
    text, morphs = fields
    host, start = parts.clip(text), len(parts.prefix_text)
    ends = (end - start for end in accumulate(map(len, morphs)))
    edges = [0, *(end for end in ends if 0 < end < len(host)), len(host)]
    return host, tuple(host[a:b] for a, b in pairwise(edges))


def _affix_cluster(fields: Fields, part: Part) -> Fields:
    """An affix is in no cluster of terms, but in that of its text."""
    _, _, *of_the_text = fields
    return part.text, None, *of_the_text


_TO_THE_HOST = _Rule(lambda value, parts: value)
_RULES = {
    records.PREFIXES: _Rule(_host_split, _affix_split),
    records.ROOTS: _Rule(_host_roots),
    records.MORPHS: _Rule(_host_morphs),
    records.CONCEPTS: _Rule(_host_text),
    records.CLUSTERS: _Rule(_host_text, _affix_cluster),
    records.FIRST_CLUSTERS: _Rule(_host_text, _affix_cluster),
    records.AUTHORS: _Rule(lambda fields, parts: fields, lambda fields, part: fields),
}
