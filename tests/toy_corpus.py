"""A made-up corpus whose concepts are known."""

import random

#: Each class has its own company. תפוז is both a fruit and a colour.
CLASSES = {
    "colours": ("אדום כחול ירוק צהוב שחור סגול תפוז", "צבע גוון ציור"),
    "fruits": ("תפוח אגס ענב אפרסק רימון תאנה תפוז", "סלט פרי עסיס"),
    "kin": ("אבא אמא סבא סבתא דוד נכד", "קרוב חיבוק ביקור"),
    "animals": ("סוס חמור גמל פרה ארנב זאב", "עדר זנב אורווה"),
    "tools": ("פטיש מסור צבת אזמל גרזן פצירה", "נגר ארגז ברזל"),
    "lands": ("צרפת ספרד איטליה יוון רוסיה גרמניה", "דגל גבול טיסה"),
}
WORDS = {name: set(words.split()) for name, (words, _) in CLASSES.items()}


def sentences(count=3000, seed=0):
    """The members of a class stand around ו in any order, and after its company and של in one order."""
    rng = random.Random(seed)
    noise = ["".join(rng.choices("אגדזחטסעקרת", k=5)) for _ in range(150)]
    lines = []
    for _ in range(count):
        words, company = (part.split() for part in rng.choice(list(CLASSES.values())))
        x, y = rng.sample(words, 2)
        near, far = rng.sample(company, 2)
        middle = rng.choice([f"{x} ו{y}", f"{x} ו{y}", x])
        lines.append(f"זה {rng.choice(noise)} על {near} של {middle} עם {far} גם {rng.choice(noise)} את זה.")
    return lines
