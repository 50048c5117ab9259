import pytest

from spacy_semitic.io.reader import Reader, ReadOptions
from spacy_semitic.io.units import read_units


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Read text or bytes as the units of a file. Warnings go to ``read.warnings``."""
    folder = tmp_path_factory.mktemp("formats")

    def run(content, name, **options):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        run.warnings = []
        reader = Reader(options=ReadOptions(**options), warn=run.warnings.append)
        return list(read_units(reader, str(folder / name)))

    return run


@pytest.fixture(scope="module")
def texts(read):
    return lambda *file, **options: [unit.text for unit in read(*file, **options)]


@pytest.fixture(scope="module")
def placed(read):
    return lambda *file, **options: [(unit.place, unit.text) for unit in read(*file, **options)]
