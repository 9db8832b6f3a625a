"""What all that is judged gives, whatever its kind. Pages, reports and the API show this and no more."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from acoustics.building.opening import Opening
from acoustics.ratings import Quantity
from acoustics.requirements.limits import RequirementSet
from acoustics.requirements.verdicts import Verdict, severity

# How a rule counts for a design: it decides, it holds the project's own targets, or it has been replaced.
Role = Literal["leading", "targets", "beside"]
# Whether a check decides the verdict, is shown beside those that do, or is listed in the workbook alone.
Standing = Literal["deciding", "compared", "background"]


class Figure(NamedTuple):
    """A number as it is to be shown. With a `bound` of "<" or ">", the true one lies beyond it."""

    value: float | None
    decimals: int = 0
    bound: str = ""


@dataclass(frozen=True, kw_only=True)
class CheckRow:
    """One limit against one subject, as a row of a table."""

    source: str  # the rule in words
    requirement: str  # such as "DnT,w ≥ 55 dB"
    descriptor: str
    limit: float | None
    value: Figure
    surplus: Figure
    chance: float | None
    verdict: Verdict
    rule: RequirementSet | None = None
    standing: Standing = "deciding"
    advisory: bool = False
    unit: str = " dB"
    about: str = ""  # the situation that the limit is for
    scope: str = ""  # the part that it measures, where `descriptor` does not say so


class Need(NamedTuple):
    """What an opening must have: `plain` is the least Rw or Dn,e,w, and `traffic` the least with Ctr added.

    With "not alone", it takes more than this to pass. "as given" means the product in the design.
    """

    outcome: Literal["enough", "not alone", "as given", "none", "unknown", "no-requirement"]
    plain: float | None = None
    traffic: float | None = None


class Judged(ABC):
    """A subject against its limits. Only `rows` and `headline` must be given; the rest has defaults."""

    @property
    @abstractmethod
    def rows(self) -> Sequence[CheckRow]:
        """Every check, with its limit, value, surplus, chance and verdict."""

    @property
    @abstractmethod
    def headline(self) -> str:
        """The answer in a sentence or two."""

    @property
    def _worst_row(self) -> CheckRow | None:
        deciding = (row for row in self.rows if row.standing == "deciding" and not row.advisory)
        return min(deciding, key=lambda row: severity(row.verdict, row.surplus.value), default=None)

    @property
    def verdict(self) -> Verdict:
        row = self._worst_row
        return row.verdict if row else "no-requirement"

    @property
    def spare(self) -> Figure:
        """`surplus_dB` as it is shown."""
        row = self._worst_row
        return row.surplus if row and row.verdict != "unknown" else Figure(None)

    @property
    def surplus_dB(self) -> float | None:
        """By how much the nearest limit is met; below zero, missed."""
        return self.spare.value

    @property
    def chance(self) -> float | None:
        """Of passing a test on site."""
        row = self._worst_row
        return row.chance if row else None

    @property
    def severity(self) -> tuple[int, float]:
        """A key that sorts the worst first."""
        return severity(self.verdict, self.surplus_dB)

    @property
    def weakest(self) -> str:
        """A sentence on what decides the verdict, if the headline does not say so."""
        return ""

    @property
    def advice(self) -> Sequence[str]:
        """Sentences on what is still needed."""
        return ()

    @property
    def obstacle(self) -> str:
        """A sentence on all that stands in the way of a verdict, where that is unknown."""
        return self.headline

    @property
    def warnings(self) -> Sequence[str]:
        """All that makes the result less sure than it looks."""
        return ()

    @property
    def doubts(self) -> Sequence[str]:
        """Those of the warnings that say why a test may be worse than the prediction."""
        return ()

    @property
    def is_doubtful(self) -> bool:
        """Whether it meets its limits on a prediction that a test may fall short of."""
        return self.verdict in ("pass", "tight") and bool(self.doubts)

    @property
    def readings(self) -> Sequence[str]:
        """Where the rules' limits come from, and how they are read."""
        return ()

    @property
    def applied_rules(self) -> Sequence[tuple[Role, RequirementSet]]:
        return [("leading", row.rule) for row in self.rows if row.rule]

    @property
    def has_stand_in(self) -> bool:
        """Whether another limit stands in for one of the rule's that is not known."""
        return False

    @property
    def has_junction_stand_in(self) -> bool:
        """Whether it rests on a junction that has no published values."""
        return False

    @property
    def lacks_a_rule(self) -> bool:
        """Whether only a value that was entered for it judges it."""
        return False

    @property
    def quantities(self) -> Sequence[tuple[str, dict[str, Quantity | None]]]:
        """Its spectra by symbol, in groups that each have a noun."""
        return ()

    @property
    def opening_needs(self) -> Sequence[tuple[Opening, Need]]:
        """Each of its doors, windows and vents, with what that must have."""
        return ()

    @property
    def stated_values(self) -> Sequence[str]:
        """The values that were typed in place of a prediction, and that a supplier must show."""
        return ()
