"""The component and the command."""

import csv
import json
import pickle

import pytest
import spacy
from composite import accuracy, compose
from samples import chapters
from spacy.tokens import Doc, DocBin, Span
from spacy.training import Example

from spacy_semitic import SemiticError
from spacy_semitic.components import authorship  # noqa: F401
from spacy_semitic.io.passages import Layout, read_passages
from spacy_semitic.io.reader import Reader
from spacy_semitic.models.store import Model

TEXTS, TRUTH = compose()
NEW, NEW_TRUTH = compose(units=60, seed=1)
HEBREW, HEBREW_TRUTH = compose(lang="he", units=120)


def pipeline(**config):
    nlp = spacy.blank("en")
    nlp.add_pipe("authorship", config={"authors": 2, "unit": "line"} | config)
    return nlp


def by_token(doc):
    return [token._.author for token in doc]


def by_line(doc):
    return [token._.author for token in doc if token.text == "."]


@pytest.fixture(scope="module")
def fitted():
    nlp = pipeline()
    nlp.initialize(lambda: [Example.from_dict(nlp.make_doc(text), {}) for text in TEXTS])
    return nlp


@pytest.mark.slow
@pytest.mark.parametrize(("unit", "joint"), [("line", "\n"), ("sentence", " "), ("paragraph", "\r\n \r\n")])
def test_unfitted_it_splits_the_doc_itself(unit, joint):
    doc = pipeline(unit=unit)(joint.join(TEXTS))
    assert accuracy(TRUTH, by_line(doc)) > 0.9
    runs = list(doc.spans["authors"])
    assert [(span.label_, span._.author) for span in runs[:2]] == [("0", 0), ("1", 1)]
    assert sum(map(len, runs)) == len(doc)
    assert 0.9 < runs[0]._.author_probability <= 1


def test_unfitted_it_refuses_a_short_doc_and_passes_an_empty_one():
    with pytest.raises(SemiticError, match=r"too short.*fit\(docs\)"):
        pipeline()("Two words.")
    assert list(pipeline()("").spans["authors"]) == []


@pytest.mark.slow
def test_fitted_it_labels_new_text_and_travels(fitted, tmp_path):
    text = "\n".join(NEW)
    doc = fitted(text)
    assert accuracy(NEW_TRUTH, by_line(doc)) > 0.95
    assert [fitted(NEW[at])[:]._.author for at in (0, NEW_TRUTH.index(1))] == [0, 1]
    fitted.to_disk(tmp_path)
    copies = (
        spacy.load(tmp_path),
        pipeline().from_bytes(fitted.to_bytes()),
        pickle.loads(pickle.dumps(fitted)),
    )
    for nlp in copies:
        assert by_token(nlp(text)) == by_token(doc)
    assert [by_token(other) for other in fitted.pipe([text] * 2, n_process=2)] == [by_token(doc)] * 2


def test_labels_survive_what_spacy_does_to_docs(fitted):
    doc = fitted("\n".join(NEW))
    labels = by_token(doc)
    stored = DocBin(docs=[doc], store_user_data=True).to_bytes()
    assert by_token(next(DocBin(store_user_data=True).from_bytes(stored).get_docs(doc.vocab))) == labels
    assert by_token(doc[200:500].as_doc(copy_user_data=True)) == labels[200:500]
    assert by_token(Doc.from_docs([doc, doc])) == labels * 2
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[2:4])
        retokenizer.split(doc[1], [doc[1].text[0], doc[1].text[1:]], [(doc[1], 0)] * 2)
    assert by_token(doc) == labels


@pytest.mark.slow
def test_known_spans_name_the_authors():
    nlp = pipeline()
    doc = nlp.make_doc("\n".join(TEXTS))
    doc.spans["known_authors"] = [Span(doc, 0, 30, "Elder")]
    assert {span.label_ for span in nlp(doc).spans["authors"]} == {"Elder", "1"}
    assert doc.spans["authors"][0].label_ == "Elder"


def test_koppel_fits_on_chapters():
    texts, truth, sets = chapters()
    nlp, texts = pipeline(method="koppel", unit="doc", synonyms=sets), list(map(" ".join, texts))
    nlp.get_pipe("authorship").fit(map(nlp.make_doc, texts))
    assert [doc[:]._.author for doc in nlp.pipe(texts)] == truth


def test_a_damaged_model_is_refused(fitted):
    model = Model.from_bytes(fitted.get_pipe("authorship").to_bytes())
    model.settings["names"].append("third")
    with pytest.raises(SemiticError, match="damaged"):
        pipeline().get_pipe("authorship").from_bytes(model.to_bytes())


def records(done):
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.slow
def test_text_keeps_its_line_numbers(cli, tmp_path):
    path = tmp_path / "work.txt"
    path.write_text("\n\n".join(f"{a} {b}" for a, b in zip(HEBREW[::2], HEBREW[1::2], strict=True)), "cp1255")
    done = cli("authors", path, "--authors", 2, "--unit", "sentence", "--format", "jsonl")
    rows = records(done)
    assert [row["reference"] for row in rows[:3]] == ["1.1", "1.2", "3.1"]
    assert [row["text"] for row in rows] == HEBREW
    assert accuracy(HEBREW_TRUTH, [row["author"] for row in rows]) > 0.95
    assert "warning: one author has only" in done.stderr


@pytest.mark.slow
def test_a_table_keeps_its_references_and_known_authors(cli, tmp_path):
    lines = [f"v{i};{text};{'=J' * (i == 0)}" for i, text in enumerate(HEBREW)]
    (tmp_path / "in.csv").write_text("\n".join(["A title", "", "Ref;Text;Hand", *lines]), "utf-8")
    done = cli(
        "authors", tmp_path / "in.csv", "--authors", 2, "--known-column", "hand", "-o", tmp_path / "out.csv"
    )
    assert done.returncode == 0, done.stderr
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert list(rows[0]) == ["reference", "author", "probability", "p(=J)", "p(1)", "text"]
    assert (rows[5]["reference"], rows[5]["author"], len(rows)) == ("v5", "'=J", 120)


@pytest.mark.parametrize(("unit", "reference", "size"), [("verse", "Bk.1.1", 480), ("chapter", "Bk.1", 24)])
def test_osis_is_split_by_its_strongs_numbers(cli, tmp_path, unit, reference, size):
    texts, truth, sets = chapters()
    number = {word: 100 + i for i, word in enumerate(word for members in sets for word in members)}
    verses = (
        f'<verse osisID="Bk.{c}.{v}">{rest} <w lemma="c/{number[last]}">hidden</w></verse>'
        for c, chapter in enumerate(texts, 1)
        for v, (rest, _, last) in enumerate((verse.rpartition(" ") for verse in chapter), 1)
    )
    (tmp_path / "in.xml").write_text(f"<osis>{''.join(verses)}</osis>")
    (tmp_path / "sets.txt").write_text("\n".join(f"H{number[a]}, H0{number[b]}" for a, b in sets))
    options = "--lang", "en", "--method", "koppel", "--synonyms", tmp_path / "sets.txt", "--unit", unit
    rows = records(cli("authors", tmp_path / "in.xml", *options, "--format", "jsonl"))
    assert (rows[0]["reference"], len(rows)) == (reference, size)
    assert accuracy([a for a in truth for _ in range(size // 24)], [row["author"] for row in rows]) > 0.75


def test_the_report_shows_the_evidence_and_escapes_the_text(cli, tmp_path):
    (tmp_path / "in.txt").write_text("\n".join(f"{text} <img src=x>" for text in HEBREW), "utf-8")
    assert (
        cli(
            "authors", tmp_path / "in.txt", "--lang", "he", "--authors", 2, "-o", tmp_path / "out.html"
        ).returncode
        == 0
    )
    page = (tmp_path / "out.html").read_text("utf-8")
    assert "<img" not in page
    assert page.count("&lt;img src=x&gt;") == 120
    assert page.count("<path") == 2
    assert '<bdi class="word">אנכי</bdi>' in page


def test_a_short_text_gets_a_message_and_no_file(cli, tmp_path):
    (tmp_path / "in.txt").write_text(HEBREW[0], "utf-8")
    done = cli("authors", tmp_path / "in.txt", "-o", tmp_path / "out.csv")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "too short to split" in done.stderr
    assert not (tmp_path / "out.csv").exists()


def test_a_blank_chapter_cell_continues_the_one_above(tmp_path):
    (tmp_path / "in.csv").write_text("chapter,verse,text\n1,1,one two\n,2,three four\n\n2,1,five six\n")
    passages = read_passages(Reader(), str(tmp_path / "in.csv"), Layout("chapter"))
    assert [(p.reference, p.text) for p in passages] == [("1", "one two three four"), ("2", "five six")]
