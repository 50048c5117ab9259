"""All the annotated text that the disambiguator learns from: treebanks, the Bible, and the project's labels."""

import random
from collections.abc import Iterable, Iterator
from functools import cache

from spacy_semitic.lang import Cut, get_language
from spacy_semitic.morphology.analyser import Analyser
from spacy_semitic.morphology.tags import GUESSES, parse_feats
from spacy_semitic.morphology.training.learning import AnnotatedSentence, Annotation
from spacy_semitic.morphology.training.treebanks import annotation_of
from spacy_semitic.text.grammar import plain_cut
from spacy_semitic.text.script import plain
from spacy_semitic.text.sentences import sentences
from spacy_semitic.text.tokens import tokenize

from . import pointed_hebrew
from .listings import Listings, is_withheld
from .sources import Sources, labels

#: How much each kind of text counts beside a treebank. Chosen on the dev sets.
_MODEL_LABELLED, _CUTS_IN_CONTEXT, _BOTH_READINGS, _CUTS_ALONE = 0.7, 0.5, 0.3, 0.5
_WORDS_ALONE, _OTHER_NAMES, _BIBLE, _UNPOINTED_BIBLE = 1.5, 0.3, 0.4, 0.2
#: The shares of the Bible's verses that are used with their points, and without.
_POINTED_VERSES, _UNPOINTED_VERSES = 0.5, 0.05
#: How many sentences of edited Arabic are used, and how much each counts.
_EDITED_LINES, _EDITED = 7000, 0.7
#: How many pointed words are made with the prefix ש.
_RELATIVES = 1500
#: A word is taken as a first model reads it if that has this probability.
_SURE = 0.9
#: Where our lemma is not the treebanks'.
_OUR_LEMMAS = {
    ("נשים", "איש"): "אישה",
    ("נשות", "איש"): "אישה",
    ("אישה", "איש"): "אישה",
    ("אשת", "איש"): "אישה",
}
#: Where our part of speech is not PUD's. None leaves it open.
_OUR_TAGS: dict[tuple[str, str], str | None] = {
    ("الذي", "PRON"): "SCONJ",
    ("أن", "PART"): "SCONJ",
    ("إن", "SCONJ"): "PART",
}
_OUR_TAGS |= {
    (lemma, pos): None
    for lemma in ("ما", "من", "حيث", "كما", "إذ", "عندما", "كي")
    for pos in ("PRON", "ADV", "PART", "SCONJ", "CCONJ")
}


def treebanks(sources: Sources, lang: str) -> list[AnnotatedSentence]:
    language, found = get_language(lang), []
    for sentence in sources.treebanks(lang):
        annotations = [annotation_of(token, language) for token in sentence]
        for at, (token, annotation) in enumerate(zip(sentence, annotations, strict=True)):
            if annotation and token.row and annotation.lemma:
                lemma = _OUR_LEMMAS.get((token.row.form, annotation.lemma), annotation.lemma)
                annotations[at] = _from_pud(annotation) if lang == "ar" else annotation._replace(lemma=lemma)
        found.append(AnnotatedSentence([token.text for token in sentence], annotations))
    return found


def _from_pud(annotation: Annotation) -> Annotation:
    """Give PUD's function words our tags, and leave open what we do not mark, such as case."""
    if annotation.cut and (annotation.cut[-1], annotation.lemma) == ("ل", "أن"):  # for us لأن is one word
        annotation = annotation._replace(cut=annotation.cut[:-1])
    if annotation.pos not in ("NOUN", "ADJ", "VERB", "AUX", "PROPN", "ADP"):
        pos = _OUR_TAGS.get((annotation.lemma or "", annotation.pos or ""), annotation.pos)
        return Annotation(annotation.cut, pos=pos, suffix=annotation.suffix)
    features = dict(annotation.features or {})
    if annotation.pos == "NOUN" and "Aspect" in features:  # تم, which PUD tags as a noun
        annotation = annotation._replace(pos="VERB")
    kept = {
        name: value
        for name, value in features.items()
        if name in ("Aspect", "Gender", "Number", "Person", "Voice")
    }
    return annotation._replace(
        features=kept,
        all_features=False,
        lemma=None if annotation.pos in ("PROPN", "ADP") else annotation.lemma,
    )


