"""Hits and concordances as pages."""

from pathlib import Path
from typing import Any

from ..search.concordance import Concordance, books
from ..search.ranking import Hits
from .excerpts import place, whole
from .page import write_page
from .search_tables import counted


def write_hits(hits: Hits, path: Path | None, query: str, lang: str, suggestion: str | None) -> None:
    """Write each hit under its place, with its matches marked."""
    values: dict[str, Any] = {"hits": hits, "suggestion": suggestion, "concordance": None}
    write_page(path, "search", f"Search: {query}", lang, place=place, whole=whole, counted=counted, **values)


def write_concordance(
    found: Concordance, path: Path | None, query: str, lang: str, limit: int | None
) -> None:
    """Write a root's totals by lemma and by book, and then up to ``limit`` uses of each form of each lemma."""
    lemmas = found.lemmas()
    shown = sum(len(uses[:limit]) for lemma in lemmas for _, uses in lemma.forms())
    values: dict[str, Any] = {
        "concordance": found,
        "lemmas": lemmas,
        "books": books,
        "limit": limit,
        "shown": shown,
    }
    write_page(path, "search", f"Search: {query}", lang, place=place, whole=whole, counted=counted, **values)
