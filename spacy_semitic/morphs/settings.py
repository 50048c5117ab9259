"""The methods and their settings."""

import math
from dataclasses import dataclass
from typing import Any

from ..errors import SemiticError, check_method

METHODS = ("joint", "argamon")
MODELS = ("1", "1a", "2")
SIDES = ("prefix", "suffix")


@dataclass(frozen=True)
class ArgamonSettings:
    """The settings of ``method="argamon"``. The joint method has none."""

    #: The description length: "1" counts morphs, "1a" also rewards known continuations, "2" counts bits.
    model: str = "2"
    #: Which affixes to cut: "prefix" or "suffix".
    side: str = "suffix"
    #: Model 1a's weight of a continuation that is a morph already.
    alpha: float = 2.0
    #: Model 2's b, the cost of a letter in the dictionary. The paper uses 8.
    bits: float = 8.0
    #: The fewest letters in an affix.
    min_length: int = 1
    #: Stop after this many steps, or for None when nothing more is saved.
    steps: int | None = None


NAMES = tuple(ArgamonSettings.__annotations__)


def check(method: str, given: dict[str, Any]) -> ArgamonSettings:
    """Validate the user's settings for a method, and fill in the default of each that is None.

    Raises:
        SemiticError: The method or a setting is unknown, a value is out of range, or a setting belongs to
            another method or model.
    """
    check_method(method, METHODS, "morphs")
    given = {name: value for name, value in given.items() if value is not None}
    for name, value in given.items():
        if name not in NAMES:
            raise SemiticError(f"unknown setting {name!r}: the settings are {', '.join(NAMES)}")
        if method != "argamon":
            raise SemiticError(f"the setting {name!r} is for the method 'argamon'")
        if name in ("alpha", "bits") and not (isinstance(value, int | float) and 0 < value < math.inf):
            raise SemiticError(f"{name} must be a number above 0, not {value!r}")
        if name in ("min_length", "steps") and not (isinstance(value, int) and value >= 1):
            raise SemiticError(f"{name} must be a whole number from 1 up, not {value!r}")
    model = given["model"] = str(given.get("model", ArgamonSettings.model))
    side = given.get("side", ArgamonSettings.side)
    if model not in MODELS:
        raise SemiticError(f"unknown model {model!r}: use '1', '1a' or '2'")
    if side not in SIDES:
        raise SemiticError(f"unknown side {side!r}: use 'prefix' or 'suffix'")
    for name, owner in ("alpha", "1a"), ("bits", "2"):
        if name in given and model != owner:
            raise SemiticError(f"the setting {name!r} is for model {owner!r}")
    given.setdefault("min_length", 2 if side == "prefix" else 1)  # as in the paper's section 5.1
    return ArgamonSettings(**given)
