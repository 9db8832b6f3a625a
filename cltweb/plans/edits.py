"""Changes that the editor sends: records before and after, put onto whatever others have saved since."""

from typing import Annotated, Any, Literal, cast

from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.design.design import Design
from acoustics.files.json_data import read_json
from acoustics.plan.records import MAX_ROOMS, MAX_STOREYS
from acoustics.schema import CHECKED, Flag, InputError, Key, Name, parse
from cltweb.projects import changes, merging, plan_records, store, words
from cltweb.projects.changes import Change, Snapshot
from cltweb.projects.models import Project

_SHAPE = ("storey", "outline_m")
_PLACED = (*_SHAPE, "openings", "overrides")


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Proposed:
    section: Literal["floorplan", "storeys", "plan_rooms"]
    key: Key | Literal[""]
    before: dict[str, Any] | None = None
    after: dict[str, Any] | None = None

    def __post_init__(self) -> None:
        if (self.section == "floorplan") != (self.key == ""):
            raise InputError("is empty for the plan itself, and only there", "key")
        for side, data in (("before", self.before), ("after", self.after)):
            if self.section == "plan_rooms" and data is not None and not isinstance(data.get("storey"), str):
                raise InputError("is required", side, "storey")


class ConflictError(Exception):
    """Somebody else has changed the same thing in another way."""

    def __init__(self, change: Proposed) -> None:
        self.change = change

    def in_words(self, project: Project) -> str:
        one = self.change
        change = Change(section=one.section, key=one.key, before=one.before, after=one.after)
        what = words.subject(change, store.load(project))
        return _("%(what)s was changed meanwhile, by someone else or in another tab.") % {"what": what}


def _differ(first: Snapshot, second: Snapshot, names: tuple[str, ...]) -> bool:
    return any(first[name] != second[name] for name in names)


def _is_displaced(base: Snapshot, mine: Snapshot, theirs: Snapshot) -> bool:
    """Whether one has reshaped a room and the other has placed something by its old outline."""
    return _differ(mine, theirs, _SHAPE) and all(_differ(base, side, _PLACED) for side in (mine, theirs))


def _settled(change: Proposed, stored: Snapshot | None, insist: bool) -> Snapshot | None:
    """The record as it is to be saved. The same change sent twice does nothing the second time."""
    sides = [change.before, change.after, stored]
    if change.section == "floorplan":  # it is never removed, and comes into being with the first storey
        sides = [data or {} for data in sides]
    base, mine, theirs = (
        None if one is None else plan_records.up_to_date(change.section, one) for one in sides
    )
    settled: Snapshot | None
    if change.section == "plan_rooms" and base and mine and theirs and _is_displaced(base, mine, theirs):
        settled = changes.merged(base, mine, theirs) | {name: mine[name] for name in _PLACED}
    else:
        try:
            return cast(Snapshot | None, merging.joined(base, mine, theirs))
        except merging.ClashError:
            settled = changes.merged(base, mine, theirs)
    if not insist:
        raise ConflictError(change)
    return settled


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Edit:
    """One step of the user's. With `insist` it stands where it clashes with another's.

    The browser does without the verdicts (`judge`) while it has further steps to send.
    """

    changes: Annotated[tuple[Proposed, ...], Field(max_length=2 * (MAX_ROOMS + MAX_STOREYS) + 1)]
    summary: Name = ""
    insist: Flag = False
    judge: Flag = True

    @property
    def keeps_order(self) -> bool:
        """Whether it leaves the records in the order that the tables have them in."""
        return all(
            one.before
            and one.after
            and one.before.get("storey") == one.after.get("storey")
            and not self.insist
            for one in self.changes
        )

    def applied_to(self, design: Design) -> Design:
        """All of its changes or none."""
        return changes.put(
            design,
            [
                (
                    one.section,
                    one.key,
                    _settled(one, changes.snapshot(design, one.section, one.key), self.insist),
                )
                for one in self.changes
            ],
        )


def read(body: bytes) -> Edit:
    return parse(Edit, read_json(body))
