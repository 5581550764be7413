import tarfile
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def first_release(tmp_path_factory):
    """The `data` and `notebooks` of commit 41f8be2, and the `figures` that it calculated from them."""
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(Path(__file__).with_name("1.0.0.tar.xz")) as archive:
        for member in archive:
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder
