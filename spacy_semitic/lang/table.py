"""The shape of what the package knows about a language."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

#: The prefixes of one word, in order: ("ו", "כש", "ה").
Cut = tuple[str, ...]
Matcher = Callable[[str], re.Match[str] | None]


class Particle(NamedTuple):
    """The lemma and the Universal Dependencies tags of a prefix or a suffix."""

    lemma: str
    pos: str
    feats: str = ""


class Clitics(NamedTuple):
    """What follows a verb in one written word."""

    #: The letters of its pronouns.
    pronouns: str
    #: Whether the negative ش ends the word.
    negated: bool
    #: Whether only dialects have it.
    colloquial: bool


def pronouns(lemma: str | None, table: str) -> dict[str, Particle]:
    """Tag pronoun suffixes from rows such as ``ם,הם 3 Plur Masc``. With no ``lemma``, each is its own."""
    tagged = {}
    for row in table.split(";"):
        forms, person, number, *gender = row.split()
        feats = [
            *(f"Gender={value}" for value in gender),
            f"Number={number}",
            f"Person={person}",
            "PronType=Prs",
        ]
        for form in forms.split(","):
            tagged[form] = Particle(lemma or form, "PRON", "|".join(feats))
    return tagged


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
    #: How that letter and the first radical, 1, are written where the radical does not affect it.
    regular_infix: str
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
    #: The sequences of prefixes in the standard language, and those that only dialects or careless typing have.
    standard_prefixes: tuple[Cut, ...]
    colloquial_prefixes: tuple[Cut, ...]
    #: The prefixes that are words of the standard language, typed without their space.
    joined_particles: tuple[str, ...]
    #: The preposition that dialects also put before a verb; empty if there is none.
    progressive: str
    #: Prefixes that keep a hyphen even before a native word (ב-ירושלים), where מה-זה is two words.
    hyphenated: tuple[str, ...]
    article: str
    #: The prefixes that take a pronoun suffix, and those suffixes. Such a word (לו, بها) is not cut.
    prepositions: tuple[str, ...]
    pronouns: tuple[str, ...]
    suffixes: tuple[str, ...]
    #: The marks that are vowels, the mark that doubles a letter, and the letters that refuse it.
    vowels: str
    doubling: str
    gutturals: str
    #: The threshold T of Dinur et al.
    dinur_threshold: float
    roots: RootRules
    #: The root on which patterns are written.
    model_root: str
    #: The letters that have a form of their own at the end of a word, and that form.
    final_letters: Mapping[str, str]
    #: The tags of each prefix; those that it has after a given prefix; and before a given prefix or part of speech.
    prefix_tags: Mapping[str, Particle]
    prefix_tags_after: Mapping[tuple[str, str], Particle]
    prefix_tags_before: Mapping[tuple[str, str], Particle]
    #: The prefixes that swallow a following article, which is then not written.
    absorb_article: tuple[str, ...]
    #: The vowels that each prefix can take, where that is a short list.
    prefix_vowels: Mapping[str, str]
    #: The tags of each pronoun suffix, and the features that it gains after a host of a given part of speech.
    suffix_tags: Mapping[str, Particle]
    suffix_feats_after: Mapping[str, str]
    #: All that can follow a verb, by its letters; where the lexicon lists every such form, nothing.
    verb_clitics: Mapping[str, Clitics]
    #: The letters that foreign words and dialects borrow from other alphabets, and the own letter for each.
    borrowed_letters: Mapping[str, str]
    #: Abbreviations that take a dot, and words whose dot ends no sentence if a number follows.
    dotted_abbreviations: tuple[str, ...]
    number_labels: tuple[str, ...]
    #: Words that often open a sentence, and are never a name.
    sentence_openers: tuple[str, ...]
    #: Whether an acronym is written with gershayim, for which dots may stand.
    marks_acronyms: bool
    #: A pattern for letters that are more likely doubled for emphasis than by the spelling. Three always are.
    emphatic_doubles: str
    #: A pattern for written laughter, and the lemma of all of it.
    laughter: str
    laugh: str
    #: A pattern for a name of two words that is typed as one. Its groups are the words.
    compound_names: str

    @property
    def prefixes(self) -> tuple[Cut, ...]:
        return self.standard_prefixes + self.colloquial_prefixes

    @cached_property
    def is_stretched(self) -> Matcher:
        """Find letters that are repeated for emphasis in a plain word."""
        return re.compile(rf"(.)\1\1|{self.emphatic_doubles}").search

    @cached_property
    def is_laughter(self) -> Matcher:
        """Match a plain word that is laughter, or just one letter held."""
        return re.compile(rf"{self.laughter}|(?P<held>.)(?P=held){{2,}}").fullmatch

    @cached_property
    def compound_name(self) -> re.Pattern[str]:
        return re.compile(f"(?:{self.compound_names})$")

    def tag_prefixes(self, cut: Cut, host_pos: str = "") -> list[Particle]:
        """Return the lemma and tags of each prefix. One that the language does not have is ``X``."""
        return [
            self.prefix_tags_after.get((cut[at - 1] if at else "", prefix))
            or self.prefix_tags_before.get((prefix, (*cut, host_pos)[at + 1]))
            or self.prefix_tags.get(prefix, Particle(prefix, "X"))
            for at, prefix in enumerate(cut)
        ]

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
