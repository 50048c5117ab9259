"""Whatever a file holds, its reader gives a result or a SemiticError of one line."""

import contextlib
import functools
import gzip
import io
import json
import zipfile
from pathlib import Path

import composite
import numpy as np
import openpyxl
import pytest
import toy_corpus
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_semitic import SemiticError
from spacy_semitic.components.pipeline import blank
from spacy_semitic.io import lists
from spacy_semitic.io.formats import word_counts
from spacy_semitic.io.formats.treebank import gold_tokens, read_sentences
from spacy_semitic.io.passages import Layout, read_passages
from spacy_semitic.io.reader import Reader, ReadOptions
from spacy_semitic.io.tables import read_table
from spacy_semitic.io.units import read_units
from spacy_semitic.lang import get_language
from spacy_semitic.models.store import BUNDLED, FORMAT, Model
from spacy_semitic.morphology.entries import WordEntry
from spacy_semitic.morphology.teaching import WEIGHT_SLOTS, LearnedReading, Teaching
from spacy_semitic.morphology.wordlist import read_words
from spacy_semitic.text.grammar import Grammar

PIECES = [
    *(bytes([byte]) for byte in b'\0\t\n\r "#&+,-./019:;<=>[\\]_{|}\x1b\x85\xe0\xff'),
    *(
        piece.encode()
        for piece in "\ufeff \u05b8 ² ٣ ה ال 1e999 99999999999 sep= ``` null \\ud800 &#0;".split()
    ),
]
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text("aא", max_size=2),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text("a", max_size=1), inner, max_size=2),
    max_leaves=3,
)


@st.composite
def damaged(draw, data):
    """Replace a few stretches with syntax, random bytes or another stretch, and perhaps cut the end off."""
    rng = draw(st.randoms(use_true_random=True))
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randint(0, len(data)), rng.randint(0, len(data))
        new = rng.choice([b"", rng.randbytes(1), data[other : other + 30], *rng.sample(PIECES, 3)])
        data = data[:at] + new + data[at + rng.choice([0, 1, 8, len(new), len(new)]) :]
    return data[: rng.randint(0, len(data))] if rng.random() < 0.1 else data


@contextlib.contextmanager
def result_or_message(naming):
    try:
        yield
    except SemiticError as error:
        assert naming in str(error)
        assert "\n" not in str(error)


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


# Text files


def units(path):
    assert not any("\n" in unit.text or "\0" in unit.text for unit in read_units(quiet(), path))


def rows(path):
    for unit in read_units(quiet(column="text"), path):
        assert b"\0" not in "".join([unit.text, *(unit.fields or {}).values()]).encode()


def quiet(**options):
    return Reader(options=ReadOptions(**options), warn=len)


def table(path):
    found = read_table(quiet(), path)
    assert all(len(row) == len(found.header) for row in found.rows)
    assert found.text_column() < len(found.header)


def passages(path):
    for unit in (None, "chapter", "sentence"):
        assert all(isinstance(p.text, str) for p in read_passages(quiet(), path, Layout(unit)))


def treebank(path):
    sentences = list(read_sentences(Reader().lines(path), path))
    for sentence, tokens in zip(sentences, gold_tokens(sentences, "he", Grammar("he")), strict=True):
        assert all(sentence.text.startswith(token.text, token.start) for token in tokens)
        assert all(token.root is None or token.row for token in tokens)


def words(path):
    assert all(read_words(path, get_language("he")))


def counts(path):
    lines = list(Reader().lines(path))
    word_counts.is_list(lines, path)
    assert all(word and count >= 0 for word, count in word_counts.read_list(lines, path).items())


def synonyms(path):
    assert min(map(len, lists.read_synonyms(Reader(), path))) > 1


def prefixes(path):
    assert all(lists.read_prefixes(Reader().lines(path), path))