@cache
def source_lines(sources: Sources, name: str) -> list[str]:
    """Return the lines of a text that labels point into."""
    if name.startswith("written-"):
        return [row[0] for row in labels(f"{name.removeprefix('written-')}-written.tsv")]
    return list(sources.raw_text(name))


def model_labelled(sources: Sources, lang: str) -> Iterator[AnnotatedSentence]:
    """Yield the sentences in which a model chose the readings of the words in doubt, and the words it read alone."""
    by_line: dict[tuple[str, int], list[list[str]]] = {}
    for source, line, *row in labels(f"{lang}-readings.tsv"):
        by_line.setdefault((source, int(line)), []).append(row)
    for (source, number), rows in by_line.items():
        tokens = tokenize(source_lines(sources, source)[number - 1])
        annotations: list[Annotation | None] = [None] * len(tokens)
        for place, marked, *reading in rows:
            annotations[int(place)] = _annotation(marked, *reading)
        yield AnnotatedSentence(tokens, annotations, _MODEL_LABELLED)
    for marked, lemma, pos, feats, share in labels(f"{lang}-words.tsv"):
        word = marked.replace("|", "").partition("+")[0]
        yield AnnotatedSentence([word], [_annotation(marked, lemma, pos, feats)], _WORDS_ALONE * float(share))


def edited_arabic(sources: Sources, analyser: Analyser) -> Iterator[AnnotatedSentence]:
    """Yield sentences of Wikipedia, of whose words it is only known that they are Standard and well spelt.

    Labelled text is half in dialects, and would by itself make their readings seem common everywhere. A word that has
    no listed Standard reading says nothing: it may be quoted from a dialect.
    """
    lines = random.Random(0).sample(source_lines(sources, "arabic-wikipedia"), _EDITED_LINES)
    for tokens in (next(sentences(tokenize(line)), []) for line in lines):
        annotations = [Annotation(edited=True) if _is_standard(token, analyser) else None for token in tokens]
        if len(tokens) > 1:
            yield AnnotatedSentence(tokens, annotations, _EDITED)


@cache
def _is_standard(token: str, analyser: Analyser) -> bool:
    readings = analyser.tokens(token).word.readings
    return any(r.origin not in GUESSES and not r.is_colloquial() and r.norm == r.base.text for r in readings)


def completed(sentence: AnnotatedSentence, analyser: Analyser) -> AnnotatedSentence:
    """Annotate the other words of a model-labelled sentence too, where a model of the treebanks is sure of them.

    The labels are of doubtful words alone, and would by themselves make rare readings seem common.
    """
    annotations = list(sentence.annotations)
    for at, record in enumerate(analyser.read(sentence.tokens)):
        best = record.best
        same = [
            p
            for a, p in record.ranked()
            if (a.prefixes, a.lemma, a.pos) == (best.prefixes, best.lemma, best.pos)
        ]
        if annotations[at] is None and sum(same) > _SURE:
            annotations[at] = Annotation(plain_cut(best.prefixes), best.lemma, best.pos)
    return sentence._replace(annotations=annotations)


def _annotation(marked: str, lemma: str, pos: str, feats: str) -> Annotation:
    """Read a label. ``marked`` is the word with its cut and any suffix: ב|ספריו+ו."""
    *cut, rest = marked.split("|")
    features = None if feats == "?" else parse_feats(feats.strip("-"))
    return Annotation(plain_cut(cut), None if lemma == "?" else lemma, pos, features, rest.partition("+")[2])


