"""Hebrew."""

from .table import LanguageData, RootRules, sequences

_FINALS = dict(zip("ךםןףץ", "כמנפצ", strict=True))

HEBREW = LanguageData(
    code="he",
    name="Hebrew",
    letters="אבגדהוזחטיךכלםמןנסעףפץצקרשת",
    codec="cp1255",
    misspelt="[ךםןףץ][א-ת]",
    variants=_FINALS,
    search_variants={},
    derivations=("יות", "ות", "יה", "אי", "ית", "י", "ה"),
    vowel_letters="אוי",
    # ב, כ and ל swallow the article, and the doubled prepositions are those of לכ-20, מבפנים and כבשגרה.
    prefixes=tuple(sequences("ו", "ש כש מ+ש ל+כש ש+כש", "ה ב כ ל מ מ+ה ב+כ ל+כ מ+כ כ+ב מ+ב")),
    hyphenated=("ו", "ב", "כ", "ל", "מ", "ה", "ש", "וב", "ול", "ומ", "וה"),
    article="ה",
    prepositions=("ב", "כ", "ל", "מ"),
    pronouns=("י", "ך", "ו", "ה", "נו", "כם", "כן", "הם", "הן", "ם", "ן"),
    suffixes=tuple(
        "ה ת י ו ך ם ן ים ות ית יות יים תי נו תם תן כם כן הם הן יו יה יך ינו יהם יהן יכם נה ני הו".split()
    ),
    probes=(("ה", "ו", "ב", "ל", "מ", "ש", "כ", "וה"), ("ים", "ות", "ו", "ה", "ת", "י")),
    vowels="".join(map(chr, range(0x05B0, 0x05BC))) + "\u05c7",
    doubling="\u05bc",
    gutturals="אהחער",
    dinur_threshold=0.79,
    roots=RootRules(
        radicals="אבגדהוזחטיכלמנסעפצקרשת",
        spelling=str.maketrans("ךםןףץ", "כמנפצ", "'\""),
        droppable=("וינל", "וי", "ה"),
        gaps=(("ו", "י"), ("ו", "י")),
        infixes={"ש": "ת", "ס": "ת", "ז": "ד", "צ": "ט"},
        weak=("וינ", "וי", "הי"),
        stand_ins=({"י": ("ו",)}, {"ו": ("יי",)}, {"ה": ("י",)}),
        heads="אהוילמנת",
        vowels="וי",
        tails="הויכמנת",
        endings=("ים", "ות", "יו", "יהם", "יהן", "יכם", "נו"),
        last={"י": "ה"} | {letter: final for final, letter in _FINALS.items()},
    ),
)
