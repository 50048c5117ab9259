"""The known words of a root."""

from collections import Counter

from ...lang import get_language
from ...text.roots import parse_root
from .. import defaults


def root_family(root: str, lang: str = "he", *, forms: bool = False) -> list[str]:
    """Return the known words of a root, most frequent first.

    Args:
        root: Written as כתב, כ-ת-ב, כ.ת.ב or כ ת ב.
        lang: ``"he"`` or ``"ar"``.
        forms: Give the inflected forms in place of the lemmas.

    Returns:
        The words. An unknown root has none.

    Raises:
        SemiticError: The language is unknown, or ``root`` is not written as a root of it.

    Example:
        >>> "מכתב" in root_family("כ-ת-ב", lang="he")
        True
    """
    weights: Counter[str] = Counter()
    for base, sense in defaults.root_finder(lang).lexicon.family(parse_root(root, get_language(lang))):
        if sense.lemma:  # a guess is not a known word
            weights[base if forms else sense.lemma] += sense.weight  # type: ignore[assignment]
    return [word for word, _ in weights.most_common()]
