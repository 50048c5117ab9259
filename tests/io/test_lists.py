import pytest

from spacy_semitic import SemiticError
from spacy_semitic.io.lists import read_prefixes, read_synonyms
from spacy_semitic.io.passages import Layout, read_passages
from spacy_semitic.io.reader import Reader
from spacy_semitic.lang import get_language
from spacy_semitic.morphology.entries import WordEntry
from spacy_semitic.morphology.wordlist import read_words


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "list.csv").write_bytes(text.encode(encoding))
        return str(tmp_path / "list.csv")

    return write


@pytest.mark.parametrize(
    "text",
    [
        "מחשב חשב\nשולח -",
        "root,word\nחשב,מחשב\n-,שולח",
        "המילים שלי\n\nשורש;מילה\nחשב;מחשב\n-;שולח",
        'No.,Word,Root,Remarks\n1,"מחשב",חשב,new\n,,,\n2,שולח,-,',
        "sep=;\nמה נכתב;שורש\nמחשב;חשב\nשולח;-",
        "```csv\nמחשב,חשב\nשולח,-\n```",
    ],
)
def test_word_lists_as_people_save_them(file, text):
    assert read_words(file(text), get_language("he")) == {
        "מחשב": WordEntry(root="חשב"),
        "שולח": WordEntry(root=""),
    }


@pytest.mark.parametrize(
    "text",
    [
        "lemma,pos,root\nבלוגר,NOUN,בלגר\nכחלון,PROPN,",
        "שורש;חלק דיבר;מילה;הערות\nב-ל-ג-ר;noun;בלוגר;\n;name;כחלון;חדש",
        "word\tlemma\tPart of speech\troot\nבלוגר\t_\tNOUN\tבלגר\nכחלון\t\tPROPN",
        "בלוגר,NOUN,בלגר\nכחלון,PROPN",
        "בלוגר NOUN ב ל ג ר\nכחלון PROPN",
        "בלוגר,-,NOUN,בלגר\nכחלון,,PROPN",
    ],
)
def test_word_lists_with_parts_of_speech(file, text):
    assert read_words(file(text), get_language("he")) == {
        "בלוגר": WordEntry(pos="NOUN", root="בלגר"),
        "כחלון": WordEntry(pos="PROPN"),
    }


def test_an_entry_for_the_word_root_is_no_heading(file):
    assert read_words(file("השרשה,שרש"), get_language("he")) == {"השרשה": WordEntry(root="שרש")}


@pytest.mark.parametrize(
    ("text", "message"),
    [("מחשב,חשב,new", "line 1 .* head these two"), ("word,root,note\nמחשב,,new", "line 2 .* its root")],
)
def test_an_unclear_word_list_is_refused(file, text, message):
    with pytest.raises(SemiticError, match=message):
        read_words(file(text), get_language("he"))


@pytest.mark.parametrize(
    "text",
    [
        "big large\n\nbut yet still",
        "My own sets\nbig, large\nbut, yet, still",
        'sep=;\nSets;;\n"big";"large";\n;;\nbut;yet;still',
        "```\n# sets\nbig|large\nbut|yet|still\n```",
    ],
)
def test_synonyms_as_people_save_them(file, text):
    assert read_synonyms(Reader(), file(text)) == [["big", "large"], ["but", "yet", "still"]]


def test_a_lone_phrase_is_not_cut_into_synonyms(file):
    with pytest.raises(SemiticError, match=r"line 2 .* two synonyms"):
        read_synonyms(Reader(), file("big, large\nhigh school"))


@pytest.mark.parametrize("text", ["w,b,w+b", "w b w + b", 'My list\nPrefix\n"w"\n# rare\nb;\nw+b'])
def test_prefix_lists(text):
    assert read_prefixes(text.split("\n"), "list") == ["w", "b", "w+b"]


def test_train_reads_the_prefix_list_in_the_texts_code_page(cli, file, tmp_path):
    (tmp_path / "text").write_text("הבית בית והבית\n" * 5, "utf-8")
    arguments = "train", tmp_path / "text", "--method", "dinur", "-o", tmp_path / "out", "--prefixes"
    assert "lists no prefixes" in cli(*arguments, file("")).stderr
    assert cli(*arguments, file("ה\nו+ה", "cp1255")).returncode == 0
    assert '"\\u05d5+\\u05d4"' in (tmp_path / "out" / "config.cfg").read_text("utf-8")


@pytest.mark.parametrize(
    ("header", "places"),
    [
        ("book,chapter,verse", "Gen,1,1 Gen,1,2 Gen,2,1"),
        ("Book,Chapter,Verse", "Gen,1.0,1.0 GEN,1.0,2.0 gen,2.0,1.0"),
        ("ספר,פרק,פסוק", "Gen,1,1 ,,2 ,2,1"),
    ],
)
def test_references_as_spreadsheets_save_them(file, header, places):
    rows = [
        f"{place},{hand},some more words" for place, hand in zip(places.split(), ["J", "", "j"], strict=True)
    ]
    found = read_passages(Reader(), file("\n".join([f"{header},hand,text", *rows])), Layout(known="hand"))
    assert [(p.reference, p.section, p.known) for p in found] == [
        ("Gen.1.1", "Gen.1", "J"),
        ("Gen.1.2", "Gen.1", None),
        ("Gen.2.1", "Gen.2", "J"),
    ]


def test_references_with_a_point_stay_as_they_are(file):
    found = read_passages(Reader(), file("ref,text\n1.0,one two\n1.10,three four"), Layout())
    assert [passage.reference for passage in found] == ["1.0", "1.10"]
