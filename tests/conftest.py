import pytest

from cltweb.accounts.models import Membership, Role, Team, User
from cltweb.projects import example, store

PASSWORD = "spruce and larch"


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


@pytest.fixture
def catalogue(db):
    from cltweb.catalogue import builtin

    builtin.load()
