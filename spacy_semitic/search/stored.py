"""An analyser as indexes and pickled ``Analyzer`` objects hold it: its models, without the bundled one."""

from collections.abc import Sequence

from ..morphology.analyser import Analyser, analyser_of
from ..morphology.choosing import PaperAnalyser
from ..morphology.teaching import Teaching


def models_of(analyser: Analyser) -> list[bytes]:
    """Return what an analyser was taught, and then its models of papers' methods. The bundled one has none."""
    papers = analyser.paper_models if isinstance(analyser, PaperAnalyser) else ()
    return [analyser.teaching.to_bytes(), *papers] if analyser.teaching or papers else []


def analyser_from(lang: str, models: Sequence[bytes]) -> Analyser:
    """Undo ``models_of``. Raises ``ValueError``, ``TypeError`` or ``LookupError`` if a model is damaged."""
    if not models:
        return analyser_of(Teaching(lang))
    taught, *papers = models
    teaching = Teaching.from_bytes(taught)
    if teaching.lang != lang:
        raise ValueError(f"the words are for language {teaching.lang!r}")
    return PaperAnalyser(teaching, papers) if papers else analyser_of(teaching)
