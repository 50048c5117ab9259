"""Arabic."""

from .table import Clitics, LanguageData, Particle, RootRules, pronouns, sequences

_VARIANTS = {"أ": "ا", "إ": "ا", "آ": "ا", "ى": "ي", "ؤ": "ء", "ئ": "ء"}
_ARTICLE = Particle("ال", "DET", "Definite=Def|PronType=Art")
_POSSESSIVE = "Case=Gen|Poss=Yes"
FATHA, DAMMA, KASRA, SHADDA, SUKUN, MADDAH = "\u064e", "\u064f", "\u0650", "\u0651", "\u0652", "\u0653"
#: Negation and aspect before a verb; على, "this" and the vocative before a noun.
_COLLOQUIAL = (
    "م ما لا ح ه ها م+ب م+ح م+ه ما+ب ما+ح ما+ه ما+م ع+ب ع ع+ال ع+ل ه+ال ه+ل ب+ه+ال ل+ه+ال ع+ه+ال يا يا+ال"
)
_PRONOUNS = pronouns(
    None,
    "ي,ني,يا 1 Sing; نا 1 Plur; ك 2 Sing Masc; كي,ج 2 Sing Fem; كما 2 Dual; كم,كو 2 Plur Masc; كن 2 Plur Fem; "
    "ه,و,هو,ة 3 Sing Masc; ها 3 Sing Fem; هما 3 Dual; هم,هون 3 Plur Masc; هن 3 Plur Fem",
)
#: The pronouns that follow a verb in the dialects: as its object, and after ل.
_OBJECT_PRONOUNS = tuple("ني نا ك كي ج كم كو كن ه و هو ة ها هم هن هون".split())
DATIVE_PRONOUNS = tuple("ل" + pronoun for pronoun in ("ي", *_OBJECT_PRONOUNS[1:]))
_DATIVES = {
    dative: Particle(dative[1:], "PRON", "Case=Dat|" + _PRONOUNS[dative[1:]].feats)
    for dative in DATIVE_PRONOUNS
}
_STANDARD_PRONOUNS = ("ي", "ك", "ه", "ها", "نا", "كم", "كن", "كما", "هم", "هن", "هما")


def _verb_clitics() -> dict[str, Clitics]:
    """List an object pronoun, ل with another, and the negative ش, in each combination: يحكي+ها+لك+ش."""
    standard = ("ني", *_STANDARD_PRONOUNS[1:])
    both = [first + second for first in ("ه", "هو", "ها", "هم") for second in DATIVE_PRONOUNS]
    found = {
        letters + "ش" * negated: Clitics(letters, negated, negated or letters not in standard)
        for letters in ("", *standard, *_OBJECT_PRONOUNS, *DATIVE_PRONOUNS, *both)
        for negated in (False, True)
        if letters or negated
    }
    return found | {letters[:-1] + "ى": clitics for letters, clitics in found.items() if letters[-1] == "ي"}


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
    colloquial_prefixes=tuple(
        (*conjunction, *cut) for conjunction in [(), ("و",), ("ف",)] for cut in sequences(_COLLOQUIAL)
    ),
    joined_particles=("ما", "لا", "يا"),
    progressive="ب",
    hyphenated=(),
    article="ال",
    prepositions=("ب", "ل"),
    pronouns=_STANDARD_PRONOUNS,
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
        **{prefix: Particle(prefix, "PART") for prefix in ("س", "أ", "ح", "يا")},
        **dict.fromkeys(("ه", "ها"), Particle("ه", "PART")),
        **dict.fromkeys(("م", "ما"), Particle("ما", "PART", "Polarity=Neg")),
        "لا": Particle("لا", "PART", "Polarity=Neg"),
        "ع": Particle("على", "ADP"),
        "ي": Particle("يا", "PART"),  # as the Quran spells it
    },
    prefix_tags_after={(prefix, "ل"): _ARTICLE for prefix in "لعه"},
    prefix_tags_before={
        **{("ل", pos): Particle("ل", "SCONJ") for pos in ("VERB", "AUX")},
        **{("ب", pos): Particle("ب", "PART") for pos in ("VERB", "AUX")},
        **{("ه", article): Particle("هذا", "DET", "PronType=Dem") for article in ("ال", "ل")},
        ("ع", "ب"): Particle("عم", "AUX"),
    },
    absorb_article=(),
    prefix_vowels={**dict.fromkeys("وفكسأ", FATHA), "ب": KASRA, "ل": KASRA + FATHA + SUKUN},
    suffix_tags=_PRONOUNS | _DATIVES,
    suffix_feats_after={"NOUN": _POSSESSIVE, "PROPN": _POSSESSIVE, "VERB": "Case=Acc", "ADP": "Case=Gen"},
    verb_clitics=_verb_clitics(),
    borrowed_letters={"پ": "ب", "ڤ": "ف", "چ": "ج", "ژ": "ج", "گ": "ك", "ڨ": "ق"},
    dotted_abbreviations=("ود", "لد"),
    number_labels=(),
    sentence_openers=tuple(
        "ثم وقد وكان وكانت كان كانت وفي وهو وهي هو هي لكن ولكن كما وبعد ولم هذا هذه أما".split()
    ),
    marks_acronyms=False,
    emphatic_doubles="(?<=..)(?:اا|وو)|ةة|ىى",
    laughter="[هخ]{3}[هخعاةحي]*|(?:ه+ا+){2,}ه*ي?|(?:هع){2,}|(?:هي){3,}|هه|خخ",
    laugh="هه",
    compound_names="(عبد)(ال..+|ربه)|([أا]بو)(ال...+|بكر|ظبي)|(نور|صلاح|علاء|عز|سيف|شمس|[جك]مال|عماد|حسام|بدر|زين|خير|نصر|ضياء|بهاء|محي|محيي|سعد|شرف|تاج|نجم)(الدين)",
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
