"""A lemma's pattern: the lemma written on the model root, קטל or فعل.

The pattern is the one that a sound root shows, so that words of one pattern have one value. A radical that the lemma
drops, merges or turns into a vowel is put back: הפיל is הקטיל, قال is فعل and اتصل is افتعل. So is the regular
infix, in השתמש and ازدهر. A root of four or more radicals repeats the model's last: תרגם is קטלל.
"""

import re

from ..lang import LanguageData
from .radicals import align
from .tags import parse_feats

#: The lemma of a Hebrew verb of three radicals, in full spelling.
_BINYANIM = {
    "PAAL": "קטל",
    "NIFAL": "נקטל",
    "PIEL": "קיטל",
    "PUAL": "קוטל",
    "HIFIL": "הקטיל",
    "HUFAL": "הוקטל",
    "HITPAEL": "התקטל",
}
#: Full spelling doubles a consonantal vav or yod, and madda stands for two letters.
_DOUBLED_GLIDE, _MADDA = re.compile("([וי])\\1(?!$)"), str.maketrans({"آ": "أا"})
_FEMININE_HE, _HOLLOW = "ה", "וי"
#: The weak Arabic radicals, and what one becomes: a long vowel, or a hamza after one.
_WEAK, _WEAKENED = "ويء", re.compile("ا[ءئ]|[اىوي]")
#: In form VIII a weak first radical merges into the infix (اتصل), and the infix into a dental one (ادعى).
_ABSORBS_INFIX = "تدذطظ"
_FORM_VIII, _FORM_VIII_HEADS = "ا", ("ات", "مت")


def pattern(lemma: str, root: str, feats: str, language: LanguageData) -> str:
    """Return the pattern of a lemma that has this root and, in some form, these features.

    >>> from spacy_semitic.lang import get_language
    >>> pattern("מכתב", "כתב", "", get_language("he")), pattern("استقام", "قوم", "", get_language("ar"))
    ('מקטל', 'استفعل')
    """
    features, radicals = parse_feats(feats), language.root_key(root)
    if len(radicals) == len(language.model_root) and features.get("HebBinyan") in _BINYANIM:
        return _BINYANIM[features["HebBinyan"]]
    word = _DOUBLED_GLIDE.sub(r"\1", lemma).translate(_MADDA)
    if radicals[1] in _HOLLOW and radicals[2] * 2 in language.root_key(word):  # התקוממות doubles its last
        radicals = radicals[0] + radicals[2] * 2
    pieces = _between_radicals(word, radicals, language)
    _restore_infix(pieces, radicals, language)
    # The ה of מצווה is the feminine ending, which has swallowed the last radical.
    if root[-1] == word[-1] == _FEMININE_HE and not pieces[-1] and features.get("Gender") == "Fem":
        pieces[-1] = _FEMININE_HE
    model = language.model_root.ljust(len(radicals), language.model_root[-1])
    return pieces[0] + "".join(radical + piece for radical, piece in zip(model, pieces[1:], strict=True))


def _between_radicals(word: str, radicals: str, language: LanguageData) -> list[str]:
    """Return the pattern's own letters: those before the first radical, and those after each."""
    places = list(align(word, radicals, language)[1])
    if radicals[0] in _WEAK and word.startswith(_FORM_VIII_HEADS) and places[1] == 2:
        places[0] = None
    pieces, end = [], 0
    for number, at in enumerate(places):
        following = next((place for place in places[number:] if place is not None), len(word))
        if at is not None:
            start, after = at, at + 1
        elif number == 0:
            start = after = 1 if word[:following] in _FORM_VIII_HEADS else following
        elif radicals[number] in _WEAK and (weak := _WEAKENED.search(word, end, following)):
            start, after = weak.end() - 1, weak.end()
        else:
            start = after = end
        pieces.append(word[end:start])
        end = after
    return [*pieces, word[end:]]


def _restore_infix(pieces: list[str], radicals: str, language: LanguageData) -> None:
    """Write the infix as it is where the first radical does not affect it."""
    rules = language.roots
    before, _, after = rules.regular_infix.partition("1")
    infix = rules.infixes.get(radicals[0])
    if infix and pieces[0] and pieces[1].startswith(infix):
        pieces[:2] = pieces[0] + before, after + pieces[1][1:]
    elif pieces[:2] == [_FORM_VIII, ""] and radicals[0] in _ABSORBS_INFIX:
        pieces[1] = after
