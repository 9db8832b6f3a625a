"""A handful of really different options from a search."""

from dataclasses import dataclass, replace

import numpy as np

from acoustics.building import trust
from acoustics.design import pair_checks
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.judgement import Judgement
from acoustics.design.limit_tests import LimitTest
from acoustics.elements.assess import assess, named_doubts
from acoustics.elements.review import FAR_OUTSIDE
from acoustics.language import mark, say
from acoustics.requirements.limits import Limit
from acoustics.requirements.verdicts import Criteria
from acoustics.schema import InputError, unknown
from acoustics.search import space as spaces
from acoustics.search.aims import aimed_at, passes, roles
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
from acoustics.search.option import Option
from acoustics.search.project import options as whole
from acoustics.search.space import Space

MAX_OPTIONS = 5
# An option with more changes than the simplest by over this many is on the front, but nobody would choose it.
_EXTRA_CHANGES = 2
_MOST_EXTRA_DB = 15
# Assumed: nobody builds this much more than the simplest option, in mm and in kg/m², for a larger margin,
# nor three times as much to go about it in another way.
_EXTRA_MM, _EXTRA_KG_M2 = 60, 100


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
            return say(
                "This covers the limits that can be computed. The impact sound that is not modelled "
                "still needs a stated L'n,w."
            )
        if self.saving and self.options:
            return say(
                "It passes already, and would without these. Check fire, load and warmth before leaving "
                "anything out."
            )
        if self.saving:
            return say("It passes already, and nothing can be left out.")
        if not self.options and not self.nearest:
            return say("No change on offer helps it without harm to the rest of the project.")
        return (
            say("Each of these options passes.")
            if self.options
            else say("Nothing passes; this comes nearest.")
        )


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
            (check.surplus_dB for check in aimed_at(judged) if check.surplus_dB is not None), default=0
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
        variant.parts,
    )


def _picks(space: Space, scored: Scored, saving: bool) -> dict[int, list[str]]:
    """The best row for each aim, then the simplest rows that go about it in another way."""
    changes, thickness, mass, surplus, _ = scored.values.T
    # 1 kg/m² of timber or board is about 2 mm, which puts both on one scale.
    bulk, far = thickness + 2 * mass, scored.values[:, EXTRAPOLATION] >= FAR_OUTSIDE
    fussy = (changes > changes.min() + _EXTRA_CHANGES) & (not saving)
    # A few millimetres or kilograms are not worth a further change.
    thin, light = (thickness - thickness.min()) // 10, (mass - mass.min()) // 10
    simplest = np.lexsort((bulk, changes, far))[0]
    extra = np.maximum((thickness - thickness[simplest]) / _EXTRA_MM, (mass - mass[simplest]) / _EXTRA_KG_M2)
    aims = {
        say("Fewest changes"): (changes, bulk, -surplus),
        say("Thinnest"): (thin, changes, thickness, mass),
        say("Lightest"): (light, changes, mass, thickness),
        say("Largest margin"): (extra > 1, changes > changes.min() + 1, -surplus, changes, bulk),
    }
    picks: dict[int, list[str]] = {}
    for label, keys in aims.items():
        picks.setdefault(int(np.lexsort((*keys[::-1], fussy, far))[0]), []).append(label)
    ways = [space.variant(scored.candidates[row].tolist()).slots for row in picks]
    order = np.lexsort((bulk, changes, far))
    for row in order[(extra[order] <= 3) | saving][:200].tolist():
        slots = space.variant(scored.candidates[row].tolist()).slots
        if len(picks) < MAX_OPTIONS and not fussy[row] and not any(way <= slots for way in ways):
            picks[row] = [say("Another way")]
            ways.append(slots)
    return dict(sorted(picks.items(), key=lambda pick: far[pick[0]]))


def _outcome(
    space: Space, design: Design, pair_key: str | None, margin_dB: float, saving: bool, budget: int
) -> Outcome:
    if not space.fits.any():
        raise InputError(say("no variant is within the caps on thickness and mass; raise them"))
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
        sure = [
            option for option in options if pair_key is None or passes(evaluate(option.design).pair(pair_key))
        ]
        if sure:
            return Outcome(len(scored), saving, sure, None, best)
    row = int(np.lexsort((values[:, THICKNESS], values[:, CHANGES], -values[:, SURPLUS]))[0])
    nearest = None if saving else _option(space, design, pair_key, scored, row, ["Nearest"])
    return Outcome(len(scored), saving, [], nearest, scored[np.zeros(len(scored), dtype=bool)])


def limits_to_meet(design: Design, pair_key: str) -> list[Limit]:
    """The binding limits; and those of the 2013 table too, unless the project chose its own set."""
    return list(
        dict.fromkeys(test.limit for test in evaluate(design).pair(pair_key).tests_of(*roles(design)))
    )


