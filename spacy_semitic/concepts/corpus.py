"""A corpus that is split once, kept in a temporary file, and then counted as often as a method needs."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import repeat
from typing import TypeVar

import numpy as np

from ..errors import SemiticError
from ..lang import LANGUAGES
from ..util.arrays import Array
from ..util.counting import KeyCounts, Several, Spool, WordCounts, map_reduce, spooled, tally
from ..util.parallel import IN_PROCESS, Workers, batched
from .reading import FUNCTION, VERB, TokenizedSentence, WordSplitter, spelling
from .thesaurus import MIN_OCCURRENCES

Result = TypeVar("Result")

#: A word's number takes this many bits, so that three fit in one 64-bit key. ``MASK`` reads one out.
BITS = 20
MASK = (1 << BITS) - 1
#: A longer word enters no concept.
_MAX_LETTERS = 64
#: With no tags, this many of the commonest words and marks are function words, and at most one in so many.
FUNCTION_WORDS, FUNCTION_WORDS_DIVISOR = 60, 20

#: What follows the words in a line of ``WordSplitter.lines``.
_SENTENCE_TEXT = re.compile(r"\t.*")


class Corpus:
    """A corpus as numbered words, which can be read in batches any number of times.

    Words are numbered from 1, commonest first. 0 is the end of a sentence, or a word seen only once.
    ``words``, ``marked`` (the same, with the marks of their classes), ``counts`` and the masks are indexed by
    that number.

    Raises:
        SemiticError: The text has no word in the language's letters.
    """

    def __init__(
        self,
        spool: Spool,
        counts: Mapping[str, int],
        forms: Mapping[str, str],
        splitter: WordSplitter,
        workers: Workers,
    ) -> None:
        self._spool, self._workers, self.splitter, lang = spool, workers, splitter, splitter.lang
        ranked = sorted((word for word, n in counts.items() if n > 1), key=lambda w: (-counts[w], w))[:MASK]
        self.marked = ["", *ranked]
        self.words = list(map(spelling, self.marked))
        self.counts = np.array([0, *(counts[word] for word in ranked)])
        #: The number of words, without punctuation.
        self.size = sum(n for word, n in counts.items() if not _is_mark(word))
        #: Which words are punctuation.
        self.marks = np.array([False, *map(_is_mark, ranked)])
        language = LANGUAGES.get(lang)
        letter = f"[{language.letters}]" if language else r"[^\W\d_]"
        spelt = re.compile(rf"""{letter}(?:["']?{letter}){{1,{_MAX_LETTERS - 1}}}'?""").fullmatch
        prefixes = {prefix for cut in language.standard_prefixes for prefix in cut} if language else ()
        #: Which words may be asked about or be in a concept: those of the language's own letters, but no prefix.
        self.lexical = np.array([bool(spelt(word)) and word not in prefixes for word in self.words])
        self.verbs = np.array([word.endswith(VERB) for word in self.marked])
        #: Which words are function words: by their tags, or else by their rank.
        self.function = np.array([word.endswith(FUNCTION) for word in self.marked])
        if splitter.lemmas:
            self.lexical |= self.function & [word in prefixes for word in self.words]  # the lemma of לו is ל
        else:
            self.function[1 : 1 + min(FUNCTION_WORDS, len(self.words) // FUNCTION_WORDS_DIVISOR)] = True
            self.function &= ~self.marks
        if not any(map(spelt, map(spelling, counts))):
            raise SemiticError(f"the text has no words of language {lang!r}")
        self._numbers = {word: number for number, word in enumerate(ranked, 1)}
        numbered = ((form, self._numbers.get(word, 0)) for form, word in forms.items())
        #: For each written form that occurs ``MIN_OCCURRENCES`` times, the word that it most often stands for.
        self.forms = {form: number for form, number in numbered if self.lexical[number]}

    def lexeme(self, number: int) -> str:
        """Return the lemma of a word when it is read alone.

        The analyser sometimes takes an inflected form for a lemma in one sentence. This tells whose form it is.
        """
        word = self.words[number]
        if not self.splitter.lemmas or self.verbs[number]:  # alone, a verb's lemma is often read as a noun
            return word
        likeliest = self.splitter.alone(word)[0]
        return word if likeliest.endswith(VERB) else spelling(likeliest)

    def map(self, function: Callable[[Array, str], Result]) -> Iterator[Result]:
        """Yield ``function(numbers, lines)`` for each batch: its words' numbers, and its stored lines."""
        return self._workers.map(partial(_apply, function, self._numbers), self._spool.blocks())

    def count(self, keys: Callable[[Array], Array]) -> tuple[Array, Array]:
        """Return the distinct integers that ``keys`` finds in the batches' numbers, sorted, and their counts."""
        count = partial(_apply, partial(_tally, keys), self._numbers)
        return map_reduce(count, self._spool.blocks(), KeyCounts(), self._workers).table()


@contextmanager
def read(
    texts: Iterable[str | TokenizedSentence], splitter: WordSplitter, workers: Workers = IN_PROCESS
) -> Iterator[Corpus]:
    """Split lines or sentences on the workers, and give a ``Corpus`` that lasts for the ``with`` block."""
    with spooled() as spool:
        words, forms = WordCounts(), WordCounts()
        batches = batched(texts, lambda text: len(text if isinstance(text, str) else text.text))
        map_reduce(partial(_split, splitter), batches, Several(spool, words, forms), workers)
        corpus = Corpus(spool, words.counts, _common_forms(forms.counts), splitter, workers)
        del words, forms
        yield corpus


def _is_mark(word: str) -> bool:
    return not any(map(str.isalnum, word))


def _split(
    splitter: WordSplitter, batch: list[str | TokenizedSentence]
) -> tuple[str, Counter[str], Counter[str]]:
    """Return a batch's lines for the temporary file, its word counts, and those of its forms' readings."""
    lines, forms = splitter.lines(batch)
    return lines, Counter(_SENTENCE_TEXT.sub("", lines).split()), forms


def _common_forms(readings: Counter[str]) -> dict[str, str]:
    """Return the word that each common form is most often read as, from the counts of ``WordSplitter.lines``."""
    totals, words = Counter[str](), dict[str, str]()
    for reading, count in readings.most_common():
        form, _, word = reading.partition(" ")
        totals[form] += count
        words.setdefault(form, word)
    return {form: words[form] for form in sorted(words) if totals[form] >= MIN_OCCURRENCES}


def _apply(function: Callable[[Array, str], Result], numbers: dict[str, int], lines: str) -> Result:
    """Turn stored lines into word numbers, and call ``function`` with both."""
    words = _SENTENCE_TEXT.sub(" END", lines).split()  # no word is in capitals, so this has the number 0
    return function(np.fromiter(map(numbers.get, words, repeat(0)), np.int64, len(words)), lines)


def _tally(keys: Callable[[Array], Array], numbers: Array, lines: str) -> tuple[Array, Array]:
    return tally(keys(numbers))
