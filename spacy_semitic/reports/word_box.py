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
from typing import TypedDict

from ..lang import LANGUAGES, LanguageData
from ..morphology.analyser import Analyser, default_analyser
from ..morphology.inflected import inflected_forms
from ..text.grammar import MAX_WORD
from ..text.script import GERESH, GERSHAYIM, INVISIBLE, MARKS, plain
from ..text.token_patterns import HEBREW_LETTERS

#: The least probability of a lemma by which a word is found. It is that of a search's likely readings.
_LIKELY = 0.15
#: The most forms that the lexicon adds for one lemma, and for a page. The second keeps them under a megabyte.
_FORMS_PER_LEMMA, _MAX_FORMS = 40, 50_000

_LETTERS = f"{HEBREW_LETTERS}\u0620-\u064a\u066e-\u06d3\u0870-\u0882\ufb50-\ufd3d\ufe70-\ufefc"
_RUN = f"[{_LETTERS}][{_LETTERS}{MARKS}{INVISIBLE}]*"
#: A Hebrew or Arabic word, in the syntax that Python and JavaScript share. Only Hebrew has quotes inside words.
_NATIVE_WORD = re.compile(f"{_RUN}(?:[{GERESH}{GERSHAYIM}]{{1,2}}(?=[{HEBREW_LETTERS}]){_RUN})*")
_DIGITS = dict(zip("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", "0123456789" * 2, strict=True))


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
        variants={
            letter: other
            for language in LANGUAGES.values()
            for letter, other in {**language.variants, **language.search_variants}.items()
        },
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
    for word in list(_look_alikes(forms, analyser)):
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


def _look_alikes(forms: dict[str, dict[str, None]], analyser: Analyser) -> Iterator[str]:
    """Yield the listed words that look like one of ``forms`` with an affix, as بطاقة looks like ب and طاقة.

    The script takes affixes off only what is not in its table, so with these there it finds no false matches.
    """
    language, is_listed = analyser.language, analyser.bundle.lattice.lexicon.is_listed
    known = dict.fromkeys(chain(forms, *forms.values()))
    prefixes = _prefixes(language)
    letters = [prefix for prefix in prefixes if len(prefix) == 1]
    to_medial = {ord(final): letter for letter, final in language.final_letters.items()}
    candidates = chain(
        (prefix + lemma for lemma in forms for prefix in prefixes),
        (lemma.translate(to_medial) + suffix for lemma in forms for suffix in language.suffixes),
        (letter + form for form in known for letter in letters),
    )
    listed = (word for word in candidates if word not in known and is_listed(language.fold(word)))
    yield from dict.fromkeys(listed)
