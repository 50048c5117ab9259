"""The user's words reach every method that analyses words: as a function, a component and a command."""

import json
import pickle
import random
from itertools import permutations
from pathlib import Path

import pytest
import spacy

from spacy_semitic import SemiticError, cluster_texts, find_authors, find_concepts, load
from spacy_semitic.authors import evidence
from spacy_semitic.components.pipeline import blank
from spacy_semitic.concepts.reading import WordSplitter
from spacy_semitic.concepts.result import Concept, Concepts

#: No model would give these: a word that is plainly a prefix and a noun stays whole, and a loan has a root.
WORDS = {"הירוק": {"pos": "PROPN"}, "והחתול": {"pos": "PROPN"}, "בלוגר": {"pos": "NOUN", "root": "כתב"}}
LIST = "word,pos,root\nהירוק,PROPN,\nוהחתול,PROPN,\nבלוגר,NOUN,כתב\n"

MESSAGES = ["מכתב", "מכתב ארוך", "מכתב קצר", "גשם", "גשם חזק", "גשם קל"]
TOPICS = {
    "צבע את הקיר {} ו{} במכחול": "אדום הירוק צהוב אפור",
    "קנתה בשוק {} ו{} טריים": "תפוחים אגסים ענבים תמרים",
    "טסנו אל {} ו{} בקיץ": "צרפת ספרד איטליה יוון",
}
CORPUS = [
    f"אתמול, {text.format(*pair)}." for text in TOPICS for pair in permutations(TOPICS[text].split(), 2)
]


def taught(nlp):
    nlp.get_pipe("semitic_morphology").add_words(WORDS)
    return nlp


@pytest.fixture(params=["words", "nlp"])
def teaching(request):
    return {"words": WORDS} if request.param == "words" else {"nlp": taught(load("he"))}


@pytest.fixture(params=["--words", "--model"])
def flags(request, files):
    if request.param == "--words":
        return "--words", "words.csv"
    taught(load("he")).to_disk("taught")
    return "--model", "taught"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("words.csv").write_text(LIST, "utf-8")
    for name, lines in {"messages": MESSAGES, "corpus": CORPUS, "work": work()}.items():
        Path(f"{name}.txt").write_text("\n".join(lines), "utf-8")


