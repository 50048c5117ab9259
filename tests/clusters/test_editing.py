"""Renaming, merging and deleting clusters, from Python and by an edited sheet."""

import copy
import csv
import datetime
import json
import pickle
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from messages import HE, METHODS

from spacy_semitic import SemiticError
from spacy_semitic.clusters import editing, history, sheet
from spacy_semitic.components.pipeline import blank
from spacy_semitic.io.reader import Reader
from spacy_semitic.models.store import Model

STORED = Path(__file__).parents[1] / "stored"
DELIVERY, PASSWORD, CANCEL = "המשלוח לא הגיע אליי", "שכחתי שוב את הסיסמה", "לבטל את המנוי"


@pytest.fixture(scope="module")
def models():
    nlp = blank("he")
    pipes = {method: nlp.add_pipe("term_clusters", method, config={"method": method}) for method in METHODS}
    return {method: pipe.fit(nlp.tokenizer.pipe(HE)).to_bytes() for method, pipe in pipes.items()}


def opened(data, method="graph"):
    nlp = blank("he")
    return nlp, nlp.add_pipe("term_clusters", config={"method": method}).from_bytes(data)


def seen(nlp, text):
    doc = nlp(text)
    return doc._.cluster, doc._.cluster_label


@pytest.mark.parametrize("method", METHODS)
def test_edits_carry_into_a_saved_pipeline(models, method):
    nlp, pipe = opened(models[method], method)
    delivery, password, cancel = (nlp(text)._.cluster for text in (DELIVERY, PASSWORD, CANCEL))
    before, terms = dict(pipe.names), pipe.terms
    pipe.names[delivery] = "  תפעול\n"
    assert seen(nlp, DELIVERY) == (delivery, "תפעול")
    assert pipe.merge(delivery, password).delete(cancel) is pipe
    nlp, pipe = opened(pipe.to_bytes(), method)
    assert [seen(nlp, text) for text in (DELIVERY, PASSWORD, CANCEL)] == [(delivery, "תפעול")] * 2 + [
        (-1, None)
    ]
    assert (
        pipe.names.keys() == pipe.terms.keys() == pipe.examples.keys() == before.keys() - {password, cancel}
    )
    assert pipe.terms[delivery][0] == terms[delivery][0] and len(pipe.examples[delivery]) <= 5
    assert any("סיסמה" in text for text in pipe.examples[delivery])
    with pytest.raises(SemiticError, match=f"cluster {password} was merged into {delivery}"):
        pipe.names[password] = "x"
    pipe.delete(delivery)
    assert seen(nlp, PASSWORD) == (-1, None)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*W095")
@pytest.mark.parametrize("name", ["defaults", "papers"])
def test_a_model_of_the_first_release_is_edited(name):
    method = "graph" if name == "defaults" else "kotlerman"
    nlp, pipe = opened((STORED / "1" / name / "term_clusters" / "model").read_bytes(), method)
    first, second = (pipe.examples[number][0] for number in (0, 1))
    pipe.names[0] = "הכול"
    nlp, pipe = opened(pipe.merge(0, 1).to_bytes(), method)
    assert seen(nlp, first) == seen(nlp, second) == (0, "הכול")
    assert seen(opened(pipe.delete(0).to_bytes(), method)[0], second) == (-1, None)


def test_stored_edits_and_weeks_open():
    """The sample has two weeks, a new group, a merge, a deletion, and an edited sheet of the second week."""
    folder = STORED / "2" / "weeks"
    nlp, pipe = opened((folder / "model").read_bytes())
    before, last = history.weeks(Model.from_bytes(pipe.to_bytes()))
    assert (before.total, last.total, last.new, last.sizes[0], last.sizes[4]) == (24, 28, {4}, 12, 4)
    assert [seen(nlp, text) for text in HE[:3]] == [(0, "תפעול"), (0, "תפעול"), (-1, None)]
    assert pipe.edit(folder / "clusters.csv").names[4] == "קריסות"


