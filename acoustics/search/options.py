"""A handful of really different options from a search."""

from dataclasses import dataclass, replace

import numpy as np

from acoustics.building import _doors, _trust
from acoustics.design import _checks
from acoustics.design._batch_checks import Test
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.judgement import Judgement, Role
from acoustics.elements.assess import assess, named_doubts
from acoustics.elements.review import FAR_OUTSIDE
from acoustics.requirements.limits import Limit
from acoustics.requirements.verdicts import Check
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
_MOST_EXTRA_DB = 15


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
    doubts: tuple[str, ...] = ()  # why a test may be worse than its prediction


@dataclass(frozen=True, eq=False)
class Outcome:
    """With `saving`, the design passed and the options leave things out. If none passes, see `nearest`."""

    searched: int
    saving: bool
    options: list[Option]
    nearest: Option | None
    front: Scored
    partial: bool = False  # a limit is left out, as its sound is not modelled

    @property
    def headline(self) -> str:
        if self.partial and (self.options or self.saving):
            return (
                "This covers the limits that can be computed. The impact sound that is not modelled still "
                "needs a stated L'n,w."
            )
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
    of_pair: tuple[str, ...] = ()
    if pair_key is not None:
        judged = evaluate(changed).pair(pair_key)
        of_pair = judged.result.doubts
        values[SURPLUS] = min(
            (check.surplus_dB for check in _aimed_at(judged) if check.surplus_dB is not None), default=0
        )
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
    # The space knows neither the chance of passing nor an unknown structure. Where these spoil the options
    # that just have the margin, those with more to spare are tried.
    for needed in margin_dB + np.arange(_MOST_EXTRA_DB + 1):
        passing = scored[(values[:, SURPLUS] >= needed) & (values[:, CHANGES] > 0)]
        if not len(passing):
            break
        # Where options exist near the model's data, the others must not crowd them off the front.
        best, near = front(passing), passing.values[:, EXTRAPOLATION] < FAR_OUTSIDE
        chosen = front(passing[near]) if near.any() and not near.all() else best
        picks = _picks(space, chosen, saving)
        options = [_option(space, design, pair_key, chosen, row, labels) for row, labels in picks.items()]
        sure = [one for one in options if pair_key is None or _passes(evaluate(one.design).pair(pair_key))]
        if sure:
            return Outcome(len(scored), saving, sure, None, best)
    row = int(np.lexsort((values[:, THICKNESS], values[:, CHANGES], -values[:, SURPLUS]))[0])
    nearest = None if saving else _option(space, design, pair_key, scored, row, ["Nearest"])
    return Outcome(len(scored), saving, [], nearest, scored[np.zeros(len(scored), dtype=bool)])


def _roles(design: Design) -> tuple[Role, ...]:
    return ("leading", "targets") if design.requirement_set else ("leading", "targets", "beside")


def _aimed_at(judged: Judgement) -> list[Check]:
    rulings = [ruling for ruling in judged.rulings if ruling.role in _roles(judged.design)]
    return [check for ruling in rulings for check in ruling.checks if not check.limit.advisory]


def _is_modelled(judged: Judgement, test: Test) -> bool:
    result = judged.result.reverse if test.demand.reverse else judged.result
    return test.demand.limit.sound == "airborne" or not _checks.is_unmodelled(result)


def _passes(judged: Judgement) -> bool:
    """Whether it passes all that the search aims at, apart from sound that is not modelled."""
    return judged.verdict != "tight" and all(
        check.verdict == "pass" for check in _aimed_at(judged) if check.value is not None
    )


def limits_to_meet(design: Design, pair_key: str) -> list[Limit]:
    """The binding limits; and those of the 2013 table too, unless the project chose its own set."""
    return list(
        dict.fromkeys(test.demand.limit for test in evaluate(design).pair(pair_key)._tests(*_roles(design)))
    )


def for_pair(
    design: Design, key: str, freedom: Freedom | None = None, budget: int = MAX_CANDIDATES
) -> Outcome:
    """Options that meet all of a pair's limits with the margin; if it does already, what can be left out."""
    if key not in design.pairs:
        raise InputError(unknown("pair", key, design.pairs))
    judged, pair = evaluate(design).pair(key), design.pairs[key]
    if not (every := judged._tests(*_roles(design))):
        raise InputError(
            "no requirement applies to this pair; choose a country that has one, or set a target"
        )
    if not judged.result.complete:
        raise InputError(
            "flanks are missing, so no option could be promised to pass; add them first", "pairs", key
        )
    # The search chooses a door that has no rating yet.
    walled = replace(pair, openings=_doors.vents(pair.openings))
    if obstacle := next(_trust.obstacles(walled, judged.result.layout, design.buildups), None):
        raise InputError(f"no option could be promised to pass: {obstacle}", "pairs", key)
    tests, partial, saving = [], False, not judged.result.obstacles and _passes(judged)
    for test in every:
        (check,) = _checks.checks(judged.result, [test.demand], test.reading, design.margin_dB)
        if _is_modelled(judged, test):
            if check.value is None and check.limit.part != "door":
                raise InputError(f"{check.symbol} cannot be computed from what is given", "pairs", key)
            tests.append(test)
        elif check.surplus_dB is not None and check.surplus_dB < check.margin_dB:
            message = f"is too loud for {check.requirement} with the margin, and no change here can mend that"
            raise InputError(f"the stated L'n,w {message}", "pairs", key)
        else:
            partial |= check.value is None
    if not tests:
        raise InputError("no limit of this pair can be computed", "pairs", key)
    space = spaces._of_pair(design, pair, tests, freedom or Freedom(), saving)
    return replace(_outcome(space, design, key, design.margin_dB, saving, budget), partial=partial)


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
