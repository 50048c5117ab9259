import math
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic import learn_morphs
from spacy_semitic.morphs.argamon import Dictionary
from spacy_semitic.morphs.settings import ArgamonSettings

# Two letters make the hard cases common: p is a morph already, or a continuation starts with p or is p.
COUNTS = st.dictionaries(st.text("ab", min_size=1, max_size=8), st.integers(1, 30), min_size=1, max_size=25)
SETTINGS = st.builds(ArgamonSettings, model=st.sampled_from(["1", "1a", "2"]), min_length=st.integers(1, 2))
FIGURE_1 = dict.fromkeys("relic retire recognition relive tire cognition farm".split(), 1)


def continuations(counts, prefix):
    return [m[len(prefix) :] for m in counts if m.startswith(prefix) and len(m) >= len(prefix) + 2]


def resegmented(counts, prefix):
    cut, after = {prefix + rest for rest in continuations(counts, prefix)}, Counter()
    for morph, count in counts.items():
        for piece in (prefix, morph[len(prefix) :]) if morph in cut else (morph,):
            after[piece] += count
    return dict(after)


def full_length(counts, settings):
    if settings.model != "2":
        return len(counts)
    total = sum(counts.values())
    return sum(settings.bits * len(m) - count * math.log2(count / total) for m, count in counts.items())


def full_changes(counts, settings):
    """The change for every prefix, with nothing local about it."""
    changes = {}
    for prefix in {m[:n] for m in counts for n in range(settings.min_length, len(m) - 1)}:
        rests = set(continuations(counts, prefix))
        if settings.model == "1a":
            changes[prefix] = 1 + len(rests - set(counts)) - settings.alpha * len(rests & set(counts))
        else:
            changes[prefix] = full_length(resegmented(counts, prefix), settings) - full_length(
                counts, settings
            )
    return changes


@pytest.mark.slow
@given(COUNTS, SETTINGS, st.data())
def test_local_changes_equal_a_full_recomputation_after_any_steps(counts, settings, data):
    dictionary = Dictionary(counts, settings)
    for _ in range(5):
        local = {prefix: dictionary.change(prefix) for prefix in dictionary.candidates()}
        assert local == pytest.approx(full_changes(counts, settings), abs=1e-6)
        assert dictionary.length() == pytest.approx(full_length(counts, settings), abs=1e-6)
        if not local:
            break
        prefix = data.draw(st.sampled_from(sorted(local)))
        dictionary.resegment(prefix)
        counts = resegmented(counts, prefix)
        assert dictionary.counts == counts


@given(COUNTS, SETTINGS)
def test_the_heap_gives_the_best_prefix_until_none_saves(counts, settings):
    for prefix, change, *_ in Dictionary(counts, settings).search():
        changes = full_changes(counts, settings)
        assert change == pytest.approx(min(changes.values()), abs=1e-5)
        assert change == pytest.approx(changes[prefix], abs=1e-5)
        assert change < 0
        counts = resegmented(counts, prefix)
    assert min(full_changes(counts, settings).values(), default=0) > -1e-5


@given(COUNTS, st.sampled_from(["1", "1a", "2"]), st.sampled_from(["prefix", "suffix"]))
def test_the_words_as_cut_have_the_last_description_length(counts, model, side):
    morphs = learn_morphs(counts, "argamon", model=model, side=side)
    pieces = Counter()
    for word, count in counts.items():
        for piece in morphs.segment(word):
            pieces[piece] += count
    assert full_length(pieces, ArgamonSettings(model)) == pytest.approx(
        morphs.description_lengths[-1], abs=1e-5
    )


def test_the_papers_first_figure():
    morphs = learn_morphs(FIGURE_1, "argamon", model="1", side="prefix", steps=1)
    pieces = {piece for cut in morphs.segmentations.values() for piece in cut}
    assert pieces == {"re", "lic", "tire", "cognition", "live", "farm"}
    assert morphs.affixes[0][:4] == ("re", "prefix", 1, 4)
    assert (morphs.description_lengths, morphs.unit) == ([7, 6], "morphs")
    assert morphs.segment("rebuild") == ("re", "build")


def test_suffixes_are_cut_recursively():
    words = [s + e for s in ("walk", "hunt", "sing", "read") for e in ("", "s", "er", "ers")]
    morphs = learn_morphs(words, "argamon", model=1)
    assert [affix.text for affix in morphs.affixes] == ["s", "er"]
    assert morphs.segment("hunters") == ("hunt", "er", "s")
