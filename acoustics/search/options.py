"""A handful of really different options from a search."""

from dataclasses import dataclass

import numpy as np

from acoustics.building import advice
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.judgement import limits_for, rules
from acoustics.elements.assess import assess, named_doubts
from acoustics.elements.review import FAR_OUTSIDE
from acoustics.requirements.limits import Limit
from acoustics.schema import InputError, unknown
from acoustics.search import space as spaces
from acoustics.search.front import (
    CHANGES,
    EXTRAPOLATION,
    MASS,
    MAX_CANDIDATES,
    SURPLUS,
    THICKNESS,
    Scored,
    explore,
    front,
)
from acoustics.search.moves import Freedom
from acoustics.search.space import Space

MAX_OPTIONS = 5
# An option with more changes than the simplest by over this many is on the front, but nobody would choose it.
_EXTRA_CHANGES = 2


@dataclass(frozen=True, eq=False)
class Option:
    """Thickness and mass are the sums of what is added to each build-up that changes."""

    labels: tuple[str, ...]
    changes: tuple[str, ...]
    design: Design
    changed_buildups: tuple[str, ...]
    thickness_mm: float
    mass_kg_m2: float
    surplus_dB: float
    far_outside: bool
    doubts: tuple[str, ...] = ()  # why its prediction may be too good


@dataclass(frozen=True, eq=False)
class Outcome:
    """With `saving`, the design passed and the options leave things out. If none passes, see `nearest`."""

    searched: int
    saving: bool
    options: list[Option]
    nearest: Option | None
    front: Scored

    @property
    def headline(self) -> str:
        if self.saving and self.options:
            return (
                "It passes already, and would without these. Check fire, load and warmth before "
                "leaving anything out."
            )
        if self.saving:
            return "It passes already, and nothing can be left out."
        return "Each of these options passes." if self.options else "Nothing passes; this comes nearest."


def _option(
    space: Space, design: Design, pair_key: str | None, scored: Scored, row: int, labels: list[str]
) -> Option:
    variant, values = space.variant(scored.candidates[row].tolist()), scored.values[row].tolist()
    changed = variant.applied_to(design, pair_key)
    of_pair = () if pair_key is None else advice.doubts(changed.pairs[pair_key], changed.buildups)
    return Option(
        tuple(labels),
        variant.changes,
        changed,
        tuple(variant.buildups),
        values[THICKNESS],
        values[MASS],
        values[SURPLUS],
        values[EXTRAPOLATION] >= FAR_OUTSIDE,
        tuple(dict.fromkeys(of_pair + named_doubts(changed.buildups, variant.buildups))),
    )


def _picks(space: Space, scored: Scored, saving: bool) -> dict[int, list[str]]:
    """The best row for each aim, then the simplest rows that go about it in another way."""
    changes, thickness, mass, surplus, _ = scored.values.T
    # 1 kg/m² of timber or board is about 2 mm, which puts both on one scale.
    bulk, far = thickness + 2 * mass, scored.values[:, EXTRAPOLATION] >= FAR_OUTSIDE
    fussy = (changes > changes.min() + _EXTRA_CHANGES) & (not saving)
    # A few millimetres or kilograms are not worth a further change.
    thin, light = (thickness - thickness.min()) // 10, (mass - mass.min()) // 10
    aims = {
        "Fewest changes": (changes, bulk, -surplus),
        "Thinnest": (thin, changes, thickness, mass),
        "Lightest": (light, changes, mass, thickness),
        "Largest margin": (changes > changes.min() + 1, -surplus, changes, bulk),
    }
    picks: dict[int, list[str]] = {}
    for label, keys in aims.items():
        picks.setdefault(int(np.lexsort((*keys[::-1], fussy, far))[0]), []).append(label)
    ways = [space.variant(scored.candidates[row].tolist()).slots for row in picks]
    for row in np.lexsort((bulk, changes, far))[:200].tolist():
        slots = space.variant(scored.candidates[row].tolist()).slots
        if len(picks) < MAX_OPTIONS and not fussy[row] and not any(way <= slots for way in ways):
            picks[row] = ["Another way"]
            ways.append(slots)
    return dict(sorted(picks.items(), key=lambda pick: far[pick[0]]))


def _outcome(
    space: Space, design: Design, pair_key: str | None, margin_dB: float, saving: bool, budget: int
) -> Outcome:
    if not space.fits.any():
        raise InputError("no variant is within the caps on thickness and mass; raise them")
    scored = explore(space, margin_dB, budget)
    values = scored.values
    passing = scored[(values[:, SURPLUS] >= margin_dB) & (values[:, CHANGES] > 0)]
    best = front(passing)
    if not len(passing):
        row = int(np.lexsort((values[:, THICKNESS], values[:, CHANGES], -values[:, SURPLUS]))[0])
        nearest = None if saving else _option(space, design, pair_key, scored, row, ["Nearest"])
        return Outcome(len(scored), saving, [], nearest, best)
    # Where options exist near the model's data, the others must not crowd them off the front.
    near = passing.values[:, EXTRAPOLATION] < FAR_OUTSIDE
    chosen = front(passing[near]) if near.any() and not near.all() else best
    picks = _picks(space, chosen, saving)
    options = [_option(space, design, pair_key, chosen, row, labels) for row, labels in picks.items()]
    return Outcome(len(scored), saving, options, None, best)


def limits_to_meet(design: Design, pair_key: str) -> list[Limit]:
    """The binding limits; and those of the 2013 table too, unless the project chose its own set."""
    return [
        limit
        for role, rule in rules(design)
        for limit in limits_for(rule, design, design.pairs[pair_key])
        if not limit.advisory and (role != "beside" or design.requirement_set is None)
    ]


def for_pair(
    design: Design, key: str, freedom: Freedom | None = None, budget: int = MAX_CANDIDATES
) -> Outcome:
    """Options that meet all of a pair's limits with the margin; if it does already, what can be left out."""
    if key not in design.pairs:
        raise InputError(unknown("pair", key, design.pairs))
    if not (limits := limits_to_meet(design, key)):
        raise InputError(
            "no requirement applies to this pair; choose a country that has one, or set a target"
        )
    judged = evaluate(design).pair(key)
    checks = [check for ruling in judged.rulings for check in ruling.checks if check.limit in limits]
    if not judged.result.complete:
        raise InputError(
            "flanks are missing, so no option could be promised to pass; add them first", "pairs", key
        )
    if blind := next((check for check in checks if check.value is None), None):
        raise InputError(f"{blind.symbol} cannot be computed from what is given", "pairs", key)
    saving = all(check.verdict == "pass" for check in checks)
    space = spaces.of_pair(design, design.pairs[key], limits, freedom or Freedom(), saving)
    return _outcome(space, design, key, design.margin_dB, saving, budget)


def for_buildup(
    design: Design, key: str, Rw: float | None, Lnw: float | None, freedom: Freedom | None = None
) -> Outcome:
    """Options that bring a build-up alone to at least `Rw` and at most `Lnw`, without a margin."""
    now = assess(design.buildups[key])
    if Rw is None and Lnw is None:
        raise InputError("give a target")
    if Lnw is not None and now.Ln is None:
        raise InputError("this build-up has no impact sound level")
    saving = (Rw is None or now.R.weighted >= Rw) and (
        Lnw is None or now.Ln is None or now.Ln.weighted <= Lnw
    )
    space = spaces.of_buildup(design, key, Rw, Lnw, freedom or Freedom(), saving)
    return _outcome(space, design, None, 0, saving, MAX_CANDIDATES)
