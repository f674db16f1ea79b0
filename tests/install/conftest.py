import pytest
from harness import make


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """An installed copy, at a path that needs quoting."""
    path = tmp_path_factory.mktemp("installed") / "Ada's lab #2"
    make("install", f"PREFIX={path}")
    return path
