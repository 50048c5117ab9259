"""Made-up composite texts. The authors share their topics, and differ in a few small words."""

import random
from itertools import product

SETS = {
    "en": [
        s.split()
        for s in ("while whilst as", "on upon over", "big large great", "but yet still", "a one some")
    ],
    "he": [
        s.split() for s in ("אני אנכי אנחנו", "אבל אך אולם", "כי אשר יען", "עתה עכשיו כעת", "רק בלבד אפס")
    ],
}
LETTERS = {"en": "bdgkmnprst", "he": "גדזחסעפקרט"}


def compose(authors=2, lang="en", units=360, seed=0):
    """Return sentences and the author of each."""
    rng, texts, truth = random.Random(seed), [], []
    nouns = ["".join(letters) for letters in product(LETTERS[lang], repeat=3)]
    run = 0
    while len(texts) < units:
        author, run = run % authors, run + 1
        for _ in range(rng.randint(15, 35)):
            words = []
            for members in rng.choices(SETS[lang], k=5):
                words += [members[author if rng.random() < 0.95 else rng.randrange(3)], rng.choice(nouns)]
            texts.append(" ".join(words) + ".")
            truth.append(author)
    return texts[:units], truth[:units]


def accuracy(truth, labels):
    return sum(a == b for a, b in zip(truth, labels, strict=True)) / len(truth)
