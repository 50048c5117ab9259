"""The examples in the docstrings of the installed package.

``--doctest-modules`` would import the checkout's files, whichever copy is installed.
"""

import doctest
from importlib import import_module
from pathlib import Path

import pytest

import spacy_semitic

PACKAGE = Path(spacy_semitic.__file__).parent
MODULES = [
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(PACKAGE.rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(
        import_module(name), verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    )
    assert attempted, "doctest cannot reach this module's examples"
    assert not failed
