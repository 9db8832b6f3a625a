"""A façade's verdict in words, and what its windows need."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from acoustics.building.envelope import ASSUMED_CTR_DB
from acoustics.building.facade import Facade
from acoustics.building.facade_insulation import FacadeResult
from acoustics.design.facade_checks import FacadeCheck
from acoustics.design.pair_words import safe_rating, unlikely
from acoustics.design.window_sizing import VENT_ABOVE_DB
from acoustics.language import both, mark, numeral, say

if TYPE_CHECKING:
    from acoustics.design.facade_judgement import FacadeJudgement


def _rounded_up(rating: float) -> int:
    return max(math.ceil(rating - 1e-9), 0)


def symbol(traffic: bool) -> str:
    return "Rw + Ctr" if traffic else "Rw"


def _wall_rating(result: FacadeResult, needed: int) -> str:
    """With Ctr, also as the Rw of a wall like the present one."""
    Ctr = ASSUMED_CTR_DB if result.parts[0].Ctr is None else result.parts[0].Ctr
    if not result.traffic:
        return f"{needed} dB"
    return say(
        "{rating} dB (Rw {Rw} dB with a Ctr of {Ctr} dB)",
        rating=needed,
        Rw=_rounded_up(needed - Ctr),
        Ctr=numeral(Ctr).replace("-", "−"),
    )


def _least_wall(result: FacadeResult, rating: float) -> str:
    return _wall_rating(result, math.floor(rating + result.facade.flanking_dB + 1e-9) + 1)


def _met_or_missed(check: FacadeCheck, margin_dB: float) -> str:
    asked, surplus = check.requirement, check.surplus_dB
    if check.rule:
        asked += f" ({check.rule.title})"
    if surplus is None:
        return say("Misses {limit}", limit=asked)
    if surplus < 0:
        return say("Misses {limit} by {missed:g} dB", limit=asked, missed=-surplus)
    if surplus < margin_dB and check.verdict == "tight":
        return say(
            "Meets {limit} with {surplus:g} dB to spare, inside the {margin:g} dB margin",
            limit=asked,
            surplus=surplus,
            margin=margin_dB,
        )
    return say("Meets {limit} with {surplus:g} dB to spare", limit=asked, surplus=surplus)


def headline(judged: "FacadeJudgement") -> str:
    check = judged.deciding
    if check is None:
        return say("No required value is set for this façade.")
    if check.verdict == "unknown":
        return say("No verdict yet: {reason}.", reason=check.gaps[0])
    said = _met_or_missed(check, judged.margin_dB)
    if check.with_others:
        said = say("{verdict}, together with the room’s other façades", verdict=said)
    if check.verdict == "tight" and (check.surplus_dB or 0) >= judged.margin_dB:
        return f"{said}. {unlikely(judged.chance, judged.least_chance)}"
    if check.result is None or check.verdict == "pass":
        return f"{said}."
    return f"{said}. {_weak_wall(check.result, judged.margin_dB if check.verdict == 'tight' else 0)}".strip()


def _weak_wall(result: FacadeResult, margin_dB: float) -> str:
    """What the wall needs, where walls let in most of the sound."""
    room, own_symbol = result.envelope, symbol(result.traffic)
    if room.through["walls"] <= room.total / 2:
        return ""
    with_these = result.needs("walls", margin_dB) if room.is_rated else None
    needed = result.needs("walls", margin_dB, perfect_windows=True) if with_these is None else with_these
    if needed is None or needed <= (result.parts[0].rating(result.traffic) or 0):
        if room.weakest_wall is not result.side:
            return say("The wall of “{name}” is the weak part.", name=room.weakest_wall.title)
        return say("The wall is the weak part, but the openings must be better too.")
    rating = _wall_rating(result, _rounded_up(needed + result.facade.flanking_dB))
    if with_these is None:
        words, rating = (
            mark("it needs {symbol} ≥ {rating} even with perfect windows"),
            _least_wall(result, needed),
        )
    elif result.windows:
        words = mark("with these windows, it needs {symbol} ≥ {rating}")
    else:
        words = mark("it needs {symbol} ≥ {rating}")
    need = say(words, symbol=own_symbol, rating=rating)
    if margin_dB:
        return say("The wall is the weak part: for the margin, {need}.", need=need)
    return say("The wall is the weak part: {need}.", need=need)


def advice(judged: "FacadeJudgement") -> list[str]:
    result = judged.leading
    by_formula = result.sizing()
    if by_formula is None:
        return []
    if not result.windows:
        return _vent_advice(judged)
    bare = judged.sizing.bare[result.traffic].get(judged.key)
    if bare is None:
        return [_why_no_window(result, by_formula.wall_rating), *_vent_advice(judged)]
    return [*_window_advice(judged, bare), *_vent_advice(judged), *_area_advice(judged)]


def _vent_advice(judged: "FacadeJudgement") -> list[str]:
    """The ratings with which it passes, where that takes better vents."""
    if judged.key not in judged.sizing.better_vents:
        return []
    ratings = judged.sizing.safe_ratings(judged.key)
    if not ratings or None in ratings.values():
        return []
    asked = []
    for traffic, rating in ratings.items():
        if judged.result.side.of("vents"):
            asked.append(f"{symbol(traffic).replace('Rw', 'Dn,e,w')} ≥ {(rating or 0) + VENT_ABOVE_DB} dB")
        if judged.result.windows:
            asked.append(f"{symbol(traffic)} ≥ {rating} dB")
    return [
        say(
            "With better vents in the room, this façade’s openings need {ratings} to pass.",
            ratings=both(asked),
        )
    ]


def _why_no_window(result: FacadeResult, wall_rating: float | None) -> str:
    if wall_rating is not None:
        return say(
            "No window can do it: too much comes in even with a perfect one. "
            "The wall needs {symbol} of at least {rating}, and more for an ordinary window to do.",
            symbol=symbol(result.traffic),
            rating=_least_wall(result, wall_rating),
        )
    if result.envelope.through["vents"]:
        return say("No window can do it: the vents alone let in too much. Choose vents with a higher Dn,e,w.")
    return say("No window can do it: the room’s other façades let in too much.")


def _is_for_the_chance(judged: "FacadeJudgement", traffic: bool, safe: int | None) -> bool:
    """Whether the formula, which knows only the margin, asks for less."""
    results = [check.result for check in judged.checks if check.result and check.traffic == traffic]
    by_margin = [result.needs("windows", judged.margin_dB) for result in results if result.sizing()]
    if not judged.least_chance or None in by_margin:
        return False
    return safe is None or all(safe > _rounded_up(rating or 0) for rating in by_margin)


def _need(judged: "FacadeJudgement", words: str, traffic: bool, bare: int) -> Iterator[str]:
    """The rating that just meets the limits and the one that passes, and any limit on each window."""
    beside_these_vents = judged.key not in judged.sizing.better_vents
    safe = judged.sizing.safe[traffic].get(judged.key) if beside_these_vents else None
    each_window = [] if traffic else [check for check in judged.checks if check.descriptor == "Rw"]
    stricter = [check for check in each_window if (check.required_dB or 0) > bare]
    lowest = max([bare, *(_rounded_up(check.required_dB or 0) for check in stricter)])
    if safe is not None and safe <= lowest:
        yield say(words, symbol=symbol(traffic), rating=safe) + "."
    else:
        need = say(words, symbol=symbol(traffic), rating=bare)
        yield _with_safe(need, bare, safe, _is_for_the_chance(judged, traffic, safe))
    yield from (say("The rule also asks {limit}.", limit=check.requirement) for check in stricter)


def _with_safe(need: str, bare: int, safe: int | None, for_the_chance: bool) -> str:
    if safe is not None:
        return safe_rating(need, bare, safe, for_the_chance)
    if for_the_chance:
        return say("{need}; no window can also give the margin and the least chance.", need=need)
    return say("{need}; no window can also give the margin.", need=need)


def _window_advice(judged: "FacadeJudgement", bare: int) -> Iterator[str]:
    result, sizing = judged.leading, judged.sizing
    if sizing.keeps_a_weaker_window(judged.key):
        yield say(
            "The windows pass as they are. Others, all of one rating, would need {symbol} ≥ {rating} dB "
            "to meet the limit.",
            symbol=symbol(result.traffic),
            rating=bare,
        )
        return
    yield from _need(judged, mark("The windows need {symbol} ≥ {rating} dB"), result.traffic, bare)
    yield from _beside_other_windows(result)
    if (other := sizing.bare[not result.traffic].get(judged.key)) is not None:
        yield from _need(judged, mark("They also need {symbol} ≥ {rating} dB"), not result.traffic, other)
    if any(part.Rw is None for part in result.side.of("vents")):
        yield say(
            "A vent that is yet to be chosen needs a Dn,e,w {above} dB above that.", above=VENT_ABOVE_DB
        )
    if any(check.may_rise for check in judged.checks):
        yield say("What is still missing may ask for more.")


def _beside_other_windows(result: FacadeResult) -> Iterator[str]:
    if not result.with_others or result.envelope.areas["windows"] <= result.facade.opening_area_m2 + 1e-9:
        return
    yield say("The room’s other windows must also have what their façades ask.")
    together, alone = result.needs("windows"), result.needs("windows", alone=True)
    if result.envelope.is_rated and alone is not None and _rounded_up(alone) != _rounded_up(together or 0):
        yield say("If those stay as they are, these need {rating} dB.", rating=_rounded_up(alone))


def _area_advice(judged: "FacadeJudgement") -> list[str]:
    if any(check.descriptor == "Rw" and check.verdict == "fail" for check in judged.checks):
        return [say("The present ones will not do at any size.")]
    if judged.leading.wall_is_weaker:
        return [say("The present ones insulate better than the wall, so smaller ones would not help.")]
    area = judged.max_opening_area_m2()
    if area is None:
        return []
    if area == 0:
        return [say("The present ones will not do at any size.")]
    if not judged.margin_dB:
        return [say("The present ones may cover up to {area:g} m².", area=area)]
    if safe := judged.max_opening_area_m2(judged.margin_dB):
        words = mark("The present ones may cover up to {area:g} m², or {safe:g} m² with the margin.")
        return [say(words, area=area, safe=safe)]
    return [say("The present ones may cover up to {area:g} m²; no size also gives the margin.", area=area)]


def stated_values(facade: Facade) -> list[str]:
    if facade.wall_Rw is None:
        return []
    rating = f"Rw ≥ {numeral(facade.wall_Rw)} dB"
    if facade.wall_Ctr is not None:
        rating += f", Rw + Ctr ≥ {numeral(facade.wall_Rw + facade.wall_Ctr)} dB"
    return [say("Outer wall: {rating}", rating=rating)]
