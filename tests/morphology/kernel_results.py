"""Print every number that the kernel gives on varied text: ``python kernel_results.py compiled|sources``."""

import random
import sys
from importlib.machinery import FileFinder, SourceFileLoader
from pathlib import Path

import spacy_semitic

EXAMPLES = Path(__file__).parents[2] / "examples"
TEXTS = {
    "he": (EXAMPLES / "story.txt").read_text("utf-8")
    + " בְּרֵאשִׁית בָּרָא אֱלֹהִים אֵת הַשָּׁמַיִם. גיגלתי ב-1948 את צ'רצ'יל, לצה\"ל ול־iPhone 😀 בבַית.\n\n",
    "ar": (EXAMPLES / "arabic.txt").read_text("utf-8")
    + " ذَهَبَ الْوَلَدُ إِلَى مدرستهم. وسيكتبون للابتوبات بـالـكتاب ٤٧ \ufe8d\ufef7\ufead\ufebd، كُتب.\n\n",
}
WORDS = {"he": {"גיגל": {"pos": "VERB"}, "לצה": None}, "ar": {"لابتوب": {"pos": "NOUN"}}}


def find_sources(folder):
    """Find only the .py files in the package's folders."""
    if not Path(folder).is_relative_to(spacy_semitic.__path__[0]):
        raise ImportError(folder)
    return FileFinder(folder, (SourceFileLoader, [".py"]))


def report(lang):
    from spacy_semitic.lang import get_language

    rng, letters = random.Random(0), get_language(lang).letters
    # Made-up words, in a sentence that is too long to be decoded at once.
    text = TEXTS[lang] + " ".join("".join(rng.choices(letters, k=rng.randint(1, 8))) for _ in range(250))
    nlp = spacy_semitic.load(lang)
    pipe, gold = nlp.get_pipe("semitic_morphology"), nlp(TEXTS[lang])
    for token in list(gold)[::3]:
        token.lemma_, token.pos_ = token._.analyses[-1].lemma, token._.analyses[-1].pos
    before = nlp(text)
    assert len(pipe.add_words(WORDS[lang]).fit([gold]).teaching().changes)
    for token in (*before, *nlp(text)):
        print(ascii([token.lemma_, token.pos_, str(token.morph), token.norm_, token._.analyses]))
    for record in before.user_data.values():
        print(ascii(record))
    print(pipe.teaching().slots.tolist(), pipe.teaching().changes.tolist())


if __name__ == "__main__":
    if sys.argv[1] == "sources":
        sys.path_hooks.insert(0, find_sources)
        sys.path_importer_cache.clear()
    report("he")
    report("ar")
