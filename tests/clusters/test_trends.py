"""What counts as a change, and how a column divides the texts."""

import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic import SemiticError
from spacy_semitic.clusters.breakdown import breakdown
from spacy_semitic.clusters.history import Week
from spacy_semitic.clusters.strays import of_strays
from spacy_semitic.clusters.summary import Clustering
from spacy_semitic.clusters.trends import changes
from spacy_semitic.io.dates import read_dates


def week(sizes, new=()):
    return Week("", sum(sizes), dict(enumerate(sizes)), frozenset(new))


def told(before, now, new=()):
    return "".join(
        change[:2] + " " for change in changes(week(before), week(now, new), range(len(now))).values()
    )


@pytest.mark.parametrize(
    ("before", "now", "new", "expected"),
    [
        ([40, 40, 40, 40], [90, 10, 40, 40], (), "gr sh st st "),
        ([40, 20, 10], [400, 200, 100], (), "st st st "),  # a busier week
        ([100, 100, 2], [100, 100, 6], (), "st st st "),  # three times, by chance
        ([50_000, 50_000, 50_000], [55_000, 50_000, 50_000], (), "st st st "),  # sure, and slight
        ([100, 100, 100], [900, 100, 100], (), "gr st st "),  # a flood on an old subject
        ([100, 100], [100, 100, 400], (2,), "st st ne "),  # and on a new one
        ([100, 100, 12, 0], [100, 100, 0, 12], (), "st st sh gr "),
        ([50, 50], [90, 10], (), "gr sh "),
    ],
)
def test_changes(before, now, new, expected):
    assert told(before, now, new) == expected


def test_without_sizes_only_the_new_is_known():
    assert changes(None, week([5, 5], [1]), [0, 1]) == {1: "new"}


def test_chance_is_seldom_a_change():
    random, shares = np.random.default_rng(0), 1 / np.arange(5, 55)
    draws = [random.multinomial(size, shares / shares.sum()).tolist() for size in (1000, 1500) * 20]
    found = "".join(told(*pair) for pair in zip(draws[::2], draws[1::2], strict=True))
    assert found.count("st") > 0.98 * 50 * 20


@pytest.mark.parametrize(
    "cell",
    [
        *(
            "2026-03-04",
            "2026/3/4",
            "2026-03-04 09:30:00",
            "2026-03-04T23:30:00+02:00",
            "4.3.2026",
            "04.03.26 9:30",
        ),
        *("4 March 2026", "04-Mar-26", "Mar 4, 2026", "Wed, 04 Mar 2026 09:30:00 GMT", "\u200f٢٠٢٦/٠٣/٠٤"),
    ],
)
def test_a_date_as_people_write_it(cell):
    assert read_dates([cell], None, "sent") == {cell: datetime.date(2026, 3, 4)}


def test_the_order_of_day_and_month():
    assert read_dates(["3/4/26 1:05 PM", "3/14/26"], None, "sent")["3/4/26 1:05 PM"].month == 3
    assert read_dates(["3/4/26", "14/4/26"], None, "sent")["3/4/26"].month == 4
    assert read_dates(["3/4/26"], "mdy", "sent")["3/4/26"].month == 3
    with pytest.raises(SemiticError, match=r"'sent', '3/4/26' may have.*--date-order"):
        read_dates(["4/4/26", "3/4/26"], None, "sent")


def test_periods():
    days = [str(datetime.date(2026, 3, 1) + datetime.timedelta(n)) for n in range(400)]  # from a Sunday
    found = breakdown("sent", [days[2], days[0], None, "", *[days[0]] * 3, "soon"], "en")
    assert (found.parts, found.of_row) == ([*days[:3], "(no date)"], [2, 0, None, 3, 0, 0, 0, 3])
    assert breakdown("sent", days[:40], "he").parts[:2] == ["2026-03-01", "2026-03-08"]
    assert breakdown("sent", days[:40], "en").parts[:2] == ["2026-02-23", "2026-03-02"]
    assert breakdown("sent", days, "en").parts[9:11] == ["2026-12", "2027-01"]
    assert breakdown("sent", days, "en", "year").parts == ["2026", "2027"]
    assert breakdown("sent", [*days[:2], "0026-03-01"], "en").parts == ["0026-03-01", *days[:2]]


def test_categories():
    found = breakdown("city", ["York", " leeds", "Leeds", "", "Leeds", "1.2.24"], "en")
    assert (found.period, found.parts) == (None, ["Leeds", "1.2.24", "York", "(blank)"])
    assert found.of_row == [2, 0, 0, 3, 0, 1]
    assert breakdown("id", [f"n{i}" for i in range(100)], "en").parts[31:] == ["(other)"]


@given(
    st.lists(st.none() | st.text(max_size=4) | st.dates().map(str)),
    st.sampled_from([None, "day", "week", "month", "year"]),
    st.sampled_from(["en", "he"]),
)
def test_every_text_is_in_one_part(cells, period, lang):
    found = breakdown("any", cells, lang, period)
    assert len(set(found.parts)) == len(found.parts)
    assert [part is None for part in found.of_row] == [cell is None for cell in cells]
    assert set(found.of_row) - {None} <= set(range(len(found.parts)))


@pytest.mark.parametrize("vectors", [None, np.eye(3)[[0] * 8 + [1] * 2 + [2] * 3]])
def test_strays_of_an_old_subject_are_no_new_group(vectors):
    old = [f"the exchange rate is {word}" for word in "wrong bad high low poor unfair odd off".split()]
    texts = [*old, "exchange rate in Peru", "exchange rate for gold", *["volcanoes spew magma"] * 3]
    found = Clustering([0] * 8 + [1] * 2 + [2] * 3, {}, {}, {}, [0.9] * 8 + [0.45] * 5)
    expected = {1} if vectors is None else set()  # these vectors set the two apart from the old texts
    assert of_strays([1, 2], texts, found, "en", None, vectors) == expected
