"""Telling a file's encoding from its bytes."""

import codecs
import re
from functools import cache
from typing import NamedTuple

from ..errors import SemiticError
from ..lang import LANGUAGES, LanguageData
from ..text.script import MARKS, plain

_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DOCUMENTS = {
    b"%PDF-": "a PDF file",
    b"{\\rtf1": "an RTF file",
    b"PK\x03\x04": "a Word, Excel or zip file",
    b"\xd0\xcf\x11\xe0": "an old Word or Excel file",
}
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19]")
#: The upper bytes of Latin, Hebrew, Arabic, punctuation and presentation forms in UTF-16.
_PAGES = frozenset(b"\x00\x05\x06\x20\xfb\xfe")
#: Code pages beside each language's Windows one. Hebrew's ISO-8859-8 has the letters of Windows-1255.
_ISO_PAGES = {"ar": ("iso8859-6",)}
#: How XML and HTML state their encoding.
_DECLARATION = re.compile(
    rb"""\s*(?:<\?xml[^>]{0,50}encoding|<.{0,4000}?(?<=<)meta\s[^>]{0,200}?charset)\s*=\s*["']?([\w-]+)""",
    re.IGNORECASE | re.DOTALL,
)
_STRAY_MARKS = re.compile(rf"(?<![\w{MARKS}])[{MARKS}]+|[{MARKS}]{{4,}}")
#: The least share of well-formed words in a code page that fits, and how many words are looked up.
_MIN_FIT, _LOOKED_UP = 0.7, 300
#: Two languages that fit alike are told apart if the words of one are this much commoner, on the Zipf scale.
_CLEARLY_COMMONER = 3.0


class _Candidate(NamedTuple):
    """A sample as one code page reads it."""

    lang: str
    codec: str
    #: Its words outside ASCII, in their plain form.
    words: list[str]
    #: The share of their letters that is in well-formed words.
    fit: float


def from_start(head: bytes) -> str | None:
    """Return the encoding if the first bytes settle it; None for the encodings that extend ASCII."""
    for bom, encoding in _BOMS.items():
        if head.startswith(bom):
            return encoding
    for start, kind in _DOCUMENTS.items():
        if head.startswith(start):
            raise SemiticError(f"it is {kind}, not text: save its text as UTF-8")
    controls = len(_CONTROLS.findall(head))
    if len(head) > 1 and controls > len(head) / 8:
        share, encoding = _utf16(head)
        if share > 0.9:
            return encoding
    # A stray zero byte in text is left for decoding, which names its line.
    if controls > len(head) / 8 or (b"\0" in head and controls > len(head) / 30):
        raise SemiticError("it is a binary file, not text")
    return None


def with_byte_order(encoding: str, head: bytes) -> str:
    """Return a user's encoding, with the byte order that the first bytes show if it is UTF-16 or UTF-32."""
    name = codecs.lookup(encoding).name
    if name not in ("utf-16", "utf-32") or head.startswith(tuple(_BOMS)) or len(head) < 2:
        return encoding
    return _utf16(head)[1] if name == "utf-16" else "utf-32-be" if head[:2] == b"\0\0" else "utf-32-le"


def declared(head: bytes) -> str | None:
    """Return the code page that XML or HTML states. Unicode and Western ones are often stated in error."""
    found = _DECLARATION.match(head)
    try:
        name = codecs.lookup(found[1].decode().lower().removesuffix("-i")).name if found else ""
    except LookupError:
        return None
    return name if name.startswith(("cp", "iso8859", "mac")) and name not in ("cp1252", "iso8859-1") else None


def from_letters(sample: bytes, lang: str | None, stated: str | None = None) -> str:
    """Choose between UTF-8 and the code pages, given bytes that are not all ASCII.

    Args:
        sample: The bytes.
        lang: The user's language, whose code pages come first.
        stated: The code page that the file declares. It is believed unless the bytes are UTF-8.
    """
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    faults = text.count("\ufffd") - sample.count("\ufffd".encode())
    others = len(text) - len(text.encode("ascii", "ignore")) - faults
    if others > faults:  # UTF-8, perhaps damaged: decoding will name the place
        return "utf-8"
    if stated:
        return stated
    candidates = [
        _read_as(sample, language, codec)
        for code, language in LANGUAGES.items()
        for codec in (language.codec, *_ISO_PAGES.get(code, ()))
    ]
    fitting = [candidate for candidate in candidates if candidate.fit >= _MIN_FIT]
    fitting = [candidate for candidate in fitting if candidate.lang == lang] or fitting
    if not fitting:
        if _is_western(sample):
            return "cp1252"
        raise SemiticError(
            "it is not in UTF-8, UTF-16, Windows-1255, Windows-1256 or ISO-8859-6: "
            "give --encoding, or save it as UTF-8"
        )
    if len(fitting) == 1:
        return fitting[0].codec
    # The code pages use the same bytes for other letters, so only real words tell them apart.
    best, *rest = sorted(fitting, key=_commonness, reverse=True)
    for rival in rest:
        is_close = _commonness(best) - _commonness(rival) < _CLEARLY_COMMONER
        if rival.lang != best.lang and rival.fit >= best.fit and is_close:
            raise SemiticError("it could be in a Hebrew or an Arabic code page: give --lang or --encoding")
    return best.codec


def _utf16(head: bytes) -> tuple[float, str]:
    """Return the likelier byte order, after the share of characters that it puts in the expected scripts."""
    return max(
        (sum(byte in _PAGES for byte in upper) / len(upper), encoding)
        for upper, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be"))
    )


def _read_as(sample: bytes, language: LanguageData, codec: str) -> _Candidate:
    text = sample.decode(codec, "replace")
    words = [word for word in re.findall(r"(?:[^\W\d_]|\ufffd)+", plain(text)) if not word.isascii()]
    native, misspelt = re.compile(f"[{language.letters}]+"), re.compile(language.misspelt)
    good = sum(len(word) for word in words if native.fullmatch(word) and not misspelt.search(word))
    # Arabic letters read as Hebrew points, which then stand on no letter, or too many on one.
    total = sum(map(len, words)) + sum(map(len, _STRAY_MARKS.findall(text)))
    is_whole = codec == language.codec or "\ufffd" not in text
    return _Candidate(language.code, codec, words, good / total if total > 1 and is_whole else 0.0)


def _commonness(candidate: _Candidate) -> float:
    """Return the mean Zipf frequency of the words. An unknown word has 0, and so has a lone letter."""
    words, zipf = candidate.words[:_LOOKED_UP], _frequencies(candidate.lang)
    return sum(zipf.get(word, 0) for word in words if len(word) > 1) / len(words)


@cache
def _frequencies(lang: str) -> dict[str, float]:
    """Return the Zipf frequency of each common word, which the background of clustering holds in tenths."""
    from ..models.store import Model, bundled, unpack_strings

    arrays = Model.from_bytes(bundled("clusters-background", lang)).arrays
    return dict(zip(unpack_strings(arrays["words"]), (arrays["zipf"] / 10).tolist(), strict=True))


def _is_western(sample: bytes) -> bool:
    """Whether the bytes outside ASCII are stray accents and quotes, as in Windows-1252, and not words."""
    upper = len(sample) - len(sample.decode("ascii", "ignore"))
    return upper < len(sample) / 5 and not re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}", sample)
