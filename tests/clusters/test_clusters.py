import gzip
import json
import os
import sys
import types
from collections import Counter

import networkx
import numpy as np
import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from messages import AR, EN, HE, METHODS, groups, turns
from scipy.sparse import csr_matrix
from scipy.sparse import random as sparse_random
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import spacy_semitic.components.pipeline
from spacy_semitic import SemiticError, cluster_texts
from spacy_semitic.clusters import embeddings, graph, kotlerman, louvain, matrices, wordnet
from spacy_semitic.clusters.background import background
from spacy_semitic.clusters.whispers import chinese_whispers
from spacy_semitic.clusters.words import read
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.analyser import default_analyser


@pytest.fixture
def needs_wordnet():
    try:
        wordnet.find()
    except SemiticError:
        pytest.skip("needs the WordNet data")


@pytest.mark.parametrize(
    ("texts", "count", "name"), [(EN, 4, "exchange rate"), (HE, 4, "חיוב כפול"), (AR, 3, "كلمة المرور")]
)
def test_finds_the_subjects_and_names_them(texts, count, name):
    found = cluster_texts(texts)
    assert groups(found.labels) == turns(count, len(texts))
    assert name in found.names.values()
    assert found.sizes == Counter(found.labels)
    for label, written in found.names.items():
        own = [text for text, other in zip(texts, found.labels, strict=True) if other == label]
        assert all(any(words in text for text in own) for words in [written, *found.terms[label]])
        assert found.examples[label] and set(found.examples[label]) <= set(own)


@pytest.mark.parametrize("method", METHODS)
def test_tiny_inputs(method):
    assert cluster_texts([], "he", method).labels == []
    assert cluster_texts(["", None, float("nan"), "?!", "123"], "he", method).labels == [-1] * 5
    assert cluster_texts(["כרטיס אשראי"], "he", method).labels == [0]
    same = cluster_texts(["כרטיס"] * 50, "he", method)
    assert (same.labels, same.names) == ([0] * 50, {0: "כרטיס"})


def test_a_stranger_fits_nowhere_unless_it_repeats():
    assert cluster_texts([*EN, "Volcanoes spew magma"]).labels[-1] == -1
    found = cluster_texts([*EN, *(f"Volcanoes spew magma {i}" for i in range(30))])
    assert found.labels[24:] == [0] * 30 and found.sizes[0] == 30


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 2, 7, 24])
def test_a_number_of_clusters(count):
    found = cluster_texts(EN, clusters=count)
    assert set(found.labels) == set(range(count)) and len(set(found.names.values())) == count


def test_granularity():
    assert len(cluster_texts(EN, granularity=20).names) > 4
    assert -1 not in cluster_texts(EN, granularity=100).labels


def test_texts_past_the_graph_are_assigned(monkeypatch):
    monkeypatch.setattr(graph, "MAX_NODES", 20)
    assert groups(cluster_texts(EN).labels) == turns(4, 24)


@pytest.mark.slow
def test_order_and_hash_seed_change_nothing(python):
    found = cluster_texts(HE)
    assert cluster_texts(HE[::-1]).labels == found.labels[::-1]
    code = f"import spacy_semitic as s; print(ascii([s.cluster_texts({HE!a}, method=m) for m in {METHODS}]))"
    expected = ascii([found, cluster_texts(HE, method="kotlerman")])
    assert python("-c", code, env=os.environ | {"PYTHONHASHSEED": "7"}).strip() == expected


UNRELATED = "dog car puppy truck hound lorry canine van terrier bus".split()


def test_the_users_vectors_join_texts_that_share_no_letters():
    assert cluster_texts(UNRELATED, "de").labels.count(-1) > 5
    assert groups(cluster_texts(UNRELATED, "de", vectors=[[1, 0], [0, 1]] * 5).labels) == turns(2, 10)


def test_vectors_tell_equal_words_apart():
    vectors = np.array([[5.0, 1], [5, 4]] * 5) + np.random.default_rng(0).normal(0, 0.05, (10, 2))
    assert groups(cluster_texts([f"item {i}" for i in range(10)], vectors=vectors).labels) == turns(2, 10)


def test_embeddings_are_asked_for_each_text_once(monkeypatch):
    asked = []

    def encode(texts, **_):
        asked.extend(texts)
        return np.eye(2)[[UNRELATED.index(text) % 2 for text in texts]]

    monkeypatch.setattr(embeddings, "_load", lambda name: types.SimpleNamespace(encode=encode))
    assert groups(cluster_texts(UNRELATED * 2, embeddings="any").labels) == turns(2, 20)
    assert asked == UNRELATED


