"""The one exception that the package raises for bad input."""

from collections.abc import Collection

#: The most characters of another library's error that a message quotes; more where a model fails to load.
CAUSE_LENGTH, LONG_CAUSE_LENGTH = 120, 200


class SemiticError(ValueError):
    """Bad input, settings or model. It is a ``ValueError``, and the command line prints it and exits with 1.

    Args:
        *args: The message: one line that names the cause, and the file and line where there is one.

    Example:
        >>> from spacy_semitic import Analyzer
        >>> try:
        ...     Analyzer("he", level="stem")
        ... except SemiticError as error:
        ...     print(error)
        unknown level 'stem': use one of mixed, base, lemma, root
    """


def check_method(method: str, methods: Collection[str], owner: str = "") -> None:
    """Raise ``SemiticError`` unless ``method`` is one of ``methods``. ``owner`` names whose methods they are."""
    if method not in methods:
        where = f" for {owner}" if owner else ""
        raise SemiticError(f"unknown method {method!r}{where}: use {' or '.join(map(repr, methods))}")


def cause_of(error: BaseException, length: int = CAUSE_LENGTH) -> str:
    """Return the start of another library's error message as one line, to be quoted in ours."""
    return " ".join(str(error).split())[:length]
