"""Accuracy and speed of the analyser beside simplemma, Qalsadi, and spaCy's own tagger and lemmatiser.

    python -m benchmarks.peers ../shared SOURCES [--split dev|test] [--lang he] [--cache FOLDER]

The peers come with the extra ``bench``. Accuracy is that of ``score.py morphology``. All the systems are given our
tokens and are asked for the host of each written word; simplemma and Qalsadi are scored on lemmas alone.

The spaCy peer learns from the treebanks that our model learns from. It has none of our lexicon, our model-labelled
sentences or the Bible. Of Arabic it never sees the lemmas of names or the tags of most function words, which PUD
gives by other conventions; that lowers its pos score.

Speed is measured on the start of the search set, by a newly loaded system. "Times the tokenizer" is its CPU time
over that of spaCy's bare tokenizer on the same text.
"""

import argparse
import importlib.util
import random
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path
from types import ModuleType
from unittest.mock import patch

import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import fix_random_seed, minibatch
from threadpoolctl import threadpool_limits

import spacy_semitic
from spacy_semitic.morphology.tags import write_feats
from spacy_semitic.morphology.training.learning import AnnotatedSentence, Annotation
from spacy_semitic.text.script import plain
from training.annotated_text import treebanks
from training.sources import Sources

OURS, SPACY = "spacy-semitic", "spaCy, trained"
SYSTEMS = {"he": (OURS, SPACY, "simplemma"), "ar": (OURS, SPACY, "simplemma", "Qalsadi")}
#: The passes over each treebank that take under two minutes of CPU. A time limit would not be repeatable.
EPOCHS = {"he": 18, "ar": 35}
WIDTH, SENTENCES_A_BATCH, DROPOUT, LEARNING_RATE = 96, 16, 0.1, 0.003
TOK2VEC = {
    "@architectures": "spacy.HashEmbedCNN.v2",
    "width": WIDTH,
    "depth": 2,
    "embed_size": 5000,
    "window_size": 1,
    "maxout_pieces": 3,
    "subword_features": True,
    "pretrained_vectors": None,
}
TAGGER = {
    "@architectures": "spacy.Tagger.v2",
    "tok2vec": {"@architectures": "spacy.Tok2VecListener.v1", "width": WIDTH, "upstream": "*"},
}
#: The sentences that are timed. Qalsadi is too slow for them all, and reads fewer.
TIMED, TIMED_FOR_QALSADI = 1000, 100


def blank(lang: str) -> Language:
    """Return a pipeline that has only our tokenizer."""
    return spacy.blank(lang, config={"nlp": {"tokenizer": {"@tokenizers": "spacy_semitic.Tokenizer.v1"}}})


def example_of(sentence: AnnotatedSentence, nlp: Language) -> Example:
    """Give each written word the lemma and tags of its host. spaCy learns nothing from what is left unset."""
    predicted, reference = (Doc(nlp.vocab, words=list(sentence.tokens)) for _ in range(2))
    for token, annotation in zip(reference, sentence.annotations, strict=True):
        known = annotation or Annotation()
        token.lemma_ = known.lemma or ""
        if known.pos:
            token.pos_ = known.pos
            token.set_morph(write_feats(known.features or {}))
    return Example(predicted, reference)


def train(sources: Sources, lang: str) -> Language:
    """Train a ``morphologizer`` and a ``trainable_lemmatizer`` that share a small convolutional network."""
    fix_random_seed(0)
    nlp = blank(lang)
    nlp.add_pipe("tok2vec", config={"model": TOK2VEC})
    nlp.add_pipe("morphologizer", config={"model": TAGGER})
    nlp.add_pipe("trainable_lemmatizer", config={"model": TAGGER, "min_tree_freq": 2, "top_k": 10})
    examples = [example_of(sentence, nlp) for sentence in treebanks(sources, lang)]
    optimizer, shuffle = nlp.initialize(lambda: examples), random.Random(0).shuffle
    for epoch in range(EPOCHS[lang]):
        optimizer.learn_rate = LEARNING_RATE * (1 - epoch / EPOCHS[lang])
        shuffle(examples)
        for batch in minibatch(examples, SENTENCES_A_BATCH):
            nlp.update(batch, sgd=optimizer, drop=DROPOUT)
    return nlp


def lemmatiser(system: str, lang: str) -> Callable[[str], str]:
    """Return a peer's function from a word to its lemma. It is cached, as ours caches words."""
    if system == "simplemma":
        import simplemma

        return cache(lambda word: simplemma.lemmatize(plain(word) or word, lang=lang))
    from qalsadi.lemmatizer import Lemmatizer

    lemmatize = Lemmatizer().lemmatize
    return cache(lambda word: lemmatize(word) or word)


