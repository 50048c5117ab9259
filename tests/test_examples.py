import runpy

import pytest
from conftest import ROOT


@pytest.mark.parametrize(
    ("name", "output"),
    [
        ("bm25_search", "וכשהילדים התכתבו, המורה שמחה\n"),
        ("classifier", "sport economy\n"),
        ("match_roots", "כתבה ספר\nובכתיבת הסיפורים\n"),
    ],
)
def test_example(name, output, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    assert capsys.readouterr().out == output
