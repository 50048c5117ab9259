"""Reading what users taught the default models of format 1, whose trees and tables are no longer used.

Those models held the user's words by name. The user's cuts were added to the counts of cuts that the bundled model
came with, so they are found by taking those counts away: the model ``prefixes-baseline`` keeps them.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..lang import Cut, get_language
from ..models.store import Model, bundled, unpack_strings
from ..text.grammar import Grammar
from .analyser import default_analyser
from .entries import WordEntry
from .teaching import Teaching, stored_entries
from .training.new_words import reading_as_word, unlisted_bases

OLD_PREFIXES, OLD_ROOTS, BASELINE = "prefixes-context", "roots-context", "prefixes-baseline"
#: The counts are 32-bit floats, and a user's are whole numbers.
_TAUGHT = 0.5


def migrated(model: Model, teaching: Teaching) -> Teaching:
    """Return ``teaching`` with what a model of one of the old kinds was taught."""
    if model.kind == OLD_ROOTS:
        return teaching.with_words(old_words(model), keep_cuts=True)
    baseline = Model.from_bytes(bundled(BASELINE, model.lang))
    cuts, words = _taught_cuts(model, baseline), _added_words(model, baseline)
    if not cuts and not words:
        return teaching
    analyser = default_analyser(model.lang)
    lexicon = analyser.bundle.lattice.lexicon
    bases = [word[len("".join(allowed[0])) :] for word, allowed in cuts.items()]
    bases += unlisted_bases([word for word in words if lexicon.trie.find(word) < 0], analyser)
    readings = {base: [reading_as_word(base, analyser)] for base in bases if not lexicon.is_listed(base)}
    return replace(teaching, cuts={**teaching.cuts, **cuts}, readings={**readings, **teaching.readings})


def old_words(model: Model) -> dict[str, WordEntry]:
    """Return the entries of a model's setting ``words``, whose keys are folded."""
    final = get_language(model.lang).final_letters
    roots = model.settings.get("words", {})
    rows = {word[:-1] + final.get(word[-1], word[-1]): WordEntry(root=root) for word, root in roots.items()}
    return stored_entries(rows, model.lang)


def _taught_cuts(model: Model, baseline: Model) -> dict[str, list[Cut]]:
    """Return the cuts that a user annotated, for each word. The first of each is one of the user's.

    Another cut stays possible if it was still the commoner, since the old model then let it win.
    """
    own, original = model.part("memory"), baseline.part("memory")
    if all(np.array_equal(own[name], column) for name, column in original.items()):
        return {}
    grammar, counts = Grammar.of(model.lang), Counter(dict(_counts(model)))
    cuts: dict[str, list[Cut]] = {}
    for (word, cut), count in (counts - Counter(dict(_counts(baseline)))).items():
        if count > _TAUGHT:
            rivals = [other for other in grammar.cuts(word) if counts[word, other] > counts[word, cut]]
            cuts[word] = list(dict.fromkeys([*cuts.get(word, ()), cut, *rivals]))
    return cuts


def _added_words(model: Model, baseline: Model) -> list[str]:
    """Return the words that a user's text may have added to the old table. The lexicon has the rest of them."""
    table = model.arrays["table.words"]
    if len(table) <= baseline.settings["table_size"]:
        return []
    codec, original = get_language(model.lang).codec, set(unpack_strings(baseline.arrays["unlisted"]))
    return [word for code in table.tolist() if (word := code.decode(codec)) and word not in original]


def _counts(model: Model) -> Iterator[tuple[tuple[str, Cut], float]]:
    """Yield each annotated word with a cut, which is stored as its place among the word's cuts, and its count."""
    memory, grammar = model.part("memory"), Grammar(model.lang, model.settings["prefixes"])
    rows = zip(
        unpack_strings(memory["words"]), memory["places"].tolist(), memory["counts"].tolist(), strict=True
    )
    return (((word, grammar.cuts(word)[place]), count) for word, place, count in rows)
