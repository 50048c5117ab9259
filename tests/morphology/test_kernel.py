"""The kernel gives the same numbers, compiled or not."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from spacy_semitic.morphology.analyser import COMPILED, bundle_of
from spacy_semitic.morphology.teaching import WEIGHT_SLOTS


@pytest.mark.parametrize("lang", ["he", "ar"])
def test_the_bundled_model_is_what_the_kernel_takes_on_trust(lang):
    bundle = bundle_of(lang)
    assert len(bundle.weights) == WEIGHT_SLOTS
    assert np.isfinite(bundle.weights).all()
    assert np.isfinite(bundle.model.arrays["prefix_shares"]).all()


@pytest.mark.slow
@pytest.mark.skipif(not COMPILED, reason="needs the compiled kernel to compare with")
def test_the_sources_give_what_the_compiled_kernel_gives():
    command = [sys.executable, str(Path(__file__).with_name("kernel_results.py"))]
    compiled, plain = (
        subprocess.run([*command, how], capture_output=True, encoding="utf-8", check=True)
        for how in ("compiled", "sources")
    )
    assert len(compiled.stdout.splitlines()) > 1000
    assert plain.stdout.splitlines() == compiled.stdout.splitlines()
    assert [run.stderr.count("it is slower") for run in (compiled, plain)] == [0, 1]
