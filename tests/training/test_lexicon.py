"""Weighing and listing, on a lexicon of a few words."""

import numpy as np
import pytest

from spacy_semitic.lang.hebrew import HEBREW
from spacy_semitic.morphology.tags import Origin, Tag
from spacy_semitic.morphology.training.learning import AnnotatedSentence, Annotation
from spacy_semitic.text.grammar import Grammar
from training import hebrew_lexicon, hebrew_verbs, lexicon
from training.entries import Listing
from training.listings import add_annotated, expand, merged
from training.prefix_classes import PREFIX_CLASSES

NOUNS = {"ספר": "ספרים", "מלך": "מלכים", "שיר": "שירים"}
VERBS = {"ספר": "ספר ספרתי סופר יספור לספור", "מלך": "מלכ מלכתי מולכ ימלוכ למלוכ"}
VERBS["כתב"] = "כתב כתבתי כותב יכתוב לכתוב"
#: ספר and מלך are used as nouns only, and כתב as a verb.
WORDS = "ספר הספר ספרים הספרים בספר מלך המלך מלכים המלכים כתב שכתב כתבתי כותב יכתוב לכתוב כתבו שכתבו מהיר"


@pytest.fixture(scope="module")
def weighed():
    rows = [(lemma, "noun", lemma, plural) for lemma, plural in NOUNS.items()]
    entries = [e for row in [*rows, ("מהיר", "adjective", "מהר", "-")] for e in hebrew_lexicon.inflect(row)]
    for root, parts in VERBS.items():
        entries += hebrew_verbs.entries(hebrew_verbs.Verb(root, "paal", tuple([p] for p in parts.split())))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lexicon, "frequencies", lambda *_: dict.fromkeys(WORDS.split(), 0.05))
        patch.setattr(hebrew_lexicon, "entries", lambda *_: entries)
        return lexicon.build.__wrapped__(None, "he")


def weight(weighed, base, word_class):
    return sum(w for entry, w in weighed.entries[base] if entry.lexeme.paradigm.startswith(word_class))


@pytest.mark.parametrize("base", ["ספר", "מלך"])
def test_a_verb_that_only_looks_like_a_common_noun_stays_rare(weighed, base):
    assert weight(weighed, base, "noun") > 10 * weight(weighed, base, "verb") > 0


def test_an_unseen_word_keeps_a_small_weight(weighed):
    assert 0 < weight(weighed, "שירים", "noun") < weight(weighed, "ספרים", "noun") / 1000


def test_the_weights_are_probabilities(weighed):
    assert sum(w for entries in weighed.entries.values() for _, w in entries) == pytest.approx(1, abs=0.05)
    assert np.allclose(weighed.prefixes.sum(axis=1), 1)


def test_each_class_learns_its_prefixes(weighed):
    article, relative = ([(), *Grammar("he").sequences].index((prefix,)) for prefix in "הש")
    noun, past = (weighed.prefixes[PREFIX_CLASSES.index(name)] for name in ("noun", "past"))
    assert noun[article] > 100 * past[article]
    assert past[relative] > 100 * noun[relative]


def test_listings_are_ranked_and_include_other_parts_of_speech(weighed):
    listings = expand(weighed)
    first, *others = listings["ספרים"]
    assert first[:3] == ("ספר", "ספר", Tag("NOUN", "Gender=Masc|Number=Plur"))
    assert [(other.tag.pos, other.origin) for other in others] == [("PROPN", Origin.CONVERTED)]
    assert {listing.tag.pos for listing in listings["מהיר"]} >= {"ADJ", "NOUN", "ADV"}
    for found in listings.values():
        assert [listing.weight for listing in found] == sorted((r.weight for r in found), reverse=True)


def listing(lemma, weight, origin=Origin.LISTED, **fields):
    return Listing(lemma, "", Tag("NOUN"), "noun", 0, origin, weight, **fields)


def test_merging_adds_weights_and_joins_pronunciations():
    found = merged([listing("א", 3), listing("ב", 2, vowels="u"), listing("ב", 2, vowels="a")])
    assert [(r.lemma, r.weight, r.vowels) for r in found] == [("ב", 4, "a|u"), ("א", 3, "")]


def test_merging_drops_a_negligible_reading_unless_it_is_a_function_word():
    found = merged([listing("א", 1), listing("ב", 1e-12), listing("ג", 1e-12, Origin.CLOSED_CLASS)])
    assert [r.lemma for r in found] == ["א", "ג"]


def test_annotated_text_adds_only_what_is_missing():
    listings = {"ספר": [listing("ספר", 1)]}
    annotations = [Annotation(("ה",), "ספר", "NOUN", {}), Annotation(("ל",), "בלוג", "NOUN", {}), None]
    add_annotated(listings, [AnnotatedSentence(["הספר", "לבלוג", "שלי"], annotations)], HEBREW)
    (added,) = listings.pop("בלוג")
    assert (added.lemma, added.origin, added.hapax) == ("בלוג", Origin.TREEBANK, True)
    assert listings == {"ספר": [listing("ספר", 1)]}
