"""The concepts of a corpus, and their stored form."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cached_property
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import SemiticError
from ..io.atomic import replacing
from ..lang import LANGUAGES
from ..models.store import Model, checked
from ..morphology.analyser import Analyser, analyser_of
from ..morphology.choosing import PaperAnalyser, analyser_if_any
from ..morphology.teaching import Teaching
from .reading import FUNCTION, VERB, Head, TokenizedSentence, WordSplitter, is_pointed, key, spelling
from .thesaurus import MIN_OCCURRENCES, Neighbour, Thesaurus

#: A model's kind is this, and then the method.
_KIND = "concepts-"


@dataclass
class Concept:
    """A group of words that share a meaning, with the evidence for it.

    Attributes:
        id: Its index among the concepts, and the number in ``Token._.concepts``.
        words: Three or more, commonest first: lemmas, or forms without points.
        cohesion: How tightly the words hold together, from 0 to 1.
        patterns: The patterns that join its words, with how often each does, commonest first.
        links: ``(word, word, count)`` for each pair that those patterns join, commonest first.
        sentences: Up to three sentences of the corpus that show its commonest links.
    """

    id: int
    words: list[str]
    cohesion: float
    patterns: dict[str, int]
    links: list[tuple[str, str, int]]
    sentences: list[str]


class Entry(NamedTuple):
    """A word as the thesaurus spells it, how often it occurs, and its nearest words."""

    word: str
    occurrences: int
    neighbours: list[Neighbour]


class Concepts:
    """What ``find_concepts`` returns.

    Attributes:
        concepts: The words of each concept, best concept first.
        details: A ``Concept`` for each, in the same order.
        patterns: The symmetric patterns that were discovered, commonest first.
        lang: The language code.
        method: The method that found them.
        split: Whether prefixes were cut off.
    """

    #: Whether the words are lemmas, the ids of the concepts of verbs, and the nearest words. What the first
    #: release stored has none of these.
    _lemmas = False
    _verbs: frozenset[int] = frozenset()
    _thesaurus: Thesaurus | None = None

    def __init__(
        self, lang: str, method: str, split: bool, patterns: list[str], details: list[Concept]
    ) -> None:
        self.lang, self.method, self.split = lang, method, split
        self.patterns = patterns
        self.details = details
        self.concepts = [concept.words for concept in details]

    def __repr__(self) -> str:
        return f"<{len(self.details)} concepts, language {self.lang!r}, method {self.method!r}>"

    def of(self, word: str) -> list[Concept]:
        """Return the concepts of a word.

        Args:
            word: One word, which may be inflected, and have points and prefixes.

        Returns:
            The concepts that hold it, or else its lemma, best first. There may be none.

        Raises:
            SemiticError: ``word`` is not a string.

        Example:
            >>> colours = Concept(0, ["אדום", "ירוק", "צהוב"], 0.8, {}, [], [])
            >>> Concepts("he", "weighted", True, [], [colours]).of("הירוק") == [colours]
            True
        """
        readings = self._readings(word)
        # Points tell the lemma better than the spelling does.
        found = () if self._lemmas and is_pointed(word) else self._ids.get(key(word), ())
        if not found:
            number = self._thesaurus.find(word, readings) if self._thesaurus else None
            meant = self._thesaurus.words[number] if self._thesaurus and number is not None else readings[0]
            found = self._ids_of_head(Head(meant, is_inflected=True))
        return [self.details[number] for number in found]

    def similar(self, word: str, limit: int = 10) -> list[Neighbour]:
        """Rank the nearest words of a word that occurs 20 times or more, whether or not it is in a concept.

        Args:
            word: One word, which may be inflected, and have points and prefixes.
            limit: The most words to return. Up to 30 are kept for each word.

        Returns:
            A ``Neighbour`` for each, the nearest first.

        Raises:
            SemiticError: The word is too rare or is not in the corpus; ``limit`` is not a whole number above 0;
                or the concepts were stored by the first release, which kept no nearest words.

        Example:
            >>> from spacy_semitic import find_concepts
            >>> pets, fruit = ["cat", "dog", "pony"], ["figs", "pears", "plums"]
            >>> texts = [f"we fed our {x} at home" for x in pets] + [f"she ate ripe {x} there" for x in fruit]
            >>> sorted(near.word for near in find_concepts(texts * 20, lang="en").similar("cat", 2))
            ['dog', 'pony']
        """
        return self._entry(word, limit).neighbours

    def _entry(self, word: str, limit: int) -> Entry:
        """Do as ``similar`` does, and also tell how the word was read."""
        if isinstance(limit, bool) or not isinstance(limit, Integral) or limit < 1:
            raise SemiticError(f"limit must be a whole number above 0, not {limit!r}")
        readings, thesaurus = self._readings(word), self._thesaurus
        if thesaurus is None:
            raise SemiticError("these concepts were stored without nearest words: find them again")
        if len(word.split()) != 1:
            raise SemiticError(f"{word!r} is not one word")
        if (number := thesaurus.find(word, readings)) is None:
            raise SemiticError(f"{word!r} is not a word of the corpus, or occurs only once")
        lemma, count = spelling(thesaurus.words[number]), int(thesaurus.tables.counts[number])
        if not thesaurus.is_ranked(number):
            named = repr(word) if lemma == key(word) else f"{word!r}, read as {lemma!r},"
            raise SemiticError(f"{named} occurs only {count} times, and nearest words need {MIN_OCCURRENCES}")
        return Entry(lemma, count, thesaurus.neighbours(number, limit))

    def save(self, path: str | Path) -> None:
        """Write the concepts, the nearest words and what the analyser was taught to one file, for ``load_concepts``.

        Args:
            path: The file. One that is there already is replaced only once the new one is complete.

        Raises:
            SemiticError: The path is a folder, is write-protected, or lies in a folder that does not exist.

        Example:
            >>> import tempfile
            >>> colours = Concept(0, ["אדום", "ירוק", "צהוב"], 0.8, {}, [], [])
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     Concepts("he", "weighted", True, [], [colours]).save(f"{folder}/colours.concepts")
            ...     load_concepts(f"{folder}/colours.concepts").concepts
            [['אדום', 'ירוק', 'צהוב']]
        """
        model = to_model(self)
        if analyser := self._reader.analyser:
            parts = [analyser.teaching.to_bytes(), *getattr(analyser, "paper_models", ())]
            model.put("analyser", {str(at): np.frombuffer(part, np.uint8) for at, part in enumerate(parts)})
        with replacing(_checked_path(path)) as draft:
            draft.write_bytes(model.to_bytes())

    def _readings(self, word: str) -> list[str]:
        if not isinstance(word, str):
            raise SemiticError(f"a word is a string, not {type(word).__name__}")
        return self._reader.alone(word.strip() or ".")

    def _ids_of(self, sentences: list[TokenizedSentence]) -> list[list[tuple[int, ...]]]:
        """Return, for each token of each sentence, the ids of the concepts that hold its lemma, or its base."""
        return [list(map(self._ids_of_head, heads)) for heads in self._reader.heads(sentences)]

    def _ids_of_head(self, head: Head) -> tuple[int, ...]:
        """Return the ids of a word's concepts. An inflection shows its class, so ذهبوا "went" is not ذهب "gold"."""
        found = self._ids.get(spelling(head.word), ())
        if not (found and head.is_inflected and self._lemmas):
            return found
        is_verb, is_function = head.word.endswith(VERB), head.word.endswith(FUNCTION)
        return tuple(number for number in found if (number in self._verbs) == is_verb and not is_function)

    def _holding(self, lemmas: bool, verbs: Iterable[int], thesaurus: Thesaurus | None) -> "Concepts":
        """Complete new concepts, and return them."""
        self._lemmas, self._verbs, self._thesaurus = lemmas, frozenset(verbs), thesaurus
        return self

    def _read_by(self, analyser: Analyser | None) -> "Concepts":
        """Set the analyser that reads the words that are looked up, and return the concepts."""
        if "_reader" not in vars(self) or self._reader.analyser is not analyser:
            self._reader = WordSplitter(self.lang, self.split, analyser, self._lemmas)
        return self

    @cached_property
    def _reader(self) -> WordSplitter:
        """Concepts that were made directly, or pickled by the first release, are read by the bundled analyser."""
        return WordSplitter(self.lang, self.split, analyser_if_any(self.lang), self._lemmas)

    @cached_property
    def _ids(self) -> dict[str, tuple[int, ...]]:
        """The ids of each word's concepts."""
        ids: dict[str, tuple[int, ...]] = {}
        for concept in self.details:
            for word in concept.words:
                ids[word] = (*ids.get(word, ()), concept.id)
        return ids


