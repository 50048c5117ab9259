"""The snippets of the README and the docs run as they are written, and their links lead somewhere."""

import inspect
import io
import re
import shlex
import shutil
from pathlib import Path

import pytest
import toy_corpus
from composite import compose
from conftest import ROOT
from openpyxl import Workbook
from writers import write

import spacy_semitic

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
#: These install, fetch, start servers or rebuild. .ci/run and the tests of workers cover what they can.
NOT_RUN = re.compile(
    r"pip |pytest|ruff |\.ci/|dask |LOCAL=|spacy (project|train) |.* --scheduler "
    r"|python (-m training|scripts|benchmarks|\.\./)"
)
pytestmark = pytest.mark.filterwarnings("ignore:authorship")


def marks(page):
    """The README is in the quick run. The smoke test has every page but the one that trains for a minute."""
    quick, smoke = page.stem == "README", page.stem != "prefixes"
    return [pytest.mark.slow] * (not quick) + [pytest.mark.smoke] * smoke


def blocks(language):
    return [
        pytest.param(code, id=f"{page.stem}-{number}", marks=marks(page))
        for page in PAGES
        for number, code in enumerate(
            re.findall(f"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
        )
    ]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A folder with the examples, the configs, and a small file for each name that the docs make up."""
    monkeypatch.chdir(tmp_path)
    for name in ("examples", "configs"):
        shutil.copytree(ROOT / name, name)
    story, corpus = Path("examples/story.txt").read_text("utf-8"), "\n".join(toy_corpus.sentences(400))
    rows = [("1-2", "בבית"), ("1", "ב"), ("2", "בית"), ("3", "גדול")]
    gold = "".join(
        f"{i}\t{form}\t{form}\t{'ADP' if form == 'ב' else 'NOUN'}" + "\t_" * 6 + "\n" for i, form in rows
    )
    files = {
        **dict.fromkeys(["text.txt", "more.txt", "texts/story.txt"], story),
        **dict.fromkeys(["corpus.txt", "corpus/all.txt"], corpus),
        **dict.fromkeys(["mine.conllu", "held-out.conllu"], gold + "\n"),
        "words.txt": Path("examples/words.txt").read_text("utf-8"),
        "words.csv": "word,pos,root\nבלוגר,NOUN,בלגר\n",
        **{f"{name}/1.txt": write("en", writer, 0) for name, writer in (("Hamilton", "A"), ("Madison", "B"))},
        "disputed/1.txt": write("en", "B", 1),
        "novel.txt": " ".join(compose()[0]),
    }
    verses = compose(lang="he")[0]
    for number, book in enumerate(["Gen", "Exod", "Lev", "Num"]):
        own = enumerate(verses[90 * number :][:90], 1)
        files[f"{book}.xml"] = (
            f"""<osis>{"".join(f'<verse osisID="{book}.1.{n}">{v}</verse>' for n, v in own)}</osis>"""
        )
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, "utf-8")
    book = Workbook()
    for line in Path("examples/messages.csv").read_text("utf-8").splitlines():
        book.active.append(line.split(",", 1))
    book.save("week1.xlsx")
    book.save("week2.xlsx")


@pytest.fixture
def run(folder, cli, python, monkeypatch):
    def command(line):
        program, *arguments = shlex.split(line, comments=True)
        if program == "cat":
            text = Path(arguments[0]).read_text("utf-8")
            if not arguments[1:]:
                return text
            monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
            return command(line.partition("|")[2])
        if program == "spacy":
            return python("-m", "spacy", *arguments)
        assert program == "spacy-semitic"
        done = cli(*arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return command


@pytest.mark.parametrize("code", blocks("python"))
def test_python(code, folder):
    exec(code, {})


@pytest.mark.parametrize(
    "code", [b for b in blocks("sh") if not all(map(NOT_RUN.match, b.values[0].splitlines()))]
)
def test_commands(code, run):
    for line in code.splitlines():
        if not NOT_RUN.match(line):
            run(line)


@pytest.mark.parametrize("code", blocks("console"))
def test_commands_print_what_is_shown(code, run):
    for step in re.split(r"^\$ ", code, flags=re.M)[1:]:
        line, _, shown = step.partition("\n")
        assert run(line).split() == shown.replace("\u200e", "").split()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / (target or page.name)
        assert path.exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


@pytest.mark.parametrize("name", sorted(set(spacy_semitic.__all__) - {"SemiticError"}))
def test_the_reference_has_every_argument(name):
    (listed,) = re.findall(rf"\| `{name}\((.*?)\)`", (ROOT / "docs/reference.md").read_text("utf-8"))
    arguments = [part.partition("=")[0].lstrip("*") for part in listed.split(", ") if part != "*"]
    assert arguments == list(inspect.signature(getattr(spacy_semitic, name)).parameters)
