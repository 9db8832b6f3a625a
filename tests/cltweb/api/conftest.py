import pytest
from django.test import Client

from cltweb.api import tokens


@pytest.fixture
def script():
    """Makes a client that sends a new token of the user's, and no CSRF token."""

    def make(user, can_write=True):
        headers = {"Authorization": f"Bearer {tokens.issue(user, 'Script', can_write)}"}
        return Client(enforce_csrf_checks=True, headers=headers)

    return make


@pytest.fixture
def api(script, owner):
    return script(owner)
