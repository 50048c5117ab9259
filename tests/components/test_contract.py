"""One contract for every factory and method."""

import json
import pickle
from itertools import pairwise, permutations
from pathlib import Path
from typing import NamedTuple

import pytest
import spacy
import toy_corpus
from composite import compose
from spacy.matcher import Matcher
from spacy.tokens import Doc, DocBin
from spacy.training import Example

from spacy_semitic import SemiticError
from spacy_semitic.components.pipeline import blank

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.filterwarnings("ignore:authorship")

STORY = (ROOT / "examples/story.txt").read_text("utf-8").splitlines()
STEMS = "גדל זכר חבר סגר פקד קשר רקד שמר דבר גזר סדר חקר פזר".split()
TEXTS = {
    "semitic_prefixes": STORY,
    "semitic_roots": STORY,
    "semitic_morphology": STORY,
    "mdl_morphs": [f"{stem} {stem}ים ו{stem}ות ו{stem} {stem}ות ו{stem}ים." for stem in STEMS],
    "concepts": toy_corpus.sentences(1500),
    "authorship": compose(lang="he")[0],
    "term_clusters": ["שכחתי את הסיסמה", "איך מאפסים סיסמה?", "המשלוח לא הגיע", "מתי יגיע המשלוח?"] * 2,
}
EXTENSIONS = {
    "semitic_prefixes": ("prefixes", "base"),
    "semitic_roots": ("root", "roots", "radicals"),
    "semitic_morphology": ("prefixes", "base", "root", "roots", "radicals", "suffix", "pattern", "analyses"),
    "mdl_morphs": ("morphs",),
    "concepts": ("concepts",),
    "authorship": ("author", "author_probability"),
    "term_clusters": ("term_cluster",),
}
#: The attributes of spaCy's own that a factory sets.
NATIVE = {"semitic_morphology": ("lemma_", "pos_", "morph", "norm_")}


class Case(NamedTuple):
    factory: str
    method: str
    #: Whether a bundled model serves before it has learned.
    bundled: bool = False

    def new(self):
        nlp = blank("he")
        nlp.add_pipe(self.factory, config={"method": self.method} | SETTINGS.get(self.method, {}))
        return nlp

    def training(self):
        docs = list(map(blank("he"), TRAINING.get(self.method, TEXTS[self.factory])))
        if self.factory == "semitic_roots":
            for token in (token for doc in docs for token in doc if token.is_alpha and len(token) > 3):
                token._.root = token.text[-3:]
        if self.factory == "semitic_morphology":
            for token in (token for doc in docs for token in doc[:1]):
                token.lemma_, token.pos_ = token.text, "PROPN"
        return docs

    @property
    def text(self):
        return " ".join(TRAINING.get(self.method, TEXTS[self.factory])[:6])

    def read(self, tokens):
        return [
            (
                token.text,
                *(getattr(token._, name) for name in EXTENSIONS[self.factory]),
                *(str(getattr(token, name)) for name in NATIVE.get(self.factory, ())),
            )
            for token in tokens
        ]


SETTINGS = {
    "koppel": {"synonyms": [["אני", "אנכי"], ["אבל", "אך"], ["כי", "אשר"], ["עתה", "עכשיו"], ["רק", "בלבד"]]},
    "argamon": {"model": "1"},
}
TRAINING = {
    "dinur": [f"ו{stem} {stem} {stem}." for stem in STEMS] * 3,
    # Its content words are those under 50 in a million.
    "davidov": [f"{x} ו{y}." for x, y in permutations(["אדום", "ירוק", "צהוב"], 2)]
    + [f"{x} {link} {y}ים." for link in ("של", "עם") for x, y in pairwise(STEMS)]
    + ["וזה של עם " * 40] * 900,
}
CASES = [
    Case("semitic_prefixes", "context", True),
    Case("semitic_prefixes", "dinur", True),
    Case("semitic_roots", "context", True),
    Case("semitic_roots", "daya", True),
    Case("semitic_morphology", "context", True),
    Case("mdl_morphs", "joint"),
    Case("mdl_morphs", "argamon"),
    Case("concepts", "weighted"),
    Case("concepts", "davidov"),
    Case("authorship", "sequence"),
    Case("authorship", "koppel"),
    Case("term_clusters", "graph"),
    Case("term_clusters", "kotlerman"),
]
#: The methods that take a second or more to learn even these texts.
SLOW = {"context", "davidov"}
PARAMS = [pytest.param(case, marks=[pytest.mark.slow] if case.method in SLOW else []) for case in CASES]


@pytest.fixture(scope="module", params=PARAMS, ids=lambda case: f"{case.factory}-{case.method}")
def case(request):
    return request.param


