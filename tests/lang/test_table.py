"""What the rest of the package assumes of every language's table."""

import re

import pytest

from spacy_semitic.lang import LANGUAGES
from spacy_semitic.text.detection import detect
from spacy_semitic.text.script import plain
from spacy_semitic.text.tokens import tokenize

pytestmark = pytest.mark.parametrize("language", LANGUAGES.values(), ids=list(LANGUAGES))


def test_the_letters_are_a_plain_word_of_the_language(language):
    assert plain(language.letters) == language.letters
    assert tokenize(language.letters) == [language.letters]
    assert detect(language.letters) == language.code


def test_the_code_page_has_one_byte_for_each_letter(language):
    assert len(language.letters.encode(language.codec)) == len(language.letters)


def test_affixes_are_spelt_in_the_letters_and_listed_once(language):
    affixes = [*map("".join, language.prefixes), *language.pronouns, *language.suffixes, language.article]
    assert all(re.fullmatch(f"[{language.letters}]+", affix) for affix in affixes)
    assert len(set(language.prefixes)) == len(language.prefixes)
