"""Write a sample of what a taught analyser stores: ``python tests/make_stored.py tests/stored/NUMBER``.

What is expected of the pipelines rests only on what they were taught and on unambiguous words, so that it holds under
any later bundled model.
"""

import json
import sys
from pathlib import Path

from spacy.tokens import DocBin

import spacy_semitic
from spacy_semitic.components.pipeline import blank
from spacy_semitic.io.units import Unit
from spacy_semitic.search.files import Files, Source, entries
from spacy_semitic.search.index import store_of

STORY = Path(__file__).parents[1] / "examples/story.txt"
TEXT = "וכשהילדים התכתבו למשגרופים של כחלון. פנינו אל בבית ואל הפלצניקים."
WORDS = {"משגרוף": {"pos": "NOUN", "root": "שגרף"}, "כחלון": {"pos": "PROPN", "root": None}}
#: A token's text, prefixes, lemma, part of speech and root.
TAUGHT = [
    ["וכשהילדים", ["ו", "כש", "ה"], "ילד", "NOUN", "ילד"],
    ["התכתבו", [], "התכתב", "VERB", "כתב"],
    ["למשגרופים", ["ל"], "משגרוף", "NOUN", "שגרף"],
    ["כחלון", [], "כחלון", "PROPN", None],
]


def everything(doc):
    names = "prefixes base root roots radicals suffix analyses".split()
    rows = [[t.text, t.lemma_, t.pos_, str(t.morph), *(getattr(t._, name) for name in names)] for t in doc]
    return json.loads(json.dumps(rows))


def defaults():
    """Return a pipeline with entries, a learned reading, changed weights and a fixed cut."""
    nlp = spacy_semitic.load("he")
    pipe = nlp.get_pipe("semitic_morphology").add_words(WORDS)
    doc = nlp.make_doc("פנינו אל בבית ואל הפלצניקים")
    doc[2]._.prefixes, doc[4]._.prefixes = (), ("ה",)
    doc[4].lemma_, doc[4].pos_ = "פלצנוק", "NOUN"
    surprising = nlp.make_doc(
        "קראתי ספר חדש"
    )  # no bundled model would choose this, so the weights must change
    surprising[1].lemma_, surprising[1].pos_ = "ספר", "VERB"
    teaching = pipe.fit([doc, surprising]).teaching()
    assert teaching.cuts and teaching.readings and len(teaching.slots)
    nlp.add_pipe("semitic_ruler").add_patterns([{"label": "PER", "pattern": "כחלון", "id": "k"}])
    return nlp


def papers():
    nlp = blank("he")
    stems = "ילד שמר כתב סגר פקד קשר".split()
    docs = [nlp.make_doc(f"ו{stem} {stem} {stem}.") for stem in stems * 3]
    nlp.add_pipe("semitic_prefixes", config={"method": "dinur"}).fit(docs)
    for token in (token for doc in docs for token in doc[:3]):
        token._.root = token.text[-3:]
    nlp.add_pipe("semitic_roots", config={"method": "daya"}).fit(docs).add_words(WORDS)
    return nlp


def write_index(path):
    """Write an index of a file that is in no machine's folders, and of an application's own text."""
    name = "/stored/story.txt"
    units = [Unit(line, name, number) for number, line in enumerate(STORY.read_text("utf-8").splitlines(), 1)]
    with spacy_semitic.Index(path, words=WORDS) as index:
        with (store := store_of(index)).writing():
            store.put(entries(name, units))
            Files(store).save(name, Source(True, "1 2 3", {"encoding": "utf-8"}))
        index.add([TEXT], ["own"], [{"tags": ["taught"]}])


def write(folder):
    folder.mkdir()
    nlp, paper_nlp = defaults(), papers()
    nlp.to_disk(folder / "defaults")
    paper_nlp.to_disk(folder / "papers")
    DocBin(docs=[nlp(TEXT)], store_user_data=True).to_disk(folder / "docs.spacy")
    write_index(folder / "index.db")
    teaching = nlp.get_pipe("semitic_morphology").teaching()
    expected = {
        "text": TEXT,
        "defaults": TAUGHT,
        "cuts": teaching.cuts,
        "readings": teaching.readings,
        "changed weights": len(teaching.slots),
        "papers": [[t.text, t._.prefixes, t._.root, t._.radicals] for t in paper_nlp(TEXT + " ושמר וכתב")],
        "docs": everything(nlp(TEXT)),
    }
    (folder / "expected.json").write_text(json.dumps(expected, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    write(Path(sys.argv[1]))
