"""A written word as its syntactic words: each prefix, the host and the pronoun suffix."""

from functools import lru_cache
from typing import NamedTuple

from ..lang import LanguageData, get_language
from ..text.grammar import plain_cut
from ..text.script import plain, with_offsets
from .analysis import Analysis, Record
from .tags import parse_feats, write_feats

#: Plain text has a few hundred tagged sequences of affixes, and pointed text a few thousand.
_CACHED_AFFIXES = 4096
#: Enough for the readings of the few thousand commonest words.
_CACHED_READINGS = 16_384


class Part(NamedTuple):
    """A syntactic word with its tags, which are empty where they are not known."""

    text: str
    lemma: str = ""
    pos: str = ""
    feats: str = ""

    @property
    def norm(self) -> str:
        """The plain letters of an affix."""
        return plain_cut([self.text])[0]


class WordParts(NamedTuple):
    """A word cut up. The texts of its prefixes, its host and its suffix join to the word."""

    prefixes: tuple[Part, ...]
    host: str
    suffix: Part | None = None

    @property
    def suffixes(self) -> tuple[Part, ...]:
        return (self.suffix,) if self.suffix else ()

    @property
    def prefix_text(self) -> str:
        return "".join(part.text for part in self.prefixes)

    @property
    def texts(self) -> list[str]:
        return [*(part.text for part in self.prefixes), self.host, *(part.text for part in self.suffixes)]

    def clip(self, text: str) -> str:
        """Return the host's share of the word's text, or of a text that the word starts with."""
        return text[len(self.prefix_text) :][: len(self.host)]


@lru_cache(_CACHED_AFFIXES)
def prefix_parts(
    prefixes: tuple[str, ...], host_pos: str, hidden_article: bool, language: LanguageData
) -> tuple[Part, ...]:
    """Tag prefixes as they are written. The last takes the features of an article that it has swallowed."""
    # A ligature may have taken the article's last letter into the base.
    unstretched = ("".join(dict.fromkeys(prefix)) for prefix in plain_cut(prefixes))
    cut = tuple(language.article if prefix == language.article[:-1] else prefix for prefix in unstretched)
    particles = language.tag_prefixes(cut, host_pos)
    parts = [Part(text, *particle) for text, particle in zip(prefixes, particles, strict=True)]
    if parts and hidden_article:
        article = language.prefix_tags[language.article]
        parts[-1] = parts[-1]._replace(feats=_with_feats(parts[-1].feats, article.feats))
    return tuple(parts)


def suffix_part(text: str, analysis: Analysis, language: LanguageData) -> Part | None:
    """Return a word's pronoun suffix as it is written, or None if it has none that can be cut off."""
    if not analysis.suffix:
        return None
    form, offsets = with_offsets(text)
    at = language.fold(form).rfind(language.fold(analysis.suffix))
    # A ligature may hold the end of the host too.
    if (
        at <= analysis.base_at
        or offsets[at] == offsets[at - 1]
        or any(map(str.isalpha, form[at + len(analysis.suffix) :]))
    ):
        return None
    lemma, pos, feats = language.suffix_tags.get(analysis.suffix, (analysis.suffix, "PRON", ""))
    feats = _with_feats(feats, language.suffix_feats_after.get(analysis.pos, ""))
    return Part(text[offsets[at] :], lemma, pos, feats)


@lru_cache(_CACHED_AFFIXES)
def affix_record(part: Part, lang: str) -> Record:
    """Return the record of a prefix or a suffix that stands alone. It has no base to find a root in."""
    end = len(plain(part.text))
    analysis = tuple(
        Analysis(
            prefixes=(),
            base_at=end,
            lemma=part.lemma,
            pos=part.pos,
            feats=part.feats,
            suffix="",
            norm=part.norm,
            root=None,
            root_confidence=1.0,
            stem_at=end,
            hidden_article=False,
        )
    )
    return Record(part.text, analysis, (analysis,), (1.0,), lang)


def host_record(record: Record, parts: WordParts) -> Record:
    """Return the record of a word's host: the readings that cut the word so, with their shares among themselves."""
    best, letters, cut_suffix = record.best, len(plain(parts.prefix_text)), bool(parts.suffix)
    # Readings that differ only in a swallowed article become one.
    shares: dict[tuple[object, ...], float] = {}
    for analysis, probability in record.ranked():
        if analysis.prefixes == best.prefixes and (not cut_suffix or analysis.suffix == best.suffix):
            fields = _of_the_host(analysis, letters, cut_suffix, record.lang)
            shares[fields] = shares.get(fields, 0.0) + probability
    chosen, total = _of_the_host(best, letters, cut_suffix, record.lang), sum(shares.values())
    # Merged rivals may outweigh the chosen reading, which stays the first.
    highest = shares.pop(chosen, total)
    probabilities = tuple(min(share, highest) / total for share in (highest, *shares.values()))
    return Record(parts.clip(record.text), chosen, (chosen, *shares), probabilities, record.lang)


@lru_cache(_CACHED_READINGS)
def _of_the_host(analysis: Analysis, prefix_letters: int, cut_suffix: bool, lang: str) -> tuple[object, ...]:
    if cut_suffix:
        analysis = analysis._replace(suffix="", norm=host_norm(analysis, lang))
    base_at, stem_at = max(0, analysis.base_at - prefix_letters), max(0, analysis.stem_at - prefix_letters)
    return tuple(analysis._replace(prefixes=(), base_at=base_at, stem_at=stem_at, hidden_article=False))


def host_norm(analysis: Analysis, lang: str) -> str:
    """Return a word's norm without its suffix, and with the last letter in its final form."""
    norm = analysis.norm[: -len(analysis.suffix) or None]
    return norm[:-1] + get_language(lang).final_letters.get(norm[-1:], norm[-1:])


def _with_feats(feats: str, more: str) -> str:
    return write_feats({**parse_feats(feats), **parse_feats(more)})
