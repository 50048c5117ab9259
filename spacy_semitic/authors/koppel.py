"""Koppel, Akiva, Dershowitz and Dershowitz (2011), "Unsupervised Decomposition of a Document into Authorial
Components", ACL. Section numbers are the paper's.

A matrix of synonyms has a row per unit and a column per member of each set; ``owners`` gives each column's set.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse

from ..errors import SemiticError
from ..util.arrays import Array
from .spectrum import leading

#: Section 5: a unit is in a core if its cosine with its centroid is over the first, and exceeds its cosine
#: with the other centroid by the second.
THETA_1, THETA_2 = 2**-0.5, 0.1
#: Section 7.2: a verse weighs 1.5 times as much as its neighbours, and three times as much as theirs.
SMOOTHING = np.array([1, 2, 3, 2, 1])
#: Section 7.2: a verse whose score is within the SVM's margin is at first left unassigned.
MARGIN = 1.0
#: The number of generic words in the paper.
GENERIC_WORDS = 223
#: Ours: the fewest units that a core may shrink to.
MIN_CORE_UNITS = 2
#: Ours: added to every edge, so that the graph is connected and no degree is zero.
_EDGE_FLOOR = 1e-6
#: Ours: fewer units together weigh as this many, or hardly a verse of a short text would clear the SVM's
#: margin. It was chosen on mixes of books that the paper does not use.
_SVM_MIN_UNITS = 50
#: Ours, chosen on the same mixes: the cost of an error, over the rows' variance; the power of its mean rate that
#: each word is divided by; and what is added to that rate, which is per hundred words.
_SVM_COST, _DAMPING, _RATE_FLOOR = 0.5, 0.25, 0.01
#: Ours: a bound on the SVM's time.
_SVM_ITERATIONS = 1_000_000
_ADVICE = "give other sets, or use method 'sequence'"


def by_set(owners: Array) -> sparse.csr_array:
    """Return the matrix that adds up the columns of each set."""
    return sparse.csr_array((np.ones(len(owners)), (np.arange(len(owners)), owners)))


def contested(counts: sparse.csr_array, owners: Array) -> tuple[sparse.csr_array, Array]:
    """Keep the members that occur, in the sets of which at least two do. Return their counts and sets."""
    used = counts.sum(axis=0) > 0
    used &= np.bincount(owners, used)[owners] > 1
    if not used.any():
        raise SemiticError(f"the text never has two words of one synonym set: {_ADVICE}")
    return counts[:, np.flatnonzero(used)], np.unique(owners[used], return_inverse=True)[1]


def vectors(counts: Array, owners: Array) -> Array:
    """Return the units' synonym vectors: if j members of a set appear, each gets 1/j (section 4.2)."""
    present = (counts > 0).astype(float)
    return present / np.maximum(present @ by_set(owners), 1)[:, owners]


def cosine(x: Array, y: Array, owners: Array) -> Array:
    """Return the paper's cos' of each row of x with each row of y (section 4.2).

    It is the cosine over only those sets that appear in both, so it compares choices and not subjects.
    """
    x_squares, y_squares = x**2 @ by_set(owners), y**2 @ by_set(owners)
    norms = np.sqrt((x_squares @ (y_squares > 0).T) * ((x_squares > 0) @ y_squares.T))
    return x @ y.T / np.where(norms > 0, norms, 1)


def ncut(similar: Array) -> Array:
    """Split units in two by a small normalised cut of their similarities, and return 0 or 1 for each.

    This is section 3, after Dhillon et al. (2004): the second eigenvector gives the start, and weighted
    kernel k-means improves it.
    """
    graph = similar - np.diag(similar.diagonal()) + _EDGE_FLOOR
    degree, size = graph.sum(axis=1), len(graph)
    scaled = graph / np.sqrt(np.outer(degree, degree))
    labels = (leading(scaled, 2)[1][:, 1] > 0).astype(int)

    def association(labels: Array) -> float:  # the normalised cut is 2 minus this
        members = np.eye(2)[labels]
        return float(((members * (graph @ members)).sum(axis=0) / (degree @ members + 1e-12)).sum())

    while 0 < labels.sum() < size:
        members = np.eye(2)[labels]
        links, volume = graph @ members, degree @ members
        distance = (members * links).sum(axis=0) / volume**2 - 2 * links / np.outer(degree, volume)
        moved = distance.argmin(axis=1)
        if association(moved) <= association(labels) + 1e-12:
            break
        labels = moved
    return labels


def in_core(x: Array, labels: Array, owners: Array) -> Array:
    """Return a mask of the units that are near their centroid, and clearly nearer than to the other.

    This is section 5. Like cos', a centroid averages each set only over the units in which it appears.
    """
    sums = np.stack([x[labels == side].sum(axis=0) for side in (0, 1)])
    near = cosine(x, sums / np.maximum(sums @ by_set(owners), 1)[:, owners], owners)
    rows = np.arange(len(x))
    return (near[rows, labels] > THETA_1) & (near[rows, labels] - near[rows, 1 - labels] > THETA_2)


