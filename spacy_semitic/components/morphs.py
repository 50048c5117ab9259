"""``mdl_morphs``: sets ``Token._.morphs``."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc, Token

from ..models.store import Model
from ..morphs.learning import train
from ..morphs.results import MorphSegmenter
from ..morphs.settings import METHODS, check
from ..morphs.words import is_word
from ..util.cache import TypeCache
from ..util.counting import WordCounts, map_reduce
from ..util.parallel import batched
from . import records
from .base import Component
from .extensions import register

#: A token's text and its morphs.
Record = tuple[str, tuple[str, ...]]


def _engine(model: Model) -> TypeCache[str, Record]:
    """Open a model as a cached function from tokens to records. A number or a mark is one morph."""
    segment = MorphSegmenter(model).segment
    return TypeCache(lambda texts: [(text, segment(text) if is_word(text) else (text,)) for text in texts])


def _get_morphs(token: Token) -> tuple[str, ...]:
    """Return a token's morphs. They always join to its text: what a merge added is one more piece."""
    record, text = records.read(token, records.MORPHS), token.text
    if record is None:
        return (text,)
    return tuple(record[1]) if text == record[0] else (*record[1], text[len(record[0]) :])


class MdlMorphs(Component[TypeCache[str, Record]]):
    """Cuts words into morphs, and sets ``Token._.morphs``. It must learn first, by ``fit`` or ``initialize``.

    Args:
        lang: The pipeline's language code.
        name: The component's name in the pipeline.
        method: ``"joint"`` or ``"argamon"``.
        **settings: The settings of ``"argamon"``, as in ``learn_morphs``.

    Raises:
        SemiticError: The method or a setting is not valid.

    Example:
        >>> import spacy
        >>> stems = "walk talk jump play kick cook look pull push work".split()
        >>> texts = [f"{stem} {stem}s {stem}ed {stem}ing" for stem in stems]
        >>> nlp = spacy.blank("en")
        >>> morphs = nlp.add_pipe("mdl_morphs").fit(nlp.tokenizer.pipe(texts))
        >>> nlp("She walked")[1]._.morphs
        ('walk', 'ed')
    """

    task = "morphs"
    methods: ClassVar = dict.fromkeys(METHODS, _engine)

    def __init__(self, lang: str, name: str = "mdl_morphs", method: str = "joint", **settings: Any) -> None:
        super().__init__(lang, name, method)
        self._settings = check(method, settings)

    def _register(self) -> None:
        register(Token, "morphs", _get_morphs)

    def _annotate(self, docs: list[Doc]) -> None:
        for doc, found in zip(docs, self._open()([records.texts(doc) for doc in docs]), strict=True):
            records.write(doc, records.MORPHS, found)

    def _learn(self, docs: Iterable[Doc]) -> Model:
        words = (text for doc in docs for text in records.texts(doc) if is_word(text))
        counts = map_reduce(Counter, batched(words), WordCounts()).counts
        return train(counts, self.method, self._settings, self.lang)[0]


@Language.factory(
    "mdl_morphs",
    assigns=["token._.morphs"],
    default_config={
        "method": "joint",
        "model": None,
        "side": None,
        "alpha": None,
        "bits": None,
        "min_length": None,
        "steps": None,
    },
)
def make_morphs(
    nlp: Language,
    name: str,
    method: str,
    model: str | int | None,
    side: str | None,
    alpha: float | None,
    bits: float | None,
    min_length: int | None,
    steps: int | None,
) -> MdlMorphs:
    """Make the component for ``nlp.add_pipe("mdl_morphs")``.

    The settings after ``method`` are for ``"argamon"``, and None stands for the default.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        method: ``"joint"`` or ``"argamon"``.
        model: The description length: "1", "1a" or "2" (the default).
        side: The affixes to cut: "prefix" or "suffix" (the default).
        alpha: Model 1a's weight of a continuation that is a morph already; by default 2.
        bits: Model 2's cost of a letter; by default 8.
        min_length: The fewest letters in an affix; by default 2 in a prefix and 1 in a suffix.
        steps: Stop after this many steps; by default, when nothing more is saved.

    Returns:
        An ``MdlMorphs`` that has not learned yet. That class has an example.

    Raises:
        SemiticError: The method or a setting is not valid.
    """
    return MdlMorphs(
        nlp.lang or "",
        name,
        method,
        model=model,
        side=side,
        alpha=alpha,
        bits=bits,
        min_length=min_length,
        steps=steps,
    )
