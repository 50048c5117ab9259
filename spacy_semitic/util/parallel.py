"""One ordered, streaming map, run in this process, in local processes or on a Dask cluster."""

import multiprocessing
import os
import pickle
import pkgutil
import signal
import sys
import tempfile
import threading
import time
import uuid
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from .. import __version__
from ..errors import SemiticError, cause_of

Item = TypeVar("Item")
Result = TypeVar("Result")

#: Characters of text in one task. It is fixed, so that no result depends on the number of workers.
BATCH = 500_000
MAX_WORKERS = 256
#: The most processes that a pool can have on Windows. More workers than that share them.
_WINDOWS_PROCESSES = 61
#: Seconds to wait for a scheduler to answer, and for a cluster with no workers to get one.
CONNECT_TIMEOUT, WORKER_TIMEOUT = 10, 120


def batched(
    items: Iterable[Item], size: Callable[[Any], int] = len, limit: int | None = None
) -> Iterator[list[Item]]:
    """Gather items until their sizes add up to ``limit``, by default ``BATCH``."""
    batch: list[Item] = []
    total = 0
    for item in items:
        batch.append(item)
        total += size(item) + 1
        if total >= (limit or BATCH):
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


class Workers:
    """Where work runs. This class is the calling process; ``start`` gives the others."""

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Yield ``function(item)`` for each item, in order, reading only a few items ahead.

        The function, the items and the results must be picklable. Each worker unpickles the function once, so
        it may hold a large table or a cache. It may be run twice on an item whose worker was lost.
        """
        return map(function, items)


IN_PROCESS = Workers()


@contextmanager
def start(count: int = 1, scheduler: str | None = None) -> Iterator[Workers]:
    """Yield ``count`` local processes, or the workers of the Dask scheduler at an address."""
    if not isinstance(count, int) or not 1 <= count <= MAX_WORKERS:
        raise SemiticError(f"the number of workers must be from 1 to {MAX_WORKERS}, not {count!r}")
    if scheduler is not None:
        if count != 1:
            raise SemiticError("give a number of workers or a scheduler, not both")
        with _connect(scheduler) as client:
            yield _Cluster(client, scheduler)
    elif count == 1:
        yield IN_PROCESS
    else:
        count = min(count, _WINDOWS_PROCESSES) if sys.platform == "win32" else count
        with tempfile.TemporaryDirectory(prefix="spacy-semitic-") as folder:
            pool = ProcessPoolExecutor(count, initializer=_follow_parent)
            try:
                yield _Processes(pool, count, Path(folder))
            finally:
                pool.shutdown(cancel_futures=True)


class _Processes(Workers):
    def __init__(self, pool: ProcessPoolExecutor, count: int, folder: Path) -> None:
        self._pool, self._count, self._folder = pool, count, folder

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        file = self._folder / uuid.uuid4().hex
        file.write_bytes(pickle.dumps(function))
        futures = (self._pool.submit(_run, file.name, file, item) for item in items)
        try:
            for future in _ahead(futures, lambda: 2 * self._count):
                yield future.result()
        except BrokenExecutor as error:
            raise SemiticError(
                "a worker process died, perhaps for lack of memory: try fewer workers"
            ) from error


class _Cluster(Workers):
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._threads = 0

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        name = uuid.uuid4().hex
        try:
            self._count_threads()
            # The function is the result of a task, because scattered data would be lost with its worker.
            shared = self._submit(bytes, pickle.dumps(function))
            # As bytes, an item is not searched for Dask's own tasks and keys.
            futures = (self._submit(_run_packed, name, shared, pickle.dumps(item)) for item in items)
            for future in _ahead(futures, lambda: 2 * max(self._threads, 1) + 2):
                yield self._result(future)
        except KilledWorker as error:
            raise SemiticError("one task killed several workers, perhaps for lack of memory") from error
        except CancelledError as error:
            raise self._lost() from error

    def _submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        if self._client.status != "running":
            raise self._lost()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(function, *arguments, pure=False)

    def _result(self, future: Any) -> Any:
        from distributed import TimeoutError as StillRunning

        staffed = time.monotonic()
        while True:
            try:
                return pickle.loads(future.result(timeout=2))
            except StillRunning:
                self._count_threads()
            if self._threads:
                staffed = time.monotonic()
            elif time.monotonic() - staffed > WORKER_TIMEOUT:
                raise SemiticError(f"the scheduler {self._address} has had no workers for {WORKER_TIMEOUT} s")

    def _count_threads(self) -> None:
        if self._client.status != "running":
            raise self._lost()
        try:
            self._threads = sum(self._client.nthreads().values())
        except (OSError, RuntimeError) as error:
            raise self._lost() from error

    def _lost(self) -> SemiticError:
        return SemiticError(f"the connection to the scheduler {self._address} was lost")


@contextmanager
def _connect(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise SemiticError("a scheduler needs Dask: pip install 'dask[distributed]'") from error
    if not isinstance(address, str) or not address.strip():  # Dask would start a cluster of its own
        raise SemiticError(f"{address!r} is no scheduler address: write it as tcp://HOST:PORT")
    try:
        client = Client(address, timeout=CONNECT_TIMEOUT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cause = cause_of(error)
        raise SemiticError(f"cannot reach the scheduler {address} ({cause})") from error
    try:
        # A function of the standard library, so that it also runs where this package is missing.
        question = pkgutil.resolve_name, "spacy_semitic:__version__"
        answers = client.run(*question, on_error="return")
        try:
            answers[address] = client.run_on_scheduler(*question)
        except ImportError as error:
            answers[address] = error
        for place, answer in answers.items():
            if answer != __version__ and isinstance(answer, str | ImportError):
                raise SemiticError(f"install spacy-semitic {__version__} on {place} (found: {answer})")
        yield client
    finally:
        client.close()


def _ahead(futures: Iterable[Item], window: Callable[[], int]) -> Iterator[Item]:
    waiting: deque[Item] = deque()
    for future in futures:
        waiting.append(future)
        while len(waiting) > window():
            yield waiting.popleft()
    while waiting:
        yield waiting.popleft()


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):  # a fork has the handlers of its parent
            signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        # Signals to the command's group are the parent's to act on. A worker that died while it was sending a
        # result would leave the pool waiting for the rest for ever.
        os.setpgrp()
    threading.Thread(target=watch, daemon=True).start()


#: The function that each thread of a worker ran last.
_latest = threading.local()


def _run(name: str, pickled: bytes | Path, item: Any) -> Any:
    if getattr(_latest, "name", None) != name:
        _latest.function = pickle.loads(pickled.read_bytes() if isinstance(pickled, Path) else pickled)
        _latest.name = name
    return _latest.function(item)


def _run_packed(name: str, pickled: bytes, item: bytes) -> bytes:
    return pickle.dumps(_run(name, pickled, pickle.loads(item)))
