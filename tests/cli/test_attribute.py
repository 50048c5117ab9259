"""The command ``attribute``."""

import csv
import gzip
import json
import shutil
from pathlib import Path

import pytest
from writers import samples_of, write

from spacy_semitic import attribute

TEXTS = {"one.txt": write("he", "B", 9), "two.txt": write("he", "Z", 9)}
ARGUMENTS = "attribute", "disputed", "--candidates", "known"


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {f"disputed/{name}": text for name, text in TEXTS.items()}
    files |= {
        f"known/{name}/{n}.txt": text for name, own in samples_of("he").items() for n, text in enumerate(own)
    }
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")


def test_the_table_has_a_verdict_for_each_file_and_the_accuracy_follows(cli):
    done = cli(*ARGUMENTS)
    rows = [line.split("\t") for line in done.stdout.splitlines()[1:]]
    assert [row[:3] for row in rows] == [
        ["disputed/one.txt", "700", "B"],
        ["disputed/two.txt", "700", "none of these"],
    ]
    assert "אולם" in rows[0][-1] or "עדיין" in rows[0][-1]
    assert done.stderr.startswith(
        "cross-validated accuracy on the samples: 100% (9 held-out texts by 3 candidates"
    )


def test_csv_and_json_lines_hold_what_the_function_gives(cli):
    verdicts = attribute(TEXTS.values(), samples_of("he"))
    objects = map(json.loads, cli(*ARGUMENTS, "--format", "jsonl").stdout.splitlines())
    cli(*ARGUMENTS, "-o", "out.csv")
    rows = csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines())
    for verdict, found, row in zip(verdicts, objects, rows, strict=True):
        assert (found["author"], row["author"]) == (verdict.author, verdict.author or "none of these")
        assert found["probabilities"] == pytest.approx(verdict.probabilities, abs=1e-4)
        assert found["evidence"] == [clue._asdict() for clue in verdict.evidence]
        assert float(row["p(B)"]) == found["probabilities"]["B"]
        assert float(row["p(none of these)"]) == found["someone_else"]
        assert float(row["cross-validated accuracy"]) == found["validation"]["accuracy"] == 1


def test_the_page_has_the_verdicts_their_evidence_and_the_accuracy(cli):
    page = cli(*ARGUMENTS, "--format", "html").stdout
    assert "<h2><bdi>disputed/one.txt</bdi>: <bdi>B</bdi></h2>" in page
    assert "<h2><bdi>disputed/two.txt</bdi>: <bdi>none of these</bdi></h2>" in page
    assert "<bdi>אולם</bdi>" in page
    assert "accuracy on the samples: 100%" in page


def test_candidates_may_be_named_one_by_one_in_any_order(cli):
    expected = cli(*ARGUMENTS).stdout
    shutil.move("known/B", "elsewhere")
    assert (
        cli("attribute", "-c", "known/C/", "disputed", "-c", "B=elsewhere", "-c", "known/A").stdout
        == expected
    )


def test_other_formats_encodings_and_clutter_change_nothing(cli):
    expected, own = cli(*ARGUMENTS).stdout, samples_of("he")["A"]
    shutil.rmtree("known/A")
    Path("known/A").mkdir()
    Path("known/A/x.txt").write_text(own[0], "cp1255")
    Path("known/A/y.html").write_text(f"<html><body><p>{own[1]}</p></body></html>", "utf-8")
    Path("known/A/z.txt.gz").write_bytes(gzip.compress(own[2].encode("utf-16")))
    Path("known/A/scan.bin").write_bytes(b"\x01\0\0\xff" * 50)
    Path("known/.DS_Store").write_bytes(b"\0")
    done = cli(*ARGUMENTS)
    assert done.stdout == expected
    assert "scan.bin" in done.stderr


@pytest.mark.parametrize("name", ["A.csv", "A.jsonl"])
def test_a_table_of_works_is_as_good_as_a_folder(cli, name):
    expected, works = cli(*ARGUMENTS), samples_of("he")["A"]
    shutil.rmtree("known/A")
    rows = ["year,text", *(f"1900,{text}" for text in works)]
    objects = [json.dumps({"year": 1900, "text": text}) for text in works]
    Path("known", name).write_text("\n".join(rows if name == "A.csv" else objects), "utf-8")
    done = cli(*ARGUMENTS)
    assert (done.stdout, done.stderr) == (expected.stdout, expected.stderr)


def test_each_row_may_be_a_text(cli):
    rows = "".join(f"{name},{text}\n" for name, text in TEXTS.items())
    Path("letters.csv").write_text(f"id,text\n{rows}", "utf-8")
    done = cli("attribute", "letters.csv", "--rows", "--reference-column", "id", "--candidates", "known")
    found = [line.split("\t")[:3:2] for line in done.stdout.splitlines()[1:]]
    assert found == [["letters.csv:one.txt", "B"], ["letters.csv:two.txt", "none of these"]]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("disputed", 2, "name the samples"),
        ("disputed -c known/A", 1, "two candidates or more"),
        ("disputed -c known/A -c nowhere", 1, "there is no file nowhere"),
        ("disputed --candidates short.txt", 1, "there is no folder short.txt"),
        ("disputed -c known/A/0.txt -c known/B/0.txt", 1, "two candidates are named 0"),
        ("short.txt --candidates known", 1, "too little text: short.txt has 2 words"),
        ("disputed -c known/A -c short.txt", 1, "too little text: the candidate short has 2 words"),
        ("known/A/1.txt --candidates known", 1, "known/A/1.txt is both disputed and a sample of A"),
        ("disputed --candidates known -o known/A/1.txt", 1, "also an input"),
    ],
)
def test_bad_input_is_named(cli, arguments, status, message):
    Path("short.txt").write_text("שתי מילים", "utf-8")
    done = cli("attribute", *arguments.split())
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr
