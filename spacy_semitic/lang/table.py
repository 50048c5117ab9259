"""The shape of what the package knows about a language."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product

#: The prefixes of one word, in order: ("ו", "כש", "ה").
Cut = tuple[str, ...]


def sequences(*slots: str) -> list[Cut]:
    """Return every way to fill the slots in order. A slot lists its choices, or stays empty."""
    choices = [[(), *(tuple(choice.split("+")) for choice in slot.split())] for slot in slots]
    return [cut for parts in product(*choices) if (cut := sum(parts, ()))]


@dataclass(frozen=True, eq=False)
class RootRules:
    """How radicals may appear in a word. All letters are in their root spelling (see ``spelling``)."""

    #: The letters that roots are made of.
    radicals: str
    #: Turns the letters of a word into radicals.
    spelling: Mapping[int, int | None]
    #: For each of the three radicals, the letters that can be left unwritten.
    droppable: tuple[str, str, str]
    #: What may stand between radicals one and two, and between two and three.
    gaps: tuple[tuple[str, ...], tuple[str, ...]]
    #: A further letter that may follow a given first radical (השתמש).
    infixes: Mapping[str, str]
    #: The letters that make a root weak, at each of its three places. Empty if Daya et al. use none.
    weak: tuple[str, str, str]
    #: For the first, a middle and the last radical: other ways to write a weak letter.
    stand_ins: tuple[Mapping[str, tuple[str, ...]], ...]
    #: The letters that patterns put before a root, inside it and after it.
    heads: str
    vowels: str
    tails: str
    #: Endings whose weak letter is their own, not a radical.
    endings: tuple[str, ...]
    #: How a root's last radical is written.
    last: Mapping[str, str]


@dataclass(frozen=True, eq=False)
class LanguageData:
    code: str
    name: str
    #: The letters of the plain form.
    letters: str
    #: A one-byte code page that holds them; it is also the legacy encoding of text files.
    codec: str
    #: A pattern that no well-formed word contains. It tells code pages apart.
    misspelt: str
    #: Letters that writers swap freely or that depend on position, and the letter that stands for each.
    variants: Mapping[str, str]
    #: The same for index terms, and the letters that may or may not be written for a vowel.
    search_variants: Mapping[str, str]
    vowel_letters: str
    #: The endings that make adjectives, feminines and abstract nouns, as index terms spell them.
    derivations: tuple[str, ...]
    prefixes: tuple[Cut, ...]
    #: Prefixes that keep a hyphen even before a native word (ב-ירושלים), where מה-זה is two words.
    hyphenated: tuple[str, ...]
    article: str
    #: The prefixes that take a pronoun suffix, and those suffixes. Such a word (לו, بها) is not cut.
    prepositions: tuple[str, ...]
    pronouns: tuple[str, ...]
    suffixes: tuple[str, ...]
    #: Strings put before and after a base to see, in a frequency list, whether it behaves as a word.
    probes: tuple[tuple[str, ...], tuple[str, ...]]
    #: The marks that are vowels, the mark that doubles a letter, and the letters that refuse it.
    vowels: str
    doubling: str
    gutturals: str
    #: The threshold T of Dinur et al.
    dinur_threshold: float
    roots: RootRules

    @cached_property
    def _folds(self) -> dict[int, int]:
        return {ord(letter): ord(other) for letter, other in self.variants.items()}

    def fold(self, word: str) -> str:
        """Return the key under which lexicons hold a plain word."""
        return word.translate(self._folds)

    def root_key(self, root: str) -> str:
        """Return a root's radicals, without the special spelling of the last."""
        return root.translate(self.roots.spelling)

    def write_root(self, radicals: str) -> str:
        """Return a root as dictionaries write it: בני is בנה and הלכ is הלך."""
        return radicals[:-1] + self.roots.last.get(radicals[-1], radicals[-1])
