"""Sets of synonyms, and finding their members in a text."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from scipy import sparse

from ..errors import SemiticError
from ..models.store import Model, bundled, is_bundled, unpack_strings
from ..util.arrays import Array
from .words import StyleWord, Unit, analyse, count_known, tokenizer

#: The kind of the bundled model.
KIND = "authors-synonyms"
#: A Strong's number within an OSIS lemma, such as "b/7225", and as a user writes one in a set.
_STRONG = re.compile(r"(?<![A-Z\d])H?0*(\d{1,4})(?!\d)")
_STRONG_MEMBER = re.compile(r"[Hh]0*(\d{1,4})")


@dataclass
class Synonyms:
    """Sets of synonyms, and the tables that find their members in a text.

    A member is a word, a phrase, or a Strong's number such as ``H430``. It may be in several sets.
    """

    sets: list[list[str]]
    #: Each set's meaning, where it is known.
    glosses: list[str]
    #: How to show a member, where that is not the member itself.
    spellings: Mapping[str, str] = field(default_factory=dict)
    #: The Strong's number of a whole word, and failing that of a base. An empty one blocks the base's.
    forms: Mapping[str, str] = field(default_factory=dict)
    bases: Mapping[str, str] = field(default_factory=dict)
    #: The generic words that go with these sets.
    generic: list[str] | None = None

    @property
    def owners(self) -> Array:
        """The set that each column of ``find`` belongs to."""
        return np.repeat(np.arange(len(self.sets)), list(map(len, self.sets)))

    def find(self, units: Sequence[Unit], strongs: Sequence[Sequence[str]] | None = None) -> sparse.csr_array:
        """Return counts of units by members, with a column for each member of each set, in order.

        ``strongs`` gives each unit's Strong's numbers. A unit that has none gets them from its words.
        """
        members = [member for members in self.sets for member in members]
        columns = {member: i for i, member in enumerate(dict.fromkeys(members))}
        extra_words = sorted({member.count(" ") for member in members} - {0})

        def key(word: StyleWord) -> str:
            return word.form if word.form in columns else word.base

        def keys(at: int, unit: Unit) -> list[str]:
            found = list(map(key, unit))
            if strongs and strongs[at]:
                found += [f"H{n}" for lemma in strongs[at] for n in _STRONG.findall(str(lemma))]
            else:
                found += [self.forms.get(word.form, self.bases.get(word.base, "")) for word in unit]
            for extra in extra_words:
                for i in range(len(unit) - extra):
                    rest = "".join(f" {word.form}" for word in unit[i + 1 : i + 1 + extra])
                    found += {unit[i].form + rest, unit[i].base + rest}
            return found

        counts = count_known(map(keys, range(len(units)), units), columns)
        return counts[:, [columns[member] for member in members]]


@cache
def biblical(lang: str) -> Synonyms | None:
    """Return the bundled sets, if the language has any."""
    if not is_bundled(KIND, lang):
        return None
    model = Model.from_bytes(bundled(KIND, lang))

    def pairs(name: str) -> list[list[str]]:
        return [line.split("\t") for line in unpack_strings(model.arrays[name])]

    return Synonyms(
        [members.split() for _, members in pairs("sets")],
        [gloss for gloss, _ in pairs("sets")],
        dict(pairs("spellings")),
        dict(pairs("forms")),
        dict(pairs("bases")),
        unpack_strings(model.arrays["generic"]),
    )


def own(sets: Iterable[Iterable[str]], lang: str) -> Synonyms:
    """Check and normalise the user's sets. Strong's numbers among them are found as the bundled ones are.

    Raises:
        SemiticError: There are no sets, or one is not a list of at least two different strings.
    """
    cut, found = tokenizer(lang), []

    def key(member: str) -> str:
        if not isinstance(member, str):
            raise SemiticError(f"a synonym must be a string, not {member!r}")
        if match := _STRONG_MEMBER.fullmatch(member.strip()):
            return f"H{match[1]}"
        return " ".join(word.form for word in analyse([cut(member)], None)[0])

    if isinstance(sets, (str, Mapping)) or not isinstance(sets, Iterable):
        raise SemiticError("synonyms must be a list of sets, such as [['big', 'large'], ['begin', 'start']]")
    for number, members in enumerate(sets, 1):
        listed = isinstance(members, Iterable) and not isinstance(members, str)
        keys = sorted(set(map(key, members)) - {""}) if listed else []
        if len(keys) < 2:
            raise SemiticError(f"synonym set {number} needs a list of at least two different words")
        found.append(keys)
    if not found:
        raise SemiticError("the list of synonym sets is empty")
    known = biblical(lang) or Synonyms([], [])
    return Synonyms(found, [""] * len(found), known.spellings, known.forms, known.bases)
