"""Search results, with the places of the matched words."""

from collections import defaultdict
from typing import NamedTuple

from ..errors import SemiticError
from ..io.units import Unit
from ..morphology.family import root_family
from ..text.roots import parse_root
from ..text.script import plain
from ..text.tokens import find_tokens, tokenize
from .index import Index, language_of, roots_of

MAX_QUERY = 10_000


class Hit(NamedTuple):
    unit: Unit
    #: The start and the end of each matched word.
    matches: list[tuple[int, int]]
    score: float | None = None


def query_terms(index: Index, query: str, lang: str) -> list[str]:
    if len(query) > MAX_QUERY:
        raise SemiticError(f"the query is past the limit of {MAX_QUERY:,} characters")
    terms = [term for word in tokenize(query) for term in index.analyzer(language_of(word, lang))(word)]
    if not terms:
        raise SemiticError("the query has no words")
    return terms


def query_root(index: Index, query: str, lang: str) -> str:
    """Read a root, or take the root of a word that is not itself a known root."""
    analyser, query = index.analyser(lang), query.strip()
    of_word = roots_of(query, analyser)[0] if plain(query).isalpha() else None
    try:
        root = parse_root(query, analyser.language)
    except SemiticError:
        if of_word is None:
            raise
        return of_word
    is_taught = any(entry.root == root for entry in analyser.teaching.words.values())
    return root if of_word is None or is_taught or root_family(root, lang) else of_word


def ranked(index: Index, terms: list[str], lang: str, limit: int) -> list[Hit]:
    wanted, hits = set(terms), []
    for unit, score in index.ranked(terms, limit):
        found = index.analyzer(language_of(unit.text, lang)).tokens(unit.text)
        hits.append(
            Hit(unit, sorted({(term.start, term.end) for term in found if term.text in wanted}), score)
        )
    return hits


def by_form(index: Index, root: str, lang: str) -> list[tuple[str, list[Hit]]]:
    """Return every use of a root, grouped by the plain base, commonest first."""
    groups: dict[str, list[Hit]] = defaultdict(list)
    for unit in index.with_root(root):
        words = find_tokens(unit.text)
        for word, analysis in zip(words, index.analyser(lang).best([word[0] for word in words]), strict=True):
            if analysis.root == root:
                groups[plain(word[0])[analysis.base_at :]].append(Hit(unit, [word.span()]))
    return sorted(groups.items(), key=lambda group: (-len(group[1]), group[0]))
