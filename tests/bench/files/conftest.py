import itertools

import pytest


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Save text or bytes under a fresh name, and give the path."""
    folder, numbers = tmp_path_factory.mktemp("files"), itertools.count()

    def save(content, ending=".csv"):
        path = folder / f"file{next(numbers)}{ending}"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save
