"""The façades of one room against what was typed for them and what the rules ask."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from acoustics.building.envelope import Demand, Envelope, Part, Side
from acoustics.building.facade import REFLECTION_DB, Facade
from acoustics.building.facade_insulation import FacadeResult
from acoustics.building.opening import Opening
from acoustics.building.rooms import Room
from acoustics.design.design import Design
from acoustics.design.facade_checks import FacadeCheck, check_of, own_check, window_check
from acoustics.design.rules import facade_sets
from acoustics.elements.assess import assess, named_doubts
from acoustics.elements.buildup import Buildup
from acoustics.facade_terms import CIRCUMSTANCES, PERIODS, Noise
from acoustics.language import mark, quoted_list, say
from acoustics.requirements import sets
from acoustics.requirements.facade_limits import FacadeLimit, Step, stepped
from acoustics.requirements.limits import RequirementSet
from acoustics.requirements.verdicts import Criteria
from acoustics.uses import ANCILLARY, NOUNS

# Assumed: a typed area is a slip of the keyboard beyond this many times the room's walls and ceiling.
_MOST_AREA_PER_BOX = 1.5
UNLIKELY_ROOM = mark("the room’s size is not believable")


def _result(facade: Facade, room: Room | None, buildups: Mapping[str, Buildup]) -> FacadeResult:
    wall = None if facade.wall is None else assess(buildups[facade.wall]).R
    doubts = () if facade.wall is None else named_doubts(buildups, [facade.wall])
    if room is None:
        return FacadeResult(facade, wall, None, doubts)
    run = {"length": room.length_m, "width": room.width_m}.get(facade.along)
    followed = round(run * room.height_m if run else room.floor_area, 6)
    return FacadeResult(facade, wall, room.volume, doubts, followed_m2=followed)


def _guesses(design: Design, facade: Facade, room: Room | None) -> Iterator[str]:
    if facade.wall is not None and design.buildups[facade.wall].guessed:
        yield say("“{name}” is a guess", name=design.title("buildups", facade.wall))
    if room and room.guessed:
        yield say("the room’s use or outline is in doubt")


def _size_gaps(result: FacadeResult, room: Room | None) -> Iterator[str]:
    facade = result.facade
    if room is None:
        return
    if facade.area_m2 is not None:
        box = room.edge_m * room.height_m + room.floor_area
        if facade.area_m2 > _MOST_AREA_PER_BOX * box:
            yield say("{area:g} m² is more than the room’s walls and ceiling have", area=facade.area_m2)
        return
    if facade.opening_area_m2 > (result.followed_m2 or 0) + 1e-6:
        yield say(
            "the openings are larger than the room’s {area:.4g} m² on that side", area=result.followed_m2
        )
    if room.unlikely_sizes.keys() - {"volume_m3"}:
        yield say(UNLIKELY_ROOM)


@dataclass(frozen=True, eq=False)
class FacadeRoom:
    """All the façades of one room, or one façade that has no room. Everything is by the façades' ids.

    `results` are those of each façade alone, and `gaps` say what is guessed or not to be believed about it.
    """

    results: Mapping[str, FacadeResult]
    criteria: Criteria
    room: Room | None = None
    titles: Mapping[str, str] = field(default_factory=dict)
    gaps: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    rules: Sequence[RequirementSet] = ()
    country: str | None = None
    roomless: int = 0  # how many of the design's façades have no room

    @classmethod
    def around(cls, design: Design, key: str) -> "FacadeRoom":
        """The room of one of a design's façades."""
        room_key = design.facades[key].room
        room = design.rooms[room_key] if room_key else None
        keys = design.facades_by_room[room_key] if room_key else [key]
        results = {own: _result(design.facades[own], room, design.buildups) for own in keys}
        return cls(
            results,
            design.criteria,
            room,
            titles={own: design.title("facades", own) for own in keys},
            gaps={
                own: (*_size_gaps(result, room), *_guesses(design, result.facade, room))
                for own, result in results.items()
            },
            rules=facade_sets(design),
            country=design.country,
            roomless=len(design.facades_by_room.get(None, ())),
        )

    def with_openings(self, openings: Mapping[str, tuple[Opening, ...]]) -> "FacadeRoom":
        """With other products, of the same sizes, in some of the façades."""
        results = dict(self.results)
        for key, own in openings.items():
            results[key] = replace(results[key], facade=replace(results[key].facade, openings=own))
        return replace(self, results=results)

    def with_walls(self, buildups: Mapping[str, Buildup]) -> "FacadeRoom":
        """With other versions of the walls' build-ups."""
        results = {key: _result(result.facade, self.room, buildups) for key, result in self.results.items()}
        return replace(self, results=results)

    def openings(self, key: str) -> list[tuple[Opening, Part]]:
        """Each opening of a façade, with its ratings."""
        result = self.results[key]
        return list(zip(result.facade.openings, result.parts[1:], strict=True))

    @cached_property
    def checked(self) -> "RoomChecks":
        return RoomChecks(self)

    @cached_property
    def _checks(self) -> dict[str, list[FacadeCheck]]:
        checked = self.checked
        return {
            key: [*own_check(own, self.criteria), *checked.further[key]] for key, own in checked.own.items()
        }

    def checks(self, key: str) -> list[FacadeCheck]:
        """All the checks of a façade, the one against its own requirement first."""
        return self._checks[key]


