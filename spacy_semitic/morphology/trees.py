"""Boosted trees: learned by scikit-learn, stored as arrays, and run without it."""

from collections.abc import Mapping

import numpy as np

from ..util.arrays import Array

_BLOCK = 256
_MAX_DEPTH = 32


class Forest:
    """A sum of decision trees. A leaf is its own child, so all rows take the same number of steps."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.arrays = dict(arrays)
        self._roots = arrays["roots"].astype(np.intp)
        self._feature = arrays["feature"].astype(np.intp)
        self._children = arrays["children"].astype(np.intp).ravel()
        self._threshold, self._value = arrays["threshold"], arrays["value"]
        self._depth = int(arrays["depth"][0])
        nodes = len(self._value)
        if not (
            len(self._feature) == len(self._threshold) == len(self._children) / 2 == nodes
            and self._depth <= _MAX_DEPTH
            and max(self._children.max(), self._roots.max()) < nodes
        ):
            raise ValueError("the trees do not fit together")

    def __call__(self, rows: Array) -> Array:
        """Return the log odds of each row of features. A row's result does not depend on the others."""
        rows = np.ascontiguousarray(rows, np.float32)
        scores = np.empty(len(rows), np.float32)
        for first in range(0, len(rows), _BLOCK):
            block = rows[first : first + _BLOCK]
            starts = np.arange(0, block.size, block.shape[1])[:, None]
            node = self._roots
            for _ in range(self._depth):
                right = block.take(starts + self._feature.take(node)) > self._threshold.take(node)
                node = self._children.take(node + node + right)
            scores[first : first + _BLOCK] = self._value.take(node).sum(axis=-1)
        return scores

    @classmethod
    def empty(cls) -> "Forest":
        """Return a forest that scores every row 0."""
        arrays = {
            name: np.zeros(1, np.uint32) for name in ("roots", "feature", "threshold", "value", "depth")
        }
        return cls(arrays | {"children": np.zeros(2, np.uint32)})

    @classmethod
    def fit(
        cls, rows: Array, right: Array, weights: Array, *, trees: int, depth: int, rate: float
    ) -> "Forest":
        from sklearn.ensemble import HistGradientBoostingClassifier

        rows = rows.astype(np.float32)
        learner = HistGradientBoostingClassifier(
            max_iter=trees,
            max_depth=depth,
            learning_rate=rate,
            max_leaf_nodes=40,
            min_samples_leaf=min(20, 1 + len(rows) // 100),
            l2_regularization=2.0,
            max_features=0.3,
            early_stopping=False,
            random_state=0,
        ).fit(rows, right, sample_weight=weights)
        # scikit-learn has no public view of these trees, hence the comparison below.
        parts = [predictors[0].nodes for predictors in learner._predictors]
        sizes = [len(part) for part in parts]
        roots = np.cumsum([0, *sizes[:-1]])
        nodes = np.concatenate(parts)
        children = np.stack([nodes["left"], nodes["right"]], axis=1) + np.repeat(roots, sizes)[:, None]
        children = np.where(nodes["is_leaf"][:, None], np.arange(len(nodes))[:, None], children)
        threshold = nodes["num_threshold"].astype(np.float32)
        threshold = np.where(threshold > nodes["num_threshold"], np.nextafter(threshold, -np.inf), threshold)
        forest = cls(
            {
                "roots": roots.astype(np.uint32),
                "feature": nodes["feature_idx"].astype(np.uint16),
                "threshold": threshold.astype(np.float32),
                "children": children.astype(np.uint32),
                "value": (nodes["value"] + learner._baseline_prediction.item() / trees).astype(np.float32),
                "depth": np.array([nodes["depth"].max()]),
            }
        )
        if not np.allclose(forest(rows[:1000]), learner.decision_function(rows[:1000]), atol=1e-2):
            raise RuntimeError("this version of scikit-learn keeps its trees in a way that we cannot read")
        return forest
