"""How the models of the first release read words: by base and stem, where later ones have lemmas.

Such a model is still read this way, so that it gives the labels that it gave.
"""

import re
from functools import cache

from ..lang import LANGUAGES
from ..models.store import Model, bundled, is_bundled, unpack_strings
from ..text.script import plain
from .background import BACKGROUND, BYTE_SCALE, Background, Term
from .space import Weights
from .words import ClusterWord, form

WEIGHTS = Weights(
    meaning=0,
    family=0.4,
    pair=0.15,
    noun=1,
    ratio_powers=(0.5, 0.7),
    idf_powers=(0.7, 1),
    function_word=(1, 0.2),
)
#: Endings of number, gender and possession, in folded letters.
_ENDINGS = {
    "he": "ימ ות יות יימ ית ה ת י ו נו".split(),
    "ar": "ات ية ة ين ون ا ني".split()
    + [noun + owner for noun in ("", "ت", "ات") for owner in "ي ك ه و ها هم كم نا".split()],
}
_ENDING_PATTERNS = {
    lang: re.compile(f"(?<=...)(?:{'|'.join(endings)})$") for lang, endings in _ENDINGS.items()
}


class StemBackground(Background):
    """A background whose terms have the base in place of the lemma, and whose function words are spaCy's."""

    def _load(self) -> None:
        self._stop_words = frozenset(self.fold(plain(word)) for word in self._stop_words)
        if is_bundled(BACKGROUND, self.lang):
            arrays = Model.from_bytes(bundled(BACKGROUND, self.lang)).arrays
            words = unpack_strings(arrays["words"])
            self._zipf = dict(zip(words, (arrays["zipf"] / BYTE_SCALE).tolist(), strict=True))
            if self.lang in LANGUAGES:
                self._noun_scores = dict(zip(words, (arrays["nominal"] / BYTE_SCALE).tolist(), strict=True))

    def stem(self, base: str) -> str:
        """Return a base's stem: Snowball's in English, and in Hebrew and Arabic what one ending leaves."""
        if self.lang in LANGUAGES:
            return _ENDING_PATTERNS[self.lang].sub("", self.fold(base))
        return self._english_stem(base) if self.lang == "en" else base

    def _term(self, word: ClusterWord) -> Term:
        is_function = not self._stop_words.isdisjoint(map(self.fold, (word.base, form(word.text))))
        stem = self.stem(word.base)
        return Term(word.base, "X", word.root or stem, is_function, not is_function, (stem,))


@cache
def stem_background(lang: str) -> StemBackground:
    """Return a language's ``StemBackground``, which is loaded once in each process."""
    return StemBackground(lang)
