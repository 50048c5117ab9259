"""Time ``spacy-semitic concepts`` on a tenth of the Arabic corpus and on all of it, beside spaCy's tokenizer.

python benchmarks/scale.py SOURCES [WORKERS]
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
import spacy
from concepts import files


def measure(paths: list[Path], workers: str) -> str:
    """Memory is the peak of the sum over all the processes, in which shared pages count once for each."""
    with tempfile.TemporaryDirectory() as folder:
        corpus, output = Path(folder, "corpus.txt"), Path(folder, "concepts.jsonl")
        corpus.write_bytes(b"\n".join(path.read_bytes() for path in paths))
        command = ["-m", "spacy_semitic", "concepts", corpus, "-q", "--workers", workers, "-o", output]
        start, before, peak = time.perf_counter(), psutil.Process().cpu_times(), 0
        with subprocess.Popen([sys.executable, *command]) as run:
            while run.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    peak = max(
                        peak, sum(p.memory_info().rss for p in psutil.Process().children(recursive=True))
                    )
                time.sleep(0.1)
        wall, after = time.perf_counter() - start, psutil.Process().cpu_times()
        cpu = after.children_user + after.children_system - before.children_user - before.children_system
        size, concepts = corpus.stat().st_size / 1e6, len(output.read_bytes().splitlines())
    return f"| {size:.0f} MB | {concepts} | {wall:.0f} s | {cpu:.0f} s | {peak / 1e9:.2f} GB |"


def main(sources: str, workers: str = "2") -> None:
    paths = files(Path(sources), "ar")
    print("| Text | Concepts | Wall | CPU | Memory |")
    for step in (10, 1):
        print(measure(paths[::step], workers), flush=True)
    tokenizer, texts = spacy.blank("ar").tokenizer, [path.read_text("utf-8") for path in paths[::10]]
    start = time.process_time()
    tokens = sum(map(len, tokenizer.pipe(texts)))
    print(f"spaCy's tokenizer on the tenth: {tokens:,} tokens in {time.process_time() - start:.0f} s of CPU")


if __name__ == "__main__":
    main(*sys.argv[1:])