def _with_losses(side: Side, facade: Facade, losses: tuple[Step, ...]) -> Side:
    """With what a rule takes off each window for its size."""

    def less(part: Part, loss: float) -> Part:
        Rw = None if part.Rw is None else part.Rw - loss
        return replace(part, Rw=Rw, spectrum=None if part.spectrum is None else part.spectrum - loss)

    each = [0, *(stepped(losses, opening.area_m2 or 0) for opening in facade.openings)]
    return replace(side, parts=list(map(less, side.parts, each)), loss_dB=max(each)) if any(each) else side


class RoomChecks:
    """Each façade's result against its `own` requirement, its `further` checks, and `notes` on them all."""

    def __init__(self, given: FacadeRoom) -> None:
        self._results, self._criteria, self._room = given.results, given.criteria, given.room
        self._roomless = given.roomless
        self._facades = {key: result.facade for key, result in given.results.items()}
        self._sides = {
            key: Side(result.parts, given.titles.get(key, ""), (*result.side.gaps, *given.gaps.get(key, ())))
            for key, result in given.results.items()
        }
        self.own: dict[str, FacadeResult] = {}
        self.further: dict[str, list[FacadeCheck]] = {key: [] for key in given.results}
        self.notes: list[str] = []
        self._add_typed()
        self._add_rules(given.rules, given.country)

    def _named(self, keys: Sequence[str]) -> str:
        return quoted_list([self._sides[key].title for key in keys])

    def _gap(self, gap: str, keys: Sequence[str]) -> list[str]:
        """A gap of some façades, which names them if the room has several."""
        if not keys:
            return []
        if len(self._sides) == 1:
            return [gap]
        return [say("{gap} at {names}", gap=gap, names=self._named(keys))]

    def _together(
        self, descriptor: str, required: Mapping[str, float], gaps: list[str], losses: tuple[Step, ...] = ()
    ) -> dict[str, FacadeResult]:
        """The results where the sound of all the façades adds.

        A lower required value stands for a quieter side. A façade without one counts as the loudest.
        """
        most = max(required.values(), default=None)
        if self._room is None:
            gaps = [say("no room is chosen"), *gaps]
        elif self._room.unlikely_sizes:
            gaps = [*gaps, say(UNLIKELY_ROOM)]
        if self._room and self._roomless:
            self.notes.append(
                say(
                    "Façades without a room: {count}. If one is this room’s, its sound is not counted.",
                    count=self._roomless,
                )
            )
        loudest = most or 0
        sides = {
            key: replace(
                _with_losses(side, self._facades[key], losses),
                quieter_dB=round(loudest - required.get(key, loudest), 6),
            )
            for key, side in self._sides.items()
        }
        room = Envelope(list(sides.values()), descriptor.endswith("Ctr"))
        return {
            key: replace(
                result, demand=Demand(descriptor, required.get(key, most), sides[key], room, tuple(gaps))
            )
            for key, result in self._results.items()
        }

    def _add_typed(self) -> None:
        """A level difference that is asked of one façade is asked of the whole room."""
        differences: dict[str, dict[str, float]] = {}
        for key, facade in self._facades.items():
            descriptor, required_dB = facade.requirement
            if descriptor.startswith("D2m") and required_dB is not None:
                differences.setdefault(descriptor, {})[key] = required_dB
        for difference, required in differences.items():
            for key, result in self._typed_difference(difference, required).items():
                if key in required:
                    self.own[key] = result
                else:
                    self.further[key].append(check_of(result, self._criteria))
        rooms = {traffic: Envelope(list(self._sides.values()), traffic) for traffic in (False, True)}
        for key, result in self._results.items():
            if key not in self.own:
                demand = Demand(*result.facade.requirement, self._sides[key], rooms[result.traffic])
                self.own[key] = replace(result, demand=demand)

    def _typed_difference(self, descriptor: str, required: dict[str, float]) -> dict[str, FacadeResult]:
        outdoors = {key: dB for key in required if (dB := self._facades[key].outdoor_dB) is not None}
        without = [key for key in self._facades if key not in required]
        gaps = []
        if outdoors:
            indoor_dB = self._indoor_target(list(outdoors))
            required = required | {
                key: round(dB + REFLECTION_DB - indoor_dB, 6) for key, dB in outdoors.items()
            }
            guessed = [key for key in outdoors if self._facades[key].levels_guessed]
            gaps += self._gap(say("the noise levels are a guess"), guessed)
            gaps += self._gap(say("the traffic level is missing"), without)
        if without:
            self.notes.append(
                say(
                    "No {descriptor} is asked of {names}, so it is taken to be as loud there as at the "
                    "room’s loudest façade.",
                    descriptor=descriptor,
                    names=self._named(without),
                )
            )
        return self._together(descriptor, required, gaps)

    def _indoor_target(self, keys: Sequence[str]) -> float:
        targets = {self._facades[key].indoor_dB or 0 for key in keys}
        if len(targets) > 1:
            self.notes.append(
                say(
                    "The lowest indoor target of the room’s façades counts: {level:g} dB.", level=min(targets)
                )
            )
        return min(targets)

    def _fits(self, limit: FacadeLimit, key: str) -> bool:
        result = self._results[key]
        glazed = result.facade.opening_area_m2 / result.area_m2
        return not result.facade.noise.holds(limit.unless) and (
            limit.glazed_over is None or glazed > limit.glazed_over + 1e-9
        )

    def _required(
        self, rule: RequirementSet, limit: FacadeLimit, keys: Sequence[str]
    ) -> tuple[dict[str, float], list[str]]:
        """The values that a limit asks of some façades, and why they may be too low."""
        noises = {key: self._worst_noise(limit, key) for key in keys}
        added = self._room_terms(rule, limit, keys)
        required = {
            key: math.ceil((dB + added) * 10 - 1e-6) / 10
            for key, noise in noises.items()
            if (dB := limit.required_dB(noise)) is not None
        }
        return required, self._noise_gaps(limit, noises)

    def _worst_noise(self, limit: FacadeLimit, key: str) -> Noise:
        given = self._facades[key].noise
        noise = limit.at_worst(given)
        if noise.source and not given.source:
            self.notes.append(
                say(
                    "No source of noise is given, so the strictest is taken: {source}.",
                    source=say(CIRCUMSTANCES[noise.source]),
                )
            )
        return noise

    def _room_terms(self, rule: RequirementSet, limit: FacadeLimit, keys: Sequence[str]) -> float:
        """What a rule adds to its limit for the room's volume, and for much façade to little floor."""
        added = 0.0
        if self._room and rule.reading:
            added += rule.reading.stricter_dB(self._room.volume)
        if self._room and limit.floor_factor:
            area = sum(self._results[key].area_m2 for key in keys)
            added += 10 * math.log10(area / (limit.floor_factor * self._room.floor_area))
        return added

    def _noise_gaps(self, limit: FacadeLimit, noises: Mapping[str, Noise]) -> list[str]:
        gaps = []
        for period in limit.levels:
            lacking = [key for key, noise in noises.items() if noise.level(period) is None]
            gaps += self._gap(say("the {level} outdoors is missing", level=say(PERIODS[period][1])), lacking)
        if (highest := limit.known_up_to_dB) is not None:
            beyond = [key for key, noise in noises.items() if (limit.level(noise) or 0) > highest]
            gaps += self._gap(
                say("above {level:g} dB outdoors the required value must be entered", level=highest),
                [key for key in beyond if not self._is_typed(key)],
            )
        return gaps

    def _is_typed(self, key: str) -> bool:
        """Whether a value was entered for this façade, or for its whole room."""
        if self._facades[key].requirement[1] is not None:
            return True
        return any(not check.rule for check in self.further[key])

    def _alone(self, rule: RequirementSet, limit: FacadeLimit, descriptor: str, key: str) -> FacadeResult:
        required, gaps = self._required(rule, limit, [key])
        side = _with_losses(self._sides[key], self._facades[key], limit.window_losses)
        demand = Demand(descriptor, required.get(key), side, Envelope([side], False), tuple(gaps))
        return replace(self._results[key], demand=demand)

    def _add_limit(
        self, rule: RequirementSet, limit: FacadeLimit, descriptor: str, keys: Sequence[str]
    ) -> None:
        if descriptor == "Rw":
            for key in keys:
                if check := window_check(self._results[key], rule, limit):
                    self.further[key].append(check)
            return
        if descriptor.startswith("R'res"):
            results = {key: self._alone(rule, limit, descriptor, key) for key in keys}
        else:
            required, gaps = self._required(rule, limit, list(self._facades))
            results = self._together(descriptor, required, gaps, limit.window_losses)
        for key, result in results.items():
            self.further[key].append(check_of(result, self._criteria, rule, limit))

    def _add_unknown_limit(self, rule: RequirementSet, limit: FacadeLimit, keys: Sequence[str]) -> None:
        """A rule with limits that are not known gives no pass on its others, until a value is entered."""
        self.notes.append(say(limit.note))
        gaps = (say("not all of the rule’s limits are known, so the required value must be entered"),)
        check = FacadeCheck(mark("Not known"), None, None, "unknown", gaps=gaps, rule=rule, limit=limit)
        for key in keys:
            if self.further[key] and not self._is_typed(key):
                self.further[key].append(check)

    def _add_rules(self, rules: Sequence[RequirementSet], country: str | None) -> None:
        # A limit that two sets share is checked once, under the country's own.
        limits = {limit: rule for rule in rules for limit in rule.facade_limits}
        applying = [limit for limit in limits if not self._room or limit.is_for(self._room.use)]
        for limit in sorted(applying, key=lambda limit: limit.descriptor is None):
            self._add_rule(limits[limit], limit)
        if limits and self._room and not applying:
            use = say(NOUNS[self._room.use])
            self.notes.append(say("No façade limit is included for this use: {use}.", use=use))
        elif not limits and country:
            self.notes.append(_not_included(country))

    def _add_rule(self, rule: RequirementSet, limit: FacadeLimit) -> None:
        keys = [key for key in self._facades if self._fits(limit, key)]
        if not keys:
            return
        if limit.descriptor:
            self._add_limit(rule, limit, limit.descriptor, keys)
            self.notes += _cautions(rule, limit, self._room)
        else:
            self._add_unknown_limit(rule, limit, keys)


def _cautions(rule: RequirementSet, limit: FacadeLimit, room: Room | None) -> Iterator[str]:
    if rule.unconfirmed:
        yield rule.doubt
    if room and room.use in ANCILLARY and not limit.uses and limit.descriptor != "Rw":
        yield say(
            "The source does not name the rule’s rooms, so a {use} is held to it too.",
            use=say(NOUNS[room.use]),
        )


def _not_included(country: str) -> str:
    offered = [rule.name for rule in sets.NEWER.values() if rule.country == country and rule.facade_limits]
    if not offered:
        return say("This country’s rule for façades is not checked. Enter what it requires.")
    return say(
        "This country’s rule for façades is not checked. "
        "Enter what it requires, or choose “{rule}”, which is unconfirmed.",
        rule=say(offered[0]),
    )
