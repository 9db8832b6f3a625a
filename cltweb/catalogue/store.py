"""Every change to a catalogue entry, each with its line of history."""

import json
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any, Literal

from django.db import transaction
from django.utils.translation import gettext as _

from acoustics import schema
from cltweb.accounts.models import User
from cltweb.catalogue.models import Change, Entry, Provenance

MAX_IN_TEAM = 1000  # of each table
_STEPS_SHOWN = 100


def lock(entry: Entry) -> None:
    """Read an entry again and hold it, so that of two saves at once the later sees the earlier."""
    if not entry.is_new:
        entry.refresh_from_db(from_queryset=type(entry)._default_manager.select_for_update())


def refusal(entry: Entry, seen_version: int | None) -> str:
    """Why an entry cannot be saved from a form that showed this version of it, if it cannot."""
    if entry.is_new:
        team = getattr(entry, "team", None)
        is_full = team and entry.owned_by(team).count() >= MAX_IN_TEAM
        return _("A team can have %(limit)d of these.") % {"limit": MAX_IN_TEAM} if is_full else ""
    if seen_version in (None, entry.version):
        return ""
    last = entry.changes.first()
    return _(
        "%(who)s changed this entry while you were editing. Look at its history; "
        "saving again overwrites their change."
    ) % {"who": (last and last.user) or _("An upgrade")}


@transaction.atomic
def save(entry: Entry, record: Any, user: User, retired: bool | None = None) -> None:
    """Make an entry hold a record. A built-in one then counts as edited, so upgrades leave it alone."""
    is_new, before = entry.is_new, entry.data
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
        if not is_new:
            entry.version += 1
        entry.save()
    for action in actions:
        entry.changes.create(action=action, user=user, before=None if is_new else before, after=entry.data)


def history(entry: Entry) -> list[tuple[Change, list[str]]]:
    """The newest first, each step with what it changed."""
    if entry.is_new:
        return []
    steps = entry.changes.select_related("user")[:_STEPS_SHOWN]
    return [(step, differences(step.before, step.after)) for step in steps]


def differences(before: dict[str, Any] | None, after: dict[str, Any]) -> list[str]:
    """A line for each field that an edit changed."""
    return [] if before is None else list(_differences("", before, after))


def _differences(label: str, old: Any, new: Any) -> Iterator[str]:
    if old == new:
        return
    shapes = {_shape(side) for side in (old, new) if side}
    if "spectrum" in shapes:
        yield f"{label}: {_('another spectrum') if new else _('spectrum removed')}"
    elif shapes == {"object"}:
        yield from _object_differences(label, old or {}, new or {})
    elif shapes == {"rows"}:
        yield from _row_differences(label, old or [], new or [])
    else:
        yield f"{label}: {_plain(old)} → {_plain(new)}"


def _shape(value: Any) -> Literal["spectrum", "object", "rows", "value"]:
    if isinstance(value, dict):
        return "spectrum" if "125" in value else "object"
    return "rows" if isinstance(value, list) and isinstance(value[0], dict) else "value"


def _object_differences(label: str, old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    for key in new | old:
        if key != "product":  # a layer's copy of its material
            yield from _differences(f"{label}, {key}".removeprefix(", "), old.get(key), new.get(key))


def _row_differences(label: str, old: list[Any], new: list[Any]) -> Iterator[str]:
    matcher = SequenceMatcher(None, _texts(old), _texts(new), autojunk=False)
    for _tag, start, end, new_start, new_end in matcher.get_opcodes():
        both = min(end - start, new_end - new_start)
        for step in range(both):
            yield from _differences(
                f"{label} {new_start + step + 1}", old[start + step], new[new_start + step]
            )
        yield from (f"{label} {index + 1}: {_('removed')}" for index in range(start + both, end))
        yield from (f"{label} {index + 1}: {_('added')}" for index in range(new_start + both, new_end))


def _texts(rows: list[Any]) -> list[str]:
    return [json.dumps(row, sort_keys=True) for row in rows]


def _plain(value: Any) -> str:
    if isinstance(value, list):
        return " / ".join(map(str, value))
    return "–" if value is None else str(value)
