"""Search results, with the places of the matched words."""

from collections import defaultdict
from typing import NamedTuple

from ..errors import SemiticError
from ..io.units import Unit
from ..lang import get_language
from ..morphology import defaults
from ..morphology.roots.family import root_family
from ..text.roots import parse_root
from ..text.script import plain
from ..text.tokens import token_pattern, tokenize
from .index import Index, analyzer, language_of, roots_of

MAX_QUERY = 10_000


class Hit(NamedTuple):
    unit: Unit
    #: The start and the end of each matched word.
    matches: list[tuple[int, int]]
    score: float | None = None


def query_terms(query: str, lang: str) -> list[str]:
    if len(query) > MAX_QUERY:
        raise SemiticError(f"the query is past the limit of {MAX_QUERY:,} characters")
    terms = [term for word in tokenize(query) for term in analyzer(language_of(word, lang))(word)]
    if not terms:
        raise SemiticError("the query has no words")
    return terms


def query_root(query: str, lang: str) -> str:
    """Read a root, or take the root of a word that is not itself a known root."""
    language, query = get_language(lang), query.strip()
    of_word = roots_of(query, lang)[0] if plain(query).isalpha() else None
    try:
        root = parse_root(query, language)
    except SemiticError:
        if of_word is None:
            raise
        return of_word
    return root if of_word is None or root_family(root, lang) else of_word


def ranked(index: Index, terms: list[str], lang: str, limit: int) -> list[Hit]:
    wanted, hits = set(terms), []
    for unit, score in index.ranked(terms, limit):
        found = analyzer(language_of(unit.text, lang)).tokens(unit.text)
        hits.append(
            Hit(unit, sorted({(term.start, term.end) for term in found if term.text in wanted}), score)
        )
    return hits


def by_form(index: Index, root: str, lang: str) -> list[tuple[str, list[Hit]]]:
    """Return every use of a root, grouped by the plain base, commonest first."""
    groups: dict[str, list[Hit]] = defaultdict(list)
    for unit in index.with_root(root):
        words = list(token_pattern().finditer(unit.text))
        splits = defaults.segmenter(lang)([[word[0] for word in words]])
        for word, (text, _, base_at), found in zip(
            words, splits[0], defaults.root_finder(lang)(splits)[0], strict=True
        ):
            if found[1] == root:
                groups[plain(text)[base_at:]].append(Hit(unit, [word.span()]))
    return sorted(groups.items(), key=lambda group: (-len(group[1]), group[0]))
