"""Which of a rule's limits hold for a pair of rooms, and in which direction."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from acoustics.building.doors import has_door
from acoustics.building.rooms import Pair, Room
from acoustics.ratings import Sound
from acoustics.requirements import sets
from acoustics.requirements.limits import Limit, RequirementSet
from acoustics.requirements.reading import Reading
from acoustics.requirements.situations import Building, Case
from acoustics.uses import COMMON, CONDITIONS, DOMESTIC, OUTDOORS, RoomUse

SOUNDS: tuple[Sound, ...] = ("airborne", "impact")
# People work in a business, so it is held to a stand-in. No rule protects a stair or a garage.
_PROTECTED = (*DOMESTIC, "business")


class Demand(NamedTuple):
    """A limit for the sound from source to receiver, or else in `reverse`.

    A `stand_in` is the limit between dwellings, where the rule's own for the situation is not known.
    """

    limit: Limit
    reverse: bool = False
    stand_in: bool = False


class Setting(NamedTuple):
    """All that decides a pair's limits. `common` says of each room whether it belongs to no dwelling."""

    case: Case
    common: tuple[bool, bool] = (False, False)

    @property
    def is_plain(self) -> bool:
        """Whether it is what the 2013 table is about: rooms that are lived in, of two dwellings."""
        case = self.case
        return {case.source, case.receiver} <= {"living", "bedroom"} and not (case.door or case.conditions)


def same_dwelling(pair: Pair, source: Room, receiver: Room) -> bool:
    """What the rooms say outranks the pair's flag."""
    first, second = source.dwelling.strip(), receiver.dwelling.strip()
    if first and second:
        return first == second
    return pair.same_dwelling and not (source.is_common or receiver.is_common)


def setting_of(building: Building, pair: Pair, source: Room, receiver: Room) -> Setting:
    case = Case(
        building,
        "floor" if pair.arrangement == "stacked" else "wall",
        same_dwelling(pair, source, receiver),
        source.use,
        receiver.use,
        has_door(pair.openings),
        frozenset(name for name in CONDITIONS if getattr(pair.conditions, name)),
    )
    # A row house's stair or garage nearly always belongs to a house, whether or not that is said.
    private = ("stair", "garage") if building == "terraced" and not case.door else ()
    return Setting(
        case,
        (source.is_common and source.use not in private, receiver.is_common and receiver.use not in private),
    )


def reading_of(rule: RequirementSet) -> Reading:
    national = sets.CURRENT.get(rule.country or "")
    return rule.reading or (national and national.reading) or Reading()


def _uses_held_to(use: RoomUse, common: bool) -> tuple[RoomUse, ...]:
    """A dwelling's own stair, garage or shop is held to the limits of its use and to those of a dwelling."""
    if common or use not in COMMON or use in OUTDOORS:
        return (use,)
    return use, "other" if use == "business" else "hall"


def _of_case(rule: RequirementSet, case: Case, sound: Sound) -> tuple[list[Limit], bool]:
    """The limits that fit, and whether they settle the case: with a binding one, or an exemption."""
    limits = [limit for limit in rule.limits if limit.sound == sound and limit.fits(case)]
    exempt = any(exemption.sound == sound and exemption.fits(case) for exemption in rule.exemptions)
    return limits, exempt or any(not limit.advisory for limit in limits)


def _held_to(rule: RequirementSet, case: Case, sound: Sound) -> Iterator[tuple[Limit, bool]]:
    limits, settled = _of_case(rule, case, sound)
    yield from ((limit, False) for limit in limits)
    if settled or case.same_dwelling or case.receiver not in _PROTECTED:
        return
    for receiver in (case.receiver, "living"):
        usual, settled = _of_case(rule, case._replace(source="living", receiver=receiver, door=False), sound)
        if settled:
            break
    yield from ((limit, True) for limit in usual if limit not in limits)


