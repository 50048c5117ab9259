"""The known words of a root."""

from collections import Counter

from ...lang import get_language
from ...text.roots import parse_root
from .. import defaults


def root_family(root: str, lang: str = "he", *, forms: bool = False) -> list[str]:
    """Return the lemmas of a root, most frequent first; with ``forms``, the inflected forms instead.

    The root may be written as כתב, כ-ת-ב, כ.ת.ב or כ ת ב. An unknown root has no words.

    >>> "מכתב" in root_family("כ-ת-ב", lang="he")
    True
    """
    weights: Counter[str] = Counter()
    for base, sense in defaults.root_finder(lang).lexicon.family(parse_root(root, get_language(lang))):
        if sense.lemma:  # a guess is not a known word
            weights[base if forms else sense.lemma] += sense.weight  # type: ignore[assignment]
    return [word for word, _ in weights.most_common()]