@pytest.fixture(scope="module")
def nlp(case):
    nlp = case.new()
    pipe = nlp.get_pipe(case.factory)
    assert pipe.fit(iter(case.training())) is pipe
    return nlp


@pytest.fixture
def expected(case, nlp):
    found = case.read(nlp(case.text))
    assert found != case.read(nlp.make_doc(case.text)), "the component sets nothing in this text"
    return found


def test_every_factory_and_method_has_a_case():
    ours = {
        name
        for name, make in spacy.registry.factories.get_all().items()
        if "spacy_semitic" in make.__module__
    }
    assert ours - {"semitic_split", "semitic_sentencizer", "semitic_ruler"} == set(EXTENSIONS)
    for factory in EXTENSIONS:
        methods = [case.method for case in CASES if case.factory == factory]
        pipe = blank("he").add_pipe(factory)
        assert (pipe.method, list(pipe.methods)) == (methods[0], methods)


def test_config(case, nlp):
    again = spacy.util.load_model_from_config(nlp.config)
    assert again.get_pipe(case.factory).method == case.method
    assigns = nlp.analyze_pipes()["summary"][case.factory]["assigns"]
    assert {f"token._.{name}" for name in EXTENSIONS[case.factory]} <= set(assigns)
    assert {f"token.{name.rstrip('_')}" for name in NATIVE.get(case.factory, ())} <= set(assigns)
    with pytest.raises(SemiticError, match="unknown method 'none'"):
        blank("he").add_pipe(case.factory, config={"method": "none"})


@pytest.mark.slow
def test_initialize_learns_what_fit_does(case, expected):
    other = case.new()
    other.initialize(lambda: [Example(other.make_doc(doc.text), doc) for doc in case.training()])
    assert case.read(other(case.text)) == expected


def for_a_classifier(nlp, docs):
    """Add a text classifier to a pipeline, and give it these docs to learn from."""
    nlp.add_pipe("textcat")
    for number, doc in enumerate(docs):
        doc.cats = {"odd": number % 2, "even": 1 - number % 2}
    examples = [Example(nlp.make_doc(doc.text), doc) for doc in docs]
    nlp.initialize(lambda: examples)
    return examples


@pytest.mark.parametrize("frozen", [False, True])
def test_training_another_component_keeps_the_model_and_the_score(case, nlp, expected, frozen):
    other = case.new().from_bytes(nlp.to_bytes())
    model = other.get_pipe(case.factory).to_bytes()
    docs = [other.make_doc(text) for text in ("ובבית הגדול", "שלום לכם")]
    for token in docs[0]:  # as `spacy convert` leaves them
        token.lemma_, token.pos_ = "אחר", "X"
    examples = for_a_classifier(other, docs)
    with other.select_pipes(disable=["textcat"] * frozen):
        other.initialize(lambda: examples)
    assert other.get_pipe(case.factory).to_bytes() == model
    assert case.read(other(case.text)) == expected
    assert {name: w for name, w in other.config["training"]["score_weights"].items() if w} == {
        "cats_score": 1
    }


@pytest.mark.slow
def test_beside_a_classifier_it_learns_from_its_annotation_or_for_want_of_a_model(case, nlp):
    docs, other = case.training(), case.new()
    if case.factory in ("semitic_prefixes", "semitic_morphology"):
        docs[0][0]._.prefixes = ()
    fitted = case.new().get_pipe(case.factory).fit(docs).to_bytes()
    for_a_classifier(other, docs)
    assert other.get_pipe(case.factory).to_bytes() == fitted


def test_a_doc_that_fails_costs_only_itself(case, nlp, expected, monkeypatch):
    pipe, failures = nlp.get_pipe(case.factory), []
    annotate = pipe._annotate

    def fail_on_one(docs):
        annotate(docs)
        if any(doc.text == "רע" for doc in docs):
            raise RuntimeError("a bad doc")

    monkeypatch.setattr(pipe, "_annotate", fail_on_one)
    texts = [case.text, "רע", case.text]
    with pytest.raises(RuntimeError, match="a bad doc"):
        list(nlp.pipe(texts))
    nlp.set_error_handler(lambda name, _, docs, error: failures.append((name, [doc.text for doc in docs])))
    try:
        assert list(map(case.read, nlp.pipe(texts))) == [expected, expected]
    finally:
        nlp.set_error_handler(spacy.util.raise_error)
    assert failures == [(case.factory, ["רע"])]


@pytest.mark.slow
def test_use_before_fitting(case, tmp_path):
    case.new().to_disk(tmp_path)
    for fresh in (case.new(), spacy.load(tmp_path)):
        if case.bundled:
            assert case.read(fresh(case.text)) != case.read(fresh.make_doc(case.text))
        else:
            with pytest.raises(SemiticError, match=r"call fit\(docs\) first"):
                fresh(case.text)


