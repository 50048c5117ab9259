"""Hebrew."""

from .table import LanguageData, Particle, RootRules, pronouns, sequences

_FINALS = dict(zip("ךםןףץ", "כמנפצ", strict=True))
_POSSESSIVE = "Case=Gen|Definite=Def|Poss=Yes"
SHIN_DOT, SIN_DOT = "\u05c1", "\u05c2"
#: Common abbreviations that end in a geresh, without it.
GERESH_ABBREVIATIONS = "וכו וכד וגו מס עמ פרופ גב רח שד טל סע מע דק אונ מח חב יח מר אינג אדר וכיוב".split()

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
    standard_prefixes=tuple(sequences("ו", "ש כש מ+ש ל+כש ש+כש", "ה ב כ ל מ מ+ה ב+כ ל+כ מ+כ כ+ב מ+ב")),
    colloquial_prefixes=(),
    joined_particles=(),
    progressive="",
    hyphenated=("ו", "ב", "כ", "ל", "מ", "ה", "ש", "וב", "ול", "ומ", "וה"),
    article="ה",
    prepositions=("ב", "כ", "ל", "מ"),
    pronouns=("י", "ך", "ו", "ה", "נו", "כם", "כן", "הם", "הן", "ם", "ן"),
    suffixes=tuple(
        "ה ת י ו ך ם ן ים ות ית יות יים תי נו תם תן כם כן הם הן יו יה יך ינו יהם יהן יכם נה ני הו".split()
    ),
    vowels="".join(map(chr, range(0x05B0, 0x05BC))) + "\u05c7",
    doubling="\u05bc",
    gutturals="אהחער",
    dinur_threshold=0.79,
    model_root="קטל",
    final_letters={letter: final for final, letter in _FINALS.items()},
    prefix_tags={
        "ו": Particle("ו", "CCONJ"),
        "ה": Particle("ה", "DET", "Definite=Def|PronType=Art"),
        **{prefix: Particle(prefix, "SCONJ") for prefix in ("ש", "כש")},
        **{prefix: Particle(prefix, "ADP") for prefix in "בכלמ"},
    },
    prefix_tags_after={},
    prefix_tags_before={
        ("ה", "VERB"): Particle("ה", "SCONJ"),
        ("ה", "AUX"): Particle("ה", "SCONJ"),
        ("כ", "NUM"): Particle("כ", "ADV"),
    },
    absorb_article=("ב", "כ", "ל"),
    prefix_vowels={},
    suffix_tags=pronouns(
        "הוא",
        "י,ני 1 Sing; נו 1 Plur; ך,כה 2 Sing Masc; כי 2 Sing Fem; כם 2 Plur Masc; כן 2 Plur Fem; "
        "ו,הו 3 Sing Masc; ה,נה 3 Sing Fem; ם,הם,מו 3 Plur Masc; ן,הן 3 Plur Fem",
    ),
    suffix_feats_after={"NOUN": _POSSESSIVE, "PROPN": _POSSESSIVE, "VERB": "Case=Acc"},
    verb_clitics={},
    borrowed_letters={},
    dotted_abbreviations=(
        *(prefix + word for prefix in ("", *"ובלהמש", "וב") for word in ("פרופ", "עמ")),
        *("דר", "ודר", "לדר", "רח"),
        *("ו" + initial for initial in "אבגדהזחטכלמנסעפצקרשת"),
    ),
    number_labels=("מס", "טל", "No"),
    sentence_openers=tuple(
        "הוא היא הם הן אני אנחנו זה זו זאת אבל אולם לכן לאחר אחרי אחר שם יש אין אם גם".split()
    ),
    marks_acronyms=True,
    emphatic_doubles="אא|הה$|םם|ןן|ךך|ףף|ץץ",
    laughter="[חהכ]?ח{2,}[חהכעיא]*ח|חח|ח{3,}.|(?:ח[הא]){2,}[חה]*|(?:ה[האח]){3,}[הח]?|(?:[חה]י){3,}",
    laugh="חחח",
    compound_names="(?!)",
    roots=RootRules(
        radicals="אבגדהוזחטיכלמנסעפצקרשת",
        spelling=str.maketrans("ךםןףץ", "כמנפצ", "'\""),
        droppable=("וינל", "וי", "ה"),
        gaps=(("ו", "י"), ("ו", "י")),
        infixes={"ש": "ת", "ס": "ת", "ז": "ד", "צ": "ט"},
        regular_infix="ת1",
        weak=("וינ", "וי", "הי"),
        stand_ins=({"י": ("ו",)}, {"ו": ("יי",)}, {"ה": ("י",)}),
        heads="אהוילמנת",
        vowels="וי",
        tails="הויכמנת",
        endings=("ים", "ות", "יו", "יהם", "יהן", "יכם", "נו"),
        last={"י": "ה"} | {letter: final for final, letter in _FINALS.items()},
    ),
)
