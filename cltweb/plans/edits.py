"""Changes that the editor sends: records before and after, put onto whatever others have saved since."""

from typing import Annotated, Any, Literal

from django.utils.translation import gettext as _
from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.design.design import Design
from acoustics.files.json_data import read_json
from acoustics.plan.records import MAX_ROOMS, MAX_STOREYS
from acoustics.schema import CHECKED, Flag, InputError, Key, Name, parse
from cltweb.projects import changes, merging, store, words
from cltweb.projects.changes import Change, Snapshot
from cltweb.projects.models import Project


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class ProposedChange:
    """One record of the plan, as the browser had it and as it is to be."""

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

    def __init__(self, change: ProposedChange) -> None:
        self.change = change

    def in_words(self, project: Project) -> str:
        sent = self.change
        change = Change(section=sent.section, key=sent.key, before=sent.before, after=sent.after)
        what = words.subject(change, store.load(project))
        return _("%(what)s was changed meanwhile, by someone else or in another tab.") % {"what": what}


def _merged(change: ProposedChange, design: Design, insist: bool) -> Snapshot | None:
    """The record as it is to be saved. The same change sent twice does nothing the second time."""
    sides = [change.before, change.after, changes.snapshot(design, change.section, change.key)]
    if change.section == "floorplan":  # it is never removed, and comes into being with the first storey
        sides = [data or {} for data in sides]
    base, mine, theirs = (changes.up_to_date(change.section, change.key, data) for data in sides)
    try:
        return merging.merge(base, mine, theirs)
    except merging.ClashError:
        if not insist:
            raise ConflictError(change) from None
    return merging.merge(base, mine, theirs, merging.OnClash.KEEP_MINE)


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Edit:
    """One step of the user's. With `insist` it stands where it clashes with another's.

    The browser does without the verdicts (`judge`) while it has further steps to send.
    """

    changes: Annotated[tuple[ProposedChange, ...], Field(max_length=2 * (MAX_ROOMS + MAX_STOREYS) + 1)]
    summary: Name = ""
    insist: Flag = False
    judge: Flag = True

    @property
    def keeps_order(self) -> bool:
        """Whether it leaves the records in the order that the tables have them in."""
        return all(
            change.before
            and change.after
            and change.before.get("storey") == change.after.get("storey")
            and not self.insist
            for change in self.changes
        )

    def applied_to(self, design: Design) -> Design:
        """All of its changes or none."""
        records = [
            (change.section, change.key, _merged(change, design, self.insist)) for change in self.changes
        ]
        return changes.put(design, records)


def read(body: bytes) -> Edit:
    return parse(Edit, read_json(body))
