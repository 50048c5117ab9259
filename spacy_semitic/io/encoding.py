"""Telling a file's encoding from its bytes."""

import codecs
import re

from ..errors import SemiticError
from ..lang import LANGUAGES, LanguageData
from ..text.script import plain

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
        share, encoding = max(
            (sum(byte in _PAGES for byte in upper) / len(upper), encoding)
            for upper, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be"))
        )
        if share > 0.9:
            return encoding
    # A stray zero byte in text is left for decoding, which names its line.
    if controls > len(head) / 8 or (b"\0" in head and controls > len(head) / 30):
        raise SemiticError("it is a binary file, not text")
    return None


def from_letters(sample: bytes, lang: str | None) -> str:
    """Choose between UTF-8 and the Windows code pages, given bytes that are not all ASCII."""
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    faults = text.count("\ufffd") - sample.count("\ufffd".encode())
    others = len(text) - len(text.encode("ascii", "ignore")) - faults
    if others > faults:  # UTF-8, perhaps damaged: decoding will name the place
        return "utf-8"
    fits = {code: _fit(sample, language) for code, language in LANGUAGES.items()}
    if lang in fits and fits[lang] >= 0.7:
        return LANGUAGES[lang].codec
    best, second = sorted(fits, key=lambda code: -fits[code])[:2]
    if fits[best] < 0.7:
        if _is_western(sample):
            return "cp1252"
        raise SemiticError(
            "it is not in UTF-8, UTF-16, Windows-1255 or Windows-1256: give --encoding, or save it as UTF-8"
        )
    if fits[best] == fits[second]:
        raise SemiticError("it could be in Windows-1255 or Windows-1256: give --lang or --encoding")
    return LANGUAGES[best].codec


def _fit(sample: bytes, language: LanguageData) -> float:
    """Return the share of the words outside ASCII that are well formed when read in a code page."""
    text = plain(sample.decode(language.codec, "replace"))
    words = [word for word in re.findall(r"(?:[^\W\d_]|\ufffd)+", text) if not word.isascii()]
    native, misspelt = re.compile(f"[{language.letters}]+"), re.compile(language.misspelt)
    good = sum(len(word) for word in words if native.fullmatch(word) and not misspelt.search(word))
    total = sum(map(len, words))
    return good / total if total > 1 else 0.0


def _is_western(sample: bytes) -> bool:
    """Whether the bytes outside ASCII are stray accents and quotes, as in Windows-1252, and not words."""
    upper = len(sample) - len(sample.decode("ascii", "ignore"))
    return upper < len(sample) / 5 and not re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}", sample)
