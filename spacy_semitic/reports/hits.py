"""Writing search results. Hits come in groups; a ranked list is one group with no name."""

from collections.abc import Callable, Iterator, Sequence
from html import escape
from pathlib import Path
from typing import Any

from ..io.reader import display_name
from ..search.hits import Hit
from .output import open_output, printable, write_csv, write_jsonl
from .report import write_page

#: The form, the number of its uses, and those that are shown.
Group = tuple[str, int, Sequence[Hit]]
#: How many characters are shown on each side of a match.
_CONTEXT = 60
_MOST_MARKS = 30


def write(groups: Sequence[Group], form: str, path: Path | None, query: str, lang: str) -> None:
    if form == "table":
        _write_text(groups, path)
    elif form == "html":
        write_page(path, f"Search: {query}", _html(groups), lang)
    elif form == "jsonl":
        write_jsonl(
            path,
            (record | {"text": hit.unit.text, "matches": hit.matches} for record, hit in _records(groups)),
        )
    else:
        rows = [record | {"text": _marked(hit, str, "[{}]")} for record, hit in _records(groups)]
        header = list(dict.fromkeys(name for row in rows for name in row)) or ["file", "line", "text"]
        write_csv(path, header, ([row.get(name) for name in header] for row in rows))


def _records(groups: Sequence[Group]) -> Iterator[tuple[dict[str, Any], Hit]]:
    for name, count, hits in groups:
        for hit in hits:
            first: dict[str, Any] = (
                {"form": name, "count": count} if name else {"score": float(f"{hit.score:.4g}")}
            )
            reference = {"reference": hit.unit.reference} if hit.unit.reference else {}
            yield first | {"file": display_name(hit.unit.source), "line": hit.unit.line} | reference, hit


def _place(hit: Hit) -> str:
    return f"{display_name(hit.unit.source)}:{hit.unit.place}"


def _write_text(groups: Sequence[Group], path: Path | None) -> None:
    with open_output(path) as file:
        mark = "\x1b[1;31m{}\x1b[0m" if file.isatty() else "[{}]"
        for name, count, hits in groups:
            if name:
                file.write(f"{printable(name)} ({count})\n")
            file.writelines(
                f"{'  ' * bool(name)}{printable(_place(hit))}: {_marked(hit, printable, mark)}\n"
                for hit in hits
            )


def _html(groups: Sequence[Group]) -> Iterator[str]:
    for name, count, hits in groups:
        if name:
            yield f'<h2>{escape(name)} <span class="faint">({count})</span></h2>\n'
        for hit in hits:
            yield f'<p><bdi class="faint">{escape(_place(hit))}</bdi><br>'
            yield f'<span class="text">{_marked(hit, escape, "<mark>{}</mark>")}</span></p>\n'


def _marked(hit: Hit, safe: Callable[[str], str], mark: str) -> str:
    """Return the line with its matches marked, and its long stretches without one shortened."""
    text, pieces, done = hit.unit.text, [], 0

    def head(start: int, end: int) -> str:
        return (
            text[start:end]
            if end - start <= _CONTEXT
            else text[start : start + _CONTEXT].rpartition(" ")[0] + " …"
        )

    for start, end in hit.matches[:_MOST_MARKS]:
        gap = text[done:start]
        if len(gap) > 2 * _CONTEXT:
            gap = f"{head(done, start) if done else '…'} {gap[-_CONTEXT:].partition(' ')[2]}"
        pieces += [safe(gap), mark.format(safe(text[start:end]))]
        done = end
    return "".join([*pieces, safe(head(done, len(text)))])
