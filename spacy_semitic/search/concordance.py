"""Every use of a root, by lemma, binyan and form."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from ..errors import SemiticError
from ..lang import get_language
from ..morphology.analyser import Analyser
from ..morphology.analysis import Record
from ..morphology.family import root_family
from ..morphology.patterns import pattern
from ..morphology.tags import parse_feats
from ..text.roots import parse_root
from ..text.script import plain
from .metadata import Condition
from .ranking import Hit
from .spelling import dots_agree, shin_dots
from .store import LENGTH_BITS, ROW_SHIFT, Store
from .terms import ROOT, term

Key = TypeVar("Key", str, tuple[str, str])


class Use(NamedTuple):
    """One word of the root."""

    #: Its text, with the word as the one span.
    hit: Hit
    #: Its base, without points.
    form: str
    lemma: str
    #: A Hebrew verb's binyan, such as PIEL, or an Arabic verb's pattern, such as استفعل. Other words have none.
    binyan: str
    pos: str

    @property
    def book(self) -> str:
        """The book that it stands in, or else the file."""
        return str(self.hit.metadata.get("book") or self.hit.metadata.get("file") or "")


class Lemma(NamedTuple):
    """The uses of one lemma in one binyan."""

    lemma: str
    binyan: str
    #: Its commonest part of speech.
    pos: str
    uses: list[Use]

    def forms(self) -> list[tuple[str, list[Use]]]:
        """Return the uses of each form, commonest first."""
        return _grouped(self.uses, lambda use: use.form)


class Concordance(NamedTuple):
    """The uses of a root, in the order of the texts."""

    root: str
    uses: list[Use]

    def lemmas(self) -> list[Lemma]:
        """Return the uses of each lemma and binyan, commonest first."""
        return [
            Lemma(*key, Counter(use.pos for use in uses).most_common(1)[0][0], uses)
            for key, uses in _grouped(self.uses, lambda use: (use.lemma, use.binyan))
        ]


def books(uses: Iterable[Use]) -> Counter[str]:
    """Count uses by book or file, in the order of the texts."""
    return Counter(use.book for use in uses if use.book)


def _grouped(uses: Iterable[Use], key: Callable[[Use], Key]) -> list[tuple[Key, list[Use]]]:
    groups = defaultdict(list)
    for use in uses:
        groups[key(use)].append(use)
    return sorted(groups.items(), key=lambda group: (-len(group[1]), group[0]))


def root_of(query: str, analyser: Analyser) -> str:
    """Read a root, or take the root of a word that is not itself a known root."""
    query = query.strip()
    of_word = analyser.best([query])[0].root if plain(query).isalpha() else None
    try:
        root = parse_root(query, analyser.language)
    except SemiticError:
        if of_word is None:
            raise
        return of_word
    is_taught = any(entry.root == root for entry in analyser.teaching.words.values())
    return root if of_word is None or is_taught or root_family(root, analyser.lang) else of_word


def uses_of(store: Store, root: str, query: str, conditions: Sequence[Condition]) -> Iterator[Use]:
    """Yield the words whose root, in context, is the given one.

    Args:
        store: The texts.
        root: The root.
        query: The root or word as it was typed. If its ש has a dot, words with the other dot are left out.
        conditions: What a text's metadata must meet.
    """
    dots = shin_dots(query)
    with store.reading():
        numbers = np.unique(store.places({term(ROOT, root): 0}) >> ROW_SHIFT >> LENGTH_BITS)
        for number in numbers[store.meeting(numbers, conditions)].tolist():
            stored = store.text(number)
            for start, end, record in store.reader.tokens(stored.text):
                if (best := record.best).root == root and dots_agree(dots, record.text):
                    hit = Hit(stored.id, 0, stored.text, stored.metadata, [(start, end)])
                    yield Use(
                        hit, plain(record.text)[best.base_at :], best.lemma, binyan_of(record), best.pos
                    )


def binyan_of(record: Record) -> str:
    """Return a Hebrew verb's binyan or an Arabic verb's pattern, and the empty string for any other word."""
    best = record.best
    if best.pos not in ("VERB", "AUX") or not best.root:
        return ""
    if record.lang == "he":
        return parse_feats(best.feats).get("HebBinyan", "")
    return pattern(best.lemma, best.root, best.feats, get_language(record.lang))
