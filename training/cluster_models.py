"""How common each written word is, whether it is a noun, and its synonyms.

``kotlerman`` reads the synonyms. The rest tells code pages apart, and weighs words in the first release's clusters.
"""

import math
import re

import numpy as np

from spacy_semitic.clusters.background import BACKGROUND, RARE_ZIPF
from spacy_semitic.lang import LANGUAGES
from spacy_semitic.models.store import Model, pack_strings
from spacy_semitic.text.script import plain

from .sources import Sources, credits, frequencies

_WORDNETS = {
    "he": ["heb/wn-data-heb.tab", "wikt/wn-wikt-heb.tab"],
    "ar": ["arb/wn-data-arb.tab", "wikt/wn-wikt-arb.tab"],
}
#: Unpointed Hebrew writes the vowels u and o as vav, and mostly i as yod.
_FULL_SPELLING = [
    ("\u05bb|(?<!ו)\u05b9(?![\u05bc\u05c1\u05c2]*[אהו])", "ו"),
    ("\u05b4(?![\u05bc\u05c1\u05c2]*י)", "י"),
]


def build_background(sources: Sources, lang: str) -> Model:
    language = LANGUAGES.get(lang)
    shares = frequencies(lang, language.letters if language else "a-z")
    words = sorted(word for word, share in shares.items() if math.log10(share) + 9 > RARE_ZIPF + 0.1)
    model = Model(BACKGROUND, lang, sources=credits("wordfreq"))
    model.arrays["words"] = pack_strings(words)
    model.arrays["zipf"] = np.array([round(10 * (math.log10(shares[word]) + 9)) for word in words], np.uint8)
    if language:
        definite = np.array([shares.get(language.article + word, 0) / shares[word] for word in words])
        model.arrays["nominal"] = (1 + 30 * definite).round().clip(1, 10).astype(np.uint8)
        model.arrays["synsets"] = pack_strings(_synsets(sources, lang, shares))
        # The wordnets' licences ask that their notices go with every copy.
        folders = (name.partition("/")[0] for name in _WORDNETS[lang])
        notices = (sources.path(f"wordnets/wns/{folder}/LICENSE").read_text("utf-8") for folder in folders)
        model.sources.append(credits("wordnets")[0] | {"notice": "\n".join(notices)})
    return model


def _synsets(sources: Sources, lang: str, shares: dict[str, float]) -> list[str]:
    """Return the single words of each sense that has several, folded and joined by spaces."""
    senses: dict[str, set[str]] = {}
    for name in _WORDNETS[lang]:
        for line in sources.lines(f"wordnets/wns/{name}"):
            cells = line.split("\t")
            if len(cells) == 3 and cells[1].endswith(":lemma"):
                spellings = [cells[2].strip()]
                for vowel, letter in _FULL_SPELLING:
                    spellings.append(re.sub(vowel, letter, spellings[-1]))
                word = max(map(plain, spellings), key=lambda spelling: shares.get(spelling, 0))
                if word in shares:
                    senses.setdefault(cells[0], set()).add(LANGUAGES[lang].fold(word))
    return sorted({" ".join(sorted(words)) for words in senses.values() if len(words) > 1})
