"""Measure the morph learners on ``wordfreq`` lists. Needs ``pip install wordfreq morfessor``.

python benchmarks/morphs.py affixes          # the paper's ranked lists
python benchmarks/morphs.py accuracy GOLD    # both methods, and words that learning did not see
python benchmarks/morphs.py speed GOLD       # the default beside Morfessor Baseline
python benchmarks/morphs.py stems LEMMAS PREFIXES    # Hebrew or Arabic: stems left whole, and prefixes cut off
python benchmarks/morphs.py prefixes LANG...         # the prefixes that the default finds

GOLD is a file morphs-LANG-*.jsonl.gz of {"text": word, "morphs": [...]}. LEMMAS and PREFIXES are files
morphology-LANG-*.jsonl.gz and prefixes-LANG-*.jsonl.gz of {"text": sentence, "words": [[start, end, answer]]}.
"""

import gzip
import json
import random
import re
import resource
import sys
import time
from itertools import accumulate
from pathlib import Path
from typing import Any

import wordfreq

from spacy_semitic import learn_morphs
from spacy_semitic.morphs.words import fold

#: The numbers of different words in the paper's corpora.
PAPER_SIZES = {"en": 32_811, "tr": 5_961}
#: The paper's figures 2 to 8.
PAPER: list[tuple[str, dict[str, Any], str]] = [
    ("en", {"model": "1", "side": "prefix"},
     "re un in de con dis pre ex pro over ter im com trans sub se en pa pe mi"),
    ("en", {"model": "1", "side": "suffix"},
     "'s ing ed es ly er ers ion ions al at ate ive able ment or en ors ings is"),
    ("en", {"model": "1a", "alpha": 1, "side": "prefix"},
     "over non under mis food stock feed view work export book warn borrow depres market high narrow turn "
     "trail steel"),
    ("en", {"model": "1a", "alpha": 2, "side": "prefix"},
     "un over non der dis mis out inter trans re super fore up down tele stock im air euro mid"),
    ("en", {"model": "1a", "alpha": 1, "side": "suffix"},
     "'s ly ness ship ships ization ize ized isation izing izes holders izations isations water ised ise "
     "ising ises iser"),
    ("en", {"model": "1a", "alpha": 2, "side": "suffix"},
     "'s ly ness ment ments ized ize ization izing isation ised ise ising ises ship men ened ening izes "
     "mental"),
    ("en", {"model": "2", "side": "prefix"},
     "non bio disi diss video financier quadr kl weather jas rein over ine interc fluor wood key kar vin "
     "kings"),
    ("en", {"model": "2", "side": "suffix"},
     "'s town ification alize ically tech ioning sively nating tational ville field ians alising ological "
     "wood etic point tally uting"),
    ("tr", {"model": "1", "side": "prefix"},
     "bahs terk redd zikr bey akt haps birbirlerin şefin tedbirler birin hükümlerin ülkesin elimiz "
     "düzenlemelerin yerin kendin devletler biçimin istediğim"),
    ("tr", {"model": "1", "side": "suffix"},
     "nin nın nı na ler leri nda ni lerin ki si ndan ları lar sı ların lerine ya lara dir"),
    ("tr", {"model": "2", "side": "prefix"},
     "hizmet neden madd birbir belg izlenim nitelik en dil bilg bahs zih verg person biri verme vere "
     "belirsi bildirim zikr"),
    ("tr", {"model": "2", "side": "suffix"},
     "isine nlerinin taki isini yeti iyorsa ili likte in imizden ilerine lemektedir tik ilemez lerimizi "
     "mun mlar tmak unca lu"),
]  # fmt: skip
PAPER_TOKENS = {"en": 1_700_000, "tr": 20_284}
#: A lemma's stem has three letters or more, and lacks the feminine and adjective endings, which are fairly cut off.
STEM = re.compile("(.{3,}?)(?:ית|ות|ية|[התיةي])?")


def frequencies(words: list[str], lang: str, tokens: float) -> dict[str, int]:
    return {word: max(1, round(wordfreq.word_frequency(word, lang) * tokens)) for word in words}


def affixes() -> None:
    """Lists of the size of the paper's corpora, in words and in tokens. Affixes in both lists are bold."""
    print("| Language, settings | The paper, on its corpus | Here | Shared |\n|---|---|---|---|")
    for lang, settings, printed in PAPER:
        words = [w for w in wordfreq.top_n_list(lang, 60_000) if w.replace("'", "").isalpha()]
        counts = frequencies(words[: PAPER_SIZES[lang]], lang, PAPER_TOKENS[lang])
        # The paper's lists hold no suffix of one letter.
        morphs = learn_morphs(counts, "argamon", steps=30, min_length=2, **settings)
        ours = [affix.text for affix in morphs.affixes[:20]]
        both = set(ours) & set(printed.split())
        cells = [" ".join(f"**{a}**" if a in both else a for a in found) for found in (printed.split(), ours)]
        name = ", ".join(f"{key} {value}" for key, value in settings.items()).replace("side ", "")
        print(f"| {lang}, {name} | {cells[0]} | {cells[1]} | {len(both)} |")


