"""``semitic_ruler``: sets ``Doc.ents`` from a list of names, whatever their prefixes."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.scorer import get_ner_prf
from spacy.tokens import Doc, Span, Token
from spacy.training import Example

from ..errors import SemiticError
from ..lang import get_language
from ..models.store import Model, checked
from ..morphology.analysis import LISTED_CONFIDENCE
from ..text.script import is_word, plain
from . import records
from .phrases import Found, PhraseFinder, spelling_of
from .saving import Saved, blank_of, open_model
from .shared import shared_by

_KIND = "ruler-phrases"
#: The least probability, in its sentence, of a word's readings with the prefixes that a name needs. At 0, common words
#: hold short names; above this, prefixed place names are missed faster than false matches in Wikipedia are spared.
_LIKELY_CUT = 0.02


class Pattern(NamedTuple):
    label: str
    phrase: str
    #: For ``Span.id_``, and empty if there is none.
    id: str


class Ruler(Saved, Pipe):
    """Marks listed phrases as entities, whatever the prefixes, an absorbed article, the points or the hyphens.

    An entity is whole tokens, so it holds its prefixes unless an earlier ``semitic_split`` has cut them off. Of
    matches that overlap, the longest is kept.

    Args:
        nlp: The pipeline, in ``"he"`` or ``"ar"``.
        name: The component's name in the pipeline.
        overwrite_ents: Whether a match replaces the entities that it overlaps. Otherwise it is dropped.

    Raises:
        SemiticError: The language is unknown.

    Example:
        >>> import spacy_semitic
        >>> nlp = spacy_semitic.load("he")
        >>> ruler = nlp.add_pipe("semitic_ruler").add_patterns([{"label": "ORG", "pattern": "הכנסת"}])
        >>> [(entity.text, entity.label_) for entity in nlp("היא נבחרה לכנסת").ents]
        [('לכנסת', 'ORG')]
    """

    def __init__(self, nlp: Language, name: str = "semitic_ruler", overwrite_ents: bool = False) -> None:
        self.lang, self.name, self.overwrite_ents = get_language(nlp.lang or "").code, name, overwrite_ents
        self.scorer, self._nlp = _score, nlp
        self._replace([])

    @property
    def patterns(self) -> list[dict[str, str]]:
        """The patterns in the order that they were added, as ``add_patterns`` takes them."""
        return [
            {"label": label, "pattern": phrase} | ({"id": id_} if id_ else {})
            for label, phrase, id_ in self._patterns
        ]

    @property
    def labels(self) -> tuple[str, ...]:
        """The patterns' labels, sorted."""
        return tuple(sorted({pattern.label for pattern in self._patterns}))

    def __len__(self) -> int:
        return len(self._patterns)

    def add_patterns(self, patterns: Iterable[Mapping[str, Any]]) -> "Ruler":
        """Add patterns. Where two have the same phrase, the later one gives the label.

        Args:
            patterns: Each is ``{"label": ..., "pattern": ...}`` with a phrase as its pattern, and may have an ``"id"``.

        Returns:
            The component.

        Raises:
            SemiticError: A pattern is not valid. None is added then.
        """
        self._add(_parsed(patterns))
        return self

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
        patterns: list[Any] | None = None,  # not Iterable: older spaCy then fails on a reader's generator
    ) -> None:
        """Take the patterns of a config in place of the present ones. Without any, keep those.

        Args:
            get_examples: Ignored. spaCy passes it to every component.
            nlp: Ignored too.
            patterns: As ``add_patterns`` takes them.

        Raises:
            SemiticError: A pattern is not valid.
        """
        if patterns is not None:
            self._replace(_parsed(patterns))

    def _replace(self, patterns: list[Pattern]) -> None:
        self._patterns: list[Pattern] = []
        self._by_key: dict[str, Pattern] = {}
        self._finder = PhraseFinder(self.lang)
        self._add(patterns)

    def _add(self, patterns: list[Pattern]) -> None:
        self._patterns += patterns
        self._by_key.update(
            (key, pattern) for pattern in patterns for key in self._finder.add(pattern.phrase)
        )

    def __call__(self, doc: Doc) -> Doc:
        """Add the entities of one doc.

        Args:
            doc: The doc, which is changed in place.

        Returns:
            The same doc.
        """
        earlier, entities = doc.ents, []
        taken = (
            set() if self.overwrite_ents else {at for span in earlier for at in range(span.start, span.end)}
        )
        for span in self._matches(doc):
            if taken.isdisjoint(range(span.start, span.end)):
                taken.update(range(span.start, span.end))
                entities.append(span)
        if self.overwrite_ents:
            earlier = tuple(span for span in earlier if taken.isdisjoint(range(span.start, span.end)))
        doc.ents = [*earlier, *entities]  # type: ignore[assignment]
        return doc

    def _matches(self, doc: Doc) -> Iterator[Span]:
        """Yield the matches that end with a token, and start with one or after its prefixes. The longest come first."""
        for found in sorted(self._finder.find(doc.text), key=_longest_first):
            label, _, id_ = self._by_key[found.key]
            span = doc.char_span(found.start, found.end, label, alignment_mode="expand", span_id=id_)
            if span and span.end_char == found.end and self._starts_well(span[0], found):
                yield span

    def _starts_well(self, token: Token, found: Found) -> bool:
        """Tell whether the letters of a token before a match can be prefixes: שלום does not hold the name לום."""
        letters = "".join(filter(str.isalnum, plain(token.text[: found.start - token.idx])))
        if not letters:
            return True
        if letters not in spelling_of(self.lang).prefixes:
            return False
        record = records.read_analysis(token) or shared_by(self._nlp).analyser.alone(token.text)
        best = record.best
        # A guess says nothing against a name that the user knows.
        if best.root_confidence < LISTED_CONFIDENCE:
            return True
        # The further words of a phrase confirm it, unless the first is another name: שרון כהן is not רון כהן.
        if " " in found.key and best.pos != "PROPN":
            return True
        return sum(p for analysis, p in record.ranked() if analysis.base_at >= len(letters)) >= _LIKELY_CUT

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """Serialise the patterns.

        Args:
            exclude: Ignored. spaCy passes it to every component.

        Returns:
            The bytes.
        """
        return Model(_KIND, self.lang, {"patterns": self.patterns}).to_bytes()

    def _load(self, data: bytes, origin: str) -> "Ruler":
        model = open_model(data, origin, _KIND, self.lang)
        with checked(origin):
            self._replace(_parsed(model.settings["patterns"]))
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # The state follows the object, since it leads back to it through the pipeline.
        return blank_of, (type(self),), vars(self) | {"_finder": None, "_by_key": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._replace(self._patterns)


def _longest_first(found: Found) -> tuple[int, int]:
    """Order matches by their pieces and then by their starts, so that one with fewer prefixes comes first."""
    return -found.key.count(" "), found.start


def _score(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    return get_ner_prf(examples)


def _parsed(patterns: Iterable[Mapping[str, Any]]) -> list[Pattern]:
    if isinstance(patterns, str | Mapping) or not isinstance(patterns, Iterable):
        raise SemiticError('patterns must be a list, such as [{"label": "ORG", "pattern": "הכנסת"}]')
    return [_parsed_pattern(pattern, number) for number, pattern in enumerate(patterns, 1)]


def _parsed_pattern(given: Any, number: int) -> Pattern:
    fields = given if isinstance(given, Mapping) else {}
    label, phrase, id_ = fields.get("label"), fields.get("pattern"), fields.get("id") or ""
    if isinstance(phrase, list):
        problem = "is a list of tokens: give a plain phrase, or use spaCy's entity_ruler"
    elif not (label and isinstance(label, str) and isinstance(phrase, str) and isinstance(id_, str)):
        problem = 'needs a "label" and a "pattern" that are strings, as any "id" must be'
    elif not is_word(phrase):
        problem = "has no letter or digit"
    else:
        return Pattern(label, phrase, id_)
    raise SemiticError(f"pattern {number}, {given!r:.80}, {problem}")


@Language.factory(
    "semitic_ruler",
    assigns=["doc.ents", "token.ent_type", "token.ent_iob"],
    default_config={"overwrite_ents": False},
)
def make_ruler(nlp: Language, name: str, overwrite_ents: bool) -> Ruler:
    """Make the component for ``nlp.add_pipe("semitic_ruler")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        overwrite_ents: Whether a match replaces the entities that it overlaps.

    Returns:
        A ``Ruler`` with no patterns. That class has an example.

    Raises:
        SemiticError: The language is unknown.
    """
    return Ruler(nlp, name, overwrite_ents)