def with_other_names(
    annotated: Iterable[AnnotatedSentence], listings: Listings, lang: str
) -> Iterator[AnnotatedSentence]:
    """Yield sentences again with names that training hides in place of their people's and places' names.

    Only the cuts are annotated, so that these sentences do not make names seem commoner than they are.
    """
    withheld = [listing.lemma for found in listings.values() for listing in found if is_withheld(listing)]
    draw, article = random.Random(0).choice, get_language(lang).article
    for sentence in annotated:
        tokens = list(sentence.tokens)
        annotations: list[Annotation | None] = [None] * len(tokens)
        for at, annotation in enumerate(sentence.annotations):
            if (
                annotation
                and annotation.pos == "PROPN"
                and annotation.cut is not None
                and tokens[at].isalpha()
            ):
                prefixes = "".join(annotation.cut)
                readings = listings.get(tokens[at][len(prefixes) :], ())
                if (
                    article not in annotation.cut
                    and prefixes[-2:] != "لل"
                    and not any(
                        r.root and r.tag.pos == "NOUN" and r.lemma == annotation.lemma for r in readings
                    )
                ):
                    name = draw(withheld)
                    tokens[at], annotations[at] = prefixes + name, Annotation(annotation.cut)
        if any(annotations) and len(tokens) > 1:
            yield AnnotatedSentence(tokens, annotations, _OTHER_NAMES)


def _parse(marked: str) -> tuple[str, Cut]:
    """Read ו|ב|בית."""
    return marked.replace("|", ""), tuple(marked.split("|")[:-1])


def hebrew_cuts(sources: Sources) -> Iterator[AnnotatedSentence]:
    """Yield the words and sentences whose prefixes alone are labelled."""
    lines = source_lines(sources, "hebrew-wikipedia")
    for number, marked in labels("he-cuts-in-context.tsv"):
        tokens = tokenize(lines[int(number) - 1])
        annotations: list[Annotation | None] = [None] * len(tokens)
        for word, cut in map(_parse, marked.split()):
            annotations[tokens.index(word)] = Annotation(cut)
        yield AnnotatedSentence(tokens, annotations, _CUTS_IN_CONTEXT)
    for (marked,) in labels("he-cuts.tsv"):
        for rank, (word, cut) in enumerate(map(_parse, marked.split()), 1):
            yield AnnotatedSentence([word], [Annotation(cut)], _CUTS_ALONE / rank)
    for before, marked, after in labels("he-ambiguous.tsv"):
        left, right, (word, cut) = tokenize(before), tokenize(after), _parse(marked)
        # Both readings were asked for, so these say little about which is commoner.
        yield AnnotatedSentence(
            [*left, word, *right],
            [*[None] * len(left), Annotation(cut), *[None] * len(right)],
            _BOTH_READINGS,
            only_context=True,
        )


def pointed_relatives(sources: Sources) -> Iterator[AnnotatedSentence]:
    """Yield Biblical words with שֶׁ before them, a prefix that is rare in the Bible and common in later texts."""
    hebrew = get_language("he")
    words = {
        token: annotation
        for verse in pointed_hebrew.sentences(sources)
        for token, annotation in zip(verse.tokens, verse.annotations, strict=True)
        if annotation and annotation.cut == () and "Aspect" not in (annotation.features or {})
    }
    for token in random.Random(0).sample(sorted(words), _RELATIVES):
        doubled = hebrew.doubling * (token[0] not in hebrew.gutturals)
        yield AnnotatedSentence([f"שֶׁ{token[0]}{doubled}{token[1:]}"], [words[token]._replace(cut=("ש",))])


def biblical(sources: Sources) -> Iterator[AnnotatedSentence]:
    draw = random.Random(0).random
    for verse in pointed_hebrew.sentences(sources):
        if (lot := draw()) < _POINTED_VERSES:
            yield verse._replace(weight=_BIBLE)
        elif lot < _POINTED_VERSES + _UNPOINTED_VERSES:
            # Without points a word has its modern root, where dictionaries differ.
            annotations = [annotation and annotation._replace(root=None) for annotation in verse.annotations]
            yield AnnotatedSentence(list(map(plain, verse.tokens)), annotations, _UNPOINTED_BIBLE)
