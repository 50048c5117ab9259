"""The token extensions that show an analysis. This module is compiled with the kernel."""

from collections.abc import Sequence

from spacy.tokens import Token

from ..errors import SemiticError
from ..lang import get_language
from ..morphology.analysis import Analysis, Record, TokenAnalysis
from ..morphology.patterns import pattern
from ..morphology.radicals import Places, locate, rooted
from ..text.roots import parse_root
from ..text.script import plain
from .extensions import register
from .json_values import register_with_json, restored
from .packing import fields_of
from .records import MORPHOLOGY, PREFIXES, ROOTS, read, read_analysis, user_data

# The commonest getters read the stored tuples directly, by the places of their fields.
_CHOSEN = Record._fields.index("chosen")
_PREFIXES, _ROOT = Analysis._fields.index("prefixes"), Analysis._fields.index("root")


def _prefixes(token: Token, text: str) -> tuple[str, ...] | None:
    data, start = token.doc.user_data, token.idx
    given = data.get(("._.", PREFIXES, start, None))  # type: ignore[call-overload]
    if given is not None and text.startswith(given[0]):
        return tuple(given[1])
    record = fields_of(data.get(("._.", MORPHOLOGY, start, None)))  # type: ignore[call-overload]
    return tuple(record[_CHOSEN][_PREFIXES]) if record is not None and text.startswith(record[0]) else None


def get_prefixes(token: Token) -> tuple[str, ...]:
    return _prefixes(token, token.text) or ()


def get_base(token: Token) -> str:
    text = token.text
    prefixes = _prefixes(token, text)
    if prefixes is None:
        return restored(token, "base") or text
    return text[len("".join(prefixes)) :] if prefixes else text


def get_root(token: Token) -> str | None:
    data, start = token.doc.user_data, token.idx
    given = data.get(("._.", ROOTS, start, None))  # type: ignore[call-overload]
    if given is not None and token.text.startswith(given[0]):
        return given[1] or None
    record = fields_of(data.get(("._.", MORPHOLOGY, start, None)))  # type: ignore[call-overload]
    root = record[_CHOSEN][_ROOT] if record is not None else None
    return root if root and token.text.startswith(record[0]) else None


def get_roots(token: Token) -> tuple[tuple[str, float], ...]:
    if roots := restored(token, "roots"):
        return tuple(map(tuple, roots))
    if given := read(token, ROOTS):
        return ((given[1], given[2]), *map(tuple, given[3])) if given[1] else ()
    fields = read(token, MORPHOLOGY)
    return tuple(Record._make(fields).roots()) if fields else ()


def get_radicals(token: Token) -> Places:
    if places := restored(token, "radicals"):
        return tuple(places)
    if given := read(token, ROOTS):
        text, root, _, _, stem_at, lang = given
        if cut := read(token, PREFIXES):  # it may have been set after the root
            stem_at = max(stem_at, cut[2])
    elif fields := read(token, MORPHOLOGY):
        record = Record._make(fields)
        text, root, stem_at, lang = record.text, record.best.root, record.best.stem_at, record.lang
    else:
        return ()
    return locate(text, stem_at, root, get_language(lang)) if root else ()


def get_suffix(token: Token) -> str:
    record = read_analysis(token)
    return record.best.suffix if record and record.text == token.text else restored(token, "suffix") or ""


def get_pattern(token: Token) -> str | None:
    record, root = read_analysis(token), get_root(token)
    if not record or not root:
        return restored(token, "pattern")
    return pattern(record.best.lemma, root, record.best.feats, get_language(record.lang))


def get_analyses(token: Token) -> tuple[TokenAnalysis, ...]:
    if analyses := restored(token, "analyses"):
        return tuple(TokenAnalysis(tuple(prefixes), *rest) for prefixes, *rest in analyses)
    record = read_analysis(token)
    return tuple(
        TokenAnalysis(tuple(a.prefixes), a.lemma, a.pos, a.feats, a.suffix, a.root, min(probability, 1.0))
        for a, probability in (record.ranked() if record else ())
    )


def get_root_string(token: Token) -> str:
    return get_root(token) or ""


def get_pattern_string(token: Token) -> str:
    return get_pattern(token) or ""


def set_prefixes(token: Token, prefixes: Sequence[str]) -> None:
    joined = "".join(prefixes)
    if isinstance(prefixes, str) or not all(prefixes) or not token.text[:-1].startswith(joined):
        raise SemiticError(f"{prefixes!r} is not a sequence of prefixes that {token.text!r} starts with")
    user_data(token.doc)["._.", PREFIXES, token.idx, None] = token.text, tuple(prefixes), len(plain(joined))


def set_root(token: Token, root: str | None) -> None:
    language = get_language(token.doc.lang_)
    root = parse_root(root, language) if root else None
    first = len(plain("".join(get_prefixes(token))))
    record = rooted(token.text, [(root, 1.0)] if root else [], first, language.code)
    user_data(token.doc)["._.", ROOTS, token.idx, None] = record


def register_prefixes() -> None:
    register_with_json("prefixes", get_prefixes, set_prefixes)
    register_with_json("base", get_base)


def register_roots() -> None:
    register_with_json("root", get_root, set_root)
    register_with_json("roots", get_roots)
    register_with_json("radicals", get_radicals)
    # The Matcher fails on a value of None. As in spaCy's own names, an underscore marks the string.
    register(Token, "root_", get_root_string)


def register_morphology() -> None:
    register_prefixes()
    register_roots()
    register_with_json("suffix", get_suffix)
    register_with_json("pattern", get_pattern)
    register_with_json("analyses", get_analyses)
    register(Token, "pattern_", get_pattern_string)
