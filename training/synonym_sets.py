"""The bundled synonym sets: Hebrew words that the King James Version renders by one English word.

The translation proposes candidates: words of one part of speech that share a rendering, without names and Aramaic.
Strong's dictionary adds the rarer renderings, and those of function words, which the tagged translation mostly skips.
Many candidates are false, as where "law" joins תורה with the words for in-laws. Koppel et al. removed those by hand
(section 4.1), and here the model-labelled ``he-synonyms.tsv`` lists what is left. Every use of a word counts for its
set, so a word is kept only for a usual meaning. A widespread set then loses its commonest words: which of its
members appear depends on a chapter's length more than on its author.
"""

import re
import subprocess
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from defusedxml.ElementTree import parse
from nltk.stem.snowball import EnglishStemmer

from spacy_semitic.authors.synonyms import KIND
from spacy_semitic.errors import SemiticError
from spacy_semitic.io.formats.osis import TaggedWord, read_verses
from spacy_semitic.io.reader import Reader
from spacy_semitic.models.store import Model, pack_strings
from spacy_semitic.text.script import plain

from . import bible
from .sources import Sources, credits, labels

MODULE = "engKJV2006eb"
#: A rendering counts if it has this share of a word's uses, or is its commonest.
MIN_SHARE = 0.1
#: A set is too widespread if this share of the chapters have it; or the second share, if it is lopsided: if one word
#: has the third share of its uses. Chosen on mixes of books that the paper does not use.
MAX_SPREAD, MAX_LOPSIDED_SPREAD, LOPSIDED = 0.55, 0.2, 0.85
#: The module's names for the held-out books.
_NAMES = {"Judg": "Judges", "Eccl": "Ecclesiastes"}
_TAGGED = re.compile(
    r'(?:(\w+) (?:(?:me|thee|him|her|it|us|you|them) )?)?<w lemma="strong:H0*(\d+)">([^<]+)</w>'
)
_ACCENT = re.compile("[\u0591-\u05af\u05bd]")
#: The module tags the last word of a phrase, so these stand for the verb before them.
_PARTICLES = frozenset(
    "up down out forth away off over in into on upon by back again about through aside".split()
)


def renderings() -> Iterator[tuple[str, str]]:
    """Yield each Strong's number of the training books with the English that renders it there."""
    try:
        text = subprocess.run(["mod2imp", MODULE], capture_output=True, check=True, encoding="utf-8").stdout
    except (OSError, subprocess.CalledProcessError) as error:
        raise SemiticError(
            f"the synonyms need mod2imp and the SWORD module {MODULE} (Debian: libsword-utils, sword-text-kjv)"
        ) from error
    held_out = {_NAMES.get(book, book) for book in bible.HELD_OUT}
    for entry in text.split("$$$"):
        reference, _, verse = entry.partition("\n")
        if reference.rpartition(" ")[0] not in held_out:
            for before, number, english in _TAGGED.findall(verse):
                phrase = f"{before} {english}" if before and english in _PARTICLES else english
                yield f"H{number}", phrase.lower()


def dictionary(sources: Sources) -> dict[str, set[str]]:
    """Return the Strong's numbers for which his dictionary lists each rendering.

    An entry reads "chief, (fore-) father(-less), × patrimony": brackets hold optional parts, and a sign marks an idiom.
    """
    found = defaultdict(set)
    for entry in parse(sources.path("hebrew-lexicon/HebrewStrong.xml")).getroot():
        for usage in entry.iterfind("{*}usage"):
            for english in re.split("[,.]", re.sub(r"\(.*?\)", "", "".join(usage.itertext()).lower())):
                if re.fullmatch("[a-z ]+", english.strip()):
                    found[english.strip()].add(entry.attrib["id"])
    return dict(found)


def _books(sources: Sources) -> Iterator[list[tuple[str, TaggedWord]]]:
    """Yield each training book's words, with their chapters."""
    for path in sorted(sources.path("morphhb/wlc").glob("*.xml")):
        if path.stem not in (*bible.HELD_OUT, "VerseMap"):
            verses = read_verses(Reader("utf-8").text(path), str(path))
            yield [(verse.reference.rpartition(".")[0], word) for verse in verses for word in verse.words]


def _commonest(counts: Counter[str]) -> str:
    return counts.most_common(1)[0][0]