def test_names_are_still_a_dict(models):
    _, pipe = opened(models["graph"])
    names = pipe.names
    names.update({0: names[1], 1: names[0]})
    names |= {2: "two"}
    pipe.names |= {3: "three"}
    assert (names[2], pipe.names[2], pipe.names[3], names.setdefault(2, "other")) == (
        "two",
        "two",
        "three",
        "two",
    )
    for view in (pipe.names, pipe.terms, pipe.examples):
        assert isinstance(view, dict) and json.dumps(view) == json.dumps(dict(view))
        for other in (
            view.copy(),
            copy.copy(view),
            copy.deepcopy(view),
            pickle.loads(pickle.dumps(view)),
            view | {},
        ):
            assert other == view and type(other) is dict
    assert type(pipe.terms[0][:2]) is type(copy.deepcopy(pipe.terms)[0]) is list


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("pipe.names[99] = 'x'", "no cluster 99"),
        ("pipe.names[-1] = 'x'", "no cluster -1"),
        ("pipe.names['0'] = 'x'", "no cluster '0'"),
        ("pipe.names[0] = ' '", "string with text"),
        ("pipe.names[0] = None", "string with text"),
        ("pipe.names[0] = pipe.names[1]", "merge them"),
        ("pipe.names.update({0: 'a', 1: 'A'})", "merge them"),
        ("del pipe.names[0]", "merge or delete"),
        ("pipe.names.pop(0)", "merge or delete"),
        ("pipe.terms[0] = ['x']", "would not change"),
        ("pipe.terms[0].append('x')", "would not change"),
        ("pipe.examples[0][0] = 'x'", "would not change"),
        ("pipe.examples.clear()", "would not change"),
        ("pipe.merge(0)", "the others"),
        ("pipe.merge(0, 1, 99)", "no cluster 99"),
        ("pipe.delete(0, True)", "no cluster True"),
    ],
)
def test_what_cannot_be_done_fails_and_changes_nothing(models, code, message):
    _, pipe = opened(models["graph"])
    with pytest.raises(SemiticError, match=message):
        exec(code, {"pipe": pipe})
    assert pipe.to_bytes() == models["graph"]


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(-1, 3), st.integers(0, 3)), max_size=4))
def test_any_edits_keep_the_keys_and_the_counts(models, steps):
    first = model = Model.from_bytes(models["graph"])
    for into, number in steps:
        if {into, number} - {-1} <= editing.names_of(model).keys():
            model = editing.deleted(model, [number]) if into < 0 else editing.merged(model, into, [number])
    editing.check(model)
    assert [editing.key(model, n) for n in range(4)] == [editing.key(first, n) for n in range(4)]
    (before,), (after,) = history.weeks(first), history.weeks(model)
    assert (after.total, after.ungrouped) == (before.total, before.ungrouped)
    for kept in editing.names_of(model):
        assert after.sizes[kept] == sum(
            n for own, n in before.sizes.items() if editing.successor(model, own) == kept
        )
    assert first.to_bytes() == models["graph"]


@pytest.mark.parametrize(
    "damage",
    [
        {"weeks": [{"digest": "", "total": 1, "sizes": [[0, 2]], "new": []}]},
        {"weeks": [3]},
        {"retired": {"0": {"key": "b", "into": 99}}},
    ],
)
def test_a_damaged_record_is_refused(models, damage):
    model = Model.from_bytes(models["graph"])
    model.settings |= damage
    with pytest.raises(SemiticError, match="damaged"):
        opened(model.to_bytes())


# The sheet

HEADER = ["cluster", "size", "name", "terms", *sheet.COLUMNS]


@pytest.fixture
def model(models):
    return editing.renamed(Model.from_bytes(models["graph"]), {0: "אפס", 1: "one", 2: "=two", 3: "three"})


def rows_for(model, changes):
    """The sheet's rows, with changes by (cluster, heading)."""
    rows = [
        [
            number,
            6,
            name,
            ", ".join(model.settings["clusters"][number]["terms"]),
            None,
            None,
            sheet.keys(model)[number],
        ]
        for number, name in editing.names_of(model).items()
    ]
    rows.append([-1, 2, "(no group)", None, None, None, None])
    for (number, heading), cell in changes.items():
        rows[number][HEADER.index(heading)] = cell
    return [HEADER, *rows]


