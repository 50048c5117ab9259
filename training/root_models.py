"""The bundled root models."""

from collections.abc import Iterator
from functools import cache
from itertools import islice

import numpy as np

from spacy_semitic.io.formats.treebank import GoldToken
from spacy_semitic.models.store import Model
from spacy_semitic.morphology import defaults, neighbours
from spacy_semitic.morphology.neighbours import SCORES, Neighbours, Tag
from spacy_semitic.morphology.papers import daya_training
from spacy_semitic.morphology.papers.daya import DayaRoots
from spacy_semitic.morphology.prefixes import context as prefixes
from spacy_semitic.morphology.roots.context import KIND, ContextRoots
from spacy_semitic.morphology.roots.guesser import Guesser
from spacy_semitic.morphology.roots.lexicon import pack
from spacy_semitic.morphology.roots.patterns import Patterns
from spacy_semitic.morphology.training.choice import fit_weights
from spacy_semitic.text.grammar import split

from . import daya_data, lexicon, root_senses
from .sources import RAW, TREEBANKS, Sources, credits

#: How often a root with no rival is right, on the dev sets.
_SURE = {"listed": 0.99, "guessed": 0.7}
_MAX_PAIRS = 120_000


@cache
def build_daya(sources: Sources, lang: str) -> Model:
    examples, roots = daya_data.examples(sources, lang), daya_data.root_list(sources, lang)
    model = daya_training.train(examples, lang, roots, daya_data.rootless(sources, lang))
    model.sources = credits(*lexicon.SOURCES[lang])
    return model


def build_context(sources: Sources, lang: str) -> Model:
    """This reads the bundled prefix model, so that one is built first."""
    known, daya = lexicon.build(sources, lang), build_daya(sources, lang)
    language = known.language
    segmenter = defaults.segmenter(lang)
    senses, counts = root_senses.listed(known), root_senses.observed(known, segmenter)
    shapes, letters, weights = root_senses.learn_guesser(senses, counts, language, DayaRoots(daya))
    guess = cache(Guesser(language, Patterns(shapes, language), letters, DayaRoots(daya), weights))

    model = Model(KIND, lang, {"prefixes": language.prefixes, "daya": daya.settings, "sure": _SURE})
    model.arrays = {
        "prefix_by_kind": known.prefixes,
        "guess_weights": weights,
        "weights": np.array([1.0] + [0.3] * SCORES),
    }
    parts = {
        "lexicon": pack(root_senses.with_guesses(senses, counts, guess), language.codec),
        "patterns": shapes,
        "letters": letters,
        "daya": daya.arrays,
        "neighbours": neighbours.pack({}),
    }
    for name, arrays in [*parts.items(), *(root_senses.biblical(sources, language) if lang == "he" else ())]:
        model.put(name, arrays)

    finder, treebank = ContextRoots(model), sources.treebanks(lang)
    pairs = neighbours.commonest(neighbours.count(_tags(sources, segmenter, finder)), _MAX_PAIRS)
    model.put("neighbours", neighbours.pack(pairs))
    finder.neighbours = Neighbours(model.part("neighbours"))
    model.arrays["weights"] = fit_weights(list(_cases(treebank, finder)), model.arrays["weights"], pull=10.0)
    # Only now, so that the weights were fitted on words whose answers the lexicon had not seen.
    senses = root_senses.with_treebank(senses, treebank, language)
    model.put("lexicon", pack(root_senses.with_guesses(senses, counts, guess), language.codec))
    model.sources = credits(*lexicon.SOURCES[lang], *TREEBANKS[lang], *RAW[lang])
    return model


def _tags(
    sources: Sources, segmenter: prefixes.ContextSegmenter, finder: ContextRoots
) -> Iterator[list[Tag | None]]:
    """Tag the raw text, where a word's root is not in doubt."""
    stream = islice(sources.raw_sentences(finder.language.code), 70_000)
    while batch := list(islice(stream, 2000)):
        for entries in finder.entries(segmenter(batch)):
            yield [tag if likeliest[0] > 0.9 else None for _, _, tag, likeliest in entries]


def _cases(sentences: list[list[GoldToken]], finder: ContextRoots) -> Iterator[tuple[list[list[float]], int]]:
    """Yield the doubtful words of the treebanks whose lemma and part of speech tell their root."""
    grammar = finder.grammar
    for sentence in sentences:
        splits = [split(t.text, grammar.word(t.text), t.cut or ()) for t in sentence]
        entries = finder.entries([splits])[0]
        for at, (gold, (_, options, _, (*likeliest, others))) in enumerate(
            zip(sentence, entries, strict=True)
        ):
            if options:
                senses = finder.lexicon([grammar.parts(splits[at])[1]])[0]
                roots = {sense.root for sense in root_senses.agreeing_senses(gold, senses, finder.language)}
                if not roots and gold.row and gold.row.pos == "PROPN":
                    roots = {""}
                right = [i for i, candidate in enumerate([likeliest, *others]) if candidate[1] in roots]
                if len(right) == 1:
                    yield finder.neighbours.evidence(neighbours.rows(entries, at)), right[0]