def separating(x: Array, labels: Array, owners: Array) -> Array:
    """Return a mask of the columns whose set has a member over-represented in each cluster (section 5)."""
    word = (x > 0).astype(float)
    whole = (word @ by_set(owners) > 0)[:, owners]
    found = np.ones(owners.max() + 1, bool)
    for inside in labels == 0, labels == 1:
        given_word, given_set = (m[inside].sum(axis=0) / np.maximum(m.sum(axis=0), 1) for m in (word, whole))
        found &= ((given_word > given_set) & (given_word > inside.mean())) @ by_set(owners) > 0
    return found[owners]


def cores(x: Array, owners: Array) -> Array:
    """Return the core, 0 or 1, of each row of synonym vectors, or -1 for a unit in neither (section 5.1).

    The units are clustered, then units outside the cores and sets that do not separate are dropped, and this
    is repeated until nothing changes.

    Raises:
        SemiticError: Too few units have synonyms, or they all fall in one cluster.
    """
    rows = np.flatnonzero(x.any(axis=1))
    if len(rows) < 2 * MIN_CORE_UNITS:
        raise SemiticError(f"the text has too few of the synonyms: {_ADVICE}")
    found, labels = np.full(len(x), -1), ncut(cosine(x[rows], x[rows], owners))
    x = x[rows]
    while 0 < labels.sum() < len(labels):
        found[:] = -1
        found[rows] = labels
        core = in_core(x, labels, owners)
        if np.bincount(labels[core], minlength=2).min() < MIN_CORE_UNITS:  # keep the previous cores
            break
        columns = separating(x[core], labels[core], owners)
        if not columns.any() or (core.all() and columns.all()):
            break
        rows, x, owners = rows[core], x[core][:, columns], owners[columns]
        labels = ncut(cosine(x, x, owners))
    if not (found == 1).any():
        raise SemiticError(f"the synonyms do not divide the text: {_ADVICE}")
    return found


def per_hundred_words(counts: Array, lengths: Array) -> Array:
    """Return each row's counts per hundred words, which puts a verse on the scale of a chapter."""
    return 100 * counts / lengths[:, None]


def train(x: Array, labels: Array) -> tuple[Array, float]:
    """Return the weights and bias of a linear SVM of the cores, positive for core 1 (section 5.2).

    The paper gives no settings. Common words are scaled down, or the few commonest would decide alone. The
    margin is soft: a harder one learns the units that are in the wrong core. The two cores weigh the same,
    since their sizes say little about the authors' shares. The weights apply to ``x`` as it was given.
    """
    from sklearn.svm import SVC

    scale = (abs(x).mean(axis=0) + _RATE_FLOOR) ** -_DAMPING
    x, labels = x[labels >= 0] * scale, labels[labels >= 0]
    cost = _SVM_COST * max(1, _SVM_MIN_UNITS / len(x)) / (x.var(axis=0).sum() or 1)
    machine = SVC(kernel="linear", C=cost, class_weight="balanced", max_iter=_SVM_ITERATIONS).fit(x, labels)
    return machine.coef_[0] * scale, float(machine.intercept_[0])


def presplit(counts: sparse.csr_array, owners: Array, edges: Sequence[int]) -> list[int]:
    """Cut each initial unit once, where that most reduces the sets that have two members in one part.

    This is section 7.2: two synonyms of one set in a unit suggest two authors. ``counts`` has a row for each
    verse, and ``edges`` are the initial units' bounds. The new bounds are returned.
    """
    found = [0]
    for start, end in pairwise(edges):
        part = counts[start:end]
        used = np.unique(part.indices)
        if end - start > 1 and len(used):
            present, sets = (
                part[:, used].toarray() > 0,
                by_set(np.unique(owners[used], return_inverse=True)[1]),
            )
            head, tail = (
                ((rows.cumsum(axis=0) > 0) @ sets > 1).sum(axis=1) for rows in (present, present[::-1])
            )
            gain = head[-1] - np.maximum(head[:-1], tail[::-1][1:])
            if gain.max() > 0:
                best = np.flatnonzero(gain == gain.max()) + 1
                found.append(start + int(best[abs(best - (end - start) / 2).argmin()]))
        found.append(end)
    return found


def smooth(scores: Array) -> Array:
    """Return the weighted average of each verse's score with two neighbours on each side (section 7.2)."""
    return np.convolve(scores, SMOOTHING)[2:-2] / np.convolve(np.ones(len(scores)), SMOOTHING)[2:-2]


def assign(scores: Array) -> Array:
    """Return each verse's class, 0 or 1, from its smoothed score (section 7.2).

    A verse inside the margin takes the class of the labelled verses on both sides if they agree, and else -1.
    """
    labels = np.where(abs(scores) >= MARGIN, scores > 0, -1)
    for before, after in pairwise(np.flatnonzero(labels >= 0)):
        if labels[before] == labels[after]:
            labels[before:after] = labels[before]
    return labels
