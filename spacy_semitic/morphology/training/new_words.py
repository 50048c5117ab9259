"""Learning words from raw text: a base that keeps turning up under different prefixes is a word."""

from collections import defaultdict
from collections.abc import Iterable

from ..analyser import Analyser
from ..analysis import Record
from ..tags import Origin
from ..teaching import LearnedReading

#: Under this many sequences of prefixes, the empty one included, a base counts as a word.
_SEQUENCES = 3
_SHORTEST = 3


def unlisted_bases(words: Iterable[str], analyser: Analyser) -> list[str]:
    """Return the bases that the lexicon lacks and that distinct plain ``words`` show to be words.

    Of בכחלון, לכחלון and כחלון that is כחלון. A base that never follows anything but one same letter, as חלון
    there, is part of a longer one.
    """
    lattice = analyser.bundle.lattice
    before: dict[str, set[str]] = defaultdict(set)
    for word in words:
        for base in lattice.bases(word):
            if len(base.text) >= _SHORTEST and not lattice.lexicon.is_listed(base.text):
                before[base.text].add(word[: base.prefixing.length][-1:])
    candidates = [base for base, letters in before.items() if len(letters) >= _SEQUENCES]
    with analyser.bundle.lock:
        # A known word with a prefix also takes more prefixes: ו, ש and nothing before בבית.
        return [base for base in candidates if not _is_prefixed_word(base, before[base], analyser)]


def reading_as_word(base: str, analyser: Analyser) -> LearnedReading:
    """Return the likeliest reading of a base that is known to be a word, and so is not cut."""
    best = Record._make(analyser.analyse([base], [(base, (), 0)])[0]).best
    return LearnedReading(best.lemma, best.pos, best.feats, best.suffix, best.root or "")


def _is_prefixed_word(base: str, letters: set[str], analyser: Analyser) -> bool:
    """Whether a listed reading explains ``base`` after each of the letters that it was seen with."""
    guessed = (Origin.GUESSED, Origin.GUESSED_NAME)
    lattice = analyser.bundle.lattice
    return all(
        any(r.origin not in guessed for r in lattice.word(letter + base).readings) for letter in letters
    )
