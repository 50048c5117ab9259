"""A token's prefixes, host and suffix, from its annotations."""

from spacy.tokens import Token

from ..lang import LANGUAGES
from ..morphology.analysis import Record
from ..morphology.parts import Part, WordParts, prefix_parts, suffix_part
from ..text.script import plain
from . import getters, records


def parts_of(token: Token, record: Record | None, suffixes: bool) -> WordParts:
    """Cut a token, and tag its affixes if its language is known.

    Args:
        token: The word.
        record: The analyser's record of it, if there is one.
        suffixes: Whether to cut off a pronoun suffix.
    """
    text, prefixes = token.text, getters.get_prefixes(token)
    base, language = text[len("".join(prefixes)) :], LANGUAGES.get(token.doc.lang_)
    if language is None:
        return WordParts(tuple(map(Part, prefixes)), base)
    if record is None:
        return WordParts(prefix_parts(prefixes, token.pos_, False, language), base)
    best = record.best
    before = prefix_parts(prefixes, token.pos_ or best.pos, best.hidden_article, language)
    # A merged token has the record of its first word, whose suffix is not at its end.
    suffix = suffix_part(text, best, language) if suffixes and record.text == text else None
    return WordParts(before, base[: -len(suffix.text)] if suffix else base, suffix)


def has_cut(token: Token) -> bool:
    """Tell whether a token's prefixes are set, even if there are none."""
    return bool(records.read(token, records.PREFIXES) or records.read(token, records.MORPHOLOGY))


def is_affix(token: Token) -> bool:
    """Tell whether ``semitic_split`` made a token of a prefix or a suffix."""
    if not records.read(token, records.PART):
        return False
    given, record = records.read(token, records.PREFIXES), records.read_analysis(token)
    _, _, base_at = given or (record.split if record else ("", (), 0))
    return base_at >= len(plain(token.text))
