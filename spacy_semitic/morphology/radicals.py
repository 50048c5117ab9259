"""Where the radicals of a known root stand in a word.

Every way to place them is costed by the letters that it leaves over, and the cheapest wins. A letter is cheap
where patterns put such letters: before the root, in a gap, or in an ending.
"""

from collections.abc import Sequence

from ..lang import LanguageData
from ..text.script import with_offsets

#: The costs of a placing: of a radical that is left out, if it is weak and if it is not; of a weak radical in another
#: spelling; of a letter left over at either end or in a gap, where patterns put it; and of any other letter.
_WEAK_DROPPED, _STRONG_DROPPED, _RESPELT = 2.0, 8.0, 0.5
_USUAL_AT_END, _USUAL_IN_GAP, _UNUSUAL = 0.1, 0.3, 3.0

Places = tuple[int | None, ...]
#: A token's roots: its text; its root and that root's probability; the other candidates with theirs, best first;
#: where the first letter that can be a radical stands in the plain form; and the language.
Rooted = tuple[str, str | None, float, tuple[tuple[str, float], ...], int, str]


def rooted(text: str, roots: Sequence[tuple[str, float]], first: int, lang: str) -> Rooted:
    """``roots`` lists the candidates with their probabilities, best first."""
    root, probability = roots[0] if roots else (None, 0.0)
    return text, root, probability, tuple(roots[1:]), first, lang


def locate(text: str, first: int, root: str, language: LanguageData) -> Places:
    """Return the offset in ``text`` of each radical, or None for one that is not written."""
    form, offsets = with_offsets(text)
    word = form[first:].partition("-")[0]
    return tuple(None if at is None else offsets[first + at] for at in align(word, root, language)[1])


def align(word: str, root: str, language: LanguageData) -> tuple[float, Places]:
    """Return the cost and the places of the best alignment of a root with a plain word."""
    rules = language.roots
    letters = "".join(language.root_key(letter) or letter for letter in word)
    radicals = language.root_key(root)
    # For each place just after the latest written radical: the cheapest way to get there.
    best: dict[int, tuple[float, Places]] = {0: (0.0, ())}
    for number, radical in enumerate(radicals):
        role = 0 if number == 0 else 2 if number == len(radicals) - 1 else 1
        weak = radical in rules.droppable[role] or radicals[number - 1 : number] == radical
        spellings = {radical: 0.0} | dict.fromkeys(rules.stand_ins[role].get(radical, ()), _RESPELT)
        reached: dict[int, tuple[float, Places]] = {}
        for end, (cost, places) in best.items():
            options: list[tuple[int, float, int | None]] = [
                (end, _WEAK_DROPPED if weak else _STRONG_DROPPED, None)
            ]
            for at in range(end, len(letters)):
                for spelling, change in spellings.items():
                    if letters.startswith(spelling, at) and not (
                        role and weak and word[at:] in rules.endings
                    ):
                        skipped = letters[end:at]
                        gap = (
                            _gap(skipped, radicals, number, language) if end else _rest(skipped, rules.heads)
                        )
                        options.append((at + len(spelling), change + gap, at))
            for after, more, place in options:
                if after not in reached or cost + more < reached[after][0]:
                    reached[after] = cost + more, (*places, place)
        best = reached
    ends = [(cost + _rest(letters[end:], rules.tails), places) for end, (cost, places) in best.items()]
    return min(ends, key=lambda found: found[0])


def _rest(letters: str, usual: str) -> float:
    return sum(_USUAL_AT_END if letter in usual else _UNUSUAL for letter in letters)


def _gap(letters: str, radicals: str, number: int, language: LanguageData) -> float:
    rules = language.roots
    letters = letters.replace("'", "")
    if number == 1 and letters.startswith(rules.infixes.get(radicals[0], "-")):
        letters = letters[1:]
    if letters in rules.gaps[min(number, 2) - 1]:
        return _USUAL_IN_GAP
    return sum(_USUAL_IN_GAP if letter in rules.vowels else _UNUSUAL for letter in letters)
