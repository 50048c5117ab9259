"""Dicts and lists that a component hands out of its model, on which no write is silently lost.

They are real dicts and lists, so that JSON and data frames take them. A copy or a pickle of one is a plain one.
"""

from collections.abc import Callable
from typing import Any, NoReturn

from ..errors import SemiticError


def _refuse(*_: Any, **__: Any) -> NoReturn:
    raise SemiticError(
        "this would not change the clusters: set names[number], or call merge or delete on the component; "
        "for a copy to change, call dict() or list()"
    )


class FixedList(list[Any]):
    """A list that raises ``SemiticError`` at any change."""

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = extend = insert = pop = remove = clear = sort = reverse = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class FixedDict(dict[Any, Any]):
    """A dict that raises ``SemiticError`` at any change."""

    __setitem__ = __delitem__ = __ior__ = _refuse
    update = setdefault = pop = popitem = clear = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class Names(FixedDict):
    """The names of clusters. Setting one renames its cluster."""

    #: Renames clusters in the component, and returns all the names as they are then.
    rename: Callable[[dict[int, str]], dict[int, str]] = staticmethod(_refuse)

    def update(self, *others: Any, **named: Any) -> None:  # type: ignore[override]
        names = self.rename(dict(*others, **named))
        dict.clear(self)
        dict.update(self, names)

    def __setitem__(self, number: int, name: str) -> None:  # type: ignore[override]
        self.update({number: name})

    def __ior__(self, other: Any) -> "Names":  # type: ignore[override, misc]
        self.update(other)
        return self

    def setdefault(self, number: int, name: Any = None) -> Any:  # type: ignore[override]
        if number not in self:
            self[number] = name
        return self[number]
