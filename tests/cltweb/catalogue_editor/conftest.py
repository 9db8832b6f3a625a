import pytest

from tests.catalogue_editor import as_keeper


@pytest.fixture
def keeper(client, member, catalogue):
    return as_keeper(client, member)
