import pytest
from spacy.tokens import DocBin

from spacy_semitic.components.corpus import create_corpus

GOLD = (
    "1-2\tבספר" + "\t_" * 8 + "\n"
    "1\tב\tב\tADP" + "\t_" * 6 + "\n"
    "2\tספר\tספר\tNOUN\t_\tNumber=Sing" + "\t_" * 3 + "\tRoot=ספר\n\n"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {
        "gold.conllu": GOLD,
        "raw.txt": "וכשהילדים התכתבו.\n\nשלום\n",
        "blank.txt": "\n",
    }.items():
        (tmp_path / name).write_text(text, "utf-8")
    (tmp_path / "latin.txt").write_text("hello", "utf-8")
    (tmp_path / "broken.conllu").write_text(GOLD + "1\tספר\n", "utf-8")
    (tmp_path / "old.spacy").write_text("old", "utf-8")


def test_gold_keeps_its_annotation_and_raw_text_gets_none(cli, he):
    done = cli("convert", "blank.txt", "gold.conllu", "raw.txt", "-o", "out.spacy")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "wrote 3 docs to out.spacy\n")
    gold, raw, _ = DocBin().from_disk("out.spacy").get_docs(he.vocab)
    assert [(token.text, token._.prefixes, token._.root) for token in gold] == [("בספר", ("ב",), "ספר")]
    assert (gold[0].lemma_, gold[0].pos_, str(gold[0].morph)) == ("ספר", "NOUN", "Number=Sing")
    assert not any(map(raw.has_annotation, ("LEMMA", "POS", "MORPH")))
    assert ([token.text for token in raw], raw.user_data) == (["וכשהילדים", "התכתבו", "."], {})


def test_the_docbin_scores_as_its_source_does(cli, he):
    cli("convert", "gold.conllu", "-o", "out.spacy")
    scores = [he.evaluate(list(create_corpus(name)(he))) for name in ("gold.conllu", "out.spacy")]
    names = "prefixes_acc", "root_acc", "lemma_acc", "pos_acc", "morph_acc"
    assert {score[name] for score in scores for name in names} == {1}


def test_another_language(cli, he):
    assert cli("convert", "latin.txt", "--lang", "xx", "-o", "out.spacy", "--quiet").stderr == ""
    assert [doc.text for doc in DocBin().from_disk("out.spacy").get_docs(he.vocab)] == ["hello"]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("raw.txt", 2, "--output"),
        ("raw.txt -o out.txt", 2, "in .spacy"),
        ("raw.txt -o missing/out.spacy", 1, "no folder missing"),
        ("old.spacy -o old.spacy", 1, "also an input"),
        ("blank.txt -o old.spacy", 1, "no text"),
        ("latin.txt -o old.spacy", 1, "give --lang"),
        ("raw.txt --lang nope -o old.spacy", 1, "unknown language"),
        ("raw.txt broken.conllu -o old.spacy", 1, "broken.conllu"),
    ],
)
def test_an_error_leaves_the_old_output(cli, tmp_path, arguments, status, message):
    done = cli("convert", *arguments.split())
    assert done.returncode == status
    assert message in done.stderr.splitlines()[-1]
    assert (tmp_path / "old.spacy").read_text("utf-8") == "old"
