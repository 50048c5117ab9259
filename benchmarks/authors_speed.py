"""Time and memory on the Bible, beside k-means on windows: python benchmarks/authors_speed.py SOURCES"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from sklearn.cluster import KMeans
from sklearn.feature_extraction.text import TfidfVectorizer

from spacy_semitic import find_authors
from spacy_semitic.io.reader import Reader
from spacy_semitic.io.units import read_units
from spacy_semitic.text.script import plain


def measure(verses: list[str], method: str, authors: int | None) -> str:
    """Each runs in a new process, so its time includes loading the models."""
    began = time.process_time()
    find_authors(verses, "he", authors, method)
    ours, peak = time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    began = time.process_time()
    windows = [plain(" ".join(verses[start : start + 30])) for start in range(0, len(verses), 30)]
    KMeans(2, n_init=10, random_state=0).fit(TfidfVectorizer().fit_transform(windows))
    ratio = ours / (time.process_time() - began)
    return f"| {len(verses):,} | {method} | {authors} | {ours:.1f} | {ratio:.0f} | {peak} |"


if __name__ == "__main__":
    paths = sorted((Path(sys.argv[1]) / "morphhb/wlc").glob("*.xml"))
    bible = [
        unit.text for path in paths if path.stem != "VerseMap" for unit in read_units(Reader(), str(path))
    ]
    print("| Verses | Method | Authors | CPU seconds | Times k-means | Peak MB |")
    runs = [(2600, "sequence", None), (2600, "sequence", 2), (11600, "sequence", 2), (None, "sequence", 2)]
    for size, method, authors in [*runs, (2600, "koppel", 2), (None, "koppel", 2)]:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            print(pool.submit(measure, bible[:size], method, authors).result(), flush=True)
