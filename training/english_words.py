"""The usual lemma and part of speech of English words, by Princeton WordNet's counts of senses."""

from itertools import takewhile
from typing import Any, NamedTuple

from .sources import labels

#: WordNet's parts of speech. Of readings that are as common, the earlier one is taken.
_PARTS_OF_SPEECH = {"n": "NOUN", "v": "VERB", "a": "ADJ", "r": "ADV"}
#: The uses that a reading is given on top of those counted. A word is likelier a lemma than another's form.
_PRIOR_AS_LEMMA, _PRIOR_AS_FORM = 1.0, 0.5
#: A verb that is a noun in this share of its uses can stand as one in a phrase: "transfer", "charge".
_MIN_NOUN_SHARE = 0.05


class EnglishWord(NamedTuple):
    lemma: str
    pos: str
    #: It can be the head of a noun phrase, whatever its usual part of speech.
    nominal: bool


def function_words() -> dict[str, EnglishWord]:
    """Return the reading of each form in the project's list of function words."""
    return {
        form: EnglishWord(form if lemma == "-" else lemma, pos, False)
        for pos, lemma, forms in labels("en-function.tsv")
        for form in forms.split(",")
    }


def usual_reading(word: str, wordnet: Any) -> EnglishWord:
    """Return the commonest reading of a content word. One that WordNet lacks is taken for a noun."""
    word = word.removesuffix("'s")
    uses = {
        (lemma, pos): sum(sense.count() for sense in wordnet.lemmas(lemma, letter))
        + (_PRIOR_AS_LEMMA if lemma == word else _PRIOR_AS_FORM)
        for letter, pos in _PARTS_OF_SPEECH.items()
        for lemma in wordnet._morphy(word, letter)
        if len(lemma) > 2 or lemma in (word, "go", "do")
    }
    if not uses:
        return EnglishWord(word, "NOUN", True)
    lemma, pos = max(uses, key=uses.__getitem__)
    as_noun = sum(count for (_, other), count in uses.items() if other == "NOUN")
    return EnglishWord(
        lemma, pos, pos == "NOUN" or (pos == "VERB" and as_noun >= _MIN_NOUN_SHARE * sum(uses.values()))
    )


def notice(wordnet: Any) -> str:
    """Return WordNet's licence, which opens its data files and must go with every copy."""
    with wordnet.open("data.noun") as lines:
        numbered = takewhile(lambda line: line.startswith("  "), lines)
        return "\n".join(line.strip().partition(" ")[2] for line in numbered)
