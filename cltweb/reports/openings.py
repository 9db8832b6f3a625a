"""What each window, door and vent must have. A value is given only once the design has passed with it."""

import copy
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from django.utils.translation import gettext as _

from acoustics.building.doors import is_door, opening_insulation
from acoustics.building.flanking import evaluate_pairs
from acoustics.building.opening import Opening
from acoustics.design.design import Design, Section
from acoustics.design.facade_checks import FacadeCheck
from acoustics.design.facade_room import judge_room
from acoustics.design.judgement import Judgement
from acoustics.requirements.verdicts import Verdict, worst
from cltweb.reports.findings import Findings
from cltweb.ui.numbers import figure, short

LOWEST_DB, HIGHEST_DB = 15, 60
# Assumed: a vent that is yet to be chosen is sized this far above the windows, and lets in as much as 1 m².
_VENT_ABOVE_DB = 10


class Need(NamedTuple):
    """`plain` is the least Rw or Dn,e,w, and `traffic` the least with Ctr added."""

    outcome: Literal["enough", "airborne only", "as given", "none", "unknown", "no-requirement"]
    plain: float | None = None
    traffic: float | None = None


class Item(NamedTuple):
    section: Section
    key: str
    opening: Opening
    need: Need


def _least(verdict_with: Callable[[int], Verdict], estimate: float) -> int | Verdict:
    """The first rating from the estimate up that passes, or else the verdict with the highest."""
    start = min(max(math.ceil(estimate - 1e-9), LOWEST_DB), HIGHEST_DB)
    if verdict_with(start) == "pass":
        return start
    if (best := verdict_with(HIGHEST_DB)) != "pass":
        return best
    return next(rating for rating in range(start + 1, HIGHEST_DB + 1) if verdict_with(rating) == "pass")


def _without_value(verdict: Verdict) -> Need:
    return Need(verdict) if verdict in ("unknown", "no-requirement") else Need("none")


def _is_kept(opening: Opening) -> bool:
    """A vent with a full rating stays as it is."""
    return opening.kind == "vent" and bool(opening.spectrum or None not in (opening.Dnew, opening.Ctr))


def _rated(opening: Opening, rating: int, Ctr: float | None) -> Opening:
    if opening.kind == "vent":
        return replace(opening, Dnew=rating + _VENT_ABOVE_DB, Ctr=Ctr, Dne=None)
    return replace(opening, Rw=rating, Ctr=Ctr, R=None)


def _estimate(check: FacadeCheck, margin_dB: float) -> float:
    return (check.result.needs("windows", margin_dB) if check.result else check.required_dB) or 0


def of_room(design: Design, keys: list[str], roomless: int) -> Need:
    """For all the windows and outer doors in these façades, which are all of one room's."""
    trial = copy.copy(design)

    def checks(rating: int) -> list[FacadeCheck]:
        facades = {key: design.facades[key] for key in keys}
        vars(trial)["facades"] = {
            key: replace(
                facade,
                openings=tuple(one if _is_kept(one) else _rated(one, rating, 0) for one in facade.openings),
            )
            for key, facade in facades.items()
        }
        return [check for judged in judge_room(trial, keys, roomless).values() for check in judged.checks]

    best = checks(HIGHEST_DB)
    if (verdict := worst(check.verdict for check in best)) != "pass":
        return _without_value(verdict)

    def least(traffic: bool) -> int | None:
        def own(every: list[FacadeCheck]) -> list[FacadeCheck]:
            return [check for check in every if check.descriptor.endswith("Ctr") == traffic]

        if not own(best):
            return None
        estimate = max(_estimate(check, design.margin_dB) for check in own(best))
        return int(_least(lambda rating: worst(check.verdict for check in own(checks(rating))), estimate))

    return Need("enough", least(traffic=False), least(traffic=True))


