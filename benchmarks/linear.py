"""Time and memory of ``spacy-semitic analyze`` from 1 MB to 100 MB, in lines and as one line.

    python benchmarks/linear.py TEXT_FOLDER [MEGABYTES ...]

Each time is also given as a ratio to that of spaCy's bare tokenizer on the smallest text.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

BARE = "import spacy, sys; [0 for _ in spacy.blank('ar').pipe(open(sys.argv[1], encoding='utf-8'))]"


def measure(*arguments: str | Path) -> tuple[float, float]:
    """Return the CPU seconds and the peak megabytes of a Python process."""
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{arguments} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def write(sources: list[Path], path: Path, size: int, line_end: bytes) -> None:
    with path.open("wb") as file:
        while file.tell() < size:
            for source in sources:
                if file.tell() < size:
                    file.write(line_end.join([*source.read_bytes().splitlines(), b""]))


def main(folder: str, *sizes: str) -> None:
    sources = sorted(file for file in Path(folder).rglob("*.txt"))
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "text.txt")
        write(sources, path, 10**6, b"\n")
        bare = measure("-c", BARE, path)[0]
        print("| Text | CPU seconds | Times the tokenizer on 1 MB | Peak MB |")
        for shape, line_end in (("in lines", b"\n"), ("one line", b" ")):
            for megabytes in map(int, sizes or (1, 10, 100)):
                write(sources, path, megabytes * 10**6, line_end)
                seconds, peak = measure("-m", "spacy_semitic", "analyze", "-q", path)
                print(
                    f"| {megabytes} MB, {shape} | {seconds:.1f} | {seconds / bare:.1f} | {peak:,.0f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main(*sys.argv[1:])