TEXT = "וכשהילדים התכתבו, המורה שמחה.\r\n\r\nשורה שנייה\n"
OSIS = """<?xml version="1.0"?><osis><verse osisID="A.1.1"><w lemma="1">ו/את</w><w type="x-ketiv">נער</w>
<note><rdg type="x-qere"><w>נערה</w></rdg></note></verse><verse sID="A.1.2"/>עוד<verse eID="A.1.2"/></osis>"""
CSV = 'Title\n\nbook,chapter,verse,text\nA,1,1,"one, ""two""\nthree"\n,,2,ארבע חמש. שש\n'
RECORDS = [{"id": 1.5, "chapter": [1], "text": "one two"}, {"text": "שלוש ארבע"}, "five six"]
CONLLU = "# text\n" + "".join(
    "\t".join([*row.split()[:4], *"_" * 5, row.split()[4]]) + "\n"
    for row in (
        "1-3 ובבית _ _ _;1 ו ו X _;2 ב ב ADP _;3 בית בית NOUN Root=בית;3.1 _ _ _ _;4 ל ל ADP SpaceAfter=No;"
        "5 הם הוא PRON Root=_"
    ).split(";")
)
SAVED = Path(__file__).with_name("formats") / "saved"
DOCUMENTS = {
    "html": "<meta charset=utf-8><p hidden>a<p>ה<b>ילד</b>&#1497;<!-- c --><![if x]><pre>a\nb</pre><script>x</script>",
    "mhtml": "Content-Type: multipart/related; boundary=b\n\n--b\nContent-Type: text/html\n\n<p>שלום\n--b--\n",
    "md": "---\na: b\n---\n# *א*\n\n> - [ב](c)[^1]\n\n|a|b|\n|-|-|\n\n```\nx\n```\n<div>\nג</div>",
    "srt": "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<i>שלום</i>\n\n2\n00:00:03,000 --> 00:00:04,000\nעוד\n",
    "vtt": "WEBVTT\n\nNOTE x\n\na\n00:01.000 --> 00:02.000\n<v b>שלום<00:01.500><c> עוד</c>\n",
    "openiti": "######OpenITI#\n#META#Header#End#\n### | باب\n# كتب ms1 %~% @P02\n~~ولد PageV01P001 مات\n",
}
SEFARIA = {
    "ref": "A",
    "book": "A",
    "sectionNames": ["Daf", "Line"],
    "sections": ["2a", 1],
    "toSections": ["2b", 1],
}
SEFARIA |= {"he": [["<b>אב</b>"], ["גַד הו [זֶה]"]], "text": {"B": ["a"]}, "categories": ["Tanakh"]}
SAMPLES = [
    *((check, suffix, text.encode()) for suffix, text in DOCUMENTS.items() for check in (units, passages)),
    (rows, "csv", CSV.encode()),
    (rows, "tsv", CSV.replace(",", "\t").encode()),
    (rows, "jsonl", "\n".join(map(json.dumps, RECORDS)).encode()),
    (rows, "json", json.dumps({"id": {"0": 1, "1": 2}, "text": {"0": "one two", "1": ["שלוש"]}}).encode()),
    (rows, "json", json.dumps(SEFARIA).encode()),
    *((units, "txt", TEXT.encode(encoding)) for encoding in ("utf-8", "utf-16", "utf-16-be", "cp1255")),
    (units, "gz", gzip.compress(TEXT.encode(), mtime=0)),
    (units, "xml", OSIS.encode()),
    (table, "csv", CSV.encode()),
    (table, "txt", CSV.replace(",", "\t").encode()),
    (table, "csv", b"sep=;\nid;text\n1;one two\n"),
    (table, "json", json.dumps({"data": RECORDS}).encode()),
    (passages, "jsonl", "\n".join(map(json.dumps, RECORDS)).encode()),
    (passages, "xml", OSIS.encode()),
    (passages, "csv", CSV.encode()),
    (passages, "txt", TEXT.encode()),
    (treebank, "conllu", CONLLU.encode()),
    (words, "csv", 'root,word\nחשב,"מחשב"\n-,טלפון\n'.encode()),
    (words, "tsv", "word\tlemma\tpos\troot\nתכנה\tתוכנה\tNOUN\tתכן\nכחלון\t\tPROPN\n".encode()),
    (words, "txt", "בלוגר NOUN ב ל ג ר\nתכנה תוכנה NOUN\n".encode()),
    (words, "txt", "מחשב ח-ש-ב\nטלפון\t-\n".encode()),
    (counts, "csv", b'word,count\nwalk,"1,200"\ntalk,0.5\n'),
    (counts, "txt", b"12 walk + ed\n1 talk\n"),
    (synonyms, "txt", "גדול, רב\nאני;אנכי\n".encode()),
    (prefixes, "txt", b"prefix\nw, b\nw + b\n"),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("check", "suffix", "sample"), SAMPLES, ids=[f"{check.__name__}-{suffix}" for check, suffix, _ in SAMPLES]
)
@given(data=st.data())
def test_damaged_text_files(folder, check, suffix, sample, data):
    path = folder / f"sample.{suffix}"
    path.write_bytes(data.draw(damaged(sample)))
    with result_or_message(path.name):
        check(str(path))


@functools.cache
def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [["id", "text"], [1, "one two"], [2.5, "שלוש ארבע"]]:
        book.active.append(row)
    book.save(file)
    return unzipped(file.getvalue())


