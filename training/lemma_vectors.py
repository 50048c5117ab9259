"""The lemmas that clustering knows: how common each is, and a small vector of its meaning.

The vectors are distilled from sentence encoders. Each lemma is encoded alone, the encoders' outputs are joined, and
their first principal components are kept as small whole numbers. The encoders know little of Arabic dialects and of
unvowelled words out of context, so an Arabic lemma's English meanings are encoded too, and a Hebrew lemma is joined
by a vector of the passages that it occurs in.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from spacy_semitic.clusters import wordnet
from spacy_semitic.clusters.background import BYTE_SCALE, LEMMAS, RARE_ZIPF, ZIPF_OFFSET
from spacy_semitic.clusters.matrices import unit_array
from spacy_semitic.errors import SemiticError
from spacy_semitic.lang import LANGUAGES
from spacy_semitic.models.store import Model, pack_strings
from spacy_semitic.morphology.analyser import default_analyser
from spacy_semitic.util.arrays import Array

from . import english_words, hebrew_topics
from .arabic_glosses import glosses
from .colloquial_sources import word_shares
from .sources import Sources, credits, frequencies, labels

_MULTILINGUAL, _PARAPHRASES, _ENGLISH = "LaBSE", "paraphrase-multilingual-MiniLM-L12-v2", "all-MiniLM-L6-v2"
#: The encoders of each language's lemmas, chosen on the development sets of clustering.
_ENCODERS = {
    "en": (_MULTILINGUAL, _PARAPHRASES, _ENGLISH),
    "he": (_MULTILINGUAL, _PARAPHRASES),
    "ar": (_MULTILINGUAL,),
}
#: The commonest forms that are analysed, and the commonest lemmas that get a vector.
_FORMS, _VECTORS = 250_000, 16_000
#: A vector has this many numbers, each a whole number up to this size. More numbers gained nothing.
_DIMENSIONS, _LEVELS = 128, 15
_BATCH_WORDS = 256
#: A rarer English form gets no reading.
_MIN_READING_ZIPF = 2
#: A lemma that has the article this often, beside its bare form, gets the full noun score.
_NOUN_RATIO = 1 / 3


def build_lemmas(sources: Sources, lang: str) -> Model:
    """Return the model that ``spacy_semitic.clusters.background`` reads."""
    model = Model(LEMMAS, lang, sources=credits("wordfreq", *_ENCODERS[lang]))
    shares = _english_lemmas(model) if lang == "en" else _analysed_lemmas(sources, model)
    zipf = {lemma: math.log10(share) + ZIPF_OFFSET for lemma, share in shares.items() if share}
    lemmas = sorted((lemma for lemma in zipf if zipf[lemma] > RARE_ZIPF), key=lambda lemma: -zipf[lemma])
    model.arrays["lemmas"] = pack_strings(lemmas)
    model.arrays["zipf"] = np.array([round(BYTE_SCALE * zipf[lemma]) for lemma in lemmas], np.uint8)
    parts = [_encode(encoder, lemmas[:_VECTORS]) for encoder in _ENCODERS[lang]]
    if lang in LANGUAGES:
        model.arrays["nominal"] = _noun_scores(lemmas, lang)
    if lang == "he":
        parts.append(hebrew_topics.topic_vectors(sources, lemmas[:_VECTORS]))
        model.sources += credits(*hebrew_topics.SOURCES)
    if lang == "ar":
        parts.append(_encode_meanings(glosses(sources), lemmas[:_VECTORS]))
        model.sources += credits(_ENGLISH, "camel-morph", "camel-nouns", "camel-egyptian-verbs")
    model.arrays["vectors"] = _reduced(np.hstack(parts))
    return model


def _english_lemmas(model: Model) -> dict[str, float]:
    """Add each common English form's reading to the model, and return each lemma's share of running text."""
    database, readings = wordnet.find(), english_words.function_words()
    shares = defaultdict[str, float](float)
    for form, share in frequencies("en", "a-z").items():
        if form not in readings and (zipf := math.log10(share) + ZIPF_OFFSET) > _MIN_READING_ZIPF:
            reading = english_words.usual_reading(form, database)
            # A word that is not listed is taken for a noun and its own lemma.
            if zipf > RARE_ZIPF or (reading.lemma, reading.pos) != (form.removesuffix("'s"), "NOUN"):
                readings[form] = reading
        if form in readings:
            shares[readings[form].lemma] += share
    rows = (f"{form}\t{word.lemma}\t{word.pos}\t{word.nominal:d}" for form, word in sorted(readings.items()))
    model.arrays["readings"] = pack_strings(rows)
    model.sources += [*credits("labels"), credits("wordnet")[0] | {"notice": english_words.notice(database)}]
    return shares


def _analysed_lemmas(sources: Sources, model: Model) -> dict[str, float]:
    """Return each Hebrew or Arabic lemma's share of running text. A dialect's lemma counts for the Standard one."""
    forms = Counter(frequencies(model.lang, LANGUAGES[model.lang].letters))
    standard: dict[tuple[str, str], str] = {}
    if model.lang == "ar":
        forms.update(word_shares(sources))
        rows = labels("ar-standard.tsv")
        standard = {(word, pos): lemma for lemma, pos, words in rows for word in words.split(",")}
        model.sources += credits("labels", "shami", "egyptian-wikipedia", "maknuune")
    analyser, shares = default_analyser(model.lang), defaultdict[str, float](float)
    roots = defaultdict[str, dict[str, float]](lambda: defaultdict(float))
    for form, share in forms.most_common(_FORMS):
        for analysis, probability in analyser.alone(form).ranked():
            shares[standard.get((analysis.lemma, analysis.pos), analysis.lemma)] += share * probability
            roots[analysis.lemma][analysis.root or ""] += share * probability
    model.arrays["standard"] = pack_strings(
        f"{word}\t{pos}\t{lemma}\t{max(roots[lemma], key=roots[lemma].__getitem__, default='')}"
        for (word, pos), lemma in standard.items()
    )
    return shares


def _noun_scores(lemmas: Sequence[str], lang: str) -> Array:
    """Return each lemma's noun score in tenths, from the ratio of its uses with the article to those without."""
    shares, article = frequencies(lang, LANGUAGES[lang].letters), LANGUAGES[lang].article
    ratios = np.array(
        [shares.get(article + lemma, 0) / shares[lemma] if lemma in shares else 1 for lemma in lemmas]
    )
    return (1 + BYTE_SCALE * ratios / _NOUN_RATIO).round().clip(1, BYTE_SCALE).astype(np.uint8)


