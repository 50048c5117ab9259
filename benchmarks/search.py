"""Index 100,000 passages and search them, beside plain SQLite FTS5 and bm25s.

python benchmarks/search.py SOURCES [he|ar] [PASSAGES]

A passage is a line of the raw corpus that has 6 to 100 words. The peers index plain words, and look for any word of
a query. A query is one, two or three words in a row from a random passage, or a question of the search set. Each is
asked once, for ten hits with their text, and its median time is given. Every index is a file.
"""

import gzip
import json
import random
import re
import sqlite3
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

import bm25s
from concepts import files

from spacy_semitic import Index
from spacy_semitic.text.script import plain

GOLD = Path(__file__).parents[2] / "shared/gold"
#: The Hebrew corpus alone has too few passages.
MORE = {"he": "hebrew-wikipedia/*.txt"}
QUERIES, HITS = 200, 10
Search = Callable[[str], object]


def words(text: str) -> list[str]:
    return re.findall(r"\w+", text.lower())


def passages(sources: Path, lang: str) -> Iterator[str]:
    for path in [*files(sources, lang), *sources.glob(MORE.get(lang, "none"))]:
        yield from (
            line for line in plain(path.read_text("utf-8")).splitlines() if 6 <= len(line.split()) <= 100
        )


def queries(texts: list[str], lang: str) -> dict[str, list[str]]:
    rng = random.Random(0)

    def run_of(length: int) -> str:
        while len(found := words(rng.choice(texts))) < length:
            pass
        return " ".join(found[(at := rng.randint(0, len(found) - length)) : at + length])

    asked = {
        f"{length} word{'s' * (length > 1)}": [run_of(length) for _ in range(QUERIES)] for length in (1, 2, 3)
    }
    with gzip.open(next(GOLD.glob(f"search-{lang}-*-dev.jsonl.gz")), "rt", encoding="utf-8") as lines:
        questions = [question for line in lines for question in json.loads(line)["questions"]]
    return asked | {"A question": rng.sample(questions, QUERIES)}


def with_index(texts: list[str], folder: Path) -> Search:
    index = Index(folder / "index.db")
    index.add(texts)
    return lambda query: index.search(query, HITS)


def with_fts5(texts: list[str], folder: Path) -> Search:
    database = sqlite3.connect(folder / "index.db")
    with database:
        database.execute("CREATE VIRTUAL TABLE texts USING fts5 (text)")
        database.executemany("INSERT INTO texts VALUES (?)", zip(texts))
    select = f"SELECT text FROM texts WHERE texts MATCH ? ORDER BY rank LIMIT {HITS}"
    return lambda query: database.execute(
        select, [" OR ".join(f'"{word}"' for word in words(query))]
    ).fetchall()


def with_bm25s(texts: list[str], folder: Path) -> Search:
    retriever = bm25s.BM25(corpus=texts)
    retriever.index(list(map(words, texts)), show_progress=False)
    retriever.save(folder, show_progress=False)
    return lambda query: retriever.retrieve([words(query)], k=HITS, show_progress=False)


def seconds(function: Callable[..., object], *arguments: object) -> tuple[float, object]:
    start = time.process_time()
    result = function(*arguments)
    return time.process_time() - start, result


def main(sources: str, lang: str = "ar", count: str = "100000") -> None:
    texts = list(islice(passages(Path(sources), lang), int(count)))
    asked = queries(texts, lang)
    size = sum(len(text.encode()) for text in texts) / 1e6
    print(f"{len(texts):,} passages, {sum(len(text.split()) for text in texts):,} words, {size:.0f} MB")
    print("| System | Indexing | Size |", " | ".join(asked), "|")
    medians = {}
    for name, build in {"Plain FTS5": with_fts5, "bm25s": with_bm25s, "`Index`": with_index}.items():
        with tempfile.TemporaryDirectory() as folder:
            spent, search = seconds(build, texts, Path(folder))
            size = sum(path.stat().st_size for path in Path(folder).iterdir()) / 1e6
            medians[name] = [
                statistics.median(seconds(search, query)[0] for query in some) for some in asked.values()
            ]
        times = " | ".join(f"{median * 1000:.2f} ms" for median in medians[name])
        print(f"| {name} | {spent:.1f} s | {size:.0f} MB | {times} |", flush=True)
    ratios = (ours / theirs for ours, theirs in zip(medians["`Index`"], medians["Plain FTS5"], strict=True))
    print("| `Index`, times plain FTS5 | | |", " | ".join(f"{ratio:.1f}" for ratio in ratios), "|")


if __name__ == "__main__":
    main(*sys.argv[1:])
