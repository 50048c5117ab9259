"""The examples for other engines rank by level, match phrases by lemma, and take any query as text."""

import runpy

import pytest
from conftest import ROOT


@pytest.mark.parametrize(
    ("name", "module", "word", "phrase"),
    [("fts5_search", "sqlite3", "מכתב", "בית ספר"), ("tantivy_search", "tantivy", "مكتبة", "حق الإنسان")],
)
def test_an_engine(name, module, word, phrase):
    pytest.importorskip(module, reason=f"needs {module}")
    example = runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    search, documents = example["search"], example["documents"]
    assert search(word) == documents[2::-1]
    assert search(phrase, phrase=True) == documents[3:4]
    assert search(f'NOT "{word}* ~ √ root: 3.5 (a@b.com') == search(word)
    assert search("?") == search("?", phrase=True) == []
