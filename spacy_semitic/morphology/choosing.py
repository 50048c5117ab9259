"""Finding the analyser that a caller means: the bundled one, with the caller's words, or a pipeline's."""

from collections.abc import Sequence
from typing import Any, Protocol, runtime_checkable

from ..errors import SemiticError
from ..lang import LANGUAGES, get_language
from ..models.store import Model
from ..text.grammar import Split
from .analyser import Analyser, analyser_of
from .analysis import Record
from .papers import dinur
from .papers.corrections import open_daya
from .teaching import Teaching
from .wordlist import Words, entries_of


@runtime_checkable
class AnalysingComponent(Protocol):
    """A pipeline's component, as far as the analyser is concerned."""

    def teaching(self) -> Teaching | None: ...

    def paper_model(self) -> bytes: ...


class PaperAnalyser(Analyser):
    """An analyser whose cuts or roots come from the papers' methods, as in a pipeline that uses those.

    Args:
        teaching: As for ``Analyser``.
        paper_models: The bytes of a model of Dinur's method, of Daya's, or of each.
    """

    def __init__(self, teaching: Teaching, paper_models: Sequence[bytes]) -> None:
        super().__init__(teaching)
        self.paper_models = tuple(paper_models)
        models = {model.kind: model for model in map(Model.from_bytes, paper_models)}
        cuts = models.pop(dinur.KIND, None)
        self._segmenter = dinur.DinurSegmenter(cuts) if cuts else None
        self._root_finder = next(map(open_daya, models.values()), None)

    def analyse(self, tokens: list[str], cuts: Sequence[Split | None] = ()) -> list[tuple[Any, ...]]:
        if self._segmenter and not cuts:
            cuts = self._segmenter([tokens])[0]
        found = super().analyse(tokens, cuts)
        if not self._root_finder:
            return found
        records = list(map(Record._make, found))
        roots = self._root_finder([[record.split for record in records]])[0]
        return [
            tuple(record._replace(chosen=tuple(record.best._replace(root=root))))
            for record, (_, root, *_) in zip(records, roots, strict=True)
        ]

    def alone(self, token: str) -> Record:
        return self.read([token])[0]

    def __reduce__(self) -> tuple[Any, ...]:
        return PaperAnalyser, (self.teaching, self.paper_models)


def chosen_analyser(lang: str, words: Words | None = None, nlp: Any = None) -> Analyser:
    """Return the analyser for a function's arguments. It can be pickled, and later teaching does not change it.

    Args:
        lang: ``"he"`` or ``"ar"``.
        words: The user's words, as ``add_words`` takes them. They come on top of the pipeline's.
        nlp: A pipeline. What it was taught counts, and so do its papers' methods.

    Raises:
        SemiticError: The language is unknown, the words are not valid, or ``nlp`` is no pipeline of that language.
    """
    language = get_language(lang)
    teaching = Teaching(lang)
    paper_models: list[bytes] = []
    if nlp is not None:
        given_language(lang, nlp)
        for _, component in nlp.pipeline:
            if isinstance(component, AnalysingComponent):
                teaching = component.teaching() or teaching
                paper_models += filter(None, [component.paper_model()])
    if words is not None:
        teaching = teaching.with_words(entries_of(words, language))
    return PaperAnalyser(teaching, paper_models) if paper_models else analyser_of(teaching)


def analyser_if_any(lang: str, words: Words | None = None, nlp: Any = None) -> Analyser | None:
    """Do as ``chosen_analyser`` does for a method that works in any language. One that has no analyser gives None."""
    if isinstance(lang, str) and lang in LANGUAGES:
        return chosen_analyser(lang, words, nlp)
    if words is not None:
        raise SemiticError(f"your own words are for Hebrew and Arabic, and the language is {lang!r}")
    return None


def given_language(lang: str | None, nlp: Any) -> str | None:
    """Return the language that a caller named, or else that of the caller's pipeline, or else None.

    Raises:
        SemiticError: ``nlp`` is no pipeline, or is for another language.
    """
    if nlp is None:
        return lang
    if not hasattr(nlp, "pipeline"):
        raise SemiticError(f"nlp is a spaCy pipeline, not a {type(nlp).__name__}")
    if lang not in (None, nlp.lang):
        raise SemiticError(f"the pipeline is for language {nlp.lang!r}, not {lang!r}")
    return nlp.lang