def load_concepts(path: str | Path) -> Concepts:
    """Open concepts that were saved, to ask them again with no new fit.

    Args:
        path: A file that ``Concepts.save`` or ``spacy-semitic concepts --save`` wrote.

    Returns:
        What ``find_concepts`` returned. It reads words as it was taught to then.

    Raises:
        SemiticError: The file is missing or damaged, or holds something else.

    Example:
        >>> load_concepts("no.concepts")
        Traceback (most recent call last):
        spacy_semitic.errors.SemiticError: there is no file no.concepts
    """
    if not (file := _checked_path(path)).is_file():
        raise SemiticError(f"{file} is a folder, not a file" if file.is_dir() else f"there is no file {file}")
    with checked(str(file)):
        model = Model.from_bytes(file.read_bytes(), str(file))
        if not model.kind.startswith(_KIND):
            raise SemiticError(f"{file} is a {model.kind} model, and holds no concepts")
        found = from_model(model)
        if parts := [part.tobytes() for _, part in sorted(model.part("analyser").items())]:
            teaching, paper_models = Teaching.from_bytes(parts[0]), parts[1:]
            if teaching.lang != found.lang:
                raise ValueError("its taught words are of another language")
            found._read_by(PaperAnalyser(teaching, paper_models) if paper_models else analyser_of(teaching))
    return found


