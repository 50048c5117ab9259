import re

import pytest

from spacy_semitic.lang import get_language
from spacy_semitic.morphology.tags import PARTS_OF_SPEECH
from spacy_semitic.text.grammar import Grammar
from spacy_semitic.text.script import plain
from spacy_semitic.text.tokens import tokenize
from training.sources import LABELS, labels

NAMES = sorted(path.name for path in LABELS.glob("*.tsv"))
FEATURE = r"[A-Z][A-Za-z]+(\[\w+\])?=[A-Z0-9][A-Za-z0-9,]*"
COLUMNS = {
    "pos": "|".join([*PARTS_OF_SPEECH, "noun", "adjective", "adverb", "name", "verb"]),
    "feats": rf"[-?]|{FEATURE}(\|{FEATURE})*",
    "lemma": r"[^\s|+]+",
    "forms": r"[^\s,]+(,[^\s,]+)*",
    "root": "-|[א-ת]{3,5}|[ءب-ي]{3,5}",
    "share": r"1(\.0)?|0\.\d*[1-9]\d*",
    "line": r"[1-9]\d*",
    "token": r"\d+",
    "binyan": "paal|nifal|piel|pual|hifil|hufal|hitpael",
    "gender": "Masc|Fem|Masc,Fem|Fem,Masc",
    "number": "Sing|Plur|Dual",
    "numbers": r"H[1-9]\d*( H[1-9]\d*)+",
}


def table(name):
    lines = (LABELS / name).read_text("utf-8").splitlines()
    header = next(line for line in lines if not line.startswith("#")).split("\t")
    return [dict(zip(header, row, strict=True)) for row in labels(name)]


@pytest.mark.parametrize("name", NAMES)
def test_a_list_says_who_made_it_and_its_licence(name):
    comments = " ".join(re.findall("^# (.*)", (LABELS / name).read_text("utf-8"), re.MULTILINE))
    assert re.search("Model-(labelled|written)", comments)
    assert "Licence: CC BY-SA 4.0" in comments


@pytest.mark.parametrize("name", NAMES)
def test_cells_are_well_formed(name):
    rows = table(name)
    cells = {(column, cell) for row in rows for column, cell in row.items() if column in COLUMNS}
    assert rows
    assert not sorted(pair for pair in cells if not re.fullmatch(COLUMNS[pair[0]], pair[1]))


@pytest.mark.parametrize("name", [name for name in NAMES if re.search("lemmas|closed|verbs|genders", name)])
def test_word_lists_are_in_their_own_script(name):
    other = "[A-Za-z\u0621-\u064a]" if name.startswith("he") else "[A-Za-zא-ת]"
    words = [
        cell
        for row in table(name)
        for column, cell in row.items()
        if column in ("form", "lemma", "forms", "root")
    ]
    assert not [word for word in words if re.search(other, word)]


@pytest.mark.parametrize("lang", ["he", "ar"])
def test_lemmas_have_no_vowel_marks(lang):
    lemmas = {row["lemma"] for kind in ("lemmas", "closed") for row in table(f"{lang}-{kind}.tsv")}
    assert not [lemma for lemma in lemmas if plain(lemma) != lemma]


@pytest.mark.parametrize("name", [name for name in NAMES if re.search("words|readings|cuts|ambiguous", name)])
def test_cuts_are_sequences_of_prefixes(name):
    allowed = {(), *Grammar(name[:2]).sequences}
    words = {
        word
        for row in table(name)
        for column in ("word", "words", "readings")
        for word in row.get(column, "").split()
    }
    assert not sorted(word for word in words if tuple(map(plain, word.split("|")[:-1])) not in allowed)


@pytest.mark.parametrize("lang", ["he", "ar"])
def test_a_suffix_ends_its_word(lang):
    def fold(text):
        return get_language(lang).fold(text).replace("ة", "ه")  # writers confuse the two

    marked = [
        row["word"].partition("+")[::2]
        for kind in ("words", "readings")
        for row in table(f"{lang}-{kind}.tsv")
    ]
    marked += [(row["form"], row["suffix"].strip("-")) for row in table(f"{lang}-closed.tsv")]
    # The negative ش of the dialects comes after it.
    assert not sorted({pair for pair in marked if not re.search(f"{fold(pair[1])}ش?$", fold(plain(pair[0])))})


@pytest.mark.parametrize("lang", ["he", "ar"])
def test_readings_point_at_their_words(lang):
    sentences = [tokenize(row["sentence"]) for row in table(f"{lang}-written.tsv")]
    wrong = [
        row
        for row in table(f"{lang}-readings.tsv")
        if row["source"] == f"written-{lang}"
        and plain(sentences[int(row["line"]) - 1][int(row["token"])])
        != plain(row["word"].replace("|", "").partition("+")[0])
    ]
    assert not wrong


def test_principal_parts_start_as_their_tense_does():
    starts = {"he will do": "י", "to do": "ל"}
    for row in table("he-verbs.tsv"):
        assert all(
            form[0] in (letter, "-") for part, letter in starts.items() for form in row[part].split(",")
        )
        assert all(form == "-" or form.endswith("תי") for form in row["I did"].split(","))
