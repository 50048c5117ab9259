"""The concepts of a corpus, and their stored form."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cached_property

from ..errors import SemiticError
from ..models.store import Model
from .reading import Sentence, Splitter, key


@dataclass
class Concept:
    #: Its place among the concepts, from 0.
    id: int
    words: list[str]
    #: How tightly the words hold together, from 0 to 1.
    cohesion: float
    #: The patterns that join its words, with how often each does, commonest first.
    patterns: dict[str, int]
    #: The pairs of its words that those patterns join, with how often, commonest first.
    links: list[tuple[str, str, int]]
    #: A few sentences of the corpus in which they do.
    sentences: list[str]


class Concepts:
    """What ``find_concepts`` returns."""

    def __init__(
        self, lang: str, method: str, split: bool, patterns: list[str], details: list[Concept]
    ) -> None:
        self.lang, self.method, self.split = lang, method, split
        #: The symmetric patterns that were discovered, commonest first.
        self.patterns = patterns
        #: Each concept with its support, best first.
        self.details = details
        #: The words of each concept.
        self.concepts = [concept.words for concept in details]
        self._splitter = Splitter(lang, split)

    def __repr__(self) -> str:
        return f"<{len(self.details)} concepts, language {self.lang!r}, method {self.method!r}>"

    def of(self, word: str) -> list[Concept]:
        """Return the concepts of a word, which may have points and prefixes."""
        if not isinstance(word, str):
            raise SemiticError(f"a word is a string, not {type(word).__name__}")
        found = self._ids.get(key(word)) or self._ids_of([Sentence("", [word.strip() or "."])])[0][0]
        return [self.details[number] for number in found]

    def _ids_of(self, sentences: list[Sentence]) -> list[list[tuple[int, ...]]]:
        return [[self._ids.get(words[-1], ()) for words in tokens] for tokens in self._splitter(sentences)]

    @cached_property
    def _ids(self) -> dict[str, tuple[int, ...]]:
        ids: dict[str, tuple[int, ...]] = {}
        for concept in self.details:
            for word in concept.words:
                ids[word] = (*ids.get(word, ()), concept.id)
        return ids


def to_model(found: Concepts) -> Model:
    # Stored keys are sorted, so the patterns keep their order as a list.
    details = [asdict(concept) | {"patterns": list(concept.patterns.items())} for concept in found.details]
    settings = {"split": found.split, "patterns": found.patterns, "concepts": details}
    return Model(f"concepts-{found.method}", found.lang, settings)


def from_model(model: Model) -> Concepts:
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
