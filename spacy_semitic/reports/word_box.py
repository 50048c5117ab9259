"""The word box that pages share: it finds a word in any of its forms, and only whole words.

The browser has no analyser, so a page carries a table of lemmas and their forms, which is made here.
``templates/word_box.js`` does the matching, and documents its functions. A page uses it in three places.

Its module gives ``write_page`` the table for every text that can be searched or lit, and any data for its script::

    box = word_box(texts, "ar")
    write_page(path, "messages", "Messages", "ar", word_box=box, data={"texts": texts})

Its template places the box::

    {% from "word_box.html" import word_box_field %}
    {{ word_box_field("Find a word") }}
    <ul id="list"></ul>

Its script says what to search, and shows the matches. That runs at the start, and after each change of the box::

    const box = new WordBox(pageData.texts, { nouns: ["text", "texts"] });
    box.watch((matches) => {  // the items that hold every typed word, in order; all of them if the box is empty
      showPortions(document.getElementById("list"), matches, (text) => element("li", {}, box.light(text)));
    });

Items may be objects too: ``new WordBox(messages, { text: (message) => message.text })``.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from operator import methodcaller
from typing import TypedDict

from ..lang import LANGUAGES, LanguageData
from ..morphology.analyser import Analyser, default_analyser
from ..morphology.inflected import commonest_bases, inflected_forms
from ..text.grammar import MAX_WORD
from ..text.script import GERESH, GERSHAYIM, INVISIBLE, MARKS, plain
from ..text.token_patterns import HEBREW_LETTERS

#: The least probability of a lemma by which a word is found. It is that of a search's likely readings.
_LIKELY = 0.15
#: The most forms that the lexicon adds for one lemma, and for a page. The second keeps them under a megabyte.
_FORMS_PER_LEMMA, _MAX_FORMS = 40, 50_000
#: So many of a language's commonest bases are kept from being read as another word with affixes.
_COMMON_BASES = 60_000

_LETTERS = f"{HEBREW_LETTERS}\u0620-\u064a\u066e-\u06d3\u0870-\u0882\ufb50-\ufd3d\ufe70-\ufefc"
_RUN = f"[{_LETTERS}][{_LETTERS}{MARKS}{INVISIBLE}]*"
#: A Hebrew or Arabic word, in the syntax that Python and JavaScript share. Only Hebrew has quotes inside words.
_NATIVE_WORD = re.compile(f"{_RUN}(?:[{GERESH}{GERSHAYIM}]{{1,2}}(?=[{HEBREW_LETTERS}]){_RUN})*")
_DIGITS = dict(zip("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", "0123456789" * 2, strict=True))
_VARIANTS = {
    letter: other
    for language in LANGUAGES.values()
    for letter, other in {**language.variants, **language.search_variants}.items()
}
#: The last letter of a feminine, as ``_VARIANTS`` leave it, and what it becomes before a suffix.
_FEMININE = {"ה": "ת", "ه": "ت"}


class WordTable(TypedDict):
    """What ``word_box.js`` knows of the languages and of a page's words."""

    #: The forms of each lemma, between spaces.
    forms: dict[str, str]
    #: What may be taken off a typed word that is not among the forms.
    prefixes: list[str]
    suffixes: list[str]
    #: Whether words in Latin letters are stemmed as English.
    english: bool
    letters: str
    native_word: str
    #: What stands for a character in a word's plain form, and then in the key that its spellings share.
    plain: dict[str, str]
    variants: dict[str, str]
    feminine: dict[str, str]


def word_box(texts: Iterable[str], lang: str | None, analyser: Analyser | None = None) -> WordTable:
    """Make the table by which a page's box finds the words of some texts.

    Args:
        texts: All that the page searches or lights. Hebrew and Arabic words are analysed whatever ``lang`` is.
        lang: The page's language. Words in Latin letters are English unless it names a third language.
        analyser: The one that knows the user's words, in place of the bundled one of its language.

    Example:
        >>> forms = word_box(["وصلت البطاقة"], "ar")["forms"]["بطاقة"].split()
        >>> "البطاقة" in forms, "بطاقات" in forms
        (True, True)
    """
    by_language: dict[str, list[str]] = defaultdict(list)
    for word in dict.fromkeys(chain.from_iterable(map(_NATIVE_WORD.findall, texts))):
        spelling = _spelling(word)
        if 0 < len(spelling) <= MAX_WORD:
            for code, language in LANGUAGES.items():
                if spelling[0] in language.letters:
                    by_language[code].append(word)
    forms: dict[str, str] = {}
    for code, words in by_language.items():
        forms |= _forms(words, analyser if analyser and analyser.lang == code else default_analyser(code))
    present = [LANGUAGES[code] for code in by_language]
    return WordTable(
        forms=forms,
        prefixes=[prefix for language in present for prefix in _prefixes(language)],
        suffixes=[suffix for language in present for suffix in sorted(language.suffixes, key=len)],
        english=lang in (None, "en", *LANGUAGES),
        letters=_LETTERS,
        native_word=_NATIVE_WORD.pattern,
        plain=_plain_characters(),
        variants=_VARIANTS,
        feminine=_FEMININE,
    )


