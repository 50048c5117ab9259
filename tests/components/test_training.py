"""``spacy train`` on another task, with our components in the pipeline."""

import json
import runpy
import sys
from pathlib import Path

import pytest
import spacy
from spacy.cli.train import train
from spacy.tokens import DocBin
from spacy.training import Example

import spacy_semitic
from spacy_semitic import SemiticError

ROOT = Path(__file__).parents[2]
#: For each label, texts to train on and, last, one that shares a root with them but no word.
TOPICS = {
    "he": {"writing": ["הוא כתב", "המכתב הגיע", "והכתיבה"], "study": ["הוא למד", "התלמיד הגיע", "והלמידה"]},
    "ar": {"writing": ["هو كتب", "وصل الكتاب", "وبالمكتبة"], "study": ["هو درس", "وصل المدرس", "للدراسات"]},
}
TREEBANK = """\
1-2	בתל	_	_	_	_	_	_	_	_
1	ב	ב	ADP	_	_	_	_	_	_
2	תל	תל	PROPN	_	_	_	_	_	Entity=(GPE(LOC)
3	אביב	אביב	PROPN	_	_	_	_	_	Entity=GPE)|SpaceAfter=No
4	,	,	PUNCT	_	_	_	_	_	_
5	דן	דן	PROPN	_	_	_	_	_	Entity=(PER)

"""


@pytest.fixture
def label(monkeypatch, tmp_path):
    """Run the workflow's script on a file with this name and text."""

    def run(lang, name, text, *arguments):
        (tmp_path / name).write_text(text, "utf-8")
        monkeypatch.setattr(sys, "argv", ["labelled_docs.py", lang, name, *arguments])
        runpy.run_path(str(ROOT / "scripts/labelled_docs.py"), run_name="__main__")

    monkeypatch.chdir(tmp_path)
    return run


def trained(config, lang, steps):
    paths = {"paths.train": "train.spacy", "paths.dev": "dev.spacy", "nlp.lang": lang}
    train(
        ROOT / "configs" / config,
        "out",
        overrides=paths | {"training.max_steps": steps, "training.eval_frequency": steps},
    )
    return spacy.load("out/model-best"), json.loads(Path("out/model-best/meta.json").read_text())[
        "performance"
    ]


@pytest.mark.slow
@pytest.mark.filterwarnings("error:the model is being trained")
@pytest.mark.parametrize("lang", TOPICS)
def test_the_classifier_knows_a_word_by_its_root_and_the_baseline_does_not(lang, label):
    rows = [f"{texts[at]},{name}" for at in range(3) for name, texts in TOPICS[lang].items()]
    label(lang, "texts.csv", "\n".join(["text,label", *rows]), "-o", "train=4", "dev=2")
    nlp, scores = trained(f"{lang}/textcat.cfg", lang, 20)
    assert scores["cats_score"] == 1
    assert all(nlp(texts[-1]).cats[name] > 0.51 for name, texts in TOPICS[lang].items())
    assert trained("baseline_textcat.cfg", lang, 20)[1]["cats_score"] < 0.5


@pytest.mark.slow
@pytest.mark.filterwarnings("error:the model is being trained")
@pytest.mark.parametrize("config", ["he/ner.cfg", "baseline_ner.cfg"])
def test_the_recogniser_learns_a_treebanks_entities(config, label):
    label("he", "names.conllu", TREEBANK * 2, "-o", "train", "dev")
    nlp, _ = trained(config, "he", 30)
    assert [(span.text, span.label_) for span in nlp("בתל אביב, דן").ents] == [
        ("בתל אביב", "GPE"),
        ("דן", "PER"),
    ]


@pytest.mark.parametrize("task", ["textcat", "ner"])
def test_the_baseline_differs_only_in_what_it_reads(task):
    def settings(name):
        return spacy.util.dict_to_dot(spacy.util.load_config(ROOT / "configs" / name)).items()

    hebrew, arabic, baseline = (dict(settings(f"{start}{task}.cfg")) for start in ("he/", "ar/", "baseline_"))
    assert arabic == hebrew | {"nlp.lang": "ar"}
    differing = {key.rpartition(".")[2] for key in hebrew | baseline if hebrew.get(key) != baseline.get(key)}
    of_the_pipeline = {"pipeline", "@tokenizers", "factory", "annotating_components"}
    assert differing - of_the_pipeline <= {"@architectures", "attrs", "rows", "no_output_layer"}


def classifier(nlp, attrs):
    model = {"@architectures": "spacy_semitic.TextCatBOW.v1", "attrs": attrs, "exclusive_classes": True}
    nlp.add_pipe("textcat", config={"model": model | {"ngram_size": 2, "length": 256}})
    return [
        Example.from_dict(nlp.make_doc(texts[0]), {"cats": {other: other == name for other in TOPICS["he"]}})
        for name, texts in TOPICS["he"].items()
    ]


def test_training_on_docs_that_were_not_analysed_is_pointed_out():
    nlp = spacy_semitic.load("he")
    examples = classifier(nlp, ["ROOT", "PREFIXES"])
    nlp.initialize(lambda: examples)
    with pytest.warns(UserWarning, match="annotating_components"):
        nlp.update(examples)
    assert [len(doc.cats) for doc in nlp.pipe(["", "ספר"])] == [2, 2]
    with pytest.raises(SemiticError, match="attrs must list"):
        classifier(spacy.blank("he"), ["STEM"])


@pytest.mark.parametrize(("path", "kept"), [("train.spacy", True), ("raw.txt", False)])
def test_a_corpus_in_the_config_is_learned_unless_it_is_the_classifiers(path, kept, tmp_path):
    nlp = spacy.blank("he")
    pipe = nlp.add_pipe("semitic_prefixes", config={"method": "dinur"})
    examples, bundled = classifier(nlp, ["ORTH"]), pipe.to_bytes()
    DocBin(docs=[example.reference for example in examples]).to_disk(tmp_path / "train.spacy")
    (tmp_path / "raw.txt").write_text("וגדל גדל וזכר זכר\n" * 5, "utf-8")
    corpus = {"@readers": "spacy_semitic.Corpus.v1", "path": str(tmp_path / path)}
    nlp.config["initialize"]["components"]["semitic_prefixes"] = {"corpus": corpus}
    nlp.initialize(lambda: examples)
    assert (pipe.to_bytes() == bundled) == kept


def test_our_score_counts_only_with_nothing_else_to_train():
    nlp = spacy.blank("he")
    nlp.add_pipe("semitic_prefixes")
    nlp.initialize(lambda: [Example.from_dict(nlp.make_doc("ובבית הגדול"), {})])
    assert nlp.config["training"]["score_weights"] == {"prefixes_acc": 1}
    examples = classifier(nlp, ["ORTH"])
    nlp.initialize(lambda: examples)
    assert nlp.config["training"]["score_weights"]["cats_score"] == 1


def test_a_morphologizer_keeps_its_scores_and_their_weights():
    nlp = spacy.blank("he")
    morphologizer = nlp.add_pipe("morphologizer")
    weights = dict(nlp.config["training"]["score_weights"])
    nlp.add_pipe("semitic_morphology")
    examples = [Example.from_dict(nlp.make_doc("ו ספר"), {"pos": ["CCONJ", "NOUN"], "lemmas": ["ו", "ספר"]})]
    nlp.initialize(lambda: examples)
    assert weights.items() <= nlp.config["training"]["score_weights"].items()
    scores = nlp.evaluate(examples, per_component=True)
    assert "pos_acc" in scores[morphologizer.name]
    assert set(scores["semitic_morphology"]) == {"lemma_acc", "suffix_f"}