def _of_found(design: Design, key: str, freedom: Freedom | None, saving: bool, budget: int) -> Outcome:
    """A pair of the floor plan has no record of its own to change."""
    nothing = Scored(np.empty((0, 1), dtype=np.intp), np.empty((0, EXTRAPOLATION + 1)))
    if not saving:
        found = whole.finished(whole.searching(design, freedom, ("pairs", key)))
        passing = all(left.verdict == "unknown" for left in found.unfixed)
        options: list[Option] = [*found.options] if passing else []
        nearest = None if options else next(iter(found.options), found.nearest)
        return Outcome(found.searched, False, options, nearest, nothing)
    pair = design.whole.pairs[key]
    rooms = {room: design.whole.rooms[room] for room in (pair.source, pair.receiver)}
    alone = design.changed(floorplan=None, rooms=rooms, pairs={key: pair}, facades={})
    outcome = for_pair(alone, key, freedom, budget)
    options = [
        replace(option, design=design.changed(buildups=option.design.buildups))
        for option in outcome.options
        if option.design.pairs[key] == pair
    ]
    sure = [option for option in options if passes(evaluate(option.design).pair(key))]
    return Outcome(outcome.searched, True, sure, None, nothing)


def _refuse_obstacles(design: Design, key: str, judged: Judgement) -> None:
    if not judged.result.complete:
        raise InputError(
            say("flanks are missing, so no option could be promised to pass; add them first"), "pairs", key
        )
    # The search chooses a door that has no rating yet.
    obstacles = trust.obstacles_besides_doors(judged.result.pair, judged.result.layout, design.buildups)
    if obstacle := next(obstacles, None):
        raise InputError(
            say("no option could be promised to pass: {obstacle}", obstacle=obstacle), "pairs", key
        )


def _searchable_tests(key: str, judged: Judgement, tests: list[LimitTest]) -> tuple[list[LimitTest], bool]:
    """The tests whose sound is modelled, and whether one of the others is left without a value."""
    modelled, partial = [], False
    for test in tests:
        (check,) = pair_checks.checks(judged.result, [test], Criteria(judged.design.margin_dB))
        if pair_checks.is_modelled(judged.result, test):
            if check.value is None and check.limit.part != "door":
                raise InputError(
                    say("{symbol} cannot be computed from what is given", symbol=check.symbol), "pairs", key
                )
            modelled.append(test)
        elif check.surplus_dB is not None and check.surplus_dB < check.margin_dB:
            message = say(
                "the stated L'n,w is too loud for {limit} with the margin, and no change here can mend that",
                limit=check.requirement,
            )
            raise InputError(message, "pairs", key)
        elif check.value is None:
            partial = True
    if not modelled:
        raise InputError(say("no limit of this pair can be computed"), "pairs", key)
    return modelled, partial


def for_pair(
    design: Design, key: str, freedom: Freedom | None = None, budget: int = MAX_CANDIDATES
) -> Outcome:
    """Options that meet all of a pair's limits with the margin; if it does already, what can be left out."""
    if key not in design.pairs:
        whole.refuse_errors(design)
    if key not in design.whole.pairs:
        raise InputError(unknown(mark("pair"), key, design.whole.pairs))
    judged = evaluate(design).pair(key)
    if not (every := judged.tests_of(*roles(design))):
        raise InputError(
            say("no requirement applies to this pair; choose a country that has one, or set a target")
        )
    _refuse_obstacles(design, key, judged)
    tests, partial = _searchable_tests(key, judged, every)
    saving = not judged.result.obstacles and passes(judged)
    if key not in design.pairs:
        return replace(_of_found(design, key, freedom, saving, budget), partial=partial)
    space = spaces.for_tests(design, design.pairs[key], tests, freedom or Freedom(), saving)
    return replace(_outcome(space, design, key, design.margin_dB, saving, budget), partial=partial)


def for_all(design: Design, freedom: Freedom | None = None) -> whole.ProjectOutcome:
    """Options that make every pair and façade pass that can be made to, typed or found in the floor plan.

    Each option is evaluated afresh before it is given, and names what it leaves `unfixed`.
    """
    return whole.finished(whole.searching(design, freedom))


def for_buildup(
    design: Design, key: str, Rw: float | None, Lnw: float | None, freedom: Freedom | None = None
) -> Outcome:
    """Options that bring a build-up alone to at least `Rw` and at most `Lnw`, without a margin."""
    now = assess(design.buildups[key])
    if Rw is None and Lnw is None:
        raise InputError(say("give a target"))
    if Lnw is not None and now.Ln is None:
        raise InputError(say("this build-up has no impact sound level"))
    saving = (Rw is None or now.R.weighted >= Rw) and (
        Lnw is None or now.Ln is None or now.Ln.weighted <= Lnw
    )
    space = spaces.of_buildup(design, key, Rw, Lnw, freedom or Freedom(), saving)
    return _outcome(space, design, None, 0, saving, MAX_CANDIDATES)