def work():
    """Two writers, of whom only the first uses a word that starts with prefixes."""
    rng, habits = random.Random(0), ["והחתול רץ אל עץ".split(), "כלב ישן על דשא".split()]
    return [" ".join(rng.choices(habits[i // 20 % 2], k=12)) for i in range(80)]


def has_prefixes(nlp):
    return any(name.startswith("pו") for name in nlp.get_pipe("authorship")._open().features)


def test_authors(teaching, monkeypatch):
    bases = []
    monkeypatch.setattr(
        evidence, "markers", lambda units, *_: bases.append({w.base for u in units for w in u}) or []
    )
    find_authors(work(), authors=2)
    find_authors(work(), authors=2, **teaching)
    assert ["והחתול" in found for found in bases] == [False, True]


def test_the_authors_command(cli, flags):
    def report(*arguments):
        assert cli("authors", "work.txt", "--authors", 2, "-o", "a.html", *arguments).returncode == 0
        return Path("a.html").read_text("utf-8")

    assert report(*flags) != report()


@pytest.mark.filterwarnings("ignore:authorship")
def test_the_authorship_component():
    nlp = load("he")
    pipe = nlp.add_pipe("authorship", config={"authors": 2})
    pipe.fit(nlp.tokenizer.pipe(work()))
    assert has_prefixes(nlp)
    pipe.fit(taught(nlp).tokenizer.pipe(work()))
    assert not has_prefixes(nlp)


def test_clusters(teaching):
    texts = [*MESSAGES, "בלוגר"]
    assert (
        cluster_texts(texts, method="kotlerman").labels[-1]
        != cluster_texts(texts, method="kotlerman").labels[0]
    )
    labels = cluster_texts(texts, method="kotlerman", **teaching).labels
    assert labels[-1] == labels[0] != labels[3]


def same_family(nlp):
    return nlp("בלוגר")[0]._.term_cluster == nlp("מכתב")[0]._.term_cluster


def test_a_component_follows_teaching_that_comes_after_it(tmp_path):
    nlp = blank("he")
    nlp.add_pipe("term_clusters").fit(nlp.tokenizer.pipe(MESSAGES))
    assert not same_family(nlp)
    nlp.add_pipe("semitic_morphology")
    copy = pickle.loads(pickle.dumps(nlp))
    assert same_family(taught(nlp))
    assert not same_family(copy) and same_family(taught(copy))
    nlp.to_disk(tmp_path)
    assert same_family(spacy.load(tmp_path))


def test_fitted_groups_outlast_a_change_of_roots():
    nlp = load("he")
    nlp.add_pipe("term_clusters").fit(nlp.tokenizer.pipe(MESSAGES))
    before = nlp("מכתב")[0]._.term_cluster, nlp("מכתב ארוך קצר")._.cluster
    nlp.get_pipe("semitic_morphology").add_words({"מכתב": "גשם"})
    assert (nlp("מכתב")[0]._.term_cluster, nlp("מכתב ארוך קצר")._.cluster) == before


def test_saved_groups_keep_their_words(cli, files):
    for _ in range(2):  # the second run replaces the folder
        assert cli("cluster", "messages.txt", "--words", "words.csv", "--save", "groups").returncode == 0
    assert same_family(spacy.load("groups"))


def test_words_come_on_top_of_saved_groups(cli, files):
    def label(*arguments):
        done = cli("cluster", "new.txt", "--model", "groups", "--format", "jsonl", *arguments)
        return json.loads(done.stdout)["cluster"]

    Path("new.txt").write_text("והחתול\n", "utf-8")
    Path("messages.txt").write_text("חתול\nחתול קטן\nגשם\nגשם חזק\n", "utf-8")
    cli("cluster", "messages.txt", "--method", "kotlerman", "--save", "groups")
    assert label() != -1 == label("--words", "words.csv")
    assert (
        "also an input" in cli("cluster", "new.txt", "--words", "words.csv", "--report", "words.csv").stderr
    )


@pytest.mark.parametrize("workers", [1, 2])
def test_concepts(teaching, workers):
    found = find_concepts(CORPUS, workers=workers, **teaching)
    for each in (found, pickle.loads(pickle.dumps(found))):
        assert "הירוק" in each.of("והירוק")[0].words


def test_the_concepts_command(cli, flags):
    assert "הירוק" not in cli("concepts", "corpus.txt").stdout
    assert "הירוק" in cli("concepts", "corpus.txt", "--word", "והירוק", *flags).stdout


def test_the_concepts_component():
    nlp = load("he")
    pipe = nlp.add_pipe("concepts").fit(nlp.tokenizer.pipe(CORPUS))
    assert pipe.result.of("הירוק")
    taught(nlp)
    assert not pipe.result.of("הירוק")
    pipe.fit(nlp.tokenizer.pipe(CORPUS))
    assert nlp("והירוק")[0]._.concepts == nlp("אדום")[0]._.concepts != ()


def test_concepts_as_the_first_release_pickled_them():
    found = Concepts("he", "weighted", True, [], [Concept(0, ["אדום", "ירוק", "צהוב"], 0.8, {}, [], [])])
    found._splitter = WordSplitter("he", True)
    assert pickle.loads(pickle.dumps(found)).of("הירוק") == found.details


@pytest.mark.parametrize("function", [cluster_texts, find_authors, find_concepts])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"lang": "en", "words": WORDS}, "for Hebrew and Arabic"),
        ({"lang": "ar", "nlp": spacy.blank("he")}, "for language 'he', not 'ar'"),
        ({"nlp": "he"}, "nlp is a spaCy pipeline"),
        ({"words": ["בלוגר"]}, "a dict or a file's path"),
    ],
)
def test_teaching_that_does_not_fit(function, arguments, message):
    with pytest.raises(SemiticError, match=message):
        function(["שלום עולם" if arguments.get("lang") != "ar" else "كتاب جديد"], **arguments)
