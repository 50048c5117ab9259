"""Arabic."""

from .table import LanguageData, Particle, RootRules, pronouns, sequences

_VARIANTS = {"أ": "ا", "إ": "ا", "آ": "ا", "ى": "ي", "ؤ": "ء", "ئ": "ء"}
_ARTICLE = Particle("ال", "DET", "Definite=Def|PronType=Art")
_POSSESSIVE = "Case=Gen|Poss=Yes"
_FATHA, _KASRA, _SUKUN = "\u064e", "\u0650", "\u0652"

ARABIC = LanguageData(
    code="ar",
    name="Arabic",
    letters="ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي",
    codec="cp1256",
    misspelt="[ةى][ء-ي]",
    variants=_VARIANTS,
    search_variants=_VARIANTS | {"ة": "ه"},
    derivations=("يا", "يه", "ي", "ه", "ا"),
    vowel_letters="اوي",
    # After ل the article loses its alef.
    standard_prefixes=(
        *sequences("و ف", "ب ك ل س ال ب+ال ك+ال ل+ل"),
        *(("أ", *rest) for rest in [(), ("و",), ("ف",), ("ب",), ("س",)]),
    ),
    colloquial_prefixes=(),
    hyphenated=(),
    article="ال",
    prepositions=("ب", "ل"),
    pronouns=("ي", "ك", "ه", "ها", "نا", "كم", "كن", "كما", "هم", "هن", "هما"),
    suffixes=tuple(
        "ة ه ت ي ا ك ن ات ان ين ون وا ها هم هن هما كم نا ني ية تي تم ته تها تهم تين تان يات".split()
    ),
    vowels="\u064e\u064f\u0650\u0652",
    doubling="\u0651",
    gutturals="",
    dinur_threshold=0.99,
    model_root="فعل",
    final_letters={},
    prefix_tags={
        "ال": _ARTICLE,
        **{prefix: Particle(prefix, "CCONJ") for prefix in "وف"},
        **{prefix: Particle(prefix, "ADP") for prefix in "بكل"},
        **{prefix: Particle(prefix, "PART") for prefix in "سأ"},
    },
    prefix_tags_after={("ل", "ل"): _ARTICLE},
    prefix_tags_before={("ل", "VERB"): Particle("ل", "SCONJ"), ("ل", "AUX"): Particle("ل", "SCONJ")},
    absorb_article=(),
    prefix_vowels={**dict.fromkeys("وفكسأ", _FATHA), "ب": _KASRA, "ل": _KASRA + _FATHA + _SUKUN},
    suffix_tags=pronouns(
        None,
        "ي,ني 1 Sing; نا 1 Plur; ك 2 Sing Masc; كما 2 Dual; كم 2 Plur Masc; كن 2 Plur Fem; "
        "ه 3 Sing Masc; ها 3 Sing Fem; هما 3 Dual; هم 3 Plur Masc; هن 3 Plur Fem",
    ),
    suffix_feats_after={"NOUN": _POSSESSIVE, "PROPN": _POSSESSIVE, "VERB": "Case=Acc", "ADP": "Case=Gen"},
    dotted_abbreviations=("ود", "لد"),
    number_labels=(),
    sentence_openers=tuple(
        "ثم وقد وكان وكانت كان كانت وفي وهو وهي هو هي لكن ولكن كما وبعد ولم هذا هذه أما".split()
    ),
    roots=RootRules(
        radicals="ءبتثجحخدذرزسشصضطظعغفقكلمنهوي",
        spelling=str.maketrans("أإآؤئى", "ءءءءءي"),
        droppable=("ويء", "وي", "ويء"),
        gaps=(("ي", "و", "ا", "ت", "وا"), ("ي", "و", "ا", "اء")),
        infixes={"ز": "د", "ص": "ط", "ض": "ط"},
        regular_infix="1ت",
        weak=("", "", ""),
        stand_ins=({"و": ("ي",), "ي": ("و",), "ء": ("ا",)}, *[{"و": ("ي",), "ي": ("و",), "ء": ("ا",)}] * 2),
        heads="ءاتسمني",
        vowels="اوي",
        tails="ءاةتكمنهوي",
        endings=("ون", "ين", "وا", "ات"),
        last={},
    ),
)
