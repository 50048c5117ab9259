"""Texts by the made-up writers A, B, C and Z, who share most words and each have a few of their own."""

import random

SHARED = {
    "en": "the of and to in a is that it for house people law time",
    "he": "את של על הוא היא לא בית אמר הלך ילד ספר יום",
    "ar": "في من على هو لا بيت قال ذهب ولد كتاب يوم إلى",
}
OWN = {
    "en": {
        "A": "while upon big",
        "B": "whilst on large",
        "C": "though over great",
        "Z": "yea thou art unto thy",
    },
    "he": {"A": "אבל כאשר מאוד", "B": "אולם כי עדיין", "C": "ברם אולי כבר", "Z": "הנה פן טרם אנוכי למען"},
    "ar": {"A": "لكن عندما جدا", "B": "بل حين أيضا", "C": "غير إذ ربما", "Z": "لعل كأن ليت سوف حيث"},
}


def write(lang, writer, seed, words=700):
    """Return a text of exactly this many words, in sentences of ten."""
    vocabulary = f"{SHARED[lang]} {OWN[lang][writer]}".split()
    drawn = random.Random(f"{writer}{seed}").choices(vocabulary, k=words)
    return " ".join(word + "." * (number % 10 == 0) for number, word in enumerate(drawn, 1))


def samples_of(lang):
    return {writer: [write(lang, writer, seed) for seed in range(3)] for writer in "ABC"}
