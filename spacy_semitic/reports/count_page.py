"""Word counts as a page: a bar chart of the first words, and a table."""

from pathlib import Path

from ..lang import LANGUAGES
from .count_tables import Listing
from .page import write_page

#: The most words that the chart and the table show.
_MAX_BARS, _MAX_ROWS = 25, 2000


def write(listing: Listing, path: Path | None) -> None:
    """Write the page. Its chart shows what the words are ranked by."""
    values = (
        (row.word, row.log_likelihood if listing.score else row.uses) for row in listing.rows[:_MAX_BARS]
    )
    bars = [(word, value) for word, value in values if value and value > 0]
    lang = max(LANGUAGES, key=listing.totals.__getitem__)
    title = (
        f"Collocates: {listing.node.heading}"
        if listing.node
        else "Keywords"
        if listing.score
        else "Word counts"
    )
    write_page(path, "count", title, lang, listing=listing, bars=bars, max_rows=_MAX_ROWS)
