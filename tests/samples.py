"""Small inputs that tests in several folders share."""

import random

from hypothesis import strategies as st

SEMITIC = st.text(
    st.one_of(
        st.characters(min_codepoint=0x590, max_codepoint=0x6FF),
        st.characters(min_codepoint=0xFB1D, max_codepoint=0xFEFF),
        st.sampled_from("ובהלשال '\"’-\u200f\u0654a1.\n"),
    )
)


OSIS = """<?xml version="1.0"?><osis xmlns="http://www.bibletechnologies.net/2003/OSIS/namespace"><title>Book</title>
<verse osisID="Book.1.1"><w>וְ/אֵת</w><seg type="x-maqqef">־</seg><w>הַ/<seg type="x-large">בַּ</seg>יִת</w>
<w type="x-ketiv">נער</w><note><catchWord>נער</catchWord><rdg type="x-qere"><w>נַעֲרָה</w></rdg></note>
<note>An editor's note</note><seg type="x-pe">פ</seg></verse>
<verse sID="a" osisID="Book.1.2"/>עוד פסוק<verse eID="a"/> between</osis>"""


STEMS = ["kalam", "bayit", "sefer", "derek", "melek", "shamar", "water", "bread"]
PREFIXES = ["w", "b", "w+b"]


def corpus():
    rng = random.Random(0)
    return [
        [rng.choice(["", "", "", "w", "b", "wb"]) + rng.choice(STEMS) for _ in range(6)] for _ in range(300)
    ]


def chapters():
    """Each chapter uses a few sets, in its author's way, among small words that the authors use unequally."""
    rng, sets = (
        random.Random(0),
        [[f"{side}{letter}" for side in ("old", "new")] for letter in "abcdefghijkl"],
    )
    small = [["the", "the", "and", "of"], ["the", "which", "which", "of"]]
    truth = [number // 2 % 2 for number in range(24)]
    texts = [
        [" ".join([*rng.choices(small[author], k=12), rng.choice(used)[author]]) for _ in range(20)]
        for author in truth
        for used in [rng.sample(sets, 5)]
    ]
    return texts, truth, sets
