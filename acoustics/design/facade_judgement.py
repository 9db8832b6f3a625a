"""A façade against its required value, in figures and in words."""

import math
from dataclasses import dataclass

from acoustics.building.facade_insulation import FacadeResult
from acoustics.requirements.verdicts import Verdict, chance_of, verdict_of


def _rounded_up(rating: float) -> int:
    return math.ceil(rating - 1e-9)


@dataclass(frozen=True, eq=False)
class FacadeJudgement:
    result: FacadeResult
    margin_dB: float

    @property
    def verdict(self) -> Verdict:
        if self.result.required_dB is None:
            return "no-requirement"
        sizing = self.result.sizing()
        if self.result.value is None and self.result.windows and sizing and sizing.opening_rating is None:
            return "fail"  # whichever window is chosen
        return verdict_of(self.result.surplus_dB, self.margin_dB, trusted=not self.result.assumes_Ctr)

    @property
    def surplus_dB(self) -> float | None:
        return None if self.verdict == "unknown" else self.result.surplus_dB

    @property
    def chance(self) -> float | None:
        # The value keeps its fraction, so it has no half decibel in hand.
        return None if self.surplus_dB is None else chance_of(self.surplus_dB - 0.5, self.result.sigma_dB)

    @property
    def window_symbol(self) -> str:
        return "Rw + Ctr" if self.result.traffic else "Rw"

    @property
    def requirement(self) -> str:
        return f"{self.result.descriptor} ≥ {self.result.required_dB or 0:g} dB"

    @property
    def headline(self) -> str:
        surplus = self.surplus_dB
        if self.verdict == "no-requirement":
            return "No required value is set for this façade."
        if surplus is None:
            return (
                f"Misses {self.requirement}."
                if self.verdict == "fail"
                else "No verdict yet: a rating is missing."
            )
        if surplus < 0:
            return f"Misses {self.requirement} by {-surplus:g} dB."
        inside = f", inside the {self.margin_dB:g} dB margin" if self.verdict == "tight" else ""
        return f"Meets {self.requirement} with {surplus:g} dB to spare{inside}."

    @property
    def advice(self) -> list[str]:
        """The window that is needed and the area that the given one may have, or why there is none."""
        bare, safe, symbol = self.result.sizing(), self.result.sizing(self.margin_dB), self.window_symbol
        if bare is None or safe is None or not self.result.windows:
            return []
        if bare.opening_rating is None and bare.wall_rating is None:
            return [
                "No window can do it: the vents alone let in too much. Choose vents with a higher Dn,e,w."
            ]
        if bare.opening_rating is None:
            wall = math.floor((bare.wall_rating or 0) + self.result.facade.flanking_dB + 1e-9) + 1
            return [
                "No window can do it: too much comes in even with a perfect one. "
                f"The wall needs {symbol} of at least {wall} dB, and more for an ordinary window to do."
            ]
        need = f"The windows need {symbol} ≥ {_rounded_up(bare.opening_rating)} dB"
        if safe.opening_rating is None:
            need += "; no window can also give the margin"
        elif self.margin_dB:
            need += f", or {_rounded_up(safe.opening_rating)} dB with the margin"
        found = [f"{need}."]
        if self.result.wall_is_weaker:
            found.append("The present ones insulate better than the wall, so smaller ones would not help.")
        elif bare.max_opening_area_m2:
            with_margin = f", or {safe.max_opening_area_m2:g} m² with the margin" if self.margin_dB else ""
            found.append(f"The present ones may cover up to {bare.max_opening_area_m2:g} m²{with_margin}.")
        elif bare.max_opening_area_m2 == 0:
            found.append("The present ones will not do at any size.")
        return found