def test_a_real_embedding_model():
    if not (model := os.environ.get("SEMITIC_TEST_EMBEDDINGS")):
        pytest.skip("set SEMITIC_TEST_EMBEDDINGS to a sentence-transformers model")
    labels = cluster_texts(UNRELATED, embeddings=model).labels
    assert groups(labels[:6]) == turns(2, 6) and -1 not in labels[:6]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"texts": "one text"}, "list of strings"),
        ({"texts": ["a", 3]}, "item 1 is int"),
        ({"lang": "english"}, "unknown language"),
        ({"method": "kmeans"}, "unknown method"),
        ({"clusters": 0}, "whole number"),
        ({"clusters": 25}, "of 24 distinct texts"),
        ({"granularity": float("nan")}, "granularity"),
        ({"vectors": [[1.0]]}, "need 24 rows"),
        ({"vectors": [[np.nan]] * 24}, "NaN"),
        ({"method": "kotlerman", "clusters": 2}, "method 'graph'"),
        ({"embeddings": "absent"}, r"pip install sentence-transformers"),
    ],
)
def test_bad_arguments(options, message, monkeypatch):
    monkeypatch.setitem(sys.modules, "sentence_transformers", None)
    with pytest.raises(SemiticError, match=message):
        cluster_texts(**{"texts": EN} | options)


@pytest.mark.slow
@settings(max_examples=40)
@given(
    st.lists(st.text(max_size=12) | st.sampled_from([*HE[:6], "של", "ב-", "ו'"]), max_size=8),
    st.sampled_from([("he", "graph"), ("en", "graph"), ("he", "kotlerman")]),
)
def test_any_texts(texts, choice):
    found = cluster_texts(texts, *choice)
    assert len(found.labels) == len(texts) and set(found.labels) - {-1} == set(found.names)
    assert len(set(found.names.values())) == len(found.names) and all(found.names.values())
    assert list(found.sizes.values()) == sorted(found.sizes.values(), reverse=True)


def test_neighbours_match_a_full_product(monkeypatch):
    monkeypatch.setattr(matrices, "_BLOCK_CELLS", 200)
    rows = sparse_random(30, 600, 0.2, "csr", random_state=0)
    full = (rows @ rows.T).toarray() * (1 - np.eye(30))
    vectors = matrices.Vectors.of(rows)
    found, _ = matrices.NeighbourIndex(vectors).nearest(vectors, 3, own=True)
    assert (found == np.argsort(-full)[:, :3]).all()


def test_louvain_is_as_good_as_networkx():
    network = networkx.planted_partition_graph(8, 25, 0.3, 0.03, seed=0)
    labels = louvain.louvain(csr_matrix(networkx.to_numpy_array(network)), 1, np.random.default_rng(0))
    peer = networkx.community.louvain_communities(network, seed=0)
    ours, theirs = (networkx.community.modularity(network, parts) for parts in (groups(labels), peer))
    assert ours > theirs - 0.01


# The paper's method


def test_edges_count_resources_and_the_domain_filters():
    one, other = {"visa": ["card", "passport"]}, {"visa": ["card"], "card": ["visa"]}
    resources = [lambda term: one.get(term, []), lambda term: other.get(term, [])]
    found = kotlerman.term_graph(["visa", "fee"], resources, {"visa", "card"})
    assert found == {"visa": {"card": 2}, "card": {"visa": 2}, "fee": {}}


def test_whispers_part_two_triangles():
    network = {a: {b: 2 for b in part if b != a} for part in ("abc", "xyz") for a in part}
    network["c"]["x"] = network["x"]["c"] = 1
    assert groups(list(chinese_whispers(network).values())) == groups([0, 0, 0, 1, 1, 1])


def test_projection_is_the_cosine_with_sentence_counts():
    sentences = csr_matrix(np.array([[1.0, 1, 1], [1, 0, 1], [0, 0, 0]]))
    best, cosines = kotlerman.project(sentences, np.array([0, 0, 1]), np.array([3, 4, 9]))
    assert best.tolist() == [0, 1, -1]
    assert cosines == pytest.approx([7 / 5 / 3**0.5, 1 / 2**0.5, 0])


def test_distributional_neighbours_share_contexts():
    corpus = [["pay", "fee"], ["pay", "charge"], ["lose", "card"]] * 5
    assert list(kotlerman.distributional(corpus)("fee")) == ["charge"]


def test_wordnet_synonyms_and_derivations(needs_wordnet):
    found = cluster_texts(
        ["my cars", "an automobile", "the cancellation", "I cancel", "cars"], "en", "kotlerman"
    )
    assert (found.labels, found.names) == (
        [0, 0, 1, 1, 0],
        {0: "cars, automobile", 1: "cancel, cancellation"},
    )
    assert cluster_texts(["my cars", "an automobile"], "en", "kotlerman", domain=["a bank"]).sizes == {
        0: 1,
        1: 1,
    }


def test_terms_are_content_words(needs_wordnet):
    text = read("I didn't call to top up the full amount, and it won't show", None)
    assert kotlerman.Terms("en")(text) == ["call", "top", "full", "amount", "show"]
    assert kotlerman.Terms("ar")(read("هل وصل الدولار في يناير؟", default_analyser("ar"))) == [
        "وصل",
        "دولار",
        "يناير",
    ]


