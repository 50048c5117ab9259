"""The concepts of a corpus, and their stored form."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cached_property

from ..errors import SemiticError
from ..models.store import Model
from ..morphology.analyser import Analyser
from ..morphology.choosing import analyser_if_any
from .reading import TokenizedSentence, WordSplitter, key


@dataclass
class Concept:
    """A group of words that share a meaning, with the evidence for it.

    Attributes:
        id: Its index among the concepts, and the number in ``Token._.concepts``.
        words: Three or more, commonest first, without points or prefixes.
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
            word: One word, which may have points and prefixes.

        Returns:
            The concepts that hold it, or else its base, best first. There may be none.

        Raises:
            SemiticError: ``word`` is not a string.

        Example:
            >>> colours = Concept(0, ["אדום", "ירוק", "צהוב"], 0.8, {}, [], [])
            >>> Concepts("he", "weighted", True, [], [colours]).of("הירוק") == [colours]
            True
        """
        if not isinstance(word, str):
            raise SemiticError(f"a word is a string, not {type(word).__name__}")
        found = self._ids.get(key(word)) or self._ids_of([TokenizedSentence("", [word.strip() or "."])])[0][0]
        return [self.details[number] for number in found]

    def _ids_of(self, sentences: list[TokenizedSentence]) -> list[list[tuple[int, ...]]]:
        """Return, for each token of each sentence, the ids of the concepts that hold its base."""
        return [[self._ids.get(words[-1], ()) for words in tokens] for tokens in self._reader(sentences)]

    def _read_by(self, analyser: Analyser | None) -> "Concepts":
        """Set the analyser that cuts the words that are looked up, and return the concepts."""
        if "_reader" not in vars(self) or self._reader.analyser is not analyser:
            self._reader = WordSplitter(self.lang, self.split, analyser)
        return self

    @cached_property
    def _reader(self) -> WordSplitter:
        """Concepts that were made directly, or pickled by the first release, are read by the bundled analyser."""
        return WordSplitter(self.lang, self.split, analyser_if_any(self.lang))

    @cached_property
    def _ids(self) -> dict[str, tuple[int, ...]]:
        """The ids of each word's concepts."""
        ids: dict[str, tuple[int, ...]] = {}
        for concept in self.details:
            for word in concept.words:
                ids[word] = (*ids.get(word, ()), concept.id)
        return ids


def to_model(found: Concepts) -> Model:
    """Return the concepts as a model that a component can store."""
    # Stored keys are sorted, so the patterns keep their order as a list.
    details = [asdict(concept) | {"patterns": list(concept.patterns.items())} for concept in found.details]
    settings = {"split": found.split, "patterns": found.patterns, "concepts": details}
    return Model(f"concepts-{found.method}", found.lang, settings)


def from_model(model: Model) -> Concepts:
    """Rebuild the concepts from a stored model, converting each value so that a damaged one fails here."""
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
    method, settings = model.kind.removeprefix("concepts-"), model.settings
    return Concepts(model.lang, method, bool(settings["split"]), _strings(settings["patterns"]), details)


def _strings(values: Iterable[object]) -> list[str]:
    return [str(value) for value in values]
