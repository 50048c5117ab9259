"""Cutting words by repeating the steps that ``argamon`` took."""

from bisect import bisect_right

from ..models.store import Model, unpack_strings

#: The paper's minimal morph length: no cut leaves a shorter continuation.
SHORTEST_REST = 2


class ReplayCutter:
    """Cuts words with the stored steps of Argamon's method."""

    def __init__(self, model: Model) -> None:
        self._backwards = model.settings["side"] == "suffix"
        self._steps: dict[str, list[int]] = {}
        for step, prefix in enumerate(unpack_strings(model.arrays["steps"])):
            self._steps.setdefault(prefix, []).append(step)

    def __call__(self, word: str) -> int:
        """Return the cuts of a folded word as a bit mask: bit k is set for a cut after k letters."""
        if self._backwards:
            return sum(1 << len(word) - place for place in self._places(word[::-1], -1))
        return sum(1 << place for place in self._places(word, -1))

    def _places(self, morph: str, after_step: int) -> list[int]:
        """Return the offsets at which the steps later than ``after_step`` cut a morph.

        The earliest step that applies cuts it in two, and each half is then open to the steps after that.
        """
        later = [
            (steps[bisect_right(steps, after_step)], place)
            for place in range(1, len(morph) - SHORTEST_REST + 1)
            if (steps := self._steps.get(morph[:place])) and steps[-1] > after_step
        ]
        if not later:
            return []
        step, place = min(later)
        rest = [place + inner for inner in self._places(morph[place:], step)]
        return [*self._places(morph[:place], step), place, *rest]
