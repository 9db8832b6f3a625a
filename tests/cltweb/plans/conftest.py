import pytest

from cltweb.projects import example, store


@pytest.fixture
def project(team, owner):
    """The block of twelve flats."""
    return store.create(team, owner, example.block())
