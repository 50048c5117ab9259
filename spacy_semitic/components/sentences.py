"""``semitic_sentencizer``: marks where sentences start."""

from collections.abc import Iterable
from pathlib import Path

import srsly
from spacy.attrs import ORTH, SPACY
from spacy.language import Language
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from ..text.sentences import SENTENCE_ENDS, sentence_starts
from .writing import TextReader

FACTORY = "semitic_sentencizer"
_TEXTS = TextReader()


class SentenceSplitter(Sentencizer):
    """spaCy's ``Sentencizer``, with its settings and its files, and the rules of ``text/sentences.py``.

    Args:
        name: The component's name in the pipeline.
        punct_chars: The tokens that end a sentence.
        overwrite: Whether to replace the sentence starts that a doc already has.
        scorer: Scores examples for ``nlp.evaluate``.

    Example:
        >>> import spacy_semitic
        >>> [sentence.text for sentence in spacy_semitic.load("he")('א. לוי חיכה. "די", אמר.').sents]
        ['א. לוי חיכה.', '"די", אמר.']
    """

    def predict(self, docs: Iterable[Doc]) -> list[list[bool]]:
        """Find the sentences of docs, and leave the docs unchanged.

        Args:
            docs: The docs.

        Returns:
            For each token of each doc, whether it starts a sentence.
        """
        found = []
        for doc in docs:
            tokens = _TEXTS.texts(doc.to_array(ORTH).tolist(), doc.vocab.strings)
            flags = [False] * len(tokens)
            for start in sentence_starts(tokens, doc.to_array(SPACY).data, self.punct_chars):
                flags[start] = True
            found.append(flags)
        return found

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """Serialise the settings.

        Args:
            exclude: Ignored. spaCy passes it to every component.

        Returns:
            The bytes, which are the same in every process.
        """
        return srsly.msgpack_dumps(self._settings())

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        """Save the settings.

        Args:
            path: The file's path, which gains the suffix ``.json``.
            exclude: Ignored. spaCy passes it to every component.
        """
        srsly.write_json(Path(path).with_suffix(".json"), self._settings())

    def _settings(self) -> dict[str, object]:
        return {"punct_chars": sorted(self.punct_chars), "overwrite": self.overwrite}


@Language.factory(
    FACTORY,
    assigns=["token.is_sent_start", "doc.sents"],
    default_config={"punct_chars": None, "overwrite": False},
)
def make_sentencizer(
    nlp: Language, name: str, punct_chars: list[str] | None, overwrite: bool
) -> SentenceSplitter:
    """Make the component for ``nlp.add_pipe("semitic_sentencizer")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        punct_chars: The tokens that end a sentence, in place of the usual ones.
        overwrite: Whether to replace the sentence starts that a doc already has.

    Returns:
        A ``SentenceSplitter``. That class has an example.
    """
    return SentenceSplitter(name, punct_chars=punct_chars or SENTENCE_ENDS, overwrite=overwrite)
