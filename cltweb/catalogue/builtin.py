"""Brings the entries that ship with the product into the database."""

import uuid
from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import Group, Permission
from django.db import transaction

from acoustics import schema
from acoustics.design.tested import tested_buildups
from acoustics.materials import MATERIALS
from acoustics.requirements.sets import NEWER
from cltweb.catalogue.models import (
    Change,
    Entry,
    MaterialEntry,
    OpeningEntry,
    Provenance,
    RequirementEntry,
    TestedEntry,
    WordsEntry,
)
from cltweb.catalogue.records import generic_openings, usual_words

EDITORS = "Catalogue editors"


def shipped() -> dict[type[Entry], Mapping[str, Any]]:
    """The records of this version's data files, by table and id."""
    return {
        MaterialEntry: MATERIALS,
        TestedEntry: tested_buildups(),
        RequirementEntry: NEWER,
        OpeningEntry: generic_openings(),
        WordsEntry: usual_words(),
    }


@transaction.atomic
def load() -> None:
    """Add what is new and update what nobody has edited. Edited and retired entries stay so."""
    for table, records in shipped().items():
        _load(table, records)
    editors, _is_new = Group.objects.get_or_create(name=EDITORS)
    editors.permissions.add(*Permission.objects.filter(content_type__app_label="catalogue"))


def _load(table: type[Entry], records: Mapping[str, Any]) -> None:
    rows = table._default_manager.select_for_update()
    known = {row.key: row for row in rows.exclude(provenance=Provenance.ADDED) | rows.filter(key__in=records)}
    new = []
    for position, (key, record) in enumerate(records.items()):
        if row := known.pop(key, None):
            _update(row, record, position)
        else:
            # The same id on every server, so that a backup can be restored over a fresh catalogue.
            row = table(id=uuid.uuid5(uuid.NAMESPACE_URL, f"{table._meta.label}/{key}"), key=key)
            row.provenance, row.position = Provenance.BUILT_IN, position
            row.hold(record)
            new.append(row)
    # Another process that starts at the same moment adds the very same rows.
    table._default_manager.bulk_create(new, ignore_conflicts=True)
    for row in known.values():
        _withdraw(row)


def _update(row: Entry, record: Any, position: int) -> None:
    if row.provenance == Provenance.BUILT_IN and row.data != schema.dump(record):
        before = row.data
        row.hold(record)
        row.version += 1
        row.changes.create(action=Change.Action.UPGRADED, before=before, after=row.data)
    elif row.provenance == Provenance.ADDED:
        row.provenance = Provenance.EDITED  # an editor used this id before the product did
    elif row.position == position:
        return
    row.position = position
    row.save()


def _withdraw(row: Entry) -> None:
    """An entry that no longer ships is retired, unless an editor has made it their own."""
    if row.provenance == Provenance.BUILT_IN and not row.retired:
        row.retired = True
        row.version += 1
        row.changes.create(action=Change.Action.RETIRED, before=row.data, after=row.data)
    row.provenance, row.position = Provenance.ADDED, None
    row.save()
