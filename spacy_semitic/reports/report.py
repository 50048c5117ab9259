"""The page that every HTML report is written in: one file, with nothing loaded from elsewhere."""

import base64
import hashlib
import re
from collections.abc import Iterable
from html import escape
from itertools import chain
from pathlib import Path
from string import Template

from ..lang import LANGUAGES
from .output import open_output

ASSETS = Path(__file__).with_name("assets")
#: A page may be printed on a terminal, which these would drive.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def asset(name: str) -> str:
    return (ASSETS / name).read_text("utf-8")


def write_page(
    path: str | Path | None,
    title: str,
    body: Iterable[str],
    lang: str | None = None,
    style: str = "",
    script: str = "",
) -> None:
    """Write a report. ``body`` is HTML, in which the caller has escaped all of the user's text.

    The page's policy lets only ``script`` run, so a slip in escaping still cannot run code.
    """
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    head, tail = asset("page.html").split("$body")
    values = {
        "title": escape(title),
        "lang": escape(lang or "en"),
        "dir": "rtl" if lang in LANGUAGES else "ltr",
        "style": asset("page.css") + style,
        "script": script,
        "digest": digest,
    }
    with open_output(path) as file:
        parts = chain([Template(head).substitute(values)], body, [Template(tail).substitute(values)])
        file.writelines(_CONTROL.sub(lambda match: f"&#{ord(match[0])};", part) for part in parts)
