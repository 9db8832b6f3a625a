import gc
import re
from pathlib import Path
from unittest import mock

import pytest
from django.db import connection

from acoustics.design import kinds
from cltweb.accounts.models import Membership, Role, Team, User
from cltweb.catalogue import builtin
from cltweb.projects import example, store
from tests import plans
from tests.helpers import recorded_statements

PASSWORD = "spruce and larch"
# pytest-django blocks the database for a test with none of its fixtures or marks.
# A server in a process of its own gets one from `installation` or `scratch_database`.
_DATABASE_FIXTURES = {"db", "transactional_db", "live_server", "installation"}
# Browser tests are slow, and send the requests that other tests send too. In these, editors race each other.
_RACING_BROWSER_TESTS = {"test_live.py", "test_teams.py"}


def _reaches_the_database(item):
    return bool(
        item.get_closest_marker("django_db")
        or _DATABASE_FIXTURES.intersection(item.fixturenames)
        or hasattr(getattr(item, "module", None), "scratch_database")
    )


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in filter(_reaches_the_database, items):
        if item.path.parent.name != "browser" or item.path.name in _RACING_BROWSER_TESTS:
            item.add_marker("database")


def pytest_collection_finish():
    """The collector would spend a tenth of the run on walking the imported modules and the tests."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def team(db):
    return Team.objects.create(name="Studio")


@pytest.fixture
def member(team):
    """Makes a user with a role in the team, or with None in no team."""

    def make(name, role):
        user = User.objects.create_user(f"{name.lower()}@example.org", PASSWORD, name=name)
        if role:
            Membership.objects.create(team=team, user=user, role=role)
        return user

    return make


@pytest.fixture
def owner(member):
    return member("Owner", Role.OWNER)


@pytest.fixture
def project(team, owner):
    """A copy of the example: build-ups floor, external, internal, party; pairs vertical, horizontal."""
    return store.create(team, owner, example.design())


@pytest.fixture
def owner_client(client, owner):
    client.force_login(owner)
    return client


_catalogue_inserts = []


@pytest.fixture
def catalogue(db):
    """The built-in catalogue. Its rows are worked out once; later tests repeat the same statements."""
    if _catalogue_inserts:
        with mock.patch.object(builtin, "shipped", dict):
            builtin.load()  # the editors' group alone, whose ids differ from test to test
        with connection.cursor() as cursor:
            for sql, parameters in _catalogue_inserts:
                cursor.execute(sql, parameters)
        return
    with recorded_statements() as statements:
        builtin.load()
    _catalogue_inserts.extend(each for each in statements if re.match(r'INSERT [A-Z ]*"catalogue_', each[0]))


@pytest.fixture
def shaft_design(monkeypatch):
    """A plan with a kind of check from `further_kinds`, found as if it lay in `acoustics/design/kinds`."""
    monkeypatch.setattr(kinds, "__path__", [*kinds.__path__, str(Path(__file__).with_name("further_kinds"))])
    kinds.all_kinds.cache_clear()
    lift = plans.room("", plans.box(5.3, 0, 8, 4), use="plant", name="Lift")
    yield plans.design({"living": plans.room("A", plans.box(0, 0, 5, 4)), "lift": lift})
    kinds.all_kinds.cache_clear()


@pytest.fixture
def shaft_project(team, owner, shaft_design):
    return store.create(team, owner, shaft_design)
