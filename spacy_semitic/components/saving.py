"""How a component is saved: as one model, in bytes or in a file."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from ..errors import SemiticError
from ..io.atomic import replacing
from ..models.store import Model, checked

Self = TypeVar("Self", bound="Saved")

#: The model's file in a saved component's folder.
_FILE = "model"
#: What is saved for a component that has not learned yet.
_UNFITTED = b"unfitted\n"


class Saved(ABC):
    """spaCy's methods to save and load a component, given those that make and open its bytes."""

    name: str

    @abstractmethod
    def to_bytes(self) -> bytes:
        """Serialise the model, or give no bytes if there is none."""

    @abstractmethod
    def _load(self: Self, data: bytes, origin: str) -> Self:
        """Check and open a model's bytes. ``origin`` names their source in error messages."""

    def from_bytes(self: Self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        """Load a model, which replaces the present one.

        Args:
            data: What ``to_bytes`` returned.
            exclude: Ignored. spaCy passes it to every component.

        Returns:
            The component.

        Raises:
            SemiticError: The model is damaged, or is for another component, method or language.
        """
        return self._load(data, f"the model of {self.name}")

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        """Save the model. A file that is there already is replaced only once the new one is complete.

        Args:
            path: A folder, which is made if need be.
            exclude: Ignored. spaCy passes it to every component.

        Raises:
            OSError: The folder cannot be made.
        """
        Path(path).mkdir(parents=True, exist_ok=True)
        with replacing(Path(path) / _FILE) as draft:
            draft.write_bytes(self.to_bytes() or _UNFITTED)

    def from_disk(self: Self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        """Load a saved model, which replaces the present one.

        Args:
            path: A folder that ``to_disk`` wrote.
            exclude: Ignored. spaCy passes it to every component.

        Returns:
            The component.

        Raises:
            SemiticError: The model is missing or damaged, or is for another component, method or language.
        """
        file = Path(path) / _FILE
        with checked(origin := f"the model {file}"):
            if not (data := file.read_bytes()):
                raise ValueError("the file is empty")
        return self._load(b"" if data == _UNFITTED else data, origin)


def open_model(data: bytes, origin: str, kind: str, lang: str) -> Model:
    """Open a model, and raise ``SemiticError`` if it is damaged or of another kind or language."""
    model = Model.from_bytes(data, origin)
    if (model.kind, model.lang) != (kind, lang):
        raise SemiticError(f"{origin} is a {model.kind} model for {model.lang!r}, not {kind} for {lang!r}")
    return model


def blank_of(cls: Any) -> Any:
    """Make a component with no state, for unpickling."""
    return cls.__new__(cls)
