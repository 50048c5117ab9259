import tarfile

import pytest

from training.sources import Sources


@pytest.fixture(scope="session")
def sources(shared, tmp_path_factory):
    """The sources of the verb paradigms, unpacked."""
    folder = tmp_path_factory.mktemp("sources")
    for name in ("root-verb-tables", "nlph-lists", "camel-morph"):
        archive = next((shared / "data").glob(f"{name}.tar*"), None)
        if archive is None:
            pytest.skip(f"needs the source {name} in ../shared/data")
        with tarfile.open(archive) as packed:
            packed.extractall(folder, filter="data")
    return Sources(folder)
