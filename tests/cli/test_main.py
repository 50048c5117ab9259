"""A command ends cleanly whatever becomes of its streams, and on a signal."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from spacy_semitic.cli.signals import Stopped, stopping

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and signals")
PROGRAM = [sys.executable, "-m", "spacy_semitic"]


@pytest.fixture(autouse=True)
def text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_text("הילדים כתבו מכתב\n", "utf-8")
    # A job in the background inherits SIGINT as ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("<&-", 1, "standard input is closed"),
        ("a.txt >&-", 1, "standard output is closed"),
        ("a.txt -q -o out.csv <&- >&-", 0, ""),
        ("missing.txt 2>&-", 1, ""),
        ("a.txt -q 1< a.txt", 1, "also an input"),
        ("a.txt -q 1< /dev/null", 1, "Bad file descriptor"),
    ],
)
def test_closed_streams(arguments, status, message):
    done = subprocess.run(
        ["sh", "-c", f'"$@" morphs {arguments}', "sh", *PROGRAM], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (status, "", int(bool(message)))
    assert message in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(("name", "workers"), [("SIGHUP", "1"), ("SIGTERM", "2")])
def test_a_signal_leaves_no_draft(name, workers):
    number = getattr(signal, name)
    Path("a.txt").write_text("הילדים כתבו מכתב\n" * 400_000, "utf-8")
    command = [*PROGRAM, "analyze", "a.txt", "-q", "-o", "out.csv", "--workers", workers]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as process:
        while not list(Path().glob(".*.part")) and process.poll() is None:
            time.sleep(0.01)
        os.killpg(process.pid, number)
        assert (process.stderr.read(), process.wait()) == (b"", 128 + number)
    assert os.listdir() == ["a.txt"]


@pytest.mark.parametrize(
    "module", ["spacy_semitic.cli.signals", "argparse", "spacy_semitic.io.reader", "numpy"]
)
def test_ctrl_c_during_an_import(module):
    code = (
        "import sys; from signal import raise_signal as stop\n"
        f"sys.addaudithook(lambda event, args: (event, *args[:1]) == ('import', {module!r}) and stop(2))\n"
        "from spacy_semitic.cli.main import main\n"
        "sys.exit(main(['analyze', 'a.txt']))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"")


def test_a_signal_that_a_library_renames_or_a_finaliser_drops_still_stops():
    class Finalised:
        def __del__(self):
            signal.raise_signal(signal.SIGTERM)

    with pytest.raises(Stopped), stopping():
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError from None
    slept = False
    with pytest.raises(Stopped), stopping():
        Finalised()
        for _ in range(1000):
            time.sleep(0.01)
        slept = True
    assert not slept
