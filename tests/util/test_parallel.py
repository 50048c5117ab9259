"""Every result is the same in one process, in local processes and on a Dask cluster."""

import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count, islice
from pathlib import Path
from types import SimpleNamespace

import pytest
import toy_corpus

from spacy_semitic import SemiticError, find_concepts
from spacy_semitic.util import parallel

TEXT = toy_corpus.sentences(400)


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(parallel, "BATCH", 1500)


@contextmanager
def running(folder):
    """Start a scheduler and two workers as the docs do, on loopback. Yield the address and their processes."""
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    file, processes = folder / "scheduler.json", []

    def start(program, *arguments):
        local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *local, "--scheduler-file", file]
        processes.append(subprocess.Popen([*command, *arguments], cwd=folder, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--no-nanny", "--nthreads", "1", "--local-directory", folder)
        deadline = time.monotonic() + 90
        while not file.exists():
            assert time.monotonic() < deadline and processes[0].poll() is None
            time.sleep(0.1)
        with distributed.Client(scheduler_file=str(file), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)
            address = client.scheduler.address
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with running(tmp_path_factory.mktemp("cluster")) as (address, _):
        yield address


@pytest.fixture(params=["processes", pytest.param("cluster", marks=pytest.mark.slow)])
def where(request):
    return (
        ("--workers", 2)
        if request.param == "processes"
        else ("--scheduler", request.getfixturevalue("cluster"))
    )


@pytest.fixture
def workers(where):
    with parallel.start(2) if where[0] == "--workers" else parallel.start(scheduler=where[1]) as started:
        yield started


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "corpus.txt"
    path.write_text("\n".join(TEXT), "utf-8")
    return path


def test_the_map_is_ordered_bounded_and_runs_elsewhere(workers):
    endless = count()
    assert list(islice(workers.map(hex, endless), 30)) == [*map(hex, range(30))]
    assert next(endless) < 40
    assert list(workers.map(hex, [])) == []
    assert os.getpid() not in set(workers.map(eval, ["__import__('os').getpid()"] * 4))


def test_an_error_in_a_task_reaches_the_caller(workers):
    with pytest.raises(ValueError, match="invalid literal"):
        list(workers.map(int, ["1", "x"]))


@pytest.mark.slow
def test_concepts(cli, where, file):
    arguments = "concepts", file, "--format", "jsonl"
    assert cli(*arguments, *where).stdout == cli(*arguments).stdout != ""


@pytest.mark.slow
def test_count(cli, where, file):
    assert cli("count", file, *where).stdout == cli("count", file).stdout != ""


@pytest.mark.slow
def test_analyze(cli, where, tmp_path):
    (tmp_path / "he.txt").write_text("\n".join(["=1 \ufeff\x1b", "", *TEXT[:60]]), "utf-8")
    (tmp_path / "ar.txt").write_text("وذهب الأولاد إلى المدرسة. ثم عادوا.\n" * 3, "utf-8")
    files = tmp_path / "he.txt", tmp_path / "ar.txt"

    def written(suffix, *arguments):
        assert cli("analyze", *arguments, "-o", tmp_path / f"out.{suffix}").returncode == 0
        return (tmp_path / f"out.{suffix}").read_bytes()

    for suffix in ("csv", "tsv", "conllu", "html") if where[0] == "--workers" else ("jsonl",):
        assert written(suffix, *files, *where) == written(suffix, *files)
    own = files[0], "--prefix-method", "dinur"
    assert cli("analyze", *own, *where).stdout == cli("analyze", *own).stdout != ""


@pytest.mark.slow
def test_train(cli, where, file, tmp_path):
    for name, more in {"one": (), "many": where}.items():
        assert cli("train", file, "--method", "dinur", "-o", tmp_path / name, *more).returncode == 0
    one, many = (Path(tmp_path, name, "semitic_prefixes/model").read_bytes() for name in ("one", "many"))
    assert one == many


@pytest.mark.slow
def test_a_lost_worker_changes_nothing_and_a_lost_cluster_is_reported(tmp_path, monkeypatch):
    with running(tmp_path) as (address, (scheduler, first, second)):

        def text():
            for number, line in enumerate(TEXT):
                if number == 300:
                    first.kill()
                yield line

        found = find_concepts(text(), "he", scheduler=address)
        assert first.wait(10) != 0
        assert found.details == find_concepts(TEXT, "he").details != []

        def items():
            yield 1
            scheduler.kill()
            scheduler.wait()

        monkeypatch.setattr(parallel, "CONNECT_TIMEOUT", 2)
        with parallel.start(scheduler=address) as workers:
            second.kill()
            second.wait()
            monkeypatch.setattr(parallel, "WORKER_TIMEOUT", 0)
            with pytest.raises(SemiticError, match="no workers"):
                list(workers.map(hex, [1]))
            for _ in range(2):  # it is lost during the first map, and before the second
                with pytest.raises(SemiticError, match="was lost"):
                    list(workers.map(hex, items()))


def test_a_local_process_that_dies_is_reported():
    with parallel.start(2) as workers, pytest.raises(SemiticError, match="worker process died"):
        list(workers.map(signal.raise_signal, [signal.SIGTERM]))


@pytest.mark.slow
def test_another_release_on_the_cluster_is_refused(cluster, monkeypatch):
    monkeypatch.setattr(parallel, "__version__", "99")
    with pytest.raises(SemiticError, match="install spacy-semitic 99 on"), parallel.start(scheduler=cluster):
        pass


@pytest.mark.slow
def test_a_scheduler_that_does_not_answer(cli, file, monkeypatch):
    pytest.importorskip("distributed", reason="needs the dask extra")
    monkeypatch.setattr(parallel, "CONNECT_TIMEOUT", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        done = cli("concepts", file, "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert done.returncode == 1 and "cannot reach the scheduler" in done.stderr


def test_without_dask_the_package_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(SemiticError, match=r"dask\[distributed\]"), parallel.start(scheduler=""):
        pass


@pytest.mark.parametrize(
    "flags", [["--workers", "0"], ["--workers", "x"], ["--workers", "2", "--scheduler", ""]]
)
def test_bad_usage(cli, file, flags):
    assert cli("concepts", file, *flags).returncode == 2


def test_windows_gets_no_more_processes_than_it_allows(monkeypatch):
    asked = []

    def pool(count, **_):
        asked.append(count)
        return ThreadPoolExecutor(1)

    monkeypatch.setattr(parallel, "ProcessPoolExecutor", pool)
    monkeypatch.setattr(parallel, "sys", SimpleNamespace(platform="win32"))
    with parallel.start(100) as workers:
        assert list(workers.map(abs, [-1, -2])) == [1, 2]
    assert asked == [61]
