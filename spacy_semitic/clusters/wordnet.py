"""Princeton WordNet, through NLTK."""

import io
import os
import warnings
from functools import cache
from pathlib import Path
from typing import Any

import nltk
from nltk.corpus.reader.wordnet import WordNetCorpusReader

from ..errors import SemiticError

#: Where Debian's package wordnet-base puts the database.
_SYSTEM_FOLDER = "/usr/share/wordnet"
#: WordNet's lexicographer files. NLTK needs a name for each, which we never read.
_LEXICOGRAPHER_FILES = 45


class _Reader(WordNetCorpusReader):
    """Reads the bare database, which lacks two files that NLTK adds for uses other than ours."""

    def open(self, file: str) -> Any:
        if file == "lexnames":
            return io.StringIO("".join(f"{i} {i} 0\n" for i in range(_LEXICOGRAPHER_FILES)))
        return super().open(file)

    def map_wn(self, version: str = "wordnet") -> None:
        return None


def find() -> Any:
    """Return a reader of the folder in ``WNSEARCHDIR``, else of NLTK's data, else of the system's."""
    if folder := os.environ.get("WNSEARCHDIR"):
        return _open(folder)
    for name in ("corpora/wordnet", "corpora/wordnet.zip/wordnet/"):
        try:
            return _read(nltk.data.find(name))
        except LookupError:
            continue
    return _open(_SYSTEM_FOLDER)


@cache
def _open(folder: str) -> Any:
    """Return a reader of the database in a folder, or raise ``SemiticError`` if it is not there."""
    if not Path(folder, "data.noun").is_file():
        raise SemiticError(
            "method 'kotlerman' needs WordNet for English: run 'python -m nltk.downloader wordnet', "
            "or set WNSEARCHDIR to its folder"
        )
    # NLTK reads corpora only from the folders on its path.
    nltk.data.path.append(folder := str(Path(folder).resolve()))
    return _read(folder)


def _read(root: Any) -> Any:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The multilingual functions")
        return _Reader(root, None)
