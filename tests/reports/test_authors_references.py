import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic.authors.attribution import Stability
from spacy_semitic.authors.decomposition import Decomposition
from spacy_semitic.io.passages import Passage
from spacy_semitic.reports import authors_figure
from spacy_semitic.reports.authors_references import Citations
from spacy_semitic.reports.authors_work import Provenance, SplitWork


def work_of(passages, labels):
    """A label of "" stands for a unit with no words."""
    shares = [{0: (0.9, 0.1), 1: (0.2, 0.8), None: (0.5, 0.5), "": ()}[label] for label in labels]
    labels = [None if label == "" else label for label in labels]
    found = Decomposition(labels, shares, ["0", "1"], Stability(1, 1), [], [], [])
    return SplitWork("", passages, found, "he", "verse", False, Provenance("sequence", 0, {}, ""))


def verses(references):
    return [Passage("text", "a.xml", reference) for reference in references.split()]


@pytest.mark.parametrize(
    ("first", "last", "citation"),
    [
        ("Isa.40.1", "Isa.66.24", "Isa 40:1–66:24"),
        ("Isa.40.1", "Isa.40.11", "Isa 40:1–11"),
        ("Isa.40.1", "Isa.40.1", "Isa 40:1"),
        ("Isa.40", "Isa.66", "Isa 40–66"),
        ("1Sam.1.1", "1Sam.2.3", "1Sam 1:1–2:3"),
        ("1 Kings 2:3", "1 Kings 2:9", "1 Kings 2:3–9"),
        ("ישעיהו.40.1", "ישעיהו.41.2", "ישעיהו 40:1–41:2"),
        ("Gen.1.1 Gen.1.2", "Gen.1.5 Gen.1.6", "Gen 1:1–6"),
        ("Berakhot 2a:1", "Berakhot 2b:4", "Berakhot 2a:1–2b:4"),
        ("40:1", "40:9", "40:1–9"),
        ("13.2", "13.5", "13.2–13.5"),
        ("v5.1", "v9.2", "v5.1–v9.2"),
        ("00:01:02", "00:01:09", "00:01:02–00:01:09"),
        ("a-1", "a-7", "a-1 – a-7"),
    ],
)
def test_a_range_is_cited_in_the_usual_way(first, last, citation):
    assert Citations([Passage("", "a", first), Passage("", "a", last)]).span(0, 1) == citation


def test_columns_of_chapter_and_verse_make_a_citation():
    citations = Citations([Passage("", "a", "40.1", "40"), Passage("", "a", "41.2", "41")])
    assert (citations.span(0, 1), citations.chapters()) == ("40:1–41:2", ["40", "41"])


def test_a_passage_ends_with_its_author_its_book_or_a_gap_in_the_chapters():
    work = work_of(verses("Gen.1.1 Gen.2.1 Gen.2.2 Gen.2.3 Gen.9.1 Exod.9.1"), [0, 0, None, 1, 1, 1])
    assert [(r.citation, r.label, r.probability) for r in work.ranges] == [
        ("Gen 1:1–2:1", 0, 0.9),
        ("Gen 2:2", None, None),
        ("Gen 2:3", 1, 0.8),
        ("Gen 9:1", 1, 0.8),
        ("Exod 9:1", 1, 0.8),
    ]
    assert work.chapters[1] == ("Gen 2", 1, [(0, 1 / 3), (None, 1 / 3), (1, 1 / 3)])


def test_the_figure_marks_where_a_file_starts():
    passages = [
        Passage("text", book, f"{book}.1.{verse}") for book in ("Jer", "Ezek") for verse in range(1, 41)
    ]
    labels = [0] * 37 + [1] * 30 + [0] * 13
    labels[40] = None
    assert ">Ezek 1:1<" in authors_figure.svg(work_of(passages, labels))


def test_a_unit_with_no_words_ends_no_passage():
    work = work_of(verses("1 2 3 4"), ["", 0, "", 0])
    assert ([r.citation for r in work.ranges], work.sizes, work.chapters) == (["2–4"], {0: 2, 1: 0}, [])


def test_lines_of_several_files_are_cited_with_their_file():
    work = work_of([Passage("text", f"in/{name}.txt", line) for name in "ab" for line in "12"], [0] * 4)
    assert [r.citation for r in work.ranges] == ["a.txt 1–2", "b.txt 1–2"]
    assert [chapter.name for chapter in work.chapters] == ["a.txt", "b.txt"]
    assert ">b.txt<" in authors_figure.svg(work)


@pytest.mark.parametrize(
    "heading",
    ["CHAPTER IV. The Rabbit", "Chapter One", "FEDERALIST No. 10", "פֶּרֶק ב׳", "الفصل الأول", "# Spring"],
)
def test_headings_make_the_chapters_of_running_text(heading):
    texts = ["A preface", heading, "Part of it was lost.", "פרק זמן ארוך עבר"]
    citations = Citations([Passage(text, "a.txt", str(line)) for line, text in enumerate(texts, 1)])
    assert citations.chapters() == ["a.txt", *[heading.lstrip("# ")] * 3]


@given(st.lists(st.tuples(st.text("aא12.: -", min_size=1), st.sampled_from([0, 1, None])), min_size=1))
def test_the_passages_cover_every_unit_once(units):
    work = work_of([Passage("text", "a", reference) for reference, _ in units], [label for _, label in units])
    covered = [(unit, passage.label) for passage in work.ranges for unit in passage.units]
    assert covered == [(unit, label) for unit, (_, label) in enumerate(units)]