def of_doors(judged: Judgement) -> Need:
    """For all the doors between a pair's rooms."""
    design, pair = judged.design, judged.result.pair

    def judged_with(rating: int) -> Judgement:
        doors = tuple(_rated(one, rating, None) if is_door(one) else one for one in pair.openings)
        results = evaluate_pairs({"": replace(pair, openings=doors)}, design.rooms, design.buildups)
        return Judgement(design, judged.rules, results[""])

    def airborne(one: Judgement) -> Verdict:
        return worst(check.verdict for _ruling, check in one.binding if check.sound == "airborne")

    best, estimate = judged_with(HIGHEST_DB), (judged.door_needs or (0, 0))[1] or 0
    if best.verdict == "pass" and airborne(best) == "pass":
        return Need("enough", int(_least(lambda rating: judged_with(rating).verdict, estimate)))
    least = _least(lambda rating: airborne(judged_with(rating)), estimate)
    return Need("airborne only", least) if isinstance(least, int) else _without_value(least)


def _of_vent(vent: Opening, others: Need, *, sized: bool) -> Need:
    """`others` is the need of the windows or doors beside it."""
    if others.outcome == "no-requirement":
        return others
    if not sized:
        return Need("as given" if opening_insulation(vent) else "unknown")
    plain, traffic = (value and value + _VENT_ABOVE_DB for value in (others.plain, others.traffic))
    return Need(others.outcome, plain, traffic)


def schedule(findings: Findings) -> Iterator[Item]:
    """Every opening of every pair and façade. Like ones are sized once."""
    design, needs = findings.design, {}
    for key, pair in design.pairs.items():
        alike = findings.alike["pairs", key]
        if pair.openings and id(alike) not in needs and isinstance(alike.judged, Judgement):
            needs[id(alike)] = of_doors(alike.judged)
        for one in pair.openings:
            need = needs[id(alike)]
            yield Item("pairs", key, one, need if is_door(one) else _of_vent(one, need, sized=False))
    rooms: dict[tuple[str | None, str], list[str]] = defaultdict(list)
    for key, facade in design.facades.items():
        rooms[facade.room, "" if facade.room else key].append(key)
    roomless = sum(room is None for room, _key in rooms)
    for keys in rooms.values():
        kind = id(findings.alike["facades", keys[0]])
        for key in keys:
            for one in design.facades[key].openings:
                if kind not in needs:
                    needs[kind] = of_room(design, keys, roomless)
                need = needs[kind]
                own = _of_vent(one, need, sized=not _is_kept(one)) if one.kind == "vent" else need
                yield Item("facades", key, one, own)


def name(opening: Opening) -> str:
    return opening.name or {"window": _("Window"), "door": _("Door"), "vent": _("Vent")}[opening.kind]


def _symbol(opening: Opening) -> str:
    return "Dn,e,w" if opening.kind == "vent" else "Rw"


def given(opening: Opening) -> str:
    """The rating that the design has now."""
    if (rated := opening_insulation(opening)) is None:
        return _("not chosen")
    value = opening.Dnew if opening.kind == "vent" else opening.Rw
    rating, Ctr = (rated.weighted, rated.ratings["Ctr"]) if value is None else (value, opening.Ctr)
    return f"{_symbol(opening)}\u00a0{short(rating)}\u00a0dB" + f", Ctr\u00a0{figure(Ctr)}\u00a0dB" * (
        Ctr is not None
    )


def must_have(opening: Opening, need: Need) -> str:
    symbols = _symbol(opening), f"{_symbol(opening)} + Ctr"
    values = ", ".join(
        f"{symbol} ≥\u00a0{short(value)}\u00a0dB"
        for symbol, value in zip(symbols, (need.plain, need.traffic), strict=True)
        if value is not None
    )
    return {
        "enough": values,
        "airborne only": _("%(rating)s for airborne sound. The pair does not pass with any door.")
        % {"rating": values},
        "as given": _("At least the rating in the design"),
        "none": _("None is enough to pass. Improve the rest first."),
        "unknown": _("Cannot be said while the verdict is open."),
        "no-requirement": _("No requirement"),
    }[need.outcome]
