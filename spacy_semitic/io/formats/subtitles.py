"""SubRip and WebVTT subtitles. A unit is a cue, and its reference is the time at which it starts."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..documents import document_format, text_of, tidy
from ..markup import html_text
from ..source import Source
from ..units import Unit
from . import Precedence

_SUFFIXES = (".srt", ".vtt")
_TIME = r"(?:\d{1,4}:)?\d\d?:\d\d?(?:[,.:]\d{1,3})?"
_TIMING = re.compile(rf"({_TIME}) ?[-–—]{{1,2}}> ?{_TIME}")
_OPENING = re.compile(rf"WEBVTT\b|(?:\d+ )?{_TIMING.pattern}")
#: The first line of a WebVTT block that is no cue.
_OTHER_BLOCK = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?: |$)")
#: The time of one word, as automatic captions have them.
_WORD_TIME = re.compile(f"<{_TIME}>")
#: Styles and spaces in the notation of SubStation, which SubRip files borrow.
_STYLE, _SPACE = re.compile(r"\{(?:\\|[yY]:)[^{}]*\}"), re.compile(r"\\[Nnh]")


class _Cue(NamedTuple):
    line: int
    start: str
    lines: list[str]


def _recognises(source: Source) -> bool:
    return source.suffix in _SUFFIXES or bool(_OPENING.match(tidy(source.head[:200])))


def _units(source: Source) -> Iterator[Unit]:
    text = text_of(source)
    # Automatic captions roll: each cue starts with the last line of the one before.
    is_rolling, previous = "<c>" in text and bool(_WORD_TIME.search(text)), ""
    cues = list(_cues([*map(tidy, text.split("\n"))]))
    if not cues and tidy(text) and not _OPENING.match(tidy(text[:200])):
        raise source.error("it is named as subtitles, and has no timings")
    for cue in cues:
        lines = [_SPACE.sub(" ", _STYLE.sub("", _WORD_TIME.sub("", line))) for line in cue.lines]
        shown = [tidy(html_text(line)) for line in lines]
        new = shown[1:] if is_rolling and shown[:1] == [previous] else shown
        previous = shown[-1] if shown else previous
        yield Unit(" ".join(new), source.name, cue.line, cue.start)


def _cues(lines: list[str]) -> Iterator[_Cue]:
    """Find the cues by their timings, since real files lack blank lines between them, or have more inside them."""
    is_vtt = next(filter(None, lines), "").startswith("WEBVTT")
    timings = [*map(_TIMING.match, lines), None, None]
    cue, is_other = None, False
    for at, line in enumerate(lines):
        opens_block = not (at and lines[at - 1])
        if timing := timings[at]:
            if cue:
                yield cue
            cue, is_other = _Cue(at + 2, timing[1].replace(",", "."), []), False
        elif line:
            if opens_block:
                is_other = is_vtt and bool(_OTHER_BLOCK.match(line))
            is_number = line.isdigit() and (
                timings[at + 1] or (opens_block and timings[at + 2] and not lines[at + 1])
            )
            is_name = is_vtt and opens_block and timings[at + 1]
            if cue and not (is_other or is_number or is_name):
                cue.lines.append(line)
    if cue:
        yield cue


FORMAT = document_format("subtitles", Precedence.MARKED, _recognises, _units)
