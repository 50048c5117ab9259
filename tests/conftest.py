import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import spacy_semitic
from spacy_semitic.cli.main import main

settings.register_profile(
    "quick",
    max_examples=100,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")

ROOT = Path(__file__).parents[1]
# For training/, which is not installed. Last, so that the installed spacy_semitic comes before the checkout's.
sys.path.append(str(ROOT))


@pytest.fixture(scope="session", autouse=True)
def outside_the_checkout(tmp_path_factory):
    """A new Python process imports from its working folder first, and must find the installed package."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("cwd"))
        yield


@pytest.fixture(scope="session")
def he():
    return spacy_semitic.load("he")


@pytest.fixture(scope="session")
def ar():
    return spacy_semitic.load("ar")


@pytest.fixture(scope="session")
def pipelines(he, ar):
    return {"he": he, "ar": ar}


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "score.py").exists():
        pytest.skip("needs the gold data in ../shared")
    return folder


@pytest.fixture
def cli(capsys):
    """Run the command line in this process. The result has returncode, stdout and stderr."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return subprocess.CompletedProcess(arguments, status, *capsys.readouterr())

    return run


@pytest.fixture
def python(tmp_path):
    """Run Python in a new process, outside the checkout, and return what it prints."""

    def run(*arguments, **options):
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


#: The names of each browser's program.
BROWSERS = {
    "chromium": ("chromium", "chromium-browser", "google-chrome"),
    "firefox": ("firefox-esr", "firefox"),
}


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Run the browser tests last: Playwright holds the main thread's event loop until the session ends."""
    items.sort(key=lambda item: "browser" in item.fixturenames)


@pytest.fixture(scope="session", params=BROWSERS)
def browser(request):
    """Each installed browser in turn. It is launched once, which takes seconds."""
    name = request.param
    path = next(filter(None, map(shutil.which, BROWSERS[name])), None)
    if path is None:
        pytest.skip(f"needs {name.title()} on the PATH")
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        if name == "chromium":
            launched = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        else:  # the stock Firefox, over WebDriver BiDi
            launched = playwright.firefox.launch(executable_path=path, channel="moz-firefox")
        try:
            launched.new_context().close()
        except api.Error as error:
            if "unknown command" not in error.message:
                raise
            pytest.skip(
                f"this Playwright needs a newer {name.title()}: install the version of the test extra"
            )
        yield launched
        launched.close()
