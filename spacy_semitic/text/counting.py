"""Counting the tokens of a corpus that need not fit in memory. ``util/counting.py`` has the method."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain

from ..util.counting import Several, Spool, WordCounts, map_reduce
from ..util.parallel import IN_PROCESS, Workers, batched
from .sentences import sentences
from .tokens import tokenize


def count_words(
    texts: Iterable[str], words: Callable[[str], Iterable[str]] = tokenize, workers: Workers = IN_PROCESS
) -> WordCounts:
    """Count ``words(text)`` over all the texts. ``words`` runs on the workers, so it must be picklable."""
    return map_reduce(partial(_count_words, words), batched(texts), WordCounts(), workers)


def _count_words(words: Callable[[str], Iterable[str]], texts: list[str]) -> Counter[str]:
    return Counter(chain.from_iterable(map(words, texts)))


def spool_and_count(
    texts: Iterable[str | Sequence[str]], spool: Spool, workers: Workers = IN_PROCESS
) -> Counter[str]:
    """Write sentences of tokens to ``spool``, and count the tokens. A string is raw text, which is tokenised."""
    words = WordCounts()
    batches = batched(
        texts, lambda text: len(text) if isinstance(text, str) else len(text) + sum(map(len, text))
    )
    map_reduce(_as_lines, batches, Several(spool, words), workers)
    return words.counts


def _as_lines(batch: list[str | Sequence[str]]) -> tuple[str, Counter[str]]:
    found = chain.from_iterable(sentences(tokenize(x)) if isinstance(x, str) else [x] for x in batch)
    lines = "".join(" ".join(sentence) + "\n" for sentence in found)
    return lines, Counter(lines.split())
