"""No command loses an earlier output, and none lets the user's text act as anything but text."""

import csv
import errno
import io
import re
import sys
from contextlib import contextmanager
from pathlib import Path

import composite
import openpyxl
import pytest
import toy_corpus

resource = pytest.importorskip("resource")

#: Markup, a terminal's escape sequence, direction overrides and a formula.
HOSTILE = "<img src=x>\x1b[2J\u202e\u2067"
NAME = f"={HOSTILE}"
COMMANDS = {
    "analyze": (["analyze", f"{NAME}.txt", "short.txt"], "txt tsv csv jsonl conllu spacy html"),
    "search": (["search", "מכתב", f"{NAME}.txt"], "txt csv tsv jsonl html"),
    "count": (["count", f"{NAME}.txt", "--by", "word"], "txt tsv csv xlsx jsonl"),
    "authors": (["authors", "work.csv", "--authors", "2", "--known-column", "hand"], "tsv csv jsonl html"),
    "attribute": (
        ["attribute", "work.csv", "-c", f"{NAME}.md", "-c", "corpus.txt", "--lang", "xx"],
        "tsv csv jsonl html",
    ),
    "cluster": (["cluster", f"{NAME}.csv"], "txt csv tsv xlsx jsonl html"),
    "concepts": (["concepts", "corpus.txt", "--no-split"], "txt csv jsonl html"),
    "morphs": (["morphs", "words.txt"], "tsv csv jsonl morfessor html"),
    "evaluate": (["evaluate", f"{NAME}.conllu", "gold.conllu"], "tsv csv jsonl"),
}
OUTPUTS = [(name, suffix) for name, (_, suffixes) in COMMANDS.items() for suffix in suffixes.split()]
PRINTED = [(name, suffix) for name, suffix in OUTPUTS if suffix not in ("txt", "tsv", "xlsx", "spacy")]


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # a full disk would cut it short
    gold = "1\tמכתב\t_\t_\t_\t_\t_\t_\t_\tRoot=כתב\n"
    work = composite.compose(lang="he", units=60)[0]
    files = {
        f"{NAME}.txt": f"{NAME} הילדים כתבו מכתב\n",
        f"{NAME}.md": f"{NAME} {' '.join(work)}",
        "short.txt": "שלום\n",
        "work.csv": "ref,text,hand\n"
        + "".join(f"{NAME}{i},{NAME} {text},{NAME * (i == 0)}\n" for i, text in enumerate(work)),
        f"{NAME}.csv": f"{NAME},text\n"
        + "".join(f"{NAME},{NAME} {text}\n" for text in ["המשלוח לא הגיע", "שכחתי את הסיסמה"] * 3),
        "corpus.txt": "".join(f"{NAME} {line}\n" for line in toy_corpus.sentences(400)).replace(" ו", " או "),
        "words.txt": "walk 3\nwalks 2\n=talk 4\n<img>\x1b[2J\u202e 2\n",
        f"{NAME}.conllu": gold,
        "gold.conllu": gold,
    }
    for name, text in files.items():
        Path(name).write_text(text, "utf-8")


def snapshot():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@contextmanager
def full_disk(room=10):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def interrupt(*_):
    raise KeyboardInterrupt


def no_space(*_):
    raise OSError(errno.ENOSPC, "No space")


def check_failures_change_nothing(cli, monkeypatch, arguments, target):
    before = snapshot()
    with full_disk():
        done = cli(*arguments)
    assert (done.returncode, done.stderr.endswith("File too large\n")) == (1, True)
    assert snapshot() == before
    monkeypatch.setattr("os.fsync", no_space)  # some file systems tell only at the end
    assert cli(*arguments).stderr.endswith(f"error: {target}: No space\n")
    assert snapshot() == before
    monkeypatch.setattr("os.fsync", interrupt)
    assert cli(*arguments).returncode == 130
    assert snapshot() == before


def check_text_is_text(path):
    if path.suffix == ".xlsx":
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
        assert "f" not in {cell.data_type for cell in cells}
    elif path.suffix in (".csv", ".tsv"):
        lines = io.StringIO(path.read_text("utf-8-sig"))
        cells = [cell for row in csv.reader(lines, delimiter=",\t"[path.suffix == ".tsv"]) for cell in row]
        assert cells
        assert not [cell for cell in cells if cell.startswith("=")]
    elif path.suffix == ".html":
        assert "<img" not in path.read_text("utf-8")
        assert "&lt;" in path.read_text("utf-8")
    elif path.suffix in (".txt", ".jsonl", ".morfessor"):
        assert "\x1b" not in path.read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(("command", "suffix"), OUTPUTS)
def test_an_output_is_text_and_survives_failure(cli, monkeypatch, command, suffix):
    output = Path(f"out.{suffix}")
    arguments = [*COMMANDS[command][0], "-o", output]
    done = cli(*arguments)
    assert done.returncode == 0, done.stderr
    assert "\x1b" not in done.stderr
    check_text_is_text(output)
    output.write_text("the earlier output")
    check_failures_change_nothing(cli, monkeypatch, arguments, output)


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["train", "corpus.txt", "--method", "dinur", "-o", "out"],
        ["cluster", f"{NAME}.csv", "--save", "out"],
    ],
)
def test_a_saved_pipeline_survives_failure(cli, monkeypatch, arguments):
    for _ in range(2):  # the second takes the place of the first
        done = cli(*arguments)
        assert done.returncode == 0, done.stderr
    Path("out/meta.json").write_text("the earlier pipeline")
    check_failures_change_nothing(cli, monkeypatch, arguments, "out")


def test_ctrl_c_between_the_two_moves_puts_the_old_folder_back(cli, monkeypatch):
    arguments = "cluster", f"{NAME}.csv", "--save", "out"
    cli(*arguments)
    before, rename, steps = snapshot(), Path.rename, iter([False, True, False])
    monkeypatch.setattr(Path, "rename", lambda *paths: interrupt() if next(steps) else rename(*paths))
    assert cli(*arguments).returncode == 130
    assert snapshot() == before


@pytest.mark.slow
@pytest.mark.parametrize(("command", "form"), [*((name, "table") for name in COMMANDS), *PRINTED])
def test_no_text_drives_a_terminal(cli, monkeypatch, command, form):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stdout", terminal)
    assert cli(*COMMANDS[command][0], "--format", form).returncode == 0
    assert terminal.getvalue()
    shown = re.sub("\x1b\\[(1;31|0)m", "", terminal.getvalue())  # search colours its matches
    assert not set(shown) & set("\x1b\u202e\u2067")


@pytest.mark.parametrize(
    "arguments",
    [
        ["morphs", "words.txt"],
        ["analyze", "short.txt", "--words", "words.txt"],
        ["authors", "work.csv", "--synonyms", "words.txt"],
        ["cluster", "work.csv", "--domain", "words.txt"],
    ],
)
def test_an_output_does_not_replace_an_input(cli, arguments):
    before, done = snapshot(), cli(*arguments, "-o", "words.txt")
    assert (done.returncode, "also an input" in done.stderr) == (1, True)
    assert snapshot() == before


@pytest.mark.parametrize("command", COMMANDS)
def test_a_missing_folder_is_named_before_any_reading(cli, monkeypatch, command):
    monkeypatch.setattr("spacy_semitic.io.reader.Reader.chunks", interrupt)
    assert "there is no folder nowhere" in cli(*COMMANDS[command][0], "-o", "nowhere/out.csv").stderr
