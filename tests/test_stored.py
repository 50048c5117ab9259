"""What a release wrote must open in every later one. Never change a sample: add a folder for a new format."""

import json
import shutil
from pathlib import Path

import pytest
import spacy
from make_stored import everything
from spacy.tokens import DocBin

from spacy_semitic import Index
from spacy_semitic.components.pipeline import blank
from spacy_semitic.models import store
from spacy_semitic.search import database

STORED = Path(__file__).with_name("stored")
FIRST, SECOND = STORED / "1", STORED / "2"
earlier_spacy = pytest.mark.filterwarnings("ignore:.*W095")
NAMES = "prefixes base root roots radicals morphs concepts author author_probability term_cluster".split()
each_format = pytest.mark.parametrize("folder", sorted(STORED.iterdir()), ids=lambda path: path.name)


def annotations(doc):
    rows = [[token.text, *(getattr(token._, name) for name in NAMES)] for token in doc]
    rows += [["sentence", span._.cluster, span._.cluster_label, span._.author] for span in doc.sents]
    rows += [["run", span.label_, span.start, span.end] for span in doc.spans["authors"]]
    return json.loads(json.dumps(rows), parse_float=lambda text: round(float(text), 2))


def expected(folder):
    return json.loads((folder / "expected.json").read_text("utf-8"))


def test_the_current_formats_have_samples():
    assert (STORED / str(max(store.FORMAT, database.FORMAT))).is_dir()


def without_rivals(rows):
    """Leave out the probabilities and rivals of roots, which are the bundled analyser's and change with it."""
    at = 1 + NAMES.index("roots")
    return [[*row[:at], *row[at + 1 :]] if len(row) > len(NAMES) else row for row in rows]


@earlier_spacy
@pytest.mark.parametrize(("name", "compared"), [("defaults", without_rivals), ("papers", list)])
def test_a_pipeline_of_every_component(name, compared):
    found = annotations(spacy.load(FIRST / name)(expected(FIRST)["text"]))
    assert compared(found) == compared(expected(FIRST)[name])


def test_a_docbin():
    nlp = blank("he")
    for factory in (
        "semitic_prefixes",
        "semitic_roots",
        "mdl_morphs",
        "concepts",
        "authorship",
        "term_clusters",
    ):
        nlp.add_pipe(factory)
    (doc,) = DocBin().from_disk(FIRST / "docs.spacy").get_docs(nlp.vocab)
    assert annotations(doc) == expected(FIRST)["defaults"]


@earlier_spacy
def test_a_taught_pipeline():
    nlp, stored = spacy.load(SECOND / "defaults"), expected(SECOND)
    found = {t.text: [t.text, list(t._.prefixes), t.lemma_, t.pos_, t._.root] for t in nlp(stored["text"])}
    assert [found[row[0]] for row in stored["defaults"]] == stored["defaults"]
    assert (found["בבית"][1], found["הפלצניקים"][1]) == ([], ["ה"])
    assert "פלצנוק" in [reading.lemma for reading in nlp("הפלצניקים")[0]._.analyses]
    assert [(ent.text, ent.label_, ent.id_) for ent in nlp("פנינו לכחלון").ents] == [("לכחלון", "PER", "k")]
    teaching = nlp.get_pipe("semitic_morphology").teaching()
    assert json.loads(json.dumps([teaching.cuts, teaching.readings])) == [stored["cuts"], stored["readings"]]
    assert len(teaching.slots) == stored["changed weights"]


@earlier_spacy
def test_a_taught_pipeline_of_the_papers_methods():
    nlp, rows = spacy.load(SECOND / "papers"), expected(SECOND)["papers"]
    doc = nlp(expected(SECOND)["text"] + " ושמר וכתב")
    assert [[t.text, list(t._.prefixes), t._.root, list(t._.radicals)] for t in doc] == rows
    assert nlp.get_pipe("semitic_roots").teaching().words["כחלון"].pos == "PROPN"


def test_a_docbin_of_analyses(he):
    (doc,) = DocBin().from_disk(SECOND / "docs.spacy").get_docs(he.vocab)
    assert everything(doc) == expected(SECOND)["docs"]


@each_format
def test_an_index(folder, tmp_path, cli):
    """The files of the samples are not here, so the hits must come from what they hold."""
    copy = shutil.copy(folder / "index.db", tmp_path)
    with Index(copy) as index:
        (hit,) = index.search("ירושלים")
        assert hit.text.endswith("בירושלים.") and hit.id.endswith("story.txt:3") and hit.metadata["line"] == 3
        assert len(index) == (4 if folder == FIRST else 5)
        if folder == SECOND:  # it remembers metadata, and the user's words
            assert [hit.id for hit in index.search("משגרוף", where={"tags": "taught"})] == ["own"]
            assert "משגרופים (1)" in cli("search", "--root", "שגרף", "--index", copy).stdout
    uses = cli("search", "--root", "למד", "--index", copy, "--format", "jsonl").stdout.splitlines()
    assert sorted(json.loads(use)["line"] for use in uses) == [2, 2, 3]
