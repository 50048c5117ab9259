"""Search results as a page."""

from collections.abc import Sequence
from pathlib import Path

from .excerpts import HitGroup, excerpt, place
from .page import write_page


def write(groups: Sequence[HitGroup], path: Path | None, query: str, lang: str) -> None:
    """Write each hit under its place, with its matches marked."""
    write_page(path, "search", f"Search: {query}", lang, groups=groups, place=place, excerpt=excerpt)
