"""Arabic."""

from .table import LanguageData, RootRules, sequences

_VARIANTS = {"أ": "ا", "إ": "ا", "آ": "ا", "ى": "ي", "ؤ": "ء", "ئ": "ء"}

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
    prefixes=(
        *sequences("و ف", "ب ك ل س ال ب+ال ك+ال ل+ل"),
        *(("أ", *rest) for rest in [(), ("و",), ("ف",), ("ب",), ("س",)]),
    ),
    hyphenated=(),
    article="ال",
    prepositions=("ب", "ل"),
    pronouns=("ي", "ك", "ه", "ها", "نا", "كم", "كن", "كما", "هم", "هن", "هما"),
    suffixes=tuple(
        "ة ه ت ي ا ك ن ات ان ين ون وا ها هم هن هما كم نا ني ية تي تم ته تها تهم تين تان يات".split()
    ),
    probes=(("ال", "و", "ب", "ل", "ف", "وال", "لل", "بال"), ("ة", "ه", "ها", "ات", "ا", "ي")),
    vowels="\u064e\u064f\u0650\u0652",
    doubling="\u0651",
    gutturals="",
    dinur_threshold=0.99,
    roots=RootRules(
        radicals="ءبتثجحخدذرزسشصضطظعغفقكلمنهوي",
        spelling=str.maketrans("أإآؤئى", "ءءءءءي"),
        droppable=("ويء", "وي", "ويء"),
        gaps=(("ي", "و", "ا", "ت", "وا"), ("ي", "و", "ا", "اء")),
        infixes={"ز": "د", "ص": "ط", "ض": "ط"},
        weak=("", "", ""),
        stand_ins=({"و": ("ي",), "ي": ("و",), "ء": ("ا",)}, *[{"و": ("ي",), "ي": ("و",), "ء": ("ا",)}] * 2),
        heads="ءاتسمني",
        vowels="اوي",
        tails="ءاةتكمنهوي",
        endings=("ون", "ين", "وا", "ات"),
        last={},
    ),
)
