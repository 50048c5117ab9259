"""Prefixes, roots, lemmas and tags of Hebrew and Arabic words, as spaCy components."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import SemiticError

if TYPE_CHECKING:
    from .authors.decomposition import find_authors
    from .authors.verdicts.judging import attribute
    from .clusters.fitting import cluster_texts
    from .components.pipeline import load
    from .concepts.finding import find_concepts
    from .concepts.result import load_concepts
    from .morphology.family import root_family
    from .morphs.learning import learn_morphs
    from .search.analyzer import Analyzer
    from .search.index import Index

__version__ = "0.1.0"
__all__ = [
    "Analyzer",
    "Index",
    "SemiticError",
    "attribute",
    "cluster_texts",
    "find_authors",
    "find_concepts",
    "learn_morphs",
    "load",
    "load_concepts",
    "root_family",
]

# Imported on first use, so that the command line starts without spaCy.
_HOMES = {
    "find_authors": "authors.decomposition",
    "attribute": "authors.verdicts.judging",
    "cluster_texts": "clusters.fitting",
    "learn_morphs": "morphs.learning",
    "find_concepts": "concepts.finding",
    "load_concepts": "concepts.result",
    "Analyzer": "search.analyzer",
    "Index": "search.index",
    "load": "components.pipeline",
    "root_family": "morphology.family",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
