"""The methods and their settings."""

import math
from dataclasses import dataclass
from typing import Any

from ..errors import SemiticError, check_method

METHODS = ("joint", "argamon")
MODELS = ("1", "1a", "2")
SIDES = ("prefix", "suffix")


@dataclass(frozen=True)
class Settings:
    """The settings of ``method="argamon"``. The joint method has none."""

    model: str = "2"
    side: str = "suffix"
    #: Model 1a's weight of a continuation that is a morph already.
    alpha: float = 2.0
    #: Model 2's b, the cost of a letter in the dictionary.
    bits: float = 8.0
    #: The shortest affix.
    min_length: int = 1
    #: Stop after this many steps, or for None when nothing more is saved.
    steps: int | None = None


NAMES = tuple(Settings.__annotations__)


def check(method: str, given: dict[str, Any]) -> Settings:
    """Return the settings, with the defaults in place of those that are None."""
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
    model = given["model"] = str(given.get("model", Settings.model))
    side = given.get("side", Settings.side)
    if model not in MODELS:
        raise SemiticError(f"unknown model {model!r}: use '1', '1a' or '2'")
    if side not in SIDES:
        raise SemiticError(f"unknown side {side!r}: use 'prefix' or 'suffix'")
    for name, owner in ("alpha", "1a"), ("bits", "2"):
        if name in given and model != owner:
            raise SemiticError(f"the setting {name!r} is for model {owner!r}")
    given.setdefault("min_length", 2 if side == "prefix" else 1)  # as in the paper's section 5.1
    return Settings(**given)