def _travels(case: Case, sound: Sound, upwards: bool) -> bool:
    """Sound from the open air is the façade's job, and steps in a flat below are judged by no one."""
    if sound == "airborne":
        return case.source not in OUTDOORS
    return not upwards or (case.source in COMMON and case.receiver in DOMESTIC)


@functools.lru_cache(maxsize=4096)
def _demands(rule: "_Identity", setting: Setting) -> tuple[Demand, ...]:
    case = setting.case
    found: dict[tuple[Limit, bool], Demand] = {}
    rooms = [
        _uses_held_to(use, common)
        for use, common in zip((case.source, case.receiver), setting.common, strict=True)
    ]
    for sound in SOUNDS:
        for reverse in (False, True):
            for source in rooms[reverse]:
                heard = case._replace(source=source, receiver=rooms[not reverse][-1])
                if _travels(heard, sound, reverse and case.element == "floor"):
                    for limit, stand_in in _held_to(rule.rule, heard, sound):
                        earlier = found.get((limit, reverse))
                        found[limit, reverse] = Demand(
                            limit, reverse, stand_in and (not earlier or earlier.stand_in)
                        )
    return tuple(found.values())


class _Identity:
    """A rule as a key of a cache, without hashing all its limits for every pair."""

    def __init__(self, rule: RequirementSet) -> None:
        self.rule = rule

    def __hash__(self) -> int:
        return hash((self.rule.id, len(self.rule.limits)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and (self.rule is other.rule or self.rule == other.rule)


def demands_of(rule: RequirementSet, setting: Setting) -> tuple[Demand, ...]:
    """Airborne before impact, and from the source before the reverse."""
    return _demands(_Identity(rule), setting)


def known_demands(found: Sequence[Demand]) -> tuple[Demand, ...]:
    return tuple(demand for demand in found if not demand.stand_in)


@functools.lru_cache(maxsize=256)
def _for_the_wall(demand: Demand) -> Demand:
    is_whole = demand.limit.sound == "airborne" and demand.limit.part == "whole"
    return demand._replace(limit=replace(demand.limit, part="wall")) if is_whole else demand


def beside_known_door(found: Sequence[Demand], national: Sequence[Demand]) -> tuple[Demand, ...]:
    """Where the country's rule settles a door, another set's stand-in is for the wall alone."""
    settled = {demand.reverse for demand in national if demand.limit.sound == "airborne"}
    return tuple(
        _for_the_wall(demand) if demand.stand_in and demand.reverse in settled else demand for demand in found
    )


def of_targets(found: Sequence[Demand], setting: Setting) -> tuple[Demand, ...]:
    """A target that names no situation holds for all, but not for an entrance door. No other stands in."""
    general = [
        demand._replace(stand_in=False)
        for demand in found
        if demand.stand_in
        and not (demand.limit.source or demand.limit.receiver)
        and demand.limit.door == "any"
    ]
    return (*known_demands(found), *(map(_for_the_wall, general) if setting.case.door else general))


def as_read(limit: Limit, reading: Reading, area_m2: float) -> Limit:
    """A limit in the descriptor that the rule uses for a separating element of this size."""
    if (
        area_m2 < reading.small_area_m2
        and limit.descriptor.startswith("R'w")
        and " or " not in limit.descriptor
    ):
        return _in_Dn(limit)
    return limit


@functools.lru_cache(maxsize=256)
def _in_Dn(limit: Limit) -> Limit:
    return replace(limit, descriptor=limit.descriptor.replace("R'w", "Dn,w"))


def margin_of(limit: Limit, reading: Reading, project_dB: float) -> float:
    """The project's margin, or what the rule wants in hand if that is more."""
    if limit.part == "door":
        return max(project_dB, reading.door_in_hand_dB)
    return max(
        project_dB, reading.airborne_in_hand_dB if limit.sound == "airborne" else reading.impact_in_hand_dB
    )
