"""Dense vectors of texts: from a sentence-transformers model, or the user's own."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ..errors import LONG_CAUSE_LENGTH, SemiticError, cause_of
from ..util.arrays import Array
from .words import MAX_CHARACTERS


def encode(texts: Sequence[str], model: str) -> Array:
    """Return a row of embeddings for each text. Each distinct text is encoded once.

    ``model`` is a sentence-transformers model: a name on the Hugging Face hub, or a folder.
    """
    encoder, rows = _load(model), {text: i for i, text in enumerate(dict.fromkeys(texts))}
    readable = [text[:MAX_CHARACTERS].encode("utf-8", "replace").decode() for text in rows] or [""]
    vectors = np.asarray(encoder.encode(readable, show_progress_bar=False))
    return checked(vectors[[rows[text] for text in texts]], len(texts))


def checked(vectors: Any, count: int) -> Array:
    """Return ``vectors`` as a float32 array, or raise ``SemiticError`` if they are not ``count`` finite rows."""
    try:
        array = np.asarray(vectors.toarray() if hasattr(vectors, "toarray") else vectors, np.float32)
    except (TypeError, ValueError):
        raise SemiticError("the vectors must be rows of numbers, all of one length") from None
    if not count and not array.size and array.ndim < 2:
        return np.zeros((0, 1), np.float32)
    if array.ndim != 2 or len(array) != count or not array.shape[1]:
        raise SemiticError(f"{count} texts need {count} rows of vectors, not an array of shape {array.shape}")
    if not np.isfinite(array).all():
        raise SemiticError(f"vector {np.isfinite(array).all(axis=1).argmin()} holds NaN or infinity")
    return array


@lru_cache(1)
def _load(model: str) -> Any:
    try:
        from sentence_transformers import SentenceTransformer
    except ImportError:
        raise SemiticError("embeddings need another package: pip install sentence-transformers") from None
    try:
        return SentenceTransformer(model, trust_remote_code=False)
    except Exception as error:  # the hub client and the model loaders raise many kinds
        cause = cause_of(error, LONG_CAUSE_LENGTH)
        raise SemiticError(f"cannot load the embedding model {model!r} ({cause})") from error
