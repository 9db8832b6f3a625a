"""The one way to read a project's design, and the one way to change it."""

import copy
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from acoustics.design.design import Design, Section
from acoustics.schema import InputError
from cltweb.accounts.models import Team, User
from cltweb.projects import changes, design_cache, tables
from cltweb.projects.changes import Change
from cltweb.projects.models import Project, Revision

MAX_PROJECTS_IN_TEAM = 2000
# Typing in one record counts as one entry of the history until it pauses for this long.
BURST = timedelta(seconds=30)
# A new project is written this many records at a time, and others can write in between.
_RECORDS_AT_ONCE = 200
# A project has this version until it is written whole. One that stays so was cut short by a restart.
UNFINISHED, _LONGEST_WRITING = 0, timedelta(hours=1)


def load(project: Project) -> Design:
    """The design at `project.version`, which is brought up to date if it has to be read again."""
    while project.loaded is None or project.loaded[0] != project.version:
        if design := design_cache.design_of(project):
            project.loaded = (project.version, design)
            break
        # The tables are read one by one, so another's edit can land in between: then read again.
        try:
            design = tables.read(project)
        except InputError:
            if _is_current(project):
                raise
        else:
            if _is_current(project):
                project.loaded = (project.version, design)
                design_cache.keep(project, design)
                break
        project.refresh_from_db()
    return project.loaded[1]


def _is_current(project: Project) -> bool:
    return Project.objects.filter(pk=project.pk, version=project.version).exists()


def create(team: Team, user: User | None, design: Design, summary: str = "", **fields: Any) -> Project:
    """Nobody sees the project until all of it is written."""
    for abandoned in team.projects.filter(version=UNFINISHED, deleted__lt=timezone.now() - _LONGEST_WRITING):
        abandoned.delete()
    made = changes.between(Design(), design)
    project = Project(team=team, version=UNFINISHED, deleted=timezone.now(), **fields)
    tables.write(project, design, [])
    with transaction.atomic():
        if team.projects.count() >= MAX_PROJECTS_IN_TEAM:
            raise InputError(_("A team can have %(limit)d projects.") % {"limit": MAX_PROJECTS_IN_TEAM})
        project.save(force_insert=True)
    try:
        for start in range(0, len(made), _RECORDS_AT_ONCE):
            tables.write(project, design, made[start : start + _RECORDS_AT_ONCE])
        with transaction.atomic():
            project.version, project.deleted = 1, None
            project.save()
            project.revisions.create(
                version=1, user=user, summary=summary or gettext_noop("Created the project")
            )
    except Exception:
        if not transaction.get_connection().in_atomic_block:
            project.delete()
        raise
    return project


@transaction.atomic
def edit(
    project: Project,
    user: User | None,
    change: Callable[[Design], Design],
    summary: str = "",
    *,
    typed: bool = False,
) -> Revision | None:
    """Apply `change` to the newest design while others wait, save the result and note it in the history.

    Inside `change`, `project.version` is the newest. Whatever it raises leaves the project as it was.
    Gives None where nothing changed. With `typed`, the entry may merge with the same user's last one.
    """
    _lock(project)
    old = load(project)
    new = change(old)
    made = changes.between(old, new)
    if not made:
        return None
    before = copy.copy(project)
    tables.write(project, new, made)
    project.version += 1
    project.changed = timezone.now()
    project.trail = design_cache.trail_after(before, project, new, made)
    project.save()
    project.loaded = (project.version, new)
    if typed:  # other edits may bring records in an order that the tables do not take over
        design_cache.keep(project, new)
    return _record_revision(project, user, made, summary, typed)


def _record_revision(
    project: Project, user: User | None, made: list[Change], summary: str, typed: bool
) -> Revision:
    last = project.revisions.first() if typed and len(made) == 1 else None
    if last and _continues(last, user, made[0]):
        last.changes[0]["after"] = made[0]["after"]
        last.version, last.time = project.version, project.changed
        if last.changes[0]["before"] == made[0]["after"]:
            last.delete()
        else:
            last.save()
        return last
    return project.revisions.create(
        version=project.version, user=user, summary=summary, typed=typed, changes=made
    )


def _continues(last: Revision, user: User | None, change: Change) -> bool:
    return (
        last.typed
        and last.user_id == (user and user.pk)
        and timezone.now() - last.time < BURST
        and [(c["section"], c["key"]) for c in last.changes] == [(change["section"], change["key"])]
    )


def add(project: Project, user: User | None, section: Section, record: Any, summary: str = "") -> str:
    """Add a record under an id made from its name, and give that id."""
    key = ""

    def change(design: Design) -> Design:
        nonlocal key
        key = free_key(design, section, record.name)
        return design.with_record(section, key, record)

    edit(project, user, change, summary)
    return key


def free_key(design: Design, section: Section, name: str) -> str:
    stem = slugify(name)[:60] or section.removesuffix("s")
    key, number = stem, 1
    while key in getattr(design, section):
        number += 1
        key = f"{stem}-{number}"
    return key


@transaction.atomic
def set_deleted(project: Project, user: User, when: datetime | None) -> None:
    """Put a project in the bin, or with None take it out. Nothing in it is touched."""
    _lock(project)
    project.deleted = when
    project.version += 1
    project.save()
    summary = gettext_noop("Deleted the project") if when else gettext_noop("Restored the project")
    project.revisions.create(version=project.version, user=user, summary=summary)


def _lock(project: Project) -> None:
    project.refresh_from_db(from_queryset=Project.objects.select_for_update(no_key=True))
