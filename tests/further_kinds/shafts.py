"""A made-up kind of check in one module: each plant room is a shaft of 50 dB, against a limit of 57."""

from dataclasses import dataclass

from acoustics.design.judged import CheckRow, Figure, Judged
from acoustics.design.kind import Kind
from acoustics.requirements.verdicts import judge_values

LIMIT_DB = 57


@dataclass(frozen=True)
class ShaftJudgement(Judged):
    value: int
    criteria: tuple

    @property
    def rows(self):
        verdict, surplus, chance = judge_values(self.value, LIMIT_DB, self.criteria, sigma_dB=2).single()
        return [
            CheckRow(
                source="Shaft rule",
                requirement=f"R'w ≥ {LIMIT_DB} dB",
                descriptor="R'w",
                limit=LIMIT_DB,
                value=Figure(self.value),
                surplus=Figure(surplus),
                chance=chance,
                verdict=verdict,
            )
        ]

    @property
    def headline(self):
        return f"The shaft has {self.value} dB."

    @property
    def advice(self):
        return ["Line the shaft."]


class Shafts(Kind):
    name = "shaft"
    noun = "Shaft"

    def keys(self, design):
        return [f"{key}:shaft" for key, room in design.rooms.items() if room.use == "plant"]

    def rooms(self, design, key):
        return [key.removesuffix(":shaft")]

    def judge(self, design, keys):
        return ((key, ShaftJudgement(50, design.criteria)) for key in keys)


KIND = Shafts()
