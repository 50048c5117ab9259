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


def row(number, form, features="_", misc="_", head="_"):
    return "\t".join([number, form, form, "X", "_", features, head, "_", "_", misc])


def test_a_token_has_all_its_rows():
    lines = [row("1-3", "בביתו"), row("1", "ב"), row("2", "בית", "Gender=Masc|Number=Sing"), row("3", "ו")]
    ((token, stop),) = gold_tokens(list(read_sentences([*lines, row("4", ".")], "gold")), "he", Grammar("he"))
    assert [part.form for part in token.rows] == ["ב", "בית", "ו"]
    assert token.row is token.rows[1]
    assert [part.features for part in token.rows] == [{}, {"Gender": "Masc", "Number": "Sing"}, {}]
    assert (stop.row, [part.form for part in stop.rows]) == (None, ["."])


def test_sentences_keep_their_ids_with_or_without_blank_lines():
    lines = ["# sent_id = a", "# text = x", row("1", "x"), "#sent_id=b=2", row("1", "y"), "", row("1", "z")]
    assert [sentence.sent_id for sentence in read_sentences(lines, "gold")] == ["a", "b=2", None]


def test_unused_columns_and_spaces_in_a_cell_do_no_harm():
    (sentence,) = read_sentences([row("1", "10  000", head="?", misc="Note=a  b|SpaceAfter=No")], "gold")
    assert sentence.rows[0][0].misc == {"Note": "a  b", "SpaceAfter": "No"}
    assert sentence.text == "10  000"


@pytest.mark.parametrize(
    ("misc", "root"), [("Root=בית", "בית"), ("Root=_", ""), ("Root=", None), ("_", None)]
)
def test_no_root_differs_from_no_answer(misc, root):
    ((token,),) = gold_tokens(list(read_sentences([row("1", "בית", misc=misc)], "gold")), "he", Grammar("he"))
    assert token.root == root
