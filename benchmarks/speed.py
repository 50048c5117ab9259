"""Speed, load time and memory of the pipeline, compiled and not, beside spaCy's bare tokenizer in the same run.

    python benchmarks/speed.py he TEXT_FILE [--runs 5]

The file should hold a sentence a line, and about 20,000 words that the model did not learn from. Each measurement
has a new process, so that no cache is warm. They take turns, and the least CPU time of each counts.
"""

import argparse
import resource
import sys
import time
from collections.abc import Callable
from importlib.machinery import FileFinder, SourceFileLoader
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import spacy
from spacy.language import Language

import spacy_semitic


class Cost(NamedTuple):
    seconds: float
    #: Of ``load`` and the first call, beyond what a blank pipeline takes.
    load_seconds: float = 0.0
    load_megabytes: float = 0.0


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


def find_sources(folder: str) -> FileFinder:
    """Find only the .py files in the package's folders, as in an install without a C compiler."""
    if not Path(folder).is_relative_to(spacy_semitic.__path__[0]):
        raise ImportError(folder)
    return FileFinder(folder, (SourceFileLoader, [".py"]))


def tokenizer(lang: str, texts: list[str]) -> Cost:
    nlp = spacy.blank(lang)
    nlp(texts[0])
    return Cost(seconds(lambda: in_batches(nlp, texts)))


def pipeline(
    lang: str, texts: list[str], work: Callable[[Language, list[str]], None], compiled: bool
) -> Cost:
    """Load the pipeline and time some work. The kernel must not have been imported yet."""
    if not compiled:
        sys.path_hooks.insert(0, find_sources)
        sys.path_importer_cache.clear()
    spacy.blank(lang)(texts[0])
    before, began = megabytes(), time.process_time()
    nlp = spacy_semitic.load(lang)
    nlp(texts[0])
    loading = time.process_time() - began, megabytes() - before

    from spacy_semitic.morphology.analyser import COMPILED

    if compiled != COMPILED:
        raise RuntimeError(f"the kernel is {'already' if COMPILED else 'not'} compiled")
    return Cost(seconds(lambda: work(nlp, texts)), *loading)


def analyzer(lang: str, texts: list[str]) -> Cost:
    analyze = spacy_semitic.Analyzer(lang)
    analyze(texts[0])
    return Cost(seconds(lambda: list(map(analyze, texts))))


def snowball(lang: str, texts: list[str]) -> Cost:
    from nltk.stem.snowball import ArabicStemmer

    stem = ArabicStemmer().stem
    return Cost(seconds(lambda: [list(map(stem, text.split())) for text in texts]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("lang", choices=("he", "ar"))
    parser.add_argument("file", type=Path)
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    texts = args.file.read_text("utf-8").splitlines()
    measurements = {
        "spaCy's tokenizer": (tokenizer,),
        "nlp.pipe": (pipeline, in_batches, True),
        "with reading": (pipeline, with_reading, True),
        "single calls": (pipeline, one_by_one, True),
        "nlp.pipe, uncompiled": (pipeline, in_batches, False),
        "Analyzer": (analyzer,),
    }
    if args.lang == "ar":
        measurements["NLTK's Snowball stemmer"] = (snowball,)
    with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        runs = [
            {name: pool.apply(run, (args.lang, texts, *rest)) for name, (run, *rest) in measurements.items()}
            for _ in range(args.runs)
        ]
    least = {name: Cost(*map(min, zip(*(run[name] for run in runs), strict=True))) for name in measurements}
    words, bare = sum(len(text.split()) for text in texts), least["spaCy's tokenizer"].seconds
    print("| | Times the tokenizer | Words a second | Load and first call |\n|---|---|---|---|")
    for name, cost in least.items():
        loading = f"{cost.load_seconds:.2f} s, {cost.load_megabytes:.0f} MB" if cost.load_seconds else ""
        print(f"| {name} | {cost.seconds / bare:.2f} | {words / cost.seconds:,.0f} | {loading} |")


if __name__ == "__main__":
    main()
