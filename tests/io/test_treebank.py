import pytest

from spacy_semitic import SemiticError
from spacy_semitic.io.formats.treebank import gold_tokens, read_sentences
from spacy_semitic.text.grammar import Grammar


def cuts(lang, table):
    rows = [line.split() for line in table.split(";")]
    lines = ["\t".join([*row[:4], *"_" * 5, "SpaceAfter=No" if row[4:] else "_"]) for row in rows]
    (tokens,) = gold_tokens(list(read_sentences(lines, "gold")), lang, Grammar(lang))
    return [(token.text, token.cut) for token in tokens]


def test_multiword_tokens():
    table = """1-4 ובבית _ _; 1 ו ו CCONJ; 2 ב ב ADP; 3 ה_ ה DET; 4 בית בית NOUN; 5-6 להם _ _; 5 ל ל ADP; 6 הם הוא PRON;
    7 ב ב ADP +; 8 - - PUNCT +; 9 5 5 NUM; 10-11 ביתו _ _; 10 בית בית NOUN; 11 ו הוא PRON"""
    assert cuts("he", table) == [("ובבית", ("ו", "ב")), ("להם", ()), ("ב-5", ("ב",)), ("ביתו", ())]


def test_an_uncut_article_is_found_from_the_lemma():
    table = """1 ل ل ADP +; 2 لسلطة سلطة NOUN; 3 ل ل ADP +; 4 لقاء لقاء NOUN; 5 الكبرى أكبر ADJ; 6 التحاق التحاق NOUN;
    7 التي الذي PRON"""
    assert [cut for _, cut in cuts("ar", table)] == [("ل", "ل"), ("ل",), ("ال",), (), ()]


def test_a_bad_line_is_named():
    with pytest.raises(SemiticError, match="line 2 of gold"):
        list(read_sentences(["# text = a", "1\ta"], "gold"))


def test_joined_files_keep_their_byte_order_marks():
    lines = ["\ufeff# text", "1\tword" + "\t_" * 8, ""] * 2
    assert [sentence.text for sentence in read_sentences(lines, "gold")] == ["word", "word"]


@pytest.mark.parametrize("number", ["0", "-1", "1-", "1.", "1-2-3"])
def test_a_bad_id_is_named(number):
    with pytest.raises(SemiticError, match="line 1 of gold"):
        list(read_sentences([number + "\t_" * 9], "gold"))
