"""The forms of a verb in Egyptian, Levantine and Gulf Arabic, as they are typed.

Without vowels the three conjugate alike. A form is a host, which shows the subject, and then up to three clitics: an
object pronoun, ل with another pronoun, and the negative ش, as in يحكي+ها+لك+ش.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from spacy_semitic.lang.arabic import ARABIC, DATIVE_PRONOUNS
from spacy_semitic.lang.table import Clitics
from spacy_semitic.text.script import plain

from .arabic_verbs import verb_tag
from .colloquial_sources import Verb
from .entries import Entry, Lexeme, Variant
from .prefix_classes import NEGATED

_WEAK_ENDS = "اىي"


class _Host(NamedTuple):
    #: As it is written alone, and before a clitic. Either is empty if it does not occur so.
    free: str
    bound: str
    #: ``PV``, ``IV`` or ``CV``: perfect, imperfect or imperative.
    aspect: str
    #: The persons that are spelt so, commonest first.
    persons: str
    prefix_class: str


def index_by_host(attested: Iterable[str]) -> dict[str, list[Clitics]]:
    """Find every way to take clitics off the folded words, so that a host leads to those that it occurs with."""
    spelt = {"": Clitics("", False, False), **ARABIC.verb_clitics}
    longest, index = max(map(len, spelt)), defaultdict(list)
    for word in attested:
        for at in range(max(len(word) - longest, 1), len(word) + 1):
            if clitics := spelt.get(word[at:]):
                index[word[:at]].append(clitics)
    return dict(index)


def entries(verb: Verb, lexeme: Lexeme, index: dict[str, list[Clitics]]) -> Iterator[Entry]:
    """Yield the attested forms of a verb."""
    for host in _hosts(verb):
        before_dative, before_negative = _before_dative(host.bound), _before_negative(host.bound)
        for text in dict.fromkeys(filter(None, (host.free, host.bound, *before_dative, before_negative))):
            for clitics in index.get(ARABIC.fold(text), ()):
                pronouns, negated, _ = clitics
                if not pronouns and not negated:
                    fits = text == host.free
                elif (host.aspect == "CV" and negated) or (pronouns == "و" and text[-1] in "اوي"):
                    fits = False
                else:
                    shortened = text in before_dative and pronouns in DATIVE_PRONOUNS
                    fits = text == host.bound or shortened or (text == before_negative and not pronouns)
                if fits:
                    yield _entry(text, host, clitics, lexeme)


def _before_dative(bound: str) -> tuple[str, ...]:
    """A last ل merges with that of the pronoun, and a long vowel before it may shorten: يقولك, يقلك."""
    if not bound.endswith("ل") or len(bound) < 3:
        return ()
    return (bound[:-1], bound[:-2]) if bound[-2] in "وا" else (bound[:-1],)


def _before_negative(bound: str) -> str:
    """A long vowel before the last consonant may shorten: كنش, تخفش."""
    return bound[:-2] + bound[-1] if len(bound) > 2 and bound[-2] in "وا" and bound[-1] not in "اويت" else ""


def _entry(text: str, host: _Host, clitics: Clitics, lexeme: Lexeme) -> Entry:
    form, elided = text + clitics.pronouns + "ش" * clitics.negated, host.prefix_class == "elided"
    prefix_class = host.prefix_class
    if clitics.negated:
        prefix_class = NEGATED[prefix_class]
    merged = text not in (host.free, host.bound)
    slot = f"colloquial {host.aspect} {host.persons} {prefix_class} {text[-1] * (text[-1] in 'اون')} {clitics} {merged}"
    variants = _variants(host.aspect, host.persons, clitics)
    offset = int(host.aspect == "IV" and not elided)
    return Entry(form, lexeme, slot, prefix_class, variants, "أ" + form if elided else "", offset, True)


@cache
def _variants(aspect: str, persons: str, clitics: Clitics) -> tuple[Variant, ...]:
    tags = [verb_tag(aspect, person, False, "").with_clitics(clitics) for person in persons.split()]
    return tuple(Variant(tag, 1 / len(tags)) for tag in tags)


def _hosts(verb: Verb) -> Iterator[_Host]:
    perfect, stem = plain(verb.perfect), plain(verb.imperfect)[1:]
    doubled = verb.perfect.endswith(ARABIC.doubling)
    hollow = perfect[-2] == "ا" and perfect[-1] not in _WEAK_ENDS and not doubled
    yield from _perfect(perfect, doubled, hollow)
    yield from _imperfect(stem)
    # An imperative that would start with two consonants takes an alef.
    one_consonant = hollow or doubled or len(verb.perfect) > 3
    imperative = stem if one_consonant and perfect[0] not in "اأت" else "ا" + stem.removeprefix("ا")
    yield from _with_endings(imperative, "CV", ("2MS", "2FS", "2MP"), "imperative")


def _perfect(perfect: str, doubled: bool, hollow: bool) -> Iterator[_Host]:
    weak = perfect[-1] in _WEAK_ENDS
    short = perfect[:-1] if weak else perfect
    before_consonant = short + "ي" if weak or doubled else perfect[:-2] + perfect[-1] if hollow else perfect
    yield _Host(perfect, perfect.replace("ى", "ا"), "PV", "3MS", "past")
    if perfect[-1] == "ى":
        yield _Host(short + "ا", "", "PV", "3MS", "past")
    for stem in dict.fromkeys((short, perfect if perfect[-1] == "ي" else short)):
        yield _Host(stem + "ت", stem + "ت", "PV", "3FS", "past")
        yield from _plural(stem, "PV", "3MP", "past")
    yield _Host(before_consonant + "ت", before_consonant + "ت", "PV", "1S 2MS", "past")
    yield _Host(before_consonant + "تي", before_consonant + "تي", "PV", "2FS", "past")
    first_plural = before_consonant.removesuffix("ن") + "نا"
    yield _Host(first_plural, first_plural, "PV", "1P", "past")
    yield from _plural(before_consonant + "ت", "PV", "2MP", "past")


def _imperfect(stem: str) -> Iterator[_Host]:
    bound = stem.replace("ى", "ا")
    yield from _with_endings("ي" + stem, "IV", ("3MS", "", "3MP"), "future")
    yield from _with_endings("ت" + stem, "IV", ("2MS 3FS", "2FS", "2MP"), "future")
    yield _Host("ن" + stem, "ن" + bound, "IV", "1P", "first plural")
    yield _Host("ا" + stem.removeprefix("ا"), "ا" + bound.removeprefix("ا"), "IV", "1S", "future")
    if stem[0] != "ا":  # after a prefix the alef of the first person is left out: بعرف
        yield _Host(stem, bound, "IV", "1S", "elided")


def _with_endings(
    singular: str, aspect: str, persons: tuple[str, str, str], prefix_class: str
) -> Iterator[_Host]:
    """Yield a masculine singular, its feminine if it has a person, and its plural. Gulf Arabic adds ن to those."""
    masculine, feminine, plural = persons
    short = singular[:-1] if singular[-1] in _WEAK_ENDS + "و" else singular
    yield _Host(singular, singular.replace("ى", "ا"), aspect, masculine, prefix_class)
    if singular[-1] == "ى":
        yield _Host(short + "ا", "", aspect, masculine, prefix_class)
    for ending in ("ي", "ين")[: 1 + (aspect == "IV")] if feminine else ():
        yield _Host(short + ending, short + ending, aspect, feminine, prefix_class)
    yield from _plural(short, aspect, plural, prefix_class)
    if aspect == "IV":
        yield _Host(short + "ون", short + "ون", aspect, plural, prefix_class)


def _plural(stem: str, aspect: str, person: str, prefix_class: str) -> Iterator[_Host]:
    yield _Host(stem + "وا", "", aspect, person, prefix_class)
    yield _Host(stem + "و", stem + "و", aspect, person, prefix_class)