@pytest.mark.slow
@given(st.sampled_from([None, "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"]), st.data())
def test_damaged_workbooks(folder, member, data):
    members, path = workbook(), folder / "sample.xlsx"
    if member:
        path.write_bytes(zipped(members | {member: data.draw(damaged(members[member]))}))
    else:
        path.write_bytes(data.draw(damaged(zipped(members))))
    with result_or_message(path.name):
        table(path)
        rows(str(path))


@pytest.mark.slow
@given(st.sampled_from([None, "word/document.xml", "word/footnotes.xml"]), st.data())
def test_damaged_word_documents(folder, member, data):
    whole, path = (SAVED / "libreoffice-parts.docx").read_bytes(), folder / "sample.docx"
    members = unzipped(whole)
    path.write_bytes(
        zipped(members | {member: data.draw(damaged(members[member]))})
        if member
        else data.draw(damaged(whole))
    )
    with result_or_message(path.name):
        units(str(path))


@pytest.mark.slow
@settings(max_examples=40)
@given(st.sampled_from(["libreoffice.pdf", "chromium.pdf"]), st.data())
def test_damaged_pdf_files(folder, name, data):
    (folder / name).write_bytes(data.draw(damaged((SAVED / name).read_bytes())))
    with result_or_message(name):
        units(str(folder / name))


# Models

SMALL = unzipped(Model("test", "he", {"a": 1}, {"x": np.arange(6).reshape(2, 3)}).to_bytes())


@pytest.mark.parametrize("member", SMALL)
@given(data=st.data())
def test_damaged_members_of_a_model(member, data):
    with result_or_message("mine"):
        model = Model.from_bytes(zipped(SMALL | {member: data.draw(damaged(SMALL[member]))}), "mine")
        assert all(array.nbytes < 200 for array in model.arrays.values())