def as_csv(path, rows, encoding="utf-8-sig", **dialect):
    with open(path, "w", encoding=encoding, errors="replace", newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    return path


def as_xlsx(path, rows, title="clusters"):
    book = openpyxl.Workbook()
    book.active.title = title
    for row in rows:
        book.active.append(row)
    for cell in (cell for row in book.active for cell in row if cell.data_type == "f"):
        cell.data_type = "s"
    book.save(path)
    return path


def read(path, model):
    return sheet.read_edits(Reader(lang="he"), path, model)


@pytest.mark.parametrize(
    ("changes", "edits"),
    [
        ({}, ({}, {}, set())),
        ({(-1, "cluster"): "(1)", (3, "name"): "thre\u0301e"}, ({3: "thr\u00e9e"}, {}, set())),
        ({(2, "name"): "'=two", (1, "name"): " one ", (3, "delete"): "no", (0, "size"): 7}, ({}, {}, set())),
        ({(0, "name"): "one", (1, "name"): "אפס"}, ({0: "one", 1: "אפס"}, {}, set())),
        ({(0, "name"): 2026, (1, "name"): "One"}, ({0: "2026", 1: "One"}, {}, set())),
        ({(0, "name"): "Three"}, ({}, {0: 3}, set())),
        ({(1, "name"): "other", (3, "name"): "Other"}, ({1: "other"}, {3: 1}, set())),
        (
            {(3, "merge_into"): "2,0", (2, "merge_into"): "ONE", (1, "merge_into"): 1},
            ({}, {3: 1, 2: 1}, set()),
        ),
        ({(3, "merge_into"): "all", (0, "name"): "all", (3, "name"): None}, ({0: "all"}, {3: 0}, set())),
        ({(3, "merge_into"): "one", (1, "name"): "first"}, ({1: "first"}, {3: 1}, set())),
        (
            {(0, "delete"): "X", (1, "delete"): True, (2, "delete"): "כן", (3, "delete"): 0},
            ({}, {}, {0, 1, 2}),
        ),
        ({(0, "delete"): 1.0, (1, "name"): "אפס"}, ({1: "אפס"}, {}, {0})),
    ],
)
def test_what_a_sheet_asks_for(model, tmp_path, changes, edits):
    rows = rows_for(model, changes)
    assert read(as_xlsx(tmp_path / "a.xlsx", rows), model) == edits
    path = as_csv(tmp_path / "a.csv", rows)
    assert read(path, model) == edits
    edited = read(path, model).applied(model)
    assert read(path, edited) == ({}, {}, set())  # a sheet may be handed back twice


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({(0, "name"): None}, "row 2: cluster 0 has no name"),
        ({(0, "name"): "??? ??"}, "lost its letters"),
        ({(0, "name"): datetime.datetime(2026, 1, 2)}, "made a date"),
        ({(1, "delete"): "maybe"}, "row 3: 'maybe' under 'delete'"),
        ({(1, "delete"): "x", (1, "merge_into"): 0}, "both merged and deleted"),
        ({(1, "merge_into"): 0, (0, "delete"): "x"}, "into one that is deleted"),
        ({(1, "merge_into"): 0, (0, "merge_into"): 1}, "circle"),
        ({(1, "merge_into"): 0, (1, "name"): "both"}, "both renamed and merged"),
        ({(1, "merge_into"): "0, 2"}, "not the number or name"),
        ({(1, "merge_into"): 9}, "not the number or name"),
        ({(1, "cluster"): 0}, "the key of cluster 1"),
        ({(1, "cluster"): None}, "not a cluster's number"),
        ({(1, "key"): "b" * 14}, "from another model"),
        ({(1, "key"): None, (1, "terms"): "volcano"}, "from another model"),
        ({(1, "key"): None, (1, "cluster"): 12}, "no cluster 12"),
        ({(-1, "delete"): "x"}, "no group"),
    ],
)
def test_an_ambiguous_sheet_is_refused(model, tmp_path, changes, message):
    with pytest.raises(SemiticError, match=message):
        read(as_xlsx(tmp_path / "a.xlsx", rows_for(model, changes)), model)


def test_other_tables_are_refused(model, tmp_path):
    for rows, message in [
        (
            [["name", "text", "cluster", "cluster_name"], ["Dana", "hello", 0, "one"]],
            "not the sheet 'clusters'",
        ),
        ([["cluster", "name", "Name"], [0, "a", "b"]], "several columns 'name'"),
        ([["cluster", "name"], [0, "a"], [0, "b"]], "two rows"),
        ([], "not the sheet"),
    ]:
        with pytest.raises(SemiticError, match=message):
            read(as_csv(tmp_path / "a.csv", rows), model)


def test_a_sheet_as_people_save_it(model, tmp_path):
    header, *rows = rows_for(model, {(0, "name"): "משלוחים", (3, "merge_into"): 1, (2, "delete"): "x"})
    shuffled = [["Notes", *(heading.replace("_", " ").title() for heading in reversed(header))]]
    shuffled += [["seen", *reversed(row)] for row in reversed(rows)]
    for path in [
        as_csv(tmp_path / "a.csv", [header, *rows], "cp1255", delimiter=";"),
        as_csv(tmp_path / "a.txt", [header, *rows], "utf-16", delimiter="\t"),
        as_csv(tmp_path / "b.csv", [["Week 3"], [], header, *rows, [], [None, 26], ["Total", 26]]),
        as_xlsx(tmp_path / "a.xlsx", shuffled, "גיליון1"),
    ]:
        assert read(path, model) == ({0: "משלוחים"}, {3: 1}, {2})


def test_a_missing_row_deletes_nothing(model, tmp_path):
    with pytest.warns(UserWarning, match=r"are kept \(2, 3\)"):
        assert read(as_csv(tmp_path / "a.csv", rows_for(model, {})[:3]), model) == ({}, {}, set())


def test_an_old_sheet_undoes_nothing(model, tmp_path):
    later = editing.merged(editing.renamed(model, {0: "later"}), 1, [2])
    path = as_csv(tmp_path / "a.csv", rows_for(model, {(3, "merge_into"): 2}))
    assert read(path, later) == ({}, {3: 1}, set())
    with pytest.raises(SemiticError, match="cluster 2 was merged into 1 already"):
        read(as_csv(path, rows_for(model, {(2, "name"): "too late"})), later)


def test_the_component_takes_a_sheet_of_two_columns(models, tmp_path):
    nlp, pipe = opened(models["graph"])
    number = nlp(PASSWORD)._.cluster
    pipe.edit(as_csv(tmp_path / "a.csv", [["cluster", "name"], [number, "כניסה"]]))
    assert seen(nlp, PASSWORD) == (number, "כניסה")
