"""Every change to a catalogue entry, each with its line of history."""

from typing import Any

from django.db import transaction

from acoustics import schema
from cltweb.accounts.models import User
from cltweb.catalogue.models import Change, Entry, Provenance


@transaction.atomic
def save(entry: Entry, record: Any, user: User, retired: bool | None = None) -> None:
    """Make an entry hold a record. A built-in one counts as edited from then on, so upgrades leave it
    alone.
    """
    is_new, before = entry._state.adding, entry.data
    actions = []
    if is_new or schema.dump(record) != before:
        entry.hold(record)
        actions.append(Change.Action.ADDED if is_new else Change.Action.EDITED)
        if entry.provenance == Provenance.BUILT_IN:
            entry.provenance = Provenance.EDITED
    if retired is not None and retired != entry.retired:
        entry.retired = retired
        actions.append(Change.Action.RETIRED if retired else Change.Action.RESTORED)
    if actions:
        entry.version += not is_new
        entry.save()
    for action in actions:
        entry.changes.create(action=action, user=user, before=None if is_new else before, after=entry.data)


def differences(before: dict[str, Any] | None, after: dict[str, Any]) -> list[str]:
    """A line for each field that an edit changed."""
    if before is None:
        return []
    return [
        f"{key}: {before.get(key, '–')} → {after.get(key, '–')}"
        for key in after | before
        if before.get(key) != after.get(key)
    ]
