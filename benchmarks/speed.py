"""Speed and memory of prefixes, roots and the Analyzer, each beside its peer in the same run.

    python benchmarks/speed.py he TEXT_FILE

The file should hold a sentence a line, and about 20,000 words that the models did not learn from.
"""

import resource
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import spacy
from nltk.stem.snowball import ArabicStemmer
from spacy.language import Language

import spacy_semitic
from spacy_semitic.morphology import defaults

#: The peers take turns this many times, and the least time of each counts.
RUNS = 9


def seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def in_batches(nlp: Language, texts: list[str]) -> None:
    for _ in nlp.pipe(texts):
        pass


def with_reading(nlp: Language, texts: list[str]) -> None:
    for doc in nlp.pipe(texts):
        for token in doc:
            _ = token._.base, token._.root


def one_by_one(nlp: Language, texts: list[str]) -> None:
    for text in texts:
        nlp(text)


def cold(
    load: Callable[[], Language], work: Callable[[Language, list[str]], None], texts: list[str]
) -> float:
    """Time a newly loaded pipeline, whose caches are empty."""
    nlp = load()
    nlp(texts[0])
    return seconds(lambda: work(nlp, texts))


def cold_analyzer(lang: str, texts: list[str]) -> float:
    defaults.segmenter.cache_clear()
    defaults.root_finder.cache_clear()
    analyzer = spacy_semitic.Analyzer(lang)
    analyzer(texts[0])
    return seconds(lambda: list(map(analyzer, texts)))


def main(lang: str, path: str) -> None:
    texts = Path(path).read_text("utf-8").splitlines()
    words = [word for text in texts for word in text.split()]
    stock, ours = partial(spacy.blank, lang), partial(spacy_semitic.load, lang)
    stock()(texts[0])
    before = megabytes()
    print(f"load and first call: {seconds(lambda: ours()(texts[0])):.2f} s, {megabytes() - before:.0f} MB")
    for work, peer in ((in_batches, in_batches), (with_reading, in_batches), (one_by_one, one_by_one)):
        runs = [(cold(stock, peer, texts), cold(ours, work, texts)) for _ in range(RUNS)]
        bare, whole = map(min, zip(*runs, strict=True))
        print(
            f"{work.__name__}: {whole / bare:.2f} times the tokenizer, {len(words) / whole:,.0f} words a second"
        )
    if lang == "ar":
        snowball = min(seconds(lambda: list(map(ArabicStemmer().stem, words))) for _ in range(5))
        print(f"Analyzer: {min(cold_analyzer(lang, texts) for _ in range(5)) / snowball:.2f} times Snowball")


if __name__ == "__main__":
    main(*sys.argv[1:])
