"""The bundled prefix models."""

import random
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from spacy_semitic.lang import Cut, get_language
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.kinds import KINDS
from spacy_semitic.morphology.papers import dinur
from spacy_semitic.morphology.prefixes import points
from spacy_semitic.morphology.training import context_training
from spacy_semitic.morphology.training.context_training import Annotated
from spacy_semitic.morphology.wordtable import WordTable, to_byte
from spacy_semitic.text.script import plain
from spacy_semitic.text.tokens import sentences, tokenize

from . import bible, lexicon
from .sources import RAW, TREEBANKS, Sources, credits, frequencies, labels

_NAMES = "nlph-lists/linguistic_resources/word_lists/dday/hebrew_{}_names.txt"
_POINTED_ARABIC = ("", "", "", "وَ", "فَ", "بِ", "لِ", "لَ", "كَ", "سَ", "أَ", "الْ", "اَلْ", "لِلْ", "وَالْ", "بِالْ")


def build_dinur(sources: Sources, lang: str) -> Model:
    if lang == "he":
        # The raw Hebrew text is a third of the paper's, so wordfreq's counts of raw text make up for it.
        shares = islice(frequencies(lang, get_language(lang).letters).items(), 250_000)
        counts = {word: max(1, round(share * 2e7)) for word, share in shares}
        model = dinur.train(sources.raw_sentences(lang), lang, frequencies=counts)
        model.sources = credits(*RAW[lang], "wordfreq")
    else:
        model = dinur.train(islice(sources.raw_sentences(lang), 130_000), lang, min_count=3)
        model.sources = credits(*RAW[lang])
    return model


def build_context(sources: Sources, lang: str, ready: int = 700_000) -> Model:
    known = lexicon.build(sources, lang)
    language = known.language
    names = (
        [n.strip() for part in ("first", "last") for n in sources.lines(_NAMES.format(part))]
        if lang == "he"
        else []
    )
    table = WordTable.of(language.codec, [*known.shares, *known.readings, *names])
    table.set(
        "share", dict(zip(known.shares, to_byte(np.array([*known.shares.values()])), strict=True)), np.uint8
    )
    table.set("name", dict.fromkeys(names, 1), np.uint8)
    kinds = np.zeros((len(table), len(KINDS)))
    for row, readings in zip(table.rows(list(known.readings)), known.readings.values(), strict=True):
        for reading, mass in readings if row else ():
            kinds[row, KINDS.index(reading.kind)] += mass
    # Steps of a quarter of an order of magnitude are fine enough, and compress well.
    table.arrays["kinds"] = to_byte(kinds) // 6 * 6
    start = context_training.untrained(
        language, table, known.prefixes, points.learn(_pointed(sources, lang), language)
    )

    annotated = [Annotated([t.text for t in s], [t.cut for t in s]) for s in sources.treebanks(lang)]
    raw: Iterator[list[str]] = islice(sources.raw_sentences(lang), 200_000)
    if lang == "he":
        in_context = _labelled_uses(sources)
        taken = {tuple(s) for sentence in in_context for s in sentences(sentence.tokens)}
        raw = (sentence for sentence in raw if tuple(sentence) not in taken)
        annotated += chain(
            in_context, _labelled_words(), _written_sentences(), _biblical(sources, known.shares)
        )
    model = context_training.train(start, raw, annotated, ready)
    model.sources = credits(*TREEBANKS[lang], *RAW[lang], *lexicon.SOURCES[lang])
    return model


def _pointed(sources: Sources, lang: str) -> Iterator[tuple[str, int]]:
    if lang == "he":
        yield from {(word.text, len("".join(word.cut))) for verse in bible.verses(sources) for word in verse}
        return
    rng = random.Random(0)
    for row in sources.table("camel-morph/misc_files/Roots.csv"):
        # The source leaves out the fatha before an alef.
        lemma = re.sub("(?<=[ب-ي])ا", "\u064eا", row["Arabic Lemma"].partition("-")[0])
        prefix = rng.choice(_POINTED_ARABIC)
        yield prefix + lemma, len(plain(prefix))


def _parse(marked: str) -> tuple[str, Cut]:
    """Read ו|ב|בית."""
    return marked.replace("|", ""), tuple(marked.split("|")[:-1])


def _labelled_uses(sources: Sources) -> list[Annotated]:
    lines = list(sources.raw_lines("he"))
    found = []
    for number, marked in labels("he-cuts-in-context.tsv"):
        tokens = tokenize(lines[int(number) - 1])
        cuts: list[Cut | None] = [None] * len(tokens)
        for word, cut in map(_parse, marked.split()):
            cuts[tokens.index(word)] = cut
        found.append(Annotated(tokens, cuts))
    return found


def _labelled_words() -> Iterator[Annotated]:
    for (marked,) in labels("he-cuts.tsv"):
        for rank, (word, cut) in enumerate(map(_parse, marked.split()), 1):
            yield Annotated([word], [cut], 1 / rank)


def _biblical(sources: Sources, shares: dict[str, float]) -> Iterator[Annotated]:
    """Yield the words that are mainly Biblical. For the others the modern conventions stand."""
    counts = Counter((plain(word.text), word.cut) for verse in bible.verses(sources) for word in verse)
    total = counts.total()
    for (word, cut), count in counts.items():
        if count > 2 and count / total > 10 * shares.get(word, 0.0):
            yield Annotated([word], [cut], min(4.0, count / 3))


def _written_sentences() -> Iterator[Annotated]:
    for before, marked, after in labels("he-ambiguous.tsv"):
        left, (word, cut) = tokenize(before), _parse(marked)
        # Both readings were asked for, so these say little about which is commoner.
        yield Annotated([*left, word, *tokenize(after)], [*[None] * len(left), cut], 0.1)
