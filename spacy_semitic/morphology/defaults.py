"""The bundled default models, opened once per process, for code that runs without a spaCy pipeline."""

from functools import cache

from ..lang import get_language
from ..models.store import Model, bundled
from .prefixes import context as prefixes
from .roots import context as roots


@cache
def segmenter(lang: str) -> prefixes.ContextSegmenter:
    return prefixes.ContextSegmenter(Model.from_bytes(bundled(prefixes.KIND, get_language(lang).code)))


@cache
def root_finder(lang: str) -> roots.ContextRoots:
    return roots.ContextRoots(Model.from_bytes(bundled(roots.KIND, get_language(lang).code)))
