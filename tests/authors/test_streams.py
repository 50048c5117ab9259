from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import betaln

from spacy_semitic.authors import passages, streams


def random_passages(seed, authors=2, known=None, text=None):
    """Six passages of 30 blocks in all, and the random likeness of those blocks."""
    rng = np.random.default_rng(seed)
    near, distant, unity = (matrix + matrix.T for matrix in rng.normal(size=(3, 30, 30)))
    pairs = passages.Pairs({3: near, 20: distant}, unity)
    edges = [15, *rng.choice([*range(2, 15), *range(16, 29)], 4, replace=False)]
    known = np.zeros((30, authors)) if known is None else known
    return passages.Passages(pairs, edges, known, np.zeros(30, int) if text is None else text), pairs


@given(st.integers(0, 1000), st.lists(st.integers(0, 1), min_size=6, max_size=6))
def test_the_terms_of_passages_are_sums_over_blocks(seed, labels):
    cut, pairs = random_passages(seed)
    changes, continuity, unity = np.count_nonzero(np.diff(labels)), 0, 0
    for author in (0, 1):
        own = np.flatnonzero(np.repeat(labels, cut.sizes) == author)
        passage, lag = np.arange(6).repeat(cut.sizes)[own], np.arange(len(own)) - np.arange(len(own))[:, None]
        unity += pairs.unity[np.ix_(own, own)].sum() / (len(own) + 20)
        for reach, likeness in pairs.continuity.items():
            fading = np.exp((1 - lag) / reach) * (1 - np.exp(-1 / reach)) * (passage[:, None] < passage)
            continuity += (likeness[np.ix_(own, own)] * fading).sum()
    expected = continuity, unity, passages.CHANGE_WEIGHT * betaln(changes + 0.5, 30.5 - changes)
    assert cut.terms(np.array([labels]))[0] == pytest.approx(expected)


@pytest.mark.parametrize(("authors", "backwards", "is_known"), list(product((2, 3), *[(False, True)] * 2)))
def test_a_wide_beam_finds_the_best_of_all_labellings(authors, backwards, is_known):
    known = np.zeros((30, authors))
    known[29, 1] = is_known
    every = np.array(list(product(range(authors), repeat=6)))
    for seed in range(5):
        cut, _ = random_passages(seed, authors, known, np.arange(30) // 15)
        allowed = every[every[:, -1] == 1] if is_known else every
        best = cut.beam(len(every), backwards)[:1]
        assert cut.terms(best).sum() == pytest.approx(cut.terms(allowed).sum(axis=1).max())
        assert best[0, -1] == 1 or not is_known


def test_stretches_begin_where_the_likeness_breaks():
    part = np.repeat(np.arange(4), [3, 9, 5, 7])
    alike = np.where(part[:, None] == part, 1.0, -0.3) * (1 - np.eye(24))
    assert streams.stretches(alike).tolist() == [0, 3, 12, 17]


TRUTH = (np.arange(120) // 10) % 2
#: Each author's blocks share vocabulary only with those near them in his own text.
PLACE = np.arange(120) // 20 * 10 + np.arange(120) % 10
RESUMING = np.array(
    [(TRUTH[:, None] == TRUTH) * 3 * np.exp(-abs(PLACE[:, None] - PLACE) / 8), np.zeros((120, 120))]
) * (1 - np.eye(120))


def improved(start, known=None):
    far = abs(np.arange(120)[:, None] - np.arange(120)) > 2
    known = np.zeros((120, 2)) if known is None else known
    return streams.Streams(RESUMING, far, start[None], known, np.zeros(120, int)).improve(start[None], 4)[0]


@pytest.mark.parametrize("start", [np.where(np.arange(120) < 65, TRUTH, 1 - TRUTH), np.arange(120) // 60])
def test_a_start_that_swaps_the_authors_or_misses_their_changes_is_put_right(start):
    assert improved(start).tolist() in (TRUTH.tolist(), (1 - TRUTH).tolist())


def test_known_labels_hold_against_the_streams():
    known = np.zeros((120, 2))
    known[[0, 20, 40, 60], 0] = known[[10, 30, 50, 100], 1] = 1
    assert (improved(TRUTH, known) == known.argmax(axis=1))[known.any(axis=1)].all()
