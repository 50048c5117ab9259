"""Rendering an HTML report: one file, with nothing loaded from elsewhere."""

import base64
import hashlib
import html
import json
import unicodedata
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..lang import LANGUAGES
from .escaping import printable
from .output import open_output

if TYPE_CHECKING:
    from jinja2 import Environment

    from .word_box import WordTable

TEMPLATES = Path(__file__).with_name("templates")
#: A template yields a fragment for each tag and value. This many are escaped and written together.
_FRAGMENTS = 200
_WORD_BOX_SCRIPTS = "english_stem.js", "word_box.js"


def write_page(
    path: str | Path | None,
    name: str,
    title: str,
    lang: str | None,
    /,
    *,
    word_box: "WordTable | None" = None,
    data: Any = None,
    **values: Any,
) -> None:
    """Render a template as a stream, so that values which are iterators are never held whole.

    Every value is escaped. Templates have three filters of ours: ``number``, which takes a format specification and
    by default groups thousands; ``printable``, which makes control characters visible; and ``direction``.

    Args:
        path: The file, or None for standard output.
        name: Names ``templates/NAME.html``, and the ``NAME.css`` and ``NAME.js`` to include if they exist.
        title: The page's title and heading.
        lang: The language of the text, which sets the page's direction. None stands for English.
        word_box: The table of the page's word box, if it has one. Its script is then included.
        data: What the page's script reads as ``pageData``. It is written as JSON.
        **values: The template's variables.
    """
    scripts = ["page.js", *(_WORD_BOX_SCRIPTS if word_box else ()), f"{name}.js"]
    script = "".join(map(_asset, scripts)) if _asset(f"{name}.js") else ""
    embedded = {"word-table": word_box, "page-data": data}
    template = _environment().get_template(f"{name}.html")
    stream = template.stream(
        values,
        title=title,
        lang=lang or "en",
        direction="rtl" if lang in LANGUAGES else "ltr",
        style=_asset("page.css") + _asset(f"{name}.css"),
        script=script,
        embedded={key: _as_markup(value) for key, value in embedded.items() if value is not None},
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    stream.enable_buffering(_FRAGMENTS)
    with open_output(path) as file:
        file.writelines(printable(part, "html") for part in stream)


def render(template: str, /, **values: Any) -> str:
    """Return a small template of ``templates/``, such as a figure, with its values escaped as in a page."""
    return _environment().get_template(template).render(values)


def direction(text: str) -> str | None:
    """Return the ``dir`` of a line, or None if it has no letters.

    A browser goes by the first letter, and so turns a Hebrew line around if it opens with a brand's name. Here a
    line runs from left to right only if its first word does, and most of its words too.

    >>> direction("The word שלום means peace."), direction("iPhone חדש הגיע"), direction("1948")
    ('ltr', 'rtl', None)
    """
    initials = (next(filter(str.isalpha, word), "") for word in text.split())
    leftward = [unicodedata.bidirectional(letter) in ("R", "AL") for letter in initials if letter]
    if not leftward:
        return None
    return "rtl" if leftward[0] or 2 * sum(leftward) >= len(leftward) else "ltr"


def _as_markup(value: Any) -> str:
    """Return JSON as the text of an element. Its many quotes need no escaping there."""
    text = json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return html.escape(printable(text, "json"), quote=False)


def _asset(name: str) -> str:
    path = TEMPLATES / name
    return path.read_text("utf-8") if path.exists() else ""


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = lambda value, specification=",": format(value, specification)
    environment.filters["printable"] = printable
    environment.filters["direction"] = direction
    return environment