def _checked_path(path: object) -> Path:
    if not isinstance(path, str | PathLike):
        raise SemiticError(f"a path is a string or a Path, not {type(path).__name__}")
    return Path(path)


def to_model(found: Concepts) -> Model:
    """Return the concepts as a model that a component can store."""
    # Stored keys are sorted, so the patterns keep their order as a list.
    details = [asdict(concept) | {"patterns": list(concept.patterns.items())} for concept in found.details]
    settings = {"split": found.split, "patterns": found.patterns, "concepts": details}
    model = Model(
        _KIND + found.method, found.lang, settings | {"lemmas": found._lemmas, "verbs": sorted(found._verbs)}
    )
    if found._thesaurus:
        model.put("thesaurus", found._thesaurus.to_arrays())
    return model


def from_model(model: Model) -> Concepts:
    """Rebuild the concepts from a stored model, converting each value so that a damaged one fails here.

    A model of format 1 holds forms and no thesaurus.
    """
    details = [
        Concept(
            number,
            _strings(stored["words"]),
            float(stored["cohesion"]),
            {str(pattern): int(n) for pattern, n in stored["patterns"]},
            [(str(a), str(b), int(n)) for a, b, n in stored["links"]],
            _strings(stored["sentences"]),
        )
        for number, stored in enumerate(model.settings["concepts"])
    ]
    method, settings = model.kind.removeprefix(_KIND), model.settings
    lemmas = bool(settings.get("lemmas")) and model.lang in LANGUAGES
    thesaurus = Thesaurus.from_arrays(arrays) if (arrays := model.part("thesaurus")) else None
    patterns = _strings(settings["patterns"])
    found = Concepts(model.lang, method, bool(settings["split"]), patterns, details)
    return found._holding(lemmas, map(int, settings.get("verbs", ())), thesaurus)


def _strings(values: Iterable[object]) -> list[str]:
    return [str(value) for value in values]