def _encode(encoder: str, words: Sequence[str]) -> Array:
    """Return an encoder's vectors of words, less their mean and with length 1."""
    try:
        import torch
        from sentence_transformers import SentenceTransformer
    except ImportError:
        raise SemiticError("rebuilding the lemmas' vectors needs the extra 'embeddings'") from None
    revision = credits(encoder)[0]["version"]
    model = SentenceTransformer(f"sentence-transformers/{encoder}", revision=revision).to(torch.bfloat16)
    vectors = unit_array(
        model.encode(list(words), batch_size=_BATCH_WORDS, convert_to_tensor=True).float().numpy()
    )
    return unit_array(vectors - vectors.mean(axis=0))


def _encode_meanings(meanings: dict[str, list[str]], lemmas: Sequence[str]) -> Array:
    """Return the mean vector of each lemma's English meanings, or zeros for a lemma that has none."""
    words = sorted({word for lemma in lemmas for word in meanings.get(lemma, ())})
    vectors, rows = _encode(_ENGLISH, words), {word: row for row, word in enumerate(words)}
    return unit_array(
        np.array([vectors[[rows[word] for word in meanings.get(lemma, ())]].sum(axis=0) for lemma in lemmas])
    )


def _reduced(vectors: Array) -> Array:
    """Project rows on their first principal components, and scale each so that its largest number is ``_LEVELS``."""
    vectors = unit_array(vectors)
    components = np.linalg.eigh(vectors.T @ vectors)[1][:, ::-1][:, :_DIMENSIONS]
    projected = vectors @ components
    return (_LEVELS * projected / np.abs(projected).max(axis=1, keepdims=True)).round().astype(np.int8)
