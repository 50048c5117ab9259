"""Markdown, as CommonMark with GitHub's tables, task lists and footnotes. A unit is a line, with the file's number."""

import re
from collections.abc import Iterator

from ..documents import document_format, text_of
from ..markup import html_lines
from ..source import Source
from ..units import Unit
from . import Precedence

_SUFFIXES = (".md", ".markdown", ".mdown", ".mkd")
#: The most bytes. The parser takes about a hundred times a file's size in memory.
MAX_MARKDOWN = 16 << 20
#: The parser drops whatever is nested deeper.
MAX_NESTING = 100
#: YAML or TOML between two rules at the very start: a key, and then keys, items, comments and indented lines.
_KEY = r"(?=[\w\"'][^\n:=]{0,40}[:=]).*\n"
_FRONT_MATTER = re.compile(
    rf"\s*(---|\+\+\+) *\n(?:#.*\n){{0,9}}{_KEY}(?:{_KEY}|[ \t#\[\]].*\n|- .*\n|\n){{0,500}}(?:\1|\.\.\.) *$",
    re.M,
)
#: Extensions that the parser lacks: a footnote's mark, a heading's id, a task's box and the kind of an alert.
_EXTENSIONS = re.compile(
    r"\[\^[^\s\[\]]{1,50}\]:?|\{#[\w-]{1,100}\}|(?<=[-*+.] )\[[ xX]\](?= )|(?<=> )\[![A-Za-z]{1,20}\]"
)


def _units(source: Source) -> Iterator[Unit]:
    from markdown_it import MarkdownIt

    text = text_of(source, MAX_MARKDOWN)
    if front := _FRONT_MATTER.match(text):
        text = "\n" * front[0].count("\n") + text[front.end() :]
    parser = MarkdownIt("commonmark", {"breaks": True, "maxNesting": MAX_NESTING}).enable(
        ["table", "strikethrough"]
    )
    first = 1
    for block in parser.parse(_EXTENSIONS.sub("", text)):
        if block.level >= MAX_NESTING - 1:
            raise source.error(f"its blocks are nested past the limit of {MAX_NESTING}")
        first = block.map[0] + 1 + (block.type == "fence") if block.map else first
        if block.type in ("fence", "code_block"):
            lines = block.content.split("\n")
        else:
            lines = html_lines(parser.renderer.render([block], parser.options, {})) if block.content else []
        yield from (Unit(line, source.name, number) for number, line in enumerate(lines, first))


FORMAT = document_format("Markdown", Precedence.SYNTAX, lambda source: source.suffix in _SUFFIXES, _units)
