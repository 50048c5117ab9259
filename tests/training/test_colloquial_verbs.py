import pytest

from spacy_semitic.lang.arabic import ARABIC
from training import colloquial_verbs
from training.colloquial_sources import Verb
from training.entries import Lexeme
from training.prefix_classes import PREFIX_CLASSES, possible


def readings(verb, word):
    """Return what the generator says of one word: aspect or mood, person, number, pronouns, and whether negated."""
    index = colloquial_verbs.index_by_host([ARABIC.fold(word)])
    found = colloquial_verbs.entries(Verb(*verb.split(":"), None), Lexeme("", "", None), index)
    tags = [variant.tag for entry in found for variant in entry.variants]
    names = ("Aspect", "Mood", "Person", "Number", "Polarity")
    return {" ".join(filter(None, [*map(tag.features.get, names), tag.suffix])) for tag in tags}


@pytest.mark.parametrize(
    ("verb", "word", "reading"),
    [
        ("كتب:يكتب", "كتبتو", "Perf 2 Plur"),
        ("كتب:يكتب", "اكتبيلي", "Imp 2 Sing لي"),
        ("كتب:يكتب", "يكتبوهالكش", "Imp 3 Plur Neg هالك"),
        ("شاف:يشوف", "شفناهم", "Perf 1 Plur هم"),
        ("شاف:يشوف", "تشوفين", "Imp 2 Sing"),
        ("حبّ:يحبّ", "حبيتك", "Perf 1 Sing ك"),
        ("حبّ:يحبّ", "حبهاش", "Imp 1 Sing Neg ها"),
        ("حكى:يحكي", "حكالي", "Perf 3 Sing لي"),
        ("حكى:يحكي", "يحكو", "Imp 3 Plur"),
        ("قال:يقول", "يقولك", "Imp 3 Sing لك"),
        ("قال:يقول", "يقلك", "Imp 3 Sing لك"),
        ("كان:يكون", "كنش", "Perf 3 Sing Neg"),
        ("كان:يكون", "كنا", "Perf 1 Plur"),
    ],
)
def test_forms(verb, word, reading):
    assert reading in readings(verb, word)


@pytest.mark.parametrize(
    ("verb", "word"), [("كتب:يكتب", "يكتبواك"), ("شاف:يشوف", "شف"), ("قال:يقول", "يقوك")]
)
def test_what_is_no_form(verb, word):
    assert not readings(verb, word)


def test_a_class_takes_only_its_own_prefixes():
    table, cuts = possible(ARABIC), [(), *ARABIC.prefixes]

    def takes(name, *cut):
        return table[PREFIX_CLASSES.index(name), cuts.index(cut)]

    assert takes("negated future", "و", "م", "ب") and takes("noun", "ع", "ال") and takes("elided", "ه")
    assert not (takes("noun", "م") or takes("elided") or takes("possessed", "ال") or takes("past", "ح"))
