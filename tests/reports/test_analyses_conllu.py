import json
import unicodedata

import conllu
import pytest

PLAIN = {
    "he": 'ובמכתביהם נכתב ש"הילדים" גרו בבית שלו ב-1948, וכ-30 מהם עזבו. הם ראו את האיש הכותב.',
    "ar": "وبكتابهم يتعلم الأطفال في مدرستها، وللمعلم رأيه.",
}
ODD = {
    "he": [
        "בְּרֵאשִׁ֖ית בָּרָ֣א אֱלֹהִ֑ים אֵ֥ת הַשָּׁמַ֖יִם וּבְכָל־דְּרָכָיו׃",
        "ב\u05bc\u05b7ב\u05bc\u05b7יִת \ufb31\u05b5יתוֹ ל\ufb4fוהיו \ufb2aלום",
        "\u200fוהילד\u200e \u202bשלו\u200f\u202c \u200f ב-\u200e1948 ל''בית'' מ-\u200f\"x\" \u05b8 \u0338 =\u0338",
        "ילד\u00a0גדול\u2003\u2003בא\tאל\u2028ביתו\u3000\x1c\x85 \u2000",
        "ילד\x1b[31m \x7f \x9b \ufffd _ # | = e\u0301 \u212b \u037e",
    ],
    "ar": [
        "وَبِكِتَابِهِمْ مُحَمَّدٌ الش\u0651\u064eمس",
        "با\ufef7رض ل\ufef7رض \ufefbبنه \ufdf2 \ufdfa \ufe91\ufedc\ufe98\ufe8e\ufe91\ufeea \ufe70",
        'وا\u0654خوه بـ"كتابـــه" الـ2020 \u061cله\u200d ـ',
    ],
}


@pytest.fixture
def analyze(cli, tmp_path):
    def run(text, *flags):
        (tmp_path / "text").write_text(text, "utf-8")
        done = cli("analyze", tmp_path / "text", "-o", tmp_path / "out.conllu", *flags)
        assert done.returncode == 0, done.stderr
        return tmp_path / "out.conllu"

    return run


def rows(path):
    return [row for sentence in conllu.parse(path.read_text("utf-8")) for row in sentence]


def test_a_suffix_stays_on_its_host_by_default(analyze):
    found = rows(analyze("במכתביהם ב-1948"))
    assert [row["form"] for row in found] == ["במכתביהם", "ב", "מכתביהם", "ב-1948", "ב-", "1948"]
    assert [row["upos"] for row in found] == ["_", "ADP", "NOUN", "_", "ADP", "NUM"]
    assert found[2]["misc"] == {"Root": "כתב", "Suffix": "הם"}


def test_words_are_cut_as_in_universal_dependencies(analyze):
    found = rows(analyze('במכתביהם וכ-30 ה"ילדים" – צה"ל', "--suffixes"))
    assert " ".join(f"{row['form']}/{row['lemma']}" for row in found) == (
        'במכתביהם/_ ב/ב מכתבי/מכתב הם/הוא וכ/_ ו/ו כ/כ -/- 30/30 ה/ה "/" ילדים/ילד "/" –/– צה"ל/צה"ל'
    )
    assert (found[3]["feats"]["Poss"], found[6]["upos"], found[7]["upos"]) == ("Yes", "ADV", "PUNCT")


@pytest.mark.parametrize("flags", [(), ("--suffixes",)])
@pytest.mark.parametrize("lang", ODD)
def test_odd_text_is_tagged_and_kept(analyze, lang, flags):
    text = "\n".join(ODD[lang])
    words = [row for row in rows(analyze(text, *flags)) if isinstance(row["id"], int)]
    assert all(row["upos"] != "_" and row["lemma"] for row in words)
    written = "".join(row["form"] for row in words).replace(r"\ufffd", "\ufffd")
    assert unicodedata.normalize("NFD", written) == unicodedata.normalize("NFD", "".join(text.split()))


@pytest.mark.slow
def test_the_official_validator_passes_level_one(analyze, python, tmp_path):
    pytest.importorskip("udtools")
    files = [
        analyze("\n".join([PLAIN[lang], *ODD[lang]]), *flags).rename(tmp_path / f"{lang}{len(flags)}.conllu")
        for lang in ODD
        for flags in ((), ("--suffixes",))
    ]
    python(
        "-c", "import sys, udtools.cli; sys.exit(udtools.cli.main())", "--lang", "ud", "--level", "1", *files
    )


@pytest.mark.parametrize("flags", [(), ("--suffixes",)])
@pytest.mark.parametrize("lang", PLAIN)
def test_evaluate_and_train_read_it_back(analyze, cli, tmp_path, lang, flags):
    path = analyze(f"{PLAIN[lang]}\n{ODD[lang][0]}", *flags)
    assert cli("train", path, "-o", tmp_path / "model").returncode == 0
    for more in ((), ("--model", tmp_path / "model")):
        scores = json.loads(cli("evaluate", path, "--format", "jsonl", *more).stdout)
        del scores["sentences"]
        assert scores == dict.fromkeys(scores, 1)
