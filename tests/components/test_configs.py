from pathlib import Path

import pytest
import spacy
import toy_corpus
from composite import compose
from spacy.cli import app
from typer.testing import CliRunner

ROOT = Path(__file__).parents[2]
#: The configs for `spacy train` are in test_training.py.
CONFIGS = [path for path in sorted((ROOT / "configs").glob("*/*.cfg")) if path.stem not in ("textcat", "ner")]
pytestmark = pytest.mark.filterwarnings("ignore:authorship")
TO_ARABIC = str.maketrans("אבגדהוזחטיכךלמםנןסעפףצץקרשת", "ابجدهوزحطيككلممننسعففصصقرشت")


@pytest.mark.slow
@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_spacy_assembles_each_config(config, tmp_path):
    lang, arguments = config.parent.name, ["assemble", str(config), str(tmp_path / "model")]
    text = "\n".join(compose(lang="he")[0] if config.stem == "authorship" else toy_corpus.sentences(400))
    text = text.translate(TO_ARABIC) if lang == "ar" else text
    if config.stem in ("authorship", "clusters", "concepts", "morphs", "prefixes_dinur"):
        (tmp_path / "corpus.txt").write_text(text, "utf-8")
        arguments += ["--paths.train", str(tmp_path / "corpus.txt")]
    done = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert done.exit_code == 0, done.output
    nlp = spacy.load(tmp_path / "model")
    assert nlp.lang == lang
    assert not any(nlp.analyze_pipes()["problems"].values())
    assert nlp(text[:200]).user_data
