"""The examples, which anyone may read: a block of flats, and two rooms of which a new user gets a copy."""

import functools
import uuid
from importlib.resources import files
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_noop

from acoustics.design.design import Design
from acoustics.design.file import read_design
from cltweb.accounts.models import Team, User
from cltweb.projects import store
from cltweb.projects.models import Project

ID = uuid.UUID("c17e0000-0000-4000-8000-000000000001")
BLOCK_ID = uuid.UUID("c17e0000-0000-4000-8000-000000000002")


@functools.cache
def design() -> Design:
    return read_design((files("acoustics") / "data/example.json").read_bytes())


@functools.cache
def block() -> Design:
    """The example with a floor plan."""
    return read_design((files("acoustics") / "data/block.json").read_bytes())


def _put(team: Team, id: uuid.UUID, example: Design) -> Project:
    if project := Project.objects.filter(pk=id).first():
        store.edit(project, None, lambda _old: example)
        return project
    return store.create(team, None, example, id=id, is_example=True)


@transaction.atomic
def load() -> Project:
    """Put both in the database, or bring them up to date, and give the smaller. Their team has no members."""
    team, _is_new = Team.objects.get_or_create(pk=ID, defaults={"name": "cltweb"})
    _put(team, BLOCK_ID, block())
    return _put(team, ID, design())


def give_copy(user: User, team: Team, **_signal: Any) -> None:
    store.create(team, user, design(), gettext_noop("Copied the example"))
