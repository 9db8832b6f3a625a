"""From the plain model to a reading."""

import dataclasses
import statistics
from collections import defaultdict
from collections.abc import Callable

from acoustics.building.opening import MAX_OPENINGS
from acoustics.ifc import dwellings, enclosures, open_plans, openings, overlaps, spaces
from acoustics.ifc.model import Fabric, Level, Model
from acoustics.ifc.openings import WallOpening
from acoustics.ifc.reading import Reading, ReadRoom, Remark
from acoustics.ifc.spaces import RoomDraft
from acoustics.ifc.surfaces import SurfaceFinder
from acoustics.language import mark, say
from acoustics.plan.records import MAX_STOREYS
from acoustics.plan.survey import Survey
from acoustics.schema import InputError


def _rooms(model: Model, fabric: Fabric) -> tuple[list[RoomDraft], Survey]:
    """The rooms of a model, none overlapping another, and the survey of who touches whom."""
    remarks = model.remarks
    drafts = overlaps.without_overlaps(list(spaces.from_spaces(model.spaces, fabric, remarks)), remarks)
    drafts += enclosures.from_walls(model, fabric, drafts)
    if not drafts:
        causes = dict.fromkeys(remark.cause for remark in remarks if remark.why.startswith("A space"))
        refusal = say(
            "The model has no usable spaces, and its walls enclose no room. Export its rooms or zones too."
        )
        left_out = (say("Left out: {cause}.", cause=cause.rstrip("?")) for cause in causes)
        raise InputError(" ".join([refusal, *left_out]))
    drafts = overlaps.without_overlaps(
        open_plans.merged(overlaps.without_overlaps(drafts, remarks), fabric, remarks), remarks
    )
    overlaps.reach_up(drafts, remarks)
    while True:
        survey = spaces.survey_of(drafts)
        lost = {min(both, key=lambda room: room.outline.area).key for both in survey.overlaps}
        lost |= {draft.key for draft in drafts} - {room.key for room in survey.rooms}
        if not lost:
            return drafts, survey
        why = mark("A space whose outline is of no use, or that overlaps another")
        remarks.extend(draft.remark(why) for draft in drafts if draft.key in lost)
        drafts = [draft for draft in drafts if draft.key not in lost]


def _propose_dwellings(
    drafts: dict[str, RoomDraft], survey: Survey, wall_openings: dict[str, list[WallOpening]]
) -> None:
    doors: dwellings.Links = defaultdict(set)
    touching: dwellings.Links = defaultdict(set)
    under: dwellings.Links = defaultdict(set)
    for room in survey.rooms:
        own = drafts[room.key]
        under[own] = {drafts[stack.lower.key] for stack in survey.below[room]}
        touching[own] = under[own] | {drafts[stack.upper.key] for stack in survey.above[room]}
        middles = [
            opening.edge.at((opening.start + opening.end) / 2)
            for opening in wall_openings[room.key]
            if opening.is_door
        ]
        for contact in survey.contacts[room]:
            other = drafts[contact.other.key]
            touching[own].add(other)
            line = room.outline.edges[contact.stretch.edge].part(*contact.stretch[1:])
            if other is not own and any(line.distance(middle) < 0.05 for middle in middles):
                doors[own].add(other)
                doors[other].add(own)
    dwellings.propose(list(drafts.values()), doors, touching, under)


def _by_level(drafts: list[RoomDraft]) -> list[list[RoomDraft]]:
    """The rooms in groups that stand on one storey, lowest first."""
    groups: list[list[RoomDraft]] = []
    for draft in sorted(drafts, key=lambda draft: draft.level):
        if not groups or draft.level - groups[-1][0].level > overlaps.STOREY_M:
            groups.append([])
        groups[-1].append(draft)
    return groups


def _storeys(drafts: list[RoomDraft], levels: list[Level]) -> tuple[dict[str, str], dict[str, str]]:
    """The names of the storeys, and the storey of each room, by heights alone."""
    groups = _by_level(drafts)
    if len(groups) > MAX_STOREYS:
        raise InputError(
            say(
                "The model has {count} storeys, and a plan can have {most}.",
                count=len(groups),
                most=MAX_STOREYS,
            )
        )
    names: dict[str, str] = {}
    of_room: dict[str, str] = {}
    for group in groups:
        level = statistics.median(draft.level for draft in group)
        near = [
            storey
            for storey in levels
            if abs(storey.elevation - level) < 1 and storey.guid and storey.guid not in names
        ]
        own = min(reversed(near), key=lambda storey: abs(storey.elevation - level), default=None)
        key = own.guid if own else f"level{level:+.1f}"
        names[key] = own.name if own and own.name else say("Level {level:+.2f} m", level=level)
        of_room |= {draft.key: key for draft in group}
    return names, of_room


def read(model: Model, progress: Callable[[float], None] = lambda share: None) -> Reading:
    """The rooms of a model, with their openings, dwellings, storeys and surfaces."""
    progress(0)
    fabric = Fabric(model.elements)
    drafts, survey = _rooms(model, fabric)
    by_key = {draft.key: draft for draft in drafts}
    wall_openings, with_roof_window = openings.assign_to_walls(survey, model.elements, model.remarks)
    surfaces = SurfaceFinder(survey, fabric, by_key, model.remarks)
    # A long corridor comes last, so that the walls along it are listed in the other rooms.
    for index, located in enumerate(
        sorted(survey.rooms, key=lambda room: (len(survey.contacts[room]) > 40, room.key))
    ):
        progress(0.5 + index / len(survey.rooms) / 2)
        surfaces.probe(located, has_roof_window=located.key in with_roof_window)
    wall_openings = {
        key: openings.merge_panes(wall_openings[key] + surfaces.passages[key])[:MAX_OPENINGS]
        for key in by_key
    }
    _propose_dwellings(by_key, survey, wall_openings)
    storeys, storey_of = _storeys(drafts, model.levels)
    rooms = {}
    for located in survey.rooms:
        draft, own = by_key[located.key], wall_openings[located.key]
        room = dataclasses.replace(
            located.record,
            use=draft.use,
            dwelling=draft.dwelling,
            openings=tuple(opening.record() for opening in own),
        )
        rooms[draft.key] = ReadRoom(
            storey=storey_of[draft.key], room=room, opening_ids=tuple(opening.guid for opening in own)
        )
    used = {guid for surface in surfaces.found for guid in surface.elements}
    why = mark("A wall, slab or covering that bounds no room, or only a small part of one")
    unused = {
        element.guid: element.name for element in model.elements if element.kind in ("wall", "slab", "panel")
    }
    model.remarks.extend(Remark(why, name, guid) for guid, name in unused.items() if guid not in used)
    return Reading(
        name=model.name,
        project_guid=model.guid,
        storeys=storeys,
        rooms=rooms,
        stacks=tuple(surfaces.stacks),
        places=tuple(surfaces.found),
        remarks=tuple(dict.fromkeys(model.remarks)),
        ignored=model.ignored,
    )
