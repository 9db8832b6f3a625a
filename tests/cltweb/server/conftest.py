import pytest

from tests.servers import Installation, scratch_database


@pytest.fixture
def installation(tmp_path):
    """An empty data folder, with an empty database of the kind that the suite runs on."""
    with scratch_database() as url:
        yield Installation(tmp_path / "data", url)
