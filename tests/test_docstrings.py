"""Every public name, result class and component says what it does, and names each of its parameters."""

import inspect
import re
from functools import cached_property
from importlib.metadata import distribution
from typing import get_type_hints

import pytest

import spacy_semitic
from spacy_semitic.authors.attribution import Stability
from spacy_semitic.authors.decomposition import Decomposition
from spacy_semitic.authors.evidence import Marker, SynonymChoice
from spacy_semitic.clusters.summary import Clustering
from spacy_semitic.concepts.result import Concept, Concepts
from spacy_semitic.morphs.results import Affix, Morphs

RESULTS = [Affix, Clustering, Concept, Concepts, Decomposition, Marker, Morphs, Stability, SynonymChoice]
FACTORIES = [
    point.load() for point in distribution("spacy-semitic").entry_points.select(group="spacy_factories")
]
COMPONENTS = [get_type_hints(factory)["return"] for factory in FACTORIES]
PUBLIC = [getattr(spacy_semitic, name) for name in spacy_semitic.__all__] + RESULTS + FACTORIES + COMPONENTS


def methods(cls):
    """Yield the public methods and properties that this package gives a class, inherited ones too."""
    for owner in cls.__mro__:
        if owner.__module__.startswith("spacy_semitic"):
            for name, member in vars(owner).items():
                if name.startswith("_") and name != "__call__":
                    continue
                if isinstance(member, property):
                    yield member.fget
                elif isinstance(member, cached_property):
                    yield member.func
                elif inspect.isfunction(function := getattr(member, "__func__", member)):
                    yield function


def parameters(item):
    if inspect.isclass(item) and issubclass(item, Exception):
        return []
    return [name for name in inspect.signature(item).parameters if name not in ("self", "cls")]


METHODS = [method for item in PUBLIC if inspect.isclass(item) for method in methods(item)]


@pytest.mark.parametrize("item", list(dict.fromkeys(PUBLIC + METHODS)), ids=lambda item: item.__qualname__)
def test_a_public_name_is_documented(item):
    docstring = item.__doc__ or ""
    # A dataclass or a named tuple with no docstring is given its signature as one.
    assert docstring.strip() and not docstring.startswith(f"{item.__name__}(")
    entries = re.findall(r"^\s+\*{0,2}(\w+):", docstring, re.MULTILINE)
    assert [name for name in parameters(item) if name not in entries] == []
