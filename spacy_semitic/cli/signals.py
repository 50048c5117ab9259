"""Ending a command on a signal by an exception, so that its drafts are removed on the way out."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
#: Seconds until a signal that was lost is raised again.
_RETRY = 0.01
#: Seconds for which the clean-up is safe from a second signal: ``timeout`` sends two.
_GRACE = 1.0


class Stopped(KeyboardInterrupt):
    """A signal asked the command to end."""

    def __init__(self, number: int) -> None:
        #: The exit status, as a shell reports that signal.
        self.status = 128 + number


@contextmanager
def stopping() -> Iterator[None]:
    """Raise ``Stopped`` from the block on Ctrl-C, ``kill`` or a hang-up, unless the caller ignores that signal."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []
    report, deaf_until = sys.unraisablehook, 0.0

    def stop(number: int, _frame: Any) -> None:
        nonlocal deaf_until
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + _GRACE
            received.append(number)
            raise Stopped(number)

    def retry(unraisable: Any) -> None:
        """Python drops an exception that is raised in a finaliser, and imports run many of those."""
        nonlocal deaf_until
        if isinstance(unraisable.exc_value, Stopped):
            deaf_until = 0.0
            threading.Timer(_RETRY, signal.raise_signal, received[:1]).start()
        elif not received:
            report(unraisable)

    heeded = (number for number in _SIGNALS if signal.getsignal(number) not in (signal.SIG_IGN, None))
    before = {number: signal.signal(number, stop) for number in heeded}
    sys.unraisablehook = retry
    try:
        yield
    except Exception:
        if not received:  # else it is the interruption, which a library that was being imported has renamed
            raise
    finally:
        sys.unraisablehook = report
        for number, handler in before.items():
            signal.signal(number, handler)
    if received:
        raise Stopped(received[0])
