"""What the components share that read words through their pipeline's analyser, and do not teach it."""

from spacy.language import Language

from ..lang import LANGUAGES
from ..morphology.analyser import Analyser, default_analyser
from .base import Component, Engine
from .shared import shared_by


class ReadingPipe(Component[Engine]):
    """A component whose method analyses words.

    Args:
        lang: The pipeline's language code.
        name: The component's name in the pipeline.
        method: One of the keys of ``methods``.
        nlp: The pipeline, whose taught words count. Without it, the bundled analyser is used.
    """

    #: A component that the first release pickled has none.
    _nlp: Language | None = None

    def __init__(self, lang: str, name: str, method: str, nlp: Language | None) -> None:
        super().__init__(lang, name, method)
        self._nlp = nlp

    @property
    def _analyser(self) -> Analyser | None:
        """The pipeline's analyser as it is now, since words and components may be added at any time.

        A paper's method in the pipeline does not count: stored models were not fitted to its cuts and roots.
        """
        if self.lang not in LANGUAGES:
            return None
        return default_analyser(self.lang) if self._nlp is None else shared_by(self._nlp).analyser
