"""The façades of one room against what was typed for them and what the rules ask."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from acoustics.building.envelope import Demand, Envelope, Part, Side
from acoustics.building.facade import REFLECTION_DB, Facade
from acoustics.building.facade_insulation import FacadeResult
from acoustics.building.rooms import Room
from acoustics.design.design import Design
from acoustics.design.facade_checks import FacadeCheck, check_of, window_check
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.judgement import facade_sets
from acoustics.elements.assess import assess, named_doubts
from acoustics.facade_terms import CIRCUMSTANCES, PERIODS
from acoustics.language import mark, quoted, say
from acoustics.requirements import sets
from acoustics.requirements.facade_limits import FacadeLimit, Step, stepped
from acoustics.requirements.limits import RequirementSet
from acoustics.uses import ANCILLARY, NOUNS

_NAMED = 3
# Assumed: a typed area is a slip of the keyboard beyond this many times the room's walls and ceiling.
_MOST_AREA_PER_BOX = 1.5
_UNLIKELY_ROOM = mark("the room’s size is not believable")


def _result(design: Design, facade: Facade, room: Room | None) -> FacadeResult:
    wall = None if facade.wall is None else assess(design.buildups[facade.wall]).R
    doubts = () if facade.wall is None else named_doubts(design.buildups, [facade.wall])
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
        yield say(_UNLIKELY_ROOM)


def _with_losses(side: Side, facade: Facade, losses: tuple[Step, ...]) -> Side:
    def less(part: Part, loss: float) -> Part:
        Rw = None if part.Rw is None else part.Rw - loss
        return replace(part, Rw=Rw, spectrum=None if part.spectrum is None else part.spectrum - loss)

    each = [0, *(stepped(losses, opening.area_m2 or 0) for opening in facade.openings)]
    return replace(side, parts=list(map(less, side.parts, each)), loss_dB=max(each)) if any(each) else side


class _Room:
    """Gathers the checks and warnings of each façade, by id."""

    def __init__(self, design: Design, keys: Sequence[str], roomless: int) -> None:
        self.design, self.roomless = design, roomless
        self.facades = {key: design.facades[key] for key in keys}
        self.room = design.rooms.get(self.facades[keys[0]].room or "")
        self.results = {key: _result(design, facade, self.room) for key, facade in self.facades.items()}
        self.sides = {
            key: Side(
                result.parts,
                design.title("facades", key),
                (
                    *result.side.gaps,
                    *_size_gaps(result, self.room),
                    *_guesses(design, result.facade, self.room),
                ),
            )
            for key, result in self.results.items()
        }
        self.own: dict[str, FacadeResult] = {}
        self.checks: dict[str, list[FacadeCheck]] = {key: [] for key in keys}
        self.notes: list[str] = []

    def _named(self, keys: Sequence[str]) -> str:
        names = ", ".join(quoted(self.sides[key].title) for key in keys[:_NAMED])
        return (
            say("{names} and {count} more", names=names, count=len(keys) - _NAMED)
            if len(keys) > _NAMED
            else names
        )

    def _gap(self, gap: str, keys: Sequence[str]) -> list[str]:
        if keys and len(self.sides) > 1:
            return [say("{gap} at {names}", gap=gap, names=self._named(keys))]
        return [gap] if keys else []

    def _together(
        self, descriptor: str, required: Mapping[str, float], gaps: list[str], losses: tuple[Step, ...] = ()
    ) -> dict[str, FacadeResult]:
        """A lower required value stands for a quieter side. A façade without one counts as the loudest."""
        most = max(required.values(), default=None)
        if self.room is None:
            gaps = [say("no room is chosen"), *gaps]
        elif self.room.unlikely_sizes:
            gaps = [*gaps, say(_UNLIKELY_ROOM)]
        if self.room and self.roomless:
            self.notes.append(
                say(
                    "Façades without a room: {count}. If one is this room’s, its sound is not counted.",
                    count=self.roomless,
                )
            )
        sides = {
            key: replace(
                _with_losses(side, self.facades[key], losses),
                quieter_dB=round((most or 0) - required.get(key, most or 0), 6),
            )
            for key, side in self.sides.items()
        }
        room = Envelope(list(sides.values()), descriptor.endswith("Ctr"))
        return {
            key: replace(
                result, demand=Demand(descriptor, required.get(key, most), sides[key], room, tuple(gaps))
            )
            for key, result in self.results.items()
        }

    def add_typed(self) -> None:
        asked = {key: facade.requirement for key, facade in self.facades.items()}
        for descriptor in dict.fromkeys(
            d for d, dB in asked.values() if d.startswith("D2m") and dB is not None
        ):
            required = {key: dB for key, (d, dB) in asked.items() if d == descriptor and dB is not None}
            for key, result in self._typed_difference(descriptor, required).items():
                if key in required:
                    self.own[key] = result
                else:
                    self.checks[key].append(check_of(result, self.design.margin_dB, self.design.least_chance))
        rooms = {traffic: Envelope(list(self.sides.values()), traffic) for traffic in (False, True)}
        for key, result in self.results.items():
            demand = Demand(*asked[key], self.sides[key], rooms[result.traffic])
            self.own.setdefault(key, replace(result, demand=demand))

    def _typed_difference(self, descriptor: str, required: dict[str, float]) -> dict[str, FacadeResult]:
        outdoors = {key: dB for key in required if (dB := self.facades[key].outdoor_dB) is not None}
        without, gaps = [key for key in self.facades if key not in required], []
        if outdoors:
            targets = {self.facades[key].indoor_dB or 0 for key in outdoors}
            required = required | {
                key: round(dB + REFLECTION_DB - min(targets), 6) for key, dB in outdoors.items()
            }
            if len(targets) > 1:
                self.notes.append(
                    say(
                        "The lowest indoor target of the room’s façades counts: {level:g} dB.",
                        level=min(targets),
                    )
                )
            gaps += self._gap(
                say("the noise levels are a guess"),
                [key for key in outdoors if self.facades[key].levels_guessed],
            )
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

    def _fits(self, limit: FacadeLimit, key: str) -> bool:
        result = self.results[key]
        glazed = result.facade.opening_area_m2 / result.area_m2
        return not result.facade.noise.holds(limit.unless) and (
            limit.glazed_over is None or glazed > limit.glazed_over + 1e-9
        )

    def _required(
        self, rule: RequirementSet, limit: FacadeLimit, keys: Sequence[str]
    ) -> tuple[dict[str, float], list[str]]:
        """The values that a limit asks of some façades, and why they may be too low."""
        noises = {key: limit.at_worst(self.facades[key].noise) for key in keys}
        added = 0.0
        if self.room and rule.reading:
            added += rule.reading.stricter_dB(self.room.volume)
        if self.room and limit.floor_factor:
            area = sum(self.results[key].area_m2 for key in keys)
            added += 10 * math.log10(area / (limit.floor_factor * self.room.floor_area))
        required = {
            key: math.ceil((dB + added) * 10 - 1e-6) / 10
            for key, noise in noises.items()
            if (dB := limit.required_dB(noise)) is not None
        }
        gaps = []
        for period in limit.levels:
            lacking = [key for key in keys if noises[key].level(period) is None]
            gaps += self._gap(say("the {level} outdoors is missing", level=say(PERIODS[period][1])), lacking)
        if limit.known_up_to_dB is not None:
            beyond = [
                key
                for key in keys
                if (limit.level(noises[key]) or 0) > limit.known_up_to_dB and not self._is_typed(key)
            ]
            gaps += self._gap(
                say(
                    "above {level:g} dB outdoors the required value must be entered",
                    level=limit.known_up_to_dB,
                ),
                beyond,
            )
        self.notes += [
            say(
                "No source of noise is given, so the strictest is taken: {source}.",
                source=say(CIRCUMSTANCES[noise.source]),
            )
            for key, noise in noises.items()
            if noise.source and not self.facades[key].noise.source
        ]
        return required, gaps

    def _is_typed(self, key: str) -> bool:
        return self.facades[key].requirement[1] is not None or any(
            not check.rule for check in self.checks[key]
        )

    def _add_limit(
        self, rule: RequirementSet, limit: FacadeLimit, descriptor: str, keys: Sequence[str]
    ) -> None:
        if descriptor == "Rw":
            for key in keys:
                self.checks[key] += filter(None, [window_check(self.results[key], rule, limit)])
            return
        if descriptor.startswith("R'res"):
            results = {}
            for key in keys:
                required, gaps = self._required(rule, limit, [key])
                side = _with_losses(self.sides[key], self.facades[key], limit.window_losses)
                demand = Demand(descriptor, required.get(key), side, Envelope([side], False), tuple(gaps))
                results[key] = replace(self.results[key], demand=demand)
        else:
            results = self._together(
                descriptor, *self._required(rule, limit, list(self.facades)), limit.window_losses
            )
        for key, result in results.items():
            self.checks[key].append(
                check_of(result, self.design.margin_dB, self.design.least_chance, rule, limit)
            )

    def add_rules(self) -> None:
        rules = facade_sets(self.design)
        # A limit that two sets share is checked once, under the country's own.
        limits = {limit: rule for rule in rules for limit in rule.facade_limits}
        applying = {
            limit: rule for limit, rule in limits.items() if not self.room or limit.is_for(self.room.use)
        }
        for limit, rule in sorted(applying.items(), key=lambda entry: entry[0].descriptor is None):
            if not (keys := [key for key in self.facades if self._fits(limit, key)]):
                continue
            if limit.descriptor:
                self._add_limit(rule, limit, limit.descriptor, keys)
                self.notes += _cautions(rule, limit, self.room)
                continue
            self.notes.append(say(limit.note))
            gaps = (say("not all of the rule’s limits are known, so the required value must be entered"),)
            for key in keys:
                if self.checks[key] and not self._is_typed(key):
                    self.checks[key].append(
                        FacadeCheck(
                            mark("Not known"), None, None, "unknown", gaps=gaps, rule=rule, limit=limit
                        )
                    )
        if limits and self.room and not applying:
            self.notes.append(
                say("No façade limit is included for this use: {use}.", use=say(NOUNS[self.room.use]))
            )
        elif not limits and self.design.country:
            self.notes.append(_not_included(self.design.country))

    def judgements(self) -> dict[str, FacadeJudgement]:
        doubts = tuple(dict.fromkeys(doubt for result in self.results.values() for doubt in result.doubts))
        design, shared, found = self.design, list(dict.fromkeys(self.notes)), {}
        for key, own in self.own.items():
            judged = FacadeJudgement(own, design.margin_dB, tuple(self.checks[key]), design.least_chance)
            checks = judged.checks
            gaps = dict.fromkeys(gap for check in checks for gap in check.gaps)
            # The result words its own missing ratings.
            gaps.pop(say("a rating is missing"), None)
            if own.assumes_Ctr:
                gaps.pop(say("a Ctr is missing"), None)
            notes = [say("No pass is given: {reasons}.", reasons="; ".join(gaps))] if gaps else []
            if self.room and say(_UNLIKELY_ROOM) in gaps:
                notes += [say("The room: {why}.", why=why) for why in self.room.unlikely_sizes.values()]
            together = any(check.with_others for check in checks)
            result = replace(own, doubts=doubts if together else own.doubts, notes=(*notes, *shared))
            found[key] = replace(judged, result=result)
        return found


def _cautions(rule: RequirementSet, limit: FacadeLimit, room: Room | None) -> Iterator[str]:
    if rule.unconfirmed:
        yield rule._doubt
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


def judge_room(design: Design, keys: Sequence[str], roomless: int) -> dict[str, FacadeJudgement]:
    """`keys` are all the façades of one room, or one of the design's `roomless` ones."""
    room = _Room(design, keys, roomless)
    room.add_typed()
    room.add_rules()
    return room.judgements()
