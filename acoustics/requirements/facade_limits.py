"""What a rule asks of a façade."""

from dataclasses import replace
from typing import Annotated, Literal, get_args

from pydantic import Field
from pydantic.dataclasses import dataclass

from acoustics.facade_terms import (
    CIRCUMSTANCES,
    PERIODS,
    Circumstance,
    FacadeDescriptor,
    Noise,
    Period,
    Source,
)
from acoustics.language import both, either, numeral, say, say_in
from acoustics.schema import CHECKED, InputError, Level, Number, Text
from acoustics.uses import DOMESTIC, NOUNS, RoomUse

Shift = Annotated[Number, Field(ge=-100, le=100)]
_FEW = Field(max_length=20)


def _term(value: float) -> str:
    return f" {'−' if value < 0 else '+'} {numeral(abs(value))}" if value else ""


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Step:
    """`dB` holds for whatever is `above` a level or an area."""

    above: Annotated[Number, Field(ge=0, le=1000)]
    dB: Level


def stepped(steps: tuple[Step, ...], value: float) -> float:
    return max((step.dB for step in steps if value > step.above + 1e-9), default=0)


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class Correction:
    """What is added to the outdoor level, or to the limit, in one circumstance."""

    when: Circumstance
    unless: Circumstance | None = None
    level_dB: Shift = 0.0
    limit_dB: Shift = 0.0

    @property
    def text(self) -> str:
        shifts = ((say("level"), self.level_dB), (say("limit"), self.limit_dB))
        terms = [name + _term(dB) for name, dB in shifts if dB]
        return say(
            "{shifts} dB if {circumstance}", shifts=both(terms), circumstance=say(CIRCUMSTANCES[self.when])
        )


@dataclass(frozen=True, kw_only=True, config=CHECKED)
class FacadeLimit:
    """The least value of `descriptor`: `limit_dB`, or what follows from the outdoor level if that is more.

    That level is the highest of `levels`, each with what is added to it. The limit is then the level less
    `minus_dB`, or is read from `steps`. R'w,ges is that of all of a room's façades, and Rw that of each
    window, which may lie `minus_dB` under the required R'res,w. An entry without a descriptor stands
    for limits that are not known, and its `note` says which.
    """

    descriptor: Literal[FacadeDescriptor, "R'w,ges", "Rw"] | None = None
    limit_dB: Level | None = None
    levels: dict[Period, Shift] = Field(default_factory=dict)
    minus_dB: Shift = 0.0
    steps: Annotated[tuple[Step, ...], _FEW] = ()
    corrections: Annotated[tuple[Correction, ...], _FEW] = ()
    known_up_to_dB: Level | None = None  # of the level
    plus_dB: Shift = 0.0
    floor_factor: Annotated[Number, Field(ge=0.01, le=10)] | None = None  # adds 10 lg(S / (factor · floor))
    window_losses: Annotated[tuple[Step, ...], _FEW] = ()  # by the area of one
    uses: Annotated[tuple[RoomUse, ...], _FEW] = ()  # none: the source does not say, so all of a dwelling
    unless: Circumstance | None = None
    glazed_over: Annotated[Number, Field(ge=0, le=1)] | None = None
    note: Text = ""

    def __post_init__(self) -> None:
        if self.descriptor is None and not self.note:
            raise InputError(say("is required, or else a note on what is not known"), "descriptor")
        if self.descriptor not in (None, "Rw") and self.limit_dB is None and not self.levels:
            raise InputError(say("is required, unless the limit follows from outdoor levels"), "limit_dB")
        if self.steps and not self.levels:
            raise InputError(say("is required for steps"), "levels")

    def __hash__(self) -> int:
        return hash((self.descriptor, self.limit_dB, self.minus_dB, self.uses))

    def is_for(self, use: RoomUse) -> bool:
        return use in (self.uses or DOMESTIC)

    @property
    def circumstances(self) -> set[Circumstance]:
        named = [self.unless, *(name for fix in self.corrections for name in (fix.when, fix.unless))]
        return set(filter(None, named))

    def _corrections(self, noise: Noise) -> list[Correction]:
        return [fix for fix in self.corrections if noise.holds(fix.when) and not noise.holds(fix.unless)]

    def level(self, noise: Noise) -> float | None:
        """From those of its levels that are given."""
        given = [at + plus for period, plus in self.levels.items() if (at := noise.level(period)) is not None]
        return max(given) + sum(fix.level_dB for fix in self._corrections(noise)) if given else None

    def required_dB(self, noise: Noise) -> float | None:
        """Before the terms for the room. Where a level is missing, the true value may be higher."""
        found = [] if self.limit_dB is None else [self.limit_dB]
        if (level := self.level(noise)) is not None:
            found.append(stepped(self.steps, level) if self.steps else level - self.minus_dB)
        added = self.plus_dB + sum(fix.limit_dB for fix in self._corrections(noise))
        return max(found) + added if found else None

    def at_worst(self, noise: Noise) -> Noise:
        """With the source that asks the most, where none is given and it matters."""
        if noise.source or not self.circumstances & set(get_args(Source)):
            return noise
        each = [replace(noise, source=source) for source in get_args(Source)]
        return max(each, key=lambda tried: self.required_dB(tried) or 0)

    @property
    def formula(self) -> str:
        if self.descriptor == "Rw":
            return say("the required R'res,w{less} dB for each window", less=_term(-self.minus_dB))
        levels = [PERIODS[period][0] + _term(plus) for period, plus in self.levels.items()]
        least = [] if self.limit_dB is None else [numeral(self.limit_dB)]
        if self.steps:
            limits = " / ".join([*least, *(numeral(step.dB) for step in self.steps)])
            above = " / ".join(numeral(step.above) for step in self.steps)
            return say(
                "{limits} dB, rising as {levels} exceeds {above} dB",
                limits=limits + _term(self.plus_dB),
                levels=either(levels),
                above=above,
            )
        terms = [*least, *(level + _term(-self.minus_dB) for level in levels)]
        floor = say(" + 10 lg(S / {factor:g} Sfloor)", factor=self.floor_factor) if self.floor_factor else ""
        separator = say_in("between numbers", ", ")
        highest = terms[0] if len(terms) == 1 else f"max({separator.join(terms)})"
        return f"{highest}{floor}{_term(self.plus_dB)} dB"

    @property
    def text(self) -> str:
        """
        >>> FacadeLimit(descriptor="D2m,nT,w", limit_dB=30, levels={"den": 3}, minus_dB=33).text
        'D2m,nT,w ≥ max(30, Lden + 3 − 33) dB'
        """
        if self.descriptor is None:
            return say(self.note)
        text = f"{self.descriptor} ≥ {self.formula}"
        if self.uses:
            text += f" ({', '.join(say(NOUNS[use]) for use in self.uses)})"
        if self.glazed_over is not None:
            text += say(", if over {share:g} % is glazed", share=100 * self.glazed_over)
        if self.unless:
            text += say(", unless {circumstance}", circumstance=say(CIRCUMSTANCES[self.unless]))
        return "; ".join([text, *(fix.text for fix in self.corrections)])
