import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic import SemiticError
from spacy_semitic.models.store import BUNDLED, FORMAT, Model, pack_strings, unpack_strings

MODEL = Model("test", "he", {"a": 1}, {"x": np.arange(6).reshape(2, 3), "s": pack_strings(["א", ""])})


def archive(**members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as file:
        for name, content in members.items():
            file.writestr(name.replace("_", "."), content)
    return data.getvalue()


def test_round_trip_gives_the_same_bytes():
    model = Model.from_bytes(MODEL.to_bytes())
    assert model.arrays["x"].tolist() == [[0, 1, 2], [3, 4, 5]]
    assert unpack_strings(model.arrays["s"]) == ["א", ""]
    assert model.to_bytes() == MODEL.to_bytes()


def test_a_newer_format_is_refused_by_name():
    with pytest.raises(SemiticError, match=f"mine has format {FORMAT + 1}.*upgrade"):
        Model.from_bytes(archive(meta_json=json.dumps({"format": FORMAT + 1})), "mine")


def test_a_pickled_array_is_refused():
    pickled = io.BytesIO()
    np.save(pickled, np.array([{}], object), allow_pickle=True)
    meta = json.dumps({"format": FORMAT, "kind": "test", "lang": "he", "arrays": ["x"]})
    with pytest.raises(SemiticError, match="damaged"):
        Model.from_bytes(archive(meta_json=meta, x_npy=pickled.getvalue()))


@given(st.data())
def test_damage_is_reported_or_harmless(data):
    damaged = bytearray(MODEL.to_bytes())
    damaged[data.draw(st.integers(0, len(damaged) - 1))] = data.draw(st.integers(0, 255))
    try:
        model = Model.from_bytes(bytes(damaged))
    except SemiticError:
        return
    assert model.to_bytes() == MODEL.to_bytes()


def test_bundled_models_are_small_and_credited():
    paths = list(BUNDLED.glob("*.model"))
    assert 0 < sum(path.stat().st_size for path in paths) <= 30_000_000
    for path in paths:
        model = Model.from_bytes(path.read_bytes())
        assert path.stem == f"{model.lang}-{model.kind}"
        assert model.licence
        assert model.sources
        assert all(source["licence"] and "NC" not in source["licence"] for source in model.sources)
