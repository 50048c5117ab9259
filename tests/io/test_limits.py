"""Input past a limit is refused by name, in a process that has little memory."""

import gzip
import io
import json
import sys
import zipfile

import numpy as np
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")

READ = """
import resource, sys
from pathlib import Path
from spacy_semitic import SemiticError
from spacy_semitic.authors.decomposition import check_size
from spacy_semitic.io.lists import read_rows
from spacy_semitic.io.passages import Layout, read_passages
from spacy_semitic.io.reader import Reader
from spacy_semitic.io.tables import read_table
from spacy_semitic.io.units import read_units
from spacy_semitic.io.formats.word_counts import read_list
from spacy_semitic.models.store import Model
import openpyxl

used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (400 << 20),) * 2)
try:
    {}
except SemiticError as error:
    print(error)
"""
UNITS, TABLE = "list(read_units(Reader(), 'file'))", "read_table(Reader(), 'file')"
LIST, MODEL = "read_list(Reader().lines('file'), 'file')", "Model.from_bytes(Path('file').read_bytes())"
ROWS, WORK = (
    "list(read_rows(Reader().lines('file'), 'file'))",
    "read_passages(Reader(), 'file', Layout(), check_size)",
)
LINE = ("הילדים כתבו מכתב " * 5 + "\n").encode()


def packed(start, piece, millions):
    return gzip.compress(start) + gzip.compress(piece * 1_000_000) * millions


def archive(members, method=zipfile.ZIP_DEFLATED, stated=None):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as written:
        for name, content in members.items():
            written.writestr(name, content)
            if stated:
                written.getinfo(name).file_size = stated
    return file.getvalue()


def model(shape):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": shape})
    meta = {"format": 1, "kind": "test", "lang": "he", "arrays": ["x"]}
    return archive({"meta.json": json.dumps(meta), "x.npy": header.getvalue()})


def workbook(rows):
    import openpyxl

    openpyxl.Workbook().save(file := io.BytesIO())
    with zipfile.ZipFile(file) as empty:
        members = {name: empty.read(name) for name in empty.namelist()}
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    sheet = f'<worksheet xmlns="{space}"><sheetData>{rows}</sheetData></worksheet>'
    return archive(members | {"xl/worksheets/sheet1.xml": sheet})


CASES = {
    "line": (UNITS, lambda: packed(b"", b"a", 121), "120,000,000 characters"),
    "gzip": (TABLE, lambda: packed(b"", b"a", 2000), "256 MB"),
    "verse": (UNITS, lambda: packed(b"<osis><verse>", b"a", 200), "5,000,000 characters"),
    "nesting": (UNITS, lambda: packed(b"<osis>", b"<a>", 60), "nested past"),
    "rows": (TABLE, lambda: packed(b"", b"a\n", 20), "2,000,000 rows"),
    "cells": (TABLE, lambda: packed(b"sep=,\n", b",", 60), "50,000,000 cells"),
    "wide": (TABLE, lambda: b"sep=,\n" + b"a," * 100_000 + b"\nb" * 100_000, "50,000,000 cells"),
    "json": (TABLE, lambda: packed(b'[{"a": 1}', b",0", 51), "50,000,000 cells"),
    "word list": (LIST, lambda: packed(b"", b"walked 3\n", 11), "10,000,000 lines"),
    "list": (ROWS, lambda: packed(b"", "מחשב,חשב\n".encode(), 3), "2,000,000 lines"),
    "work": (WORK, lambda: LINE * 400_000, "30,000,000 characters"),
    "work in a table": (WORK, lambda: b"id,text\n" + (b"1," + LINE) * 400_000, "30,000,000 characters"),
    "html": (UNITS, lambda: packed(b"<html>", b"a", 300), "256 MB"),
    "docx": (UNITS, lambda: archive({"word/document.xml": "<p/>" * 9_000_000}), "32 MB"),
    "xlsx ratio": (TABLE, lambda: workbook("<row/>" * 6_000_000), "32 MB"),
    "xlsx size": (TABLE, lambda: archive({"a": "a"}, stated=2**30 + 1), "1 GB"),
    "xlsx far cell": (TABLE, lambda: workbook('<row><c r="XFD1"/></row>' * 20_000), "50,000,000 cells"),
    "xlsx far row": (TABLE, lambda: workbook('<row r="999999999"><c><v>1</v></c></row>'), "2,000,000 rows"),
    "model ratio": (MODEL, lambda: archive({"meta.json": b"[" + b"[]," * 12_000_000}), "32 MB"),
    "model size": (MODEL, lambda: archive({"meta.json": "{}"}, stated=2**31 + 1), "2 GB"),
    "model method": (MODEL, lambda: archive({"meta.json": "{}"}, zipfile.ZIP_BZIP2), "another method"),
    "model array": (MODEL, lambda: model((10**12,)), "shape"),
    "model empty array": (MODEL, lambda: model((10**12, 0)), "shape"),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_past_a_limit(python, tmp_path, case):
    call, content, message = CASES[case]
    (tmp_path / "file").write_bytes(content())
    assert message in python("-c", READ.format(call))


@pytest.mark.slow
def test_a_huge_table_is_refused_unread(python, tmp_path):
    with (tmp_path / "file").open("wb") as file:
        file.truncate(2**30 + 1)
    assert "1 GB" in python("-c", READ.format(TABLE))
