"""What a release wrote must open in every later one. Never change a sample: add a folder for a new format."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import spacy
from spacy.tokens import DocBin

from spacy_semitic import Analyzer
from spacy_semitic.components.pipeline import blank
from spacy_semitic.models import store
from spacy_semitic.search import index

STORED = Path(__file__).with_name("stored")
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
    assert (STORED / str(max(store.FORMAT, index.FORMAT))).is_dir()


@each_format
@pytest.mark.parametrize("name", ["defaults", "papers"])
@pytest.mark.filterwarnings("ignore:.*W095")  # saved with an earlier spaCy
def test_a_pipeline_of_every_component(folder, name):
    assert annotations(spacy.load(folder / name)(expected(folder)["text"])) == expected(folder)[name]


@each_format
def test_a_docbin(folder):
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
    (doc,) = DocBin().from_disk(folder / "docs.spacy").get_docs(nlp.vocab)
    assert annotations(doc) == expected(folder)["defaults"]


@each_format
def test_an_index(folder, tmp_path):
    copy, file = shutil.copy(folder / "index.db", tmp_path), tmp_path / "story.txt"
    # The index is pointed at an empty file that seems unchanged, so the hits must come from what it holds.
    file.touch()
    stat = file.stat()
    with closing(sqlite3.connect(copy)) as connection, connection:
        stamp = f"{stat.st_size} {stat.st_mtime_ns} {stat.st_ctime_ns} "
        connection.execute("UPDATE files SET path = ?, stamp = ?", (bytes(file.resolve()), stamp))
    with index.open_index(Path(copy), "he") as opened:
        opened.update([], [str(file)], lambda name: [], "")
        assert [unit.line for unit in opened.with_root("למד")] == [2, 3]
        assert opened.ranked(Analyzer("he")("ירושלים"), 5)[0][0].text.endswith("בירושלים.")
