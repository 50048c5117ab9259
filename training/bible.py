"""The words of the Hebrew Bible with their prefixes, roots and morphology codes, from morphhb and its lexicon."""

from functools import cache
from typing import NamedTuple

from defusedxml.ElementTree import parse

from spacy_semitic.io.formats.osis import TaggedWord, read_verses
from spacy_semitic.io.reader import Reader
from spacy_semitic.lang import Cut
from spacy_semitic.lang.hebrew import HEBREW
from spacy_semitic.text.script import plain

from .sources import Sources

#: Kept out of every model, for measuring.
HELD_OUT = ("Judg", "Amos", "Eccl", "Ruth", "Joel", "Jonah")
_NAMESPACE = "{http://openscriptures.github.com/morphhb/namespace}"
_PREFIX_CODES = frozenset("bcdiklms")


class BiblicalLemma(NamedTuple):
    """A lemma of the Biblical lexicon."""

    text: str
    pos: str
    root: str | None


class BibleWord(NamedTuple):
    text: str
    cut: Cut
    entry: BiblicalLemma | None
    #: The morphology code of the base, such as ``Ncmsa``.
    morph: str
    #: One of ``entries.PREFIX_CLASSES``.
    prefix_class: str
    #: The plain letters of the pronoun suffix.
    suffix: str

    @property
    def root(self) -> str | None:
        rootless = self.entry is None or self.prefix_class in ("function", "name")
        return None if rootless or self.entry is None else self.entry.root


@cache
def entries(sources: Sources) -> dict[str, BiblicalLemma]:
    """Return the Hebrew lemmas by their augmented Strong's number."""
    index = parse(sources.path("hebrew-lexicon/LexicalIndex.xml")).getroot()
    nodes = {node.get("id"): node for node in index[0]}

    def root_of(key: str) -> str | None:
        for _ in range(5):  # a chain of parent entries, which may loop
            etym = nodes[key].find(f"{_NAMESPACE}etym") if key in nodes else None
            if etym is None:
                break
            if root := etym.get("root"):
                radicals = HEBREW.root_key(plain(root))
                return HEBREW.write_root(radicals) if radicals.isalpha() and 2 < len(radicals) < 6 else None
            if etym.get("type") != "sub":
                break
            key = (etym.text or "").split(",")[0].strip()
        return None

    found = {}
    for link in parse(sources.path("hebrew-lexicon/AugIndex.xml")).getroot():
        if (node := nodes.get(link.text)) is not None:
            text, pos = (node.findtext(f"{_NAMESPACE}{tag}") or "" for tag in ("w", "pos"))
            own = (
                HEBREW.write_root(HEBREW.fold(plain(text))) if pos == "V" and len(plain(text)) == 3 else None
            )
            found[link.get("aug")] = BiblicalLemma(text, pos, root_of(link.text) or own)
    return found


@cache
def verses(sources: Sources) -> list[list[BibleWord]]:
    """Return the Hebrew words of the training books, verse by verse. Aramaic is left out."""
    lexicon = entries(sources)
    found = []
    for path in sorted(sources.path("morphhb/wlc").glob("*.xml")):
        if path.stem not in (*HELD_OUT, "VerseMap"):
            for verse in read_verses(Reader("utf-8").text(path), str(path)):
                words = [_word(word, lexicon) for word in verse.words if word.morph.startswith("H")]
                found += [words] if words else []
    return found


def _word(word: TaggedWord, lexicon: dict[str, BiblicalLemma]) -> BibleWord:
    parts, morphs = word.text.split("/"), word.morph[1:].split("/")
    *codes, number = word.lemma.split("/")
    count = min(sum(code in _PREFIX_CODES for code in codes), len(parts) - 1, len(morphs) - 1)
    morph, cut = morphs[count], tuple(map(plain, parts[:count]))
    suffix = plain(parts[-1]) if len(parts) > count + 1 and morphs[-1].startswith("Sp") else ""
    prefix_class = _prefix_class(morph, bool(suffix))
    if prefix_class == "infinitive" and cut[-1:] == ("ל",):  # in modern treebanks this ל is part of the verb
        cut = cut[:-1]
    entry = lexicon.get(number.replace(" ", "").rstrip("+"))
    return BibleWord("".join(parts), cut, entry, morph, prefix_class, suffix)


def _prefix_class(morph: str, suffixed: bool) -> str:
    if morph.startswith("V"):
        by_tense = dict.fromkeys("pq", "past") | dict.fromkeys("rs", "participle")
        return (by_tense | dict.fromkeys("ac", "infinitive")).get(morph[2:3], "future")
    if morph.startswith(("Np", "Ng", "Ag")):
        return "name"
    if morph.startswith("N"):
        return "possessed" if suffixed else "construct" if morph.endswith("c") else "noun"
    return "adjective" if morph.startswith(("Aa", "Ao")) else "function"