def load(system: str, lang: str, folder: Path) -> Language:
    """Return a system as a pipeline. ``folder`` holds the trained spaCy peers."""
    if system == OURS:
        return spacy_semitic.load(lang)
    if system == SPACY:
        return spacy.load(folder / lang)
    lemma_of, nlp = lemmatiser(system, lang), blank(lang)

    def lemmatise(doc: Doc) -> Doc:
        for token in doc:
            token.lemma_ = lemma_of(token.text)
        return doc

    Language.component(f"{system}_{lang}", func=lemmatise)
    nlp.add_pipe(f"{system}_{lang}")
    return nlp


def seconds(make: Callable[[], Language], texts: list[str]) -> float:
    """Return the CPU time of a pipeline on all the texts but the first, which loads what it needs."""
    nlp = make()
    nlp(texts[0])
    with threadpool_limits(1):
        began = time.process_time()
        for _ in nlp.pipe(texts[1:]):
            pass
        return time.process_time() - began


def print_row(cells: Iterable[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def accuracy(score: ModuleType, lang: str, split: str, folder: Path) -> None:
    """Print each system's scores on the morphology sets of a language."""
    print("\n| Set | System | lemma | pos | feats |\n|---|---|---|---|---|")
    pipelines = {system: load(system, lang, folder) for system in SYSTEMS[lang]}
    for path in sorted(score.GOLD.glob(f"morphology-{lang}-*-{split}.jsonl.gz")):
        rows = score.read(path)
        for row in rows:
            for _, _, gold in row["words"]:
                gold.pop("suffix", None)  # no peer finds suffixes
        for system, nlp in pipelines.items():
            with patch.object(score, "pipeline", return_value=nlp):
                found = score.morphology(rows, lang, argparse.Namespace(errors=0))
            given = found if system in (OURS, SPACY) else {"lemma"} & set(found)
            cells = (f"{found[name]:.3f}" if name in given else "" for name in ("lemma", "pos", "feats"))
            print_row([path.name.split(".")[0].removeprefix("morphology-"), system, *cells])


def speed(score: ModuleType, lang: str, split: str, folder: Path, runs: int) -> None:
    """Print each system's speed. It takes turns with the tokenizer, and the least time of each counts."""
    print(f"\n| System ({lang}) | Words a second | Times the tokenizer |\n|---|---|---|")
    rows = score.read(next(score.GOLD.glob(f"search-{lang}-*-{split}.jsonl.gz")))
    for system in SYSTEMS[lang]:
        texts = [row["text"] for row in rows[: TIMED_FOR_QALSADI if system == "Qalsadi" else TIMED]]
        makers = partial(spacy.blank, lang), partial(load, system, lang, folder)
        # A new process each time, since the systems keep their caches for as long as it lives.
        with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            times = [[pool.apply(seconds, (make, texts)) for make in makers] for _ in range(runs)]
        bare, taken = map(min, zip(*times, strict=True))
        words = sum(len(text.split()) for text in texts[1:])
        print_row([system, f"{words / taken:,.0f}", f"{taken / bare:.1f}"])


def scorer(shared: Path) -> ModuleType:
    """Import ``score.py`` from the shared folder."""
    spec = importlib.util.spec_from_file_location("score", shared / "score.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("shared", type=Path)
    parser.add_argument("sources", type=Path)
    parser.add_argument("--split", choices=("dev", "test"), default="dev")
    parser.add_argument("--lang", choices=SYSTEMS, help="one language only")
    parser.add_argument("--cache", type=Path, help="where the trained spaCy peers are kept between runs")
    parser.add_argument("--runs", type=int, default=3, help="how often each system is timed; 0 for never")
    args = parser.parse_args()
    score = scorer(args.shared)
    with tempfile.TemporaryDirectory() as scratch, threadpool_limits(1):
        folder = args.cache or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for lang in [args.lang] if args.lang else SYSTEMS:
            if not (folder / lang).exists():
                began = time.process_time()
                train(Sources(args.sources), lang).to_disk(folder / lang)
                print(f"trained {lang} in {time.process_time() - began:.0f} s of CPU", file=sys.stderr)
            accuracy(score, lang, args.split, folder)
            if args.runs:
                speed(score, lang, args.split, folder, args.runs)


if __name__ == "__main__":
    main()