def _spelling(word: str) -> str:
    return plain(unicodedata.normalize("NFKC", word))


@cache
def _plain_characters() -> dict[str, str]:
    characters = chain(map(chr, range(0x0590, 0x0900)), INVISIBLE, GERESH, GERSHAYIM)
    return {char: plain(char) for char in characters if plain(char) != char} | _DIGITS


def _prefixes(language: LanguageData) -> list[str]:
    """Return the prefixes that people type before a word, shortest first.

    The dialects' count only with the article, and the question's أ not at all: too many words start like those.
    """
    standard = (cut for cut in language.standard_prefixes if cut and cut[0] != "أ")
    colloquial = (cut for cut in language.colloquial_prefixes if cut[-1] == language.article)
    return sorted(dict.fromkeys(map("".join, chain(standard, colloquial))), key=len)


def _forms(words: list[str], analyser: Analyser) -> dict[str, str]:
    """Return, by lemma: a page's words, their bases, the other forms of their lemmas, and their look-alikes."""
    forms: dict[str, dict[str, None]] = defaultdict(dict)
    written = set(map(_spelling, words))
    for word in words:
        for lemma, base in _readings(word, analyser):
            forms[lemma][_spelling(word)] = None
            if base not in written:
                forms[lemma][base] = None
    for form, lemma in inflected_forms(analyser, forms, _FORMS_PER_LEMMA, _MAX_FORMS):
        if form not in written:
            forms[lemma][form] = None
    for word in [word for word in _look_alikes(forms, analyser.language) if word not in written]:
        for lemma, _ in _readings(word, analyser):
            forms[lemma][word] = None
    return {lemma: " ".join(own) for lemma, own in forms.items()}


def _readings(word: str, analyser: Analyser) -> list[tuple[str, str]]:
    """Return the likely lemmas of a word out of context, each with the base of its best reading."""
    record = analyser.alone(word)
    shares: dict[str, float] = defaultdict(float)
    bases: dict[str, str] = {}
    for analysis, probability in record.ranked() or [(record.best, 1.0)]:
        # The treebanks give all personal pronouns one lemma, but who types "she" does not want "we".
        lemma = analysis.norm if analysis.pos == "PRON" and not analysis.suffix else analysis.lemma
        shares[lemma] += probability
        bases.setdefault(lemma, plain(word)[analysis.base_at :])
    least = min(_LIKELY, max(shares.values()))
    return [(lemma, bases[lemma]) for lemma, share in shares.items() if share >= least]


def _look_alikes(forms: dict[str, dict[str, None]], language: LanguageData) -> Iterator[str]:
    """Yield the common words that look like one of ``forms``: with affixes (ب+طاقة), or respelt (مكتبة, مكتبه).

    The script guesses only at what is not in its table, so with these there it takes them for what they are.
    """
    fold = methodcaller("translate", str.maketrans(_VARIANTS))
    lemmas = set(map(fold, forms))
    listed = set(chain.from_iterable(forms.values()))
    known = lemmas.union(map(fold, listed))
    feminines = {lemma[:-1] + _FEMININE[lemma[-1]] for lemma in lemmas if lemma[-1:] in _FEMININE}
    stems = lemmas | feminines
    prefixes, suffixes = {"", *_prefixes(language)}, set(map(fold, language.suffixes))
    for word in commonest_bases(language.code, _COMMON_BASES):
        folded = fold(word)
        # A form of one lemma may also be another with a prefix, as לשבוע is "to be sated" and "for a week".
        bases = [folded[at:] for at in range(word in listed, len(word)) if word[:at] in prefixes]
        cuts = ((base[:at], base[at:]) for base in bases for at in range(1, len(base)))
        if known.intersection(bases) or any(stem in stems and suffix in suffixes for stem, suffix in cuts):
            yield word
