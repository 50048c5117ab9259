"""Training the three radical classifiers of Daya et al., and measuring them as the paper does."""

from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_matrix
from threadpoolctl import threadpool_limits

from ...errors import SemiticError
from ...lang import get_language
from ...models.store import Model, pack_strings
from ...text.grammar import Grammar
from ...util.arrays import Array
from . import daya

#: A root is kept if its score is at most this share below the best.
DELTA = 0.4
#: The paper's values of the scoring function, for good, middle and bad candidates.
VALUES = (0.7426, 0.2416, 0.0155)
_PENALTY = 0.5


def train(
    examples: Mapping[str, Collection[str]],
    lang: str,
    listed: Iterable[str] = (),
    rootless: Iterable[str] = (),
) -> Model:
    """Learn from plain word types, each with all its roots. Roots not of three letters are passed over."""
    language, grammar = get_language(lang), Grammar(lang)
    radicals = language.roots.radicals
    pairs = [
        (word, key)
        for word, roots in sorted(examples.items())
        for key in sorted(map(language.root_key, roots))
        if len(key) == 3 and set(key) <= set(radicals)
    ]
    if not pairs:
        raise SemiticError("the training data has no word with a root of three letters")
    names: dict[str, int] = {}
    columns = [
        [names.setdefault(f, len(names)) for f in daya.features(w, language, grammar)] for w, _ in pairs
    ]
    starts = np.cumsum([0, *map(len, columns)])
    x = csr_matrix((np.ones(starts[-1], np.float32), np.concatenate(columns), starts))
    allowed = np.array([daya.targets(word, language) for word, _ in pairs])
    right = np.array([[radicals.index(radical) for radical in root] for _, root in pairs])
    with threadpool_limits(
        1
    ):  # on a busy machine, the threads of BLAS spend their time waiting for each other
        weights = np.stack([_fit(x, allowed[:, place], right[:, place]) for place in range(3)], axis=1)
    arrays = {
        "features": pack_strings(names),
        "weights": weights.astype(np.float16),
        "roots": pack_strings(sorted({*map(language.root_key, listed), *(root for _, root in pairs)})),
        "rootless": pack_strings(sorted(set(map(language.fold, rootless)))),
    }
    return Model(daya.KIND, lang, {"delta": DELTA, "values": VALUES}, arrays)


def _fit(x: csr_matrix, allowed: Array, right: Array) -> Array:
    """Fit a softmax classifier in which only the allowed letters compete: the paper's sequential model."""
    rows = np.arange(len(right))
    allowed = allowed.copy()
    allowed[rows, right] = True
    transposed = x.T.tocsr()

    def loss(flat: Array) -> tuple[float, Array]:
        scores = x @ flat.reshape(x.shape[1], -1).astype(np.float32)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True)) * allowed + np.float32(1e-30)
        odds /= odds.sum(axis=1, keepdims=True)
        value = -np.log(odds[rows, right], dtype=float).sum() + _PENALTY / 2 * np.square(flat).sum()
        odds[rows, right] -= 1
        return value, (transposed @ odds).ravel() + _PENALTY * flat

    start = np.zeros(x.shape[1] * allowed.shape[1])
    return minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 120}).x.reshape(
        x.shape[1], -1
    )


def paper_scores(found: Sequence[Collection[str]], gold: Sequence[Collection[str]]) -> dict[str, float]:
    """Section 3.2: precision and recall averaged over words, in percent, and the F of those averages."""
    both = [len(set(f) & set(g)) for f, g in zip(found, gold, strict=True)]
    precision, recall = (
        100 * float(np.mean([n / max(1, len(set(side))) for n, side in zip(both, sides, strict=True)]))
        for sides in (found, gold)
    )
    return {"precision": precision, "recall": recall, "f": 2 * precision * recall / (precision + recall or 1)}