def test_fit_refuses_strings(case):
    with pytest.raises(SemiticError, match="takes Doc objects"):
        case.new().get_pipe(case.factory).fit([case.text])


def test_disk_bytes_and_pickle(case, nlp, expected, tmp_path):
    nlp.to_disk(tmp_path)
    for again in (
        spacy.load(tmp_path),
        case.new().from_bytes(nlp.to_bytes()),
        pickle.loads(pickle.dumps(nlp)),
    ):
        assert case.read(again(case.text)) == expected


def test_docbin(case, nlp, expected):
    doc = nlp(case.text)
    assert len(doc.user_data) <= len(doc), "a second entry for each token would slow a DocBin"
    data = DocBin(docs=[doc], store_user_data=True).to_bytes()
    assert case.read(next(DocBin().from_bytes(data).get_docs(spacy.blank("he").vocab))) == expected


@pytest.mark.slow
@pytest.mark.parametrize("processes", [1, 2])
def test_batches_and_processes(case, nlp, expected, processes):
    docs = nlp.pipe([case.text, "", case.text], n_process=processes, batch_size=2)
    assert list(map(case.read, docs)) == [expected, [], expected]


@pytest.mark.parametrize(
    "case", [case for case in CASES if case.bundled], ids="{0.factory}-{0.method}".format
)
class TestBundledAnalyses:
    """Each way to analyse words serves spaCy's own calls. The files named for those have the harder inputs."""

    TEXT = "וגם היא כתבה, ב-1948, לכנסת"

    def test_json(self, case):
        doc, names = case.new()(self.TEXT), EXTENSIONS[case.factory]
        again = Doc(doc.vocab).from_json(json.loads(json.dumps(doc.to_json(underscore=names))))
        for name in names:
            assert [token._.get(name) for token in again] == [token._.get(name) for token in doc]

    def test_matcher(self, case):
        nlp = case.new()
        matcher = Matcher(nlp.vocab)
        wanted = {"root_": "כתב"} if "root" in EXTENSIONS[case.factory] else {"base": "כתבה"}
        matcher.add("wrote", [[{"_": wanted}]])
        assert [span.text for span in matcher(nlp(self.TEXT), as_spans=True)] == ["כתבה"]

    def test_stop_words_and_ruler(self, case):
        nlp = case.new()
        nlp.add_pipe("semitic_ruler").add_patterns([{"label": "ORG", "pattern": "הכנסת"}])
        doc = nlp(self.TEXT)
        assert [token.text for token in doc if token.is_stop] == ["וגם", "היא"]
        assert [entity.text for entity in doc.ents] == ["לכנסת"]


def test_retokenize(case, nlp, expected):
    doc = nlp(case.text)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    assert case.read(doc)[1:] == expected[2:]
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[0], [doc[0].text[:1], doc[0].text[1:]], [(doc[0], 1), doc[1]])
    assert case.read(doc)[2:] == expected[2:]


def test_as_doc_and_from_docs(case, nlp, expected):
    doc = nlp(case.text)
    assert case.read(doc[1:4].as_doc(copy_user_data=True)) == expected[1:4]
    assert case.read(Doc.from_docs([doc, nlp(case.text)])) == expected * 2


@pytest.mark.parametrize("text", ["", " ", "\n", "?", "1948 abc"])
def test_docs_without_words(case, nlp, text):
    doc = nlp(text)
    assert (doc.text, len(case.read(doc))) == (text, len(doc))


def test_two_pipelines_in_one_process(case, nlp, expected, ar):
    doc = nlp(case.text)
    case.new()
    assert ar("والكتاب")[0]._.root == "كتب"
    assert case.read(doc) == case.read(nlp(case.text)) == expected


def test_splitting_prefixes_keeps_the_annotation(case, nlp, he):
    doc = nlp(case.text)
    if case.factory not in ("semitic_prefixes", "semitic_morphology"):
        he.get_pipe("semitic_prefixes")(doc)
    new = blank("he").add_pipe("semitic_split")(doc)
    assert len(new) > len(doc) or case.factory == "authorship"
    ends = {token.idx + len(token): token for token in new}
    for word in doc:
        base = ends[word.idx + len(word)]
        if case.factory == "mdl_morphs":
            assert "".join(base._.morphs) == base.text
            assert base._.morphs[1:] == word._.morphs[len(word._.morphs) - len(base._.morphs) + 1 :]
        else:
            for name in set(EXTENSIONS[case.factory]) - {"prefixes", "radicals", "analyses"}:
                assert getattr(base._, name) == getattr(word._, name)
            for name in NATIVE.get(case.factory, ()):
                assert getattr(base, name) == getattr(word, name)
