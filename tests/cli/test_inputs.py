"""What every command says of the files that it skips, and of text that is reversed."""

import json
import os
from pathlib import Path

import pytest

TEXT = "הילדים כתבו מכתבים ארוכים\nהמורים שמחים בהם מאוד\n"
PICTURE = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256))
COMMANDS = [
    "analyze",
    "search מכתב",
    "count",
    "concepts",
    "morphs",
    "cluster",
    "authors --authors 1",
    "convert -o out.spacy",
    "train --method dinur -o out",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("texts/deep").mkdir(parents=True)
    Path("texts/deep/b.txt").write_text(TEXT * 40, "utf-8")


def warnings(done):
    assert done.returncode == 0, done.stderr
    return [line for line in done.stderr.splitlines() if "warning" in line and "texts" in line]


@pytest.mark.parametrize("command", COMMANDS)
def test_clutter_is_passed_over_and_other_files_are_named(cli, command):
    for name in ("Thumbs.db", "Desktop.ini", "~$a.docx", "~WRL0001.tmp", ".DS_Store", "a.png"):
        Path("texts", name).write_bytes(PICTURE)
    Path("texts/cut.docx").write_bytes(b"PK\x03\x04")
    done = cli(*command.split(), "texts", "--quiet")
    first, second = warnings(done)
    assert ("a.png" in first, "cut.docx" in second) == (True, True)
    assert done.stdout or command.split()[0] in ("concepts", "convert", "train")
    assert cli(*command.split(), "texts/deep", "texts/a.png").returncode == 1


def test_a_folder_of_nothing_readable_is_an_error(cli):
    for name in ("a.png", "deep/b.txt"):
        Path("texts", name).write_bytes(PICTURE)
    done = cli("analyze", "texts")
    assert (done.returncode, done.stdout, done.stderr.count("binary")) == (1, "", 2)


def test_a_file_in_another_language_does_not_stop_analyze(cli):
    Path("texts/README.md").write_text("About these texts")
    (warning,) = warnings(cli("analyze", "texts"))
    assert "cannot tell the language of texts" in warning


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
def test_what_cannot_be_opened_is_named(cli, monkeypatch):
    Path("texts/locked").mkdir()
    Path("texts/broken").symlink_to("nowhere")
    Path("texts/loop").symlink_to(".")
    os.mkfifo("texts/pipe")
    listed = Path.iterdir

    def iterdir(path):  # root may read any folder
        if path.name == "locked":
            raise PermissionError(13, "Permission denied")
        return listed(path)

    monkeypatch.setattr(Path, "iterdir", iterdir)
    found = warnings(cli("morphs", "texts"))
    assert [line.split()[3] for line in found] == [
        f"texts/{name}:" for name in ("broken", "locked", "loop", "pipe")
    ]


@pytest.mark.parametrize("command", COMMANDS)
def test_reversed_text_draws_one_warning_for_each_file(cli, command):
    backwards = [line[::-1] for line in TEXT.splitlines()]
    files = {
        "a.txt": "\n".join(backwards * 200),
        "c.html": "<br>".join(backwards),
        "d.json": json.dumps(backwards),
        "e.txt": "\n".join(" ".join(backwards).split()),
        "f.xml": f'<osis><verse osisID="A.1.1">{backwards[0]}</verse></osis>',
    }
    for name, text in files.items():
        Path("texts", name).write_text(text, "utf-8")
    found = warnings(cli(*command.split(), "texts"))
    assert [Path(line.split()[2]).name for line in found] == list(files)
    assert all("looks reversed" in line for line in found)


def test_a_reversed_treebank_draws_the_warning(cli):
    rows = (f"{number}\t{word[::-1]}" + "\t_" * 8 for number, word in enumerate(TEXT.split(), 1))
    Path("texts/a.conllu").write_text("\n".join(rows), "utf-8")
    assert len(warnings(cli("evaluate", "texts/a.conllu"))) == 1
