"""A façade against its required values, in figures and in words."""

import math
from dataclasses import dataclass
from functools import cached_property

from acoustics.building.envelope import ASSUMED_CTR_DB
from acoustics.building.facade_insulation import FacadeResult
from acoustics.design.facade_checks import FacadeCheck, check_of
from acoustics.design.pair_words import unlikely
from acoustics.language import mark, numeral, say
from acoustics.requirements.verdicts import WORST_FIRST, Verdict


def _rounded_up(rating: float) -> int:
    return max(math.ceil(rating - 1e-9), 0)


def _symbol(result: FacadeResult) -> str:
    return "Rw + Ctr" if result.traffic else "Rw"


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


@dataclass(frozen=True, eq=False)
class FacadeJudgement:
    """`result` is against the façade's own requirement. `further` are the rules' and the room's checks."""

    result: FacadeResult
    margin_dB: float
    further: tuple[FacadeCheck, ...] = ()
    least_chance: float | None = None

    @cached_property
    def checks(self) -> list[FacadeCheck]:
        own = (
            []
            if self.result.required_dB is None
            else [check_of(self.result, self.margin_dB, self.least_chance)]
        )
        return [*own, *self.further]

    @cached_property
    def _worst_first(self) -> list[FacadeCheck]:
        # A window's data sheet needs no margin, so its surplus says little unless it fails.
        return sorted(
            self.checks,
            key=lambda check: (
                WORST_FIRST.index(check.verdict),
                check.result is None,
                check.required_dB is None,
                (check.result.surplus_dB if check.result else None) or 0,
            ),
        )

    @property
    def deciding(self) -> FacadeCheck | None:
        return next(iter(self._worst_first), None)

    @cached_property
    def _sized(self) -> list[FacadeResult]:
        return [check.result for check in self._worst_first if check.result and check.result.sizing()]

    @cached_property
    def leading(self) -> FacadeResult:
        """The result against the requirement that asks the most of the windows, or else the nearest one."""
        return max(
            self._sized,
            key=lambda one: math.inf if one.required_opening_Rw is None else one.required_opening_Rw,
            default=self.result,
        )

    @property
    def difference(self) -> FacadeResult:
        """The result whose D2m,nT to show: one that weighs the room's façades as a requirement does."""
        asked = (check.result for check in self.checks if check.descriptor.startswith("D2m"))
        return next(filter(None, asked), self.result)

    @property
    def verdict(self) -> Verdict:
        return self.deciding.verdict if self.deciding else "no-requirement"

    @property
    def surplus_dB(self) -> float | None:
        return self.deciding.surplus_dB if self.deciding else None

    @property
    def chance(self) -> float | None:
        """The least of the checks', which all rest on the same parts."""
        if self.deciding is None or self.deciding.chance is None:
            return None
        return min(check.chance for check in self.checks if check.chance is not None)

    def max_opening_area_m2(self, margin_dB: float = 0) -> float | None:
        areas = [sizing.max_opening_area_m2 for one in self._sized if (sizing := one.sizing(margin_dB))]
        return None if None in areas else min((area or 0.0 for area in areas), default=None)

    @property
    def readings(self) -> list[str]:
        """Where the rules' limits come from, and how they are read."""
        limits = (check.limit for check in self.checks if check.limit and check.limit.descriptor)
        return list(dict.fromkeys(say(limit.note) for limit in limits if limit.note))

    @property
    def window_symbol(self) -> str:
        return _symbol(self.leading)

    @property
    def requirement(self) -> str:
        return self.deciding.requirement if self.deciding else f"{self.result.descriptor} ≥ 0 dB"

    @property
    def headline(self) -> str:
        check = self.deciding
        if check is None:
            return say("No required value is set for this façade.")
        if check.verdict == "unknown":
            return say("No verdict yet: {reason}.", reason=check.gaps[0])
        asked, surplus = check.requirement, check.surplus_dB
        if check.rule:
            asked += f" ({check.rule._title})"
        if surplus is None or surplus < 0:
            said = (
                say("Misses {limit} by {missed:g} dB", limit=asked, missed=-surplus)
                if surplus
                else say("Misses {limit}", limit=asked)
            )
        elif surplus < self.margin_dB and check.verdict == "tight":
            said = say(
                "Meets {limit} with {surplus:g} dB to spare, inside the {margin:g} dB margin",
                limit=asked,
                surplus=surplus,
                margin=self.margin_dB,
            )
        else:
            said = say("Meets {limit} with {surplus:g} dB to spare", limit=asked, surplus=surplus)
        if check.with_others:
            said = say("{verdict}, together with the room’s other façades", verdict=said)
        if check.verdict == "tight" and (surplus or 0) >= self.margin_dB:
            return f"{said}. {unlikely(self.chance, self.least_chance)}"
        return f"{said}. {self._weak_wall}".strip()

    @property
    def _weak_wall(self) -> str:
        """What the wall needs, where walls let in most of the sound and that is too much."""
        result = self.deciding.result if self.deciding else None
        if result is None or self.verdict not in ("fail", "tight"):
            return ""
        room, margin = result.envelope, self.margin_dB * (self.verdict == "tight")
        if room.through["walls"] <= room.total / 2:
            return ""
        with_these = result.needs("walls", margin) if room.is_rated else None
        needed = result.needs("walls", margin, perfect_windows=True) if with_these is None else with_these
        if needed is None or needed <= (result.parts[0].rating(result.traffic) or 0):
            if room.weakest_wall is not result.side:
                return say("The wall of “{name}” is the weak part.", name=room.weakest_wall.title)
            return say("The wall is the weak part, but the openings must be better too.")
        if with_these is None:
            rating = _least_wall(result, needed)
            need = say(
                "it needs {symbol} ≥ {rating} even with perfect windows",
                symbol=_symbol(result),
                rating=rating,
            )
        else:
            said = (
                mark("with these windows, it needs {symbol} ≥ {rating}")
                if result.windows
                else mark("it needs {symbol} ≥ {rating}")
            )
            need = say(
                said,
                symbol=_symbol(result),
                rating=_wall_rating(result, _rounded_up(needed + result.facade.flanking_dB)),
            )
        if margin:
            return say("The wall is the weak part: for the margin, {need}.", need=need)
        return say("The wall is the weak part: {need}.", need=need)

    @property
    def advice(self) -> list[str]:
        """The window that is needed and the area that the given one may have, or why there is none."""
        result = self.leading
        bare, symbol = result.sizing(), self.window_symbol
        if bare is None or not result.windows:
            return []
        if bare.opening_rating is None and bare.wall_rating is None:
            if not result.envelope.through["vents"]:
                return [say("No window can do it: the room’s other façades let in too much.")]
            return [
                say(
                    "No window can do it: the vents alone let in too much. Choose vents with a higher Dn,e,w."
                )
            ]
        if bare.opening_rating is None:
            return [
                say(
                    "No window can do it: too much comes in even with a perfect one. "
                    "The wall needs {symbol} of at least {rating}, and more for an ordinary window to do.",
                    symbol=symbol,
                    rating=_least_wall(result, bare.wall_rating or 0),
                )
            ]
        return [*self._window_advice(bare.opening_rating), *self._area_advice()]

    def _window_advice(self, bare: float) -> list[str]:
        result, symbol = self.leading, self.window_symbol
        like = [one.needs("windows", self.margin_dB) for one in self._sized if one.traffic == result.traffic]
        need = say("The windows need {symbol} ≥ {rating} dB", symbol=symbol, rating=_rounded_up(bare))
        if None in like:
            need = say("{need}; no window can also give the margin", need=need)
        elif self.margin_dB:
            need = say(
                "{need}, or {safe} dB with the margin",
                need=need,
                safe=_rounded_up(max(one or 0 for one in like)),
            )
        found = [f"{need}."]
        if result.with_others and result.envelope.areas["windows"] > result.facade.opening_area_m2 + 1e-9:
            found.append(say("The room’s other windows must also have what their façades ask."))
            alone = result.needs("windows", alone=True)
            if result.envelope.is_rated and alone is not None and _rounded_up(alone) != _rounded_up(bare):
                found.append(
                    say("If those stay as they are, these need {rating} dB.", rating=_rounded_up(alone))
                )
        others = [one.needs("windows") for one in self._sized if one.traffic != result.traffic]
        if ratings := [rating for rating in others if rating is not None]:
            found.append(
                say(
                    "They also need {symbol} ≥ {rating} dB.",
                    symbol="Rw" if result.traffic else "Rw + Ctr",
                    rating=_rounded_up(max(ratings)),
                )
            )
        found += [
            say("The rule also asks {limit}.", limit=check.requirement)
            for check in self.checks
            if check.descriptor == "Rw" and (check.required_dB or 0) > _rounded_up(bare)
        ]
        if any(check.may_rise for check in self.checks):
            found.append(say("What is still missing may ask for more."))
        return found

    def _area_advice(self) -> list[str]:
        if any(check.descriptor == "Rw" and check.verdict == "fail" for check in self.checks):
            return [say("The present ones will not do at any size.")]
        if self.leading.wall_is_weaker:
            return [say("The present ones insulate better than the wall, so smaller ones would not help.")]
        if area := self.max_opening_area_m2():
            safe = self.max_opening_area_m2(self.margin_dB)
            if not self.margin_dB:
                return [say("The present ones may cover up to {area:g} m².", area=area)]
            if safe:
                return [
                    say(
                        "The present ones may cover up to {area:g} m², or {safe:g} m² with the margin.",
                        area=area,
                        safe=safe,
                    )
                ]
            return [
                say("The present ones may cover up to {area:g} m²; no size also gives the margin.", area=area)
            ]
        return [say("The present ones will not do at any size.")] * (area == 0)