@given(st.sampled_from(sorted(json.loads(SMALL["meta.json"]))), JSON)
def test_any_value_in_a_models_description(key, value):
    meta = json.dumps(json.loads(SMALL["meta.json"]) | {key: value})
    with result_or_message("mine"):
        model = Model.from_bytes(zipped(SMALL | {"meta.json": meta}), "mine")
        assert (type(model.kind), type(model.lang), type(model.settings)) == (str, str, dict)


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(BUNDLED.glob("*.model")), ids=lambda path: path.stem)
@settings(max_examples=3)
@given(rng=st.randoms(use_true_random=True))
def test_damaged_bundled_models(path, rng):
    data = bytearray(path.read_bytes())
    at = rng.randrange(len(data) // 2)
    data[at : at + 100] = rng.randbytes(100)
    with pytest.raises(SemiticError, match="mine is damaged"):
        Model.from_bytes(bytes(data), "mine")


@functools.cache
def component(factory, method):
    """Return a component with its bundled model, or with one that it has fitted, and that model."""
    nlp, config = blank("he"), {"method": method}
    texts = toy_corpus.sentences(600 if factory == "concepts" else 40)
    if factory == "authorship":
        texts = composite.compose(lang="he", units=120)[0]
        texts = [" ".join(texts[at : at + 6]) for at in range(0, 120, 6)]
        config |= {"authors": 2, "unit": "doc", "synonyms": composite.SETS["he"]}
    pipe = nlp.add_pipe(factory, config=config)
    if not pipe.to_bytes():
        pipe.fit(map(nlp.make_doc, texts))
    return pipe, Model.from_bytes(pipe.to_bytes())


SENTENCE = "וכשהילדים שבו בצל העץ, גיגלתי את בְּרֵאשִׁית ובשוורצנגר. אדום וכחול."
RESHAPE = [
    lambda array: array[:0],
    lambda array: array[: len(array) // 2],
    lambda array: array[..., None],
    lambda array: np.zeros(array.shape, "S1"),
    lambda array: np.full(array.shape, 2**31 - 1, np.int32),
]


def load_misshapen(factory, method, data):
    pipe, whole = component(factory, method)
    meta = vars(whole) | {"settings": dict(whole.settings), "arrays": dict(whole.arrays)}
    part, key = data.draw(st.sampled_from([(p, key) for p in ("arrays", "settings") for key in meta[p]]))
    value = meta[part].pop(key)
    if data.draw(st.integers(0, 4)):
        meta[part][key] = data.draw(st.sampled_from(RESHAPE))(value) if part == "arrays" else data.draw(JSON)
    members = {"meta.json": json.dumps(meta | {"arrays": list(meta["arrays"]), "format": FORMAT})}
    for name, array in meta["arrays"].items():
        np.save(file := io.BytesIO(), array)
        members[f"{name}.npy"] = file.getvalue()
    with result_or_message(""):
        assert pipe.from_bytes(zipped(members)) is pipe
        assert pipe(blank("he")(SENTENCE)).text == SENTENCE


@pytest.mark.slow
@pytest.mark.parametrize(
    ("factory", "method"),
    [
        ("semitic_roots", "daya"),
        ("mdl_morphs", "joint"),
        ("mdl_morphs", "argamon"),
        ("concepts", "weighted"),
        ("concepts", "davidov"),
        ("term_clusters", "graph"),
        ("term_clusters", "kotlerman"),
        ("authorship", "sequence"),
        ("authorship", "koppel"),
    ],
)
@pytest.mark.filterwarnings("ignore:authorship")
@settings(max_examples=40)
@given(data=st.data())
def test_misshapen_small_models(factory, method, data):
    load_misshapen(factory, method, data)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("factory", "method"),
    [("semitic_prefixes", "context"), ("semitic_prefixes", "dinur"), ("semitic_roots", "context")],
)
@settings(max_examples=6)
@given(data=st.data())
def test_misshapen_large_models(factory, method, data):
    load_misshapen(factory, method, data)


# What the analyser was taught. The compiled kernel checks no bounds, so damage must stop before it.

TEACHING = Teaching(
    "he",
    {"שוורצנגר": WordEntry("שוורץ", "PROPN", ""), "גיגל": WordEntry("גיגל", "VERB", "גגל")},
    {"בצל": [(), ("ב",)]},
    {"אדום": [LearnedReading("אדום", "NOUN", "Gender=Masc", "ם", "אדם")]},
    np.array([1, 2], np.uint32),
    np.array([0.5, -0.5], np.float32),
).to_model()
ODD_STRINGS = st.sampled_from(
    ["", " ", "\0", "\ud800", "\U0010ffff", "=", "a=b=c|", "_", "X", "אאא", "א" * 500]
)


@st.composite
def with_one_change(draw, value):
    """Replace one key or value, at any depth, of what JSON holds."""
    if not value or not isinstance(value, dict | list) or not draw(st.integers(0, 7)):
        return draw(ODD_STRINGS | JSON)
    if isinstance(value, list):
        at = draw(st.integers(0, len(value) - 1))
        return [*value[:at], draw(with_one_change(value[at])), *value[at + 1 :]]
    key = draw(st.sampled_from(sorted(value)))
    if draw(st.integers(0, 7)):
        return value | {key: draw(with_one_change(value[key]))}
    return value | {draw(ODD_STRINGS): value[key]}


@given(st.data())
def test_misshapen_json(folder, data):
    shapes = [
        SEFARIA,
        {"columns": ["text"], "data": [["one two"]]},
        {"text": {"0": "one two"}},
        {"data": RECORDS},
    ]
    (folder / "sample.json").write_text(
        json.dumps(data.draw(with_one_change(data.draw(st.sampled_from(shapes)))))
    )
    with result_or_message("sample.json"):
        rows(str(folder / "sample.json"))
        passages(str(folder / "sample.json"))


def run_teaching(settings=TEACHING.settings, **arrays):
    pipe = component("semitic_morphology", "context")[0]
    pipe.from_bytes(Model(TEACHING.kind, "he", settings, TEACHING.arrays | arrays).to_bytes())
    for token in pipe(blank("he").make_doc(SENTENCE)):
        assert token.lemma_
        assert token._.analyses
        assert len(token._.radicals) == len(token._.root or "")
        assert (token._.pattern is None) == (token._.root is None)


@pytest.mark.slow
@settings(max_examples=300)
@given(with_one_change(json.loads(json.dumps(TEACHING.settings))))
def test_damaged_taught_words(changed):
    with result_or_message("semitic_morphology"):
        run_teaching(changed)


@pytest.mark.parametrize(
    "arrays",
    [
        {"slots": np.array([1, WEIGHT_SLOTS], np.uint32)},
        {"slots": np.array([1, -1], np.int32)},
        {"slots": np.array([1], np.uint32)},
        {"slots": np.array([[1, 2]], np.uint32), "changes": np.ones((1, 2), np.float32)},
        *({"changes": np.array([0, value], np.float32)} for value in (np.nan, np.inf, -3e38)),
    ],
)
def test_damaged_taught_weights(arrays):
    with pytest.raises(SemiticError, match="damaged"):
        run_teaching(**arrays)


@pytest.mark.slow
def test_the_most_extreme_weights_that_load_can_run():
    changes = np.random.default_rng(0).choice(np.array([-1000, 1000], np.float32), WEIGHT_SLOTS)
    run_teaching(slots=np.arange(WEIGHT_SLOTS, dtype=np.uint32), changes=changes)
