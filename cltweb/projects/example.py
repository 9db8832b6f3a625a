"""The example project, which anyone may read and of which each new user gets a copy."""

import functools
import uuid
from importlib.resources import files
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from acoustics.design.design import Design
from acoustics.design.file import read_design
from cltweb.accounts.models import Team, User
from cltweb.projects import store
from cltweb.projects.models import Project

ID = uuid.UUID("c17e0000-0000-4000-8000-000000000001")


@functools.cache
def design() -> Design:
    return read_design((files("acoustics") / "data/example.json").read_bytes())


@functools.cache
def block() -> Design:
    """The example with a floor plan."""
    return read_design((files("acoustics") / "data/block.json").read_bytes())


@transaction.atomic
def load() -> Project:
    """Put the example in the database, or bring it up to date. Its team has no members."""
    team, is_new = Team.objects.get_or_create(pk=ID, defaults={"name": "cltweb"})
    if is_new:
        return store.create(team, None, design(), id=ID, is_example=True)
    project = Project.objects.get(pk=ID)
    store.edit(project, None, lambda _old: design())
    return project


def give_copy(user: User, team: Team, **_signal: Any) -> None:
    store.create(team, user, design(), _("Copied the example"))