def test_shared_roots_and_bundled_wordnets():
    assert cluster_texts(["המשלוח", "שלחתי", "כרטיס"], "he", "kotlerman").labels == [0, 0, 1]
    assert "منزل" in kotlerman.Terms("ar").resources([])[0]("بيت")
    assert len(background("he").synsets) > 500


def test_without_wordnet(monkeypatch, tmp_path):
    monkeypatch.setenv("WNSEARCHDIR", str(tmp_path))
    with pytest.raises(SemiticError, match=r"nltk\.downloader wordnet"):
        cluster_texts(EN, method="kotlerman")


# The component


@pytest.fixture(scope="module", params=METHODS)
def fitted(request):
    nlp = spacy_semitic.components.pipeline.blank("he")
    nlp.add_pipe("term_clusters", config={"method": request.param}).fit(nlp.tokenizer.pipe(HE))
    return nlp


def seen(doc):
    return doc._.cluster, doc._.cluster_label, [token._.term_cluster for token in doc]


@pytest.mark.slow
def test_the_component_agrees_with_the_function_after_saving(fitted, tmp_path):
    found = cluster_texts(HE, "he", fitted.get_pipe("term_clusters").method)
    fitted.to_disk(tmp_path)
    loaded = spacy.load(tmp_path)
    assert [doc._.cluster for doc in loaded.pipe(HE)] == found.labels
    assert loaded.get_pipe("term_clusters").names == found.names
    new = loaded("הסיסמה החדשה")
    assert seen(new) == seen(fitted(new.text)) and "סיסמה" in new._.cluster_label
    assert [seen(loaded(text))[:2] for text in ("", "ג'ירפות ופינגווינים")] == [(-1, None)] * 2


def test_related_words_share_a_term_cluster(fitted):
    one, other, third, mark = (token._.term_cluster for token in fitted("המשלוח המשלוחים סיסמה !"))
    assert one == other != third and None not in (one, third) and mark is None


def test_annotations_travel(fitted):
    doc, short = fitted("שכחתי את הסיסמה. ביטול המנוי"), fitted(HE[0])
    first, second = doc.sents
    assert first._.cluster == fitted(first.text)._.cluster != second._.cluster == doc[-1:]._.cluster
    assert doc[2:5]._.cluster is None
    assert seen(second.as_doc(copy_user_data=True)) == seen(second)
    joined = Doc.from_docs([short, doc])
    assert seen(joined[len(short) :]) == seen(doc)
    stored = DocBin(docs=[doc], store_user_data=True).to_bytes()
    assert seen(next(DocBin().from_bytes(stored).get_docs(fitted.vocab))) == seen(doc)
    assert [seen(found) for found in fitted.pipe([doc.text, HE[0]], n_process=2)] == [seen(doc), seen(short)]
    before = doc._.cluster
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    assert doc._.cluster == before


def test_a_model_whose_labels_have_no_names_is_refused(fitted):
    component = fitted.get_pipe("term_clusters")
    model = Model.from_bytes(component.to_bytes())
    model.settings["clusters"].pop()
    with pytest.raises(SemiticError, match="damaged"):
        component.from_bytes(model.to_bytes())


def test_initialize_on_sentences():
    nlp = spacy.blank("en")
    nlp.add_pipe("term_clusters", config={"unit": "sentence"})
    with pytest.raises(SemiticError, match="call fit"):
        nlp("hello")
    nlp.add_pipe("sentencizer", first=True)
    text = " ".join(f"{text.rstrip('?')}." for text in EN)
    nlp.initialize(lambda: [Example(nlp.make_doc(text), nlp.make_doc(text))])
    assert groups([span._.cluster for span in nlp(text).sents]) == turns(4, 24)


def test_the_docs_own_vectors():
    nlp = spacy.blank("en")
    for i, word in enumerate([*UNRELATED, "wolf"]):
        nlp.vocab.set_vector(word, np.eye(2, dtype="f")[i % 2])
    nlp.add_pipe("term_clusters", config={"vectors": True}).fit(map(nlp.make_doc, UNRELATED))
    assert nlp("wolf")._.cluster == nlp("dog")._.cluster != nlp("car")._.cluster


@pytest.mark.slow
@pytest.mark.parametrize(("name", "least"), [("en-bank", 0.47), ("ar-bank", 0.3), ("he-knesset", 0.43)])
def test_accuracy(shared, name, least):
    with gzip.open(shared / f"gold/clusters-{name}-dev.jsonl.gz", "rt", encoding="utf-8") as lines:
        texts, truth = zip(*((row["text"], row["label"]) for row in map(json.loads, lines)), strict=True)
    labels = [label if label >= 0 else -i - 1 for i, label in enumerate(cluster_texts(texts).labels)]
    joint = zip(labels, truth, strict=True)
    both, found, gold = (sum(n * (n - 1) for n in Counter(x).values()) for x in (joint, labels, truth))
    assert 2 * both / (found + gold) > least