def build_synonyms(sources: Sources, lang: str) -> Model:
    forms: defaultdict[str, Counter[str]] = defaultdict(Counter)
    bases: defaultdict[str, Counter[str]] = defaultdict(Counter)
    classes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    chapters: defaultdict[str, set[str]] = defaultdict(set)
    books: Counter[str] = Counter()
    for words in _books(sources):
        uses = Counter(plain(word.text.replace("/", "")) for _, word in words)
        books.update(form for form, times in uses.items() if times >= 5)
        for chapter, word in words:
            *prefixes, lemma = word.lemma.split("/")
            parts, morphs = plain(word.text).split("/"), word.morph[1:].split("/")
            if (digits := re.match(r"\d+", lemma)) and word.morph[:1] == "H" and len(prefixes) < len(morphs):
                number, morph = f"H{digits[0]}", morphs[len(prefixes)]
                chapters[number].add(chapter)
                forms["".join(parts)][number] += 1
                bases["".join(parts[len(prefixes) :])][number] += 1
                classes[number]["name" if morph[:2] in ("Np", "Ng", "Ag") else morph[0]] += 1

    proposed = candidates({number: _commonest(counts) for number, counts in classes.items()})
    listed = dictionary(sources)
    rendered = {
        english: proposed.get(english, set()) | listed.get(english, set()) for english in proposed | listed
    }
    labelled = cleaned(rendered, labels("he-synonyms.tsv"))
    occurrences = {number: counts.total() for number, counts in classes.items()}
    trimmed_sets = {meaning: trimmed(numbers, chapters, occurrences) for meaning, numbers in labelled.items()}
    sets = {meaning: numbers for meaning, numbers in trimmed_sets.items() if numbers}
    # The tables also find the numbers in a user's own sets, so they cover the translation's candidates too.
    members = set().union(*proposed.values(), *labelled.values())
    lexicon = bible.entries(sources)
    entries = {number: lexicon.get(number[1:]) or lexicon.get(number[1:] + "a") for number in sorted(members)}
    by_base = {
        base: _commonest(counts) for base, counts in bases.items() if base and _commonest(counts) in members
    }
    by_form = {
        form: _commonest(counts) if _commonest(counts) in members else "" for form, counts in forms.items()
    }
    tables = {
        "sets": [(meaning, " ".join(numbers)) for meaning, numbers in sets.items()],
        "spellings": [(number, _ACCENT.sub("", entry.text)) for number, entry in entries.items() if entry],
        "bases": list(by_base.items()),
        # A word that is no candidate is listed only where its end could pass for one.
        "forms": [(f, n) for f, n in by_form.items() if n or any(f[i:] in by_base for i in range(4))],
    }
    arrays = {name: pack_strings(map("\t".join, sorted(rows))) for name, rows in tables.items()}
    arrays["generic"] = pack_strings(sorted(form for form, times in books.items() if times >= 10))
    return Model(KIND, lang, arrays=arrays, sources=credits("kjv", "morphhb", "hebrew-lexicon"))


def candidates(classes: Mapping[str, str]) -> dict[str, set[str]]:
    """Return the Strong's numbers that share each rendering, given each number's part of speech.

    The inflections of an English word are one rendering, named by the commonest of them.
    """
    stem = EnglishStemmer().stem
    senses: defaultdict[str, Counter[str]] = defaultdict(Counter)
    glosses: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (number, english), times in Counter(renderings()).items():
        if classes.get(number, "name") != "name":
            first, *rest = english.split()
            if classes[number] == "V":
                first = re.sub(r"(?<=\w{3})(eth|est|edst)$", "ed", first)
            sense = " ".join([classes[number], stem(first), *rest])
            senses[number][sense] += times
            glosses[sense][english] += times
    sets = defaultdict(list)
    for number, counts in senses.items():
        for rank, (sense, times) in enumerate(counts.most_common()):
            if times > 1 and (rank == 0 or times >= MIN_SHARE * counts.total()):
                sets[sense].append(number)
    found = defaultdict(set)
    for sense, numbers in sets.items():
        if len(numbers) > 1:
            found[_commonest(glosses[sense])].update(numbers)
    return dict(found)


def cleaned(proposed: Mapping[str, set[str]], rows: Sequence[Sequence[str]]) -> dict[str, list[str]]:
    """Return the Strong's numbers of each meaning in the rows of the labelled list.

    Raises:
        SemiticError: A row has a word that none of its renderings proposes. Cleaning may not add words.
    """
    sets = {}
    for meaning, english, numbers, _ in rows:
        sets[meaning] = numbers.split()
        allowed = set().union(*(proposed.get(rendering, ()) for rendering in english.split(",")))
        if added := sorted(set(sets[meaning]) - allowed):
            raise SemiticError(
                f"the synonyms for {meaning!r} have {added[0]}, which is not rendered {english!r}"
            )
    return sets


def trimmed(numbers: Sequence[str], chapters: Mapping[str, set[str]], uses: Mapping[str, int]) -> list[str]:
    """Take a set's commonest word away while the set is too widespread. Return the rest, or none if only one is left.

    ``chapters`` gives the chapters that have each Strong's number, and ``uses`` its occurrences.
    """
    kept, every = list(numbers), len(set().union(*chapters.values()))
    while len(kept) > 1:
        commonest = max(kept, key=uses.__getitem__)
        lopsided = uses[commonest] > LOPSIDED * sum(uses[number] for number in kept)
        spread = len(set().union(*(chapters[number] for number in kept))) / every
        if spread < (MAX_LOPSIDED_SPREAD if lopsided else MAX_SPREAD):
            return kept
        kept.remove(commonest)
    return []