def common_words(lang: str) -> list[str]:
    return [word for word in wordfreq.top_n_list(lang, 50_000) if word.isalpha()]


def read(path: str) -> list[Any]:
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return list(map(json.loads, lines))


def load(path: str) -> tuple[dict[str, list[str]], dict[str, int]]:
    """Return the right cuts, and counts of those words and of the language's 50,000 commonest."""
    gold = {row["text"]: row["morphs"] for row in read(path)}
    lang = Path(path).name.split("-")[1]
    return gold, frequencies(common_words(lang) + list(gold), lang, 1e7)


def scores(gold: dict[str, list[str]], segment: Any) -> str:
    right, found = (
        {(word, place) for word in gold for place in accumulate(map(len, cut(word)[:-1]))}
        for cut in (gold.__getitem__, segment)
    )
    both = len(right & found)
    f1 = 2 * both / (len(right) + len(found))
    return f"F1 {f1:.3f}, P {both / max(1, len(found)):.3f}, R {both / len(right):.3f}"


def accuracy(path: str) -> None:
    gold, counts = load(path)
    fifth = dict(list(gold.items())[::5])
    tenth = dict(list(gold.items())[::10])
    small = {word: counts[word] for word in [*list(counts)[:5000], *tenth]}
    for name, words, given, settings in [
        ("joint", gold, counts, {}),
        ("joint, every count 1", gold, dict.fromkeys(counts, 1), {}),
        ("joint, unseen words", fifth, {w: n for w, n in counts.items() if w not in fifth}, {}),
        ("joint, 5,000 common words", tenth, small, {}),
        ("argamon", gold, counts, {"method": "argamon"}),
    ]:
        morphs = learn_morphs(given, **settings)
        print(f"{name}: {scores(words, morphs.segment)}", flush=True)


def speed(path: str) -> None:
    """Each learns from the same words, and cuts the gold ones. Morfessor is given word types."""
    import morfessor

    gold, counts = load(path)
    began = time.process_time()
    found = scores(gold, learn_morphs(counts).segment)
    ours = time.process_time() - began
    print(f"joint: {ours:.1f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10} MB, {found}")

    random.seed(0)
    morfessor.utils.show_progress_bar = False
    began = time.process_time()
    peer = morfessor.BaselineModel()
    peer.load_data([(1, word) for word in counts])
    peer.train_batch()
    found = scores(gold, peer.segment)
    theirs = time.process_time() - began
    print(f"Morfessor: {theirs:.1f} s, {theirs / ours:.1f} times as long, {found}")


def stems(lemmas: str, prefixed: str) -> None:
    """Count the words of running text whose stem is cut, and those whose prefixes are parted from the base."""
    lang = Path(lemmas).name.split("-")[1]
    segment = learn_morphs(frequencies(common_words(lang), lang, 1e7)).segment

    def answers(path: str) -> list[tuple[str, Any]]:
        return [(fold(row["text"][a:b])[0], answer) for row in read(path) for a, b, answer in row["words"]]

    def cuts(word: str) -> list[int]:
        return list(accumulate(map(len, segment(word)[:-1])))

    is_broken = []
    for word, answer in answers(lemmas):
        stem = "lemma" in answer and STEM.fullmatch(fold(answer["lemma"][0])[0])
        if stem and (start := word.rfind(stem[1])) >= 0:
            is_broken.append(any(start < cut < start + len(stem[1]) for cut in cuts(word)))
    is_parted = [len(fold("".join(right))[0]) in cuts(word) for word, right in answers(prefixed) if right]
    for name, found in ("stems cut", is_broken), ("prefixes parted", is_parted):
        print(f"{name}: {sum(found) / len(found):.3f} of {len(found):,} words")


def prefixes(*langs: str) -> None:
    for lang in langs:
        learned = learn_morphs(frequencies(common_words(lang), lang, 1e7)).affixes
        found = [affix.text for affix in learned if affix.kind == "prefix"]
        print(f"{lang}: {len(found)} prefixes, {len(learned) - len(found)} suffixes:", *found[:12])


if __name__ == "__main__":
    tasks: list[Any] = [affixes, accuracy, speed, stems, prefixes]
    {task.__name__: task for task in tasks}[sys.argv[1]](*sys.argv[2:])
