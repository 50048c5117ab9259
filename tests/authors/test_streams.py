import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic.authors import streams


def make(alike, starts, known=None):
    size = starts.shape[1]
    far = abs(np.arange(size)[:, None] - np.arange(size)) > 2
    return streams.Streams(
        alike, far, starts, np.zeros((size, 2)) if known is None else known, np.zeros(size)
    ), far


@given(st.integers(0, 1000))
def test_the_merit_of_passages_is_the_sum_over_blocks(seed):
    rng = np.random.default_rng(seed)
    alike = rng.normal(size=(2, 30, 30))
    sizes, labels = (
        np.diff([0, *sorted(rng.choice(range(2, 29), 5, replace=False)), 30]),
        np.array([0, 1] * 3),
    )
    passages, far = make(alike, labels.repeat(sizes)[None])
    labels[1:-1] = rng.integers(2, size=4)
    expected = -np.count_nonzero(np.diff(labels))
    for author in (0, 1):
        own = np.flatnonzero(labels.repeat(sizes) == author)
        passage = np.arange(6).repeat(sizes)[own]
        inside, lag = alike[:, own][:, :, own], np.arange(len(own)) - np.arange(len(own))[:, None]
        expected += (np.tensordot(streams.WHOLE, inside, 1) * far[own][:, own]).sum() / (len(own) + 20)
        for reach, weights in streams.REACHES.items():
            fading = np.exp((1 - lag) / reach) * (1 - np.exp(-1 / reach)) * (passage[:, None] < passage)
            expected += (np.tensordot(weights, inside, 1) * fading).sum()
    assert passages.merit(labels[None])[0] == pytest.approx(expected)


TRUTH = (np.arange(120) // 10) % 2
#: Each author's blocks share vocabulary only with those near them in his own text.
PLACE = np.arange(120) // 20 * 10 + np.arange(120) % 10
RESUMING = np.array(
    [(TRUTH[:, None] == TRUTH) * 3 * np.exp(-abs(PLACE[:, None] - PLACE) / 8), np.zeros((120, 120))]
)


def test_authors_who_were_swapped_halfway_are_put_right():
    start = np.where(np.arange(120) < 65, TRUTH, 1 - TRUTH)[None]
    assert make(RESUMING, start)[0].improve(start, 4)[0].tolist() in (TRUTH.tolist(), (1 - TRUTH).tolist())


def test_known_labels_hold_against_the_streams():
    known = np.zeros((120, 2))
    known[[0, 20, 40, 60], 0] = known[[10, 30, 50, 100], 1] = 1
    best = make(RESUMING, TRUTH[None], known)[0].improve(TRUTH[None], 4)[0]
    assert (best == known.argmax(axis=1))[known.any(axis=1)].all()
