"""Options that make a whole project pass, or one part of it without harm to the rest."""

import math
import time
from collections import Counter
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from acoustics.design.alike import Alike, Subject, judge_all
from acoustics.design.design import Design
from acoustics.design.judged import Judged
from acoustics.design.judgement import Judgement
from acoustics.design.kinds import all_kinds
from acoustics.elements.assess import assess, named_doubts
from acoustics.elements.review import FAR_OUTSIDE
from acoustics.language import both, lowered, say, say_counted
from acoustics.requirements.verdicts import WORST_FIRST, Verdict
from acoustics.schema import InputError, Problem
from acoustics.search.aims import aimed_at
from acoustics.search.moves import Freedom
from acoustics.search.option import ChangedPart, Option
from acoustics.search.project import changes
from acoustics.search.project.climb import FEWEST, LIGHTEST, SAME_JUNCTIONS, THINNEST, VISIBLE, Aim, Climber
from acoustics.search.project.goals import Goals
from acoustics.search.project.space import DECIDING, Space, State, timber_faces

MAX_ROOMS, MAX_JUDGED, MAX_BUILDUPS = 1_000, 4_000, 60
# For each aim, in pairs judged in a batch. A large project needs more of its time for checking.
_MOST_WORK, _LEAST_WORK, _WORK_PER_ITEM = 7_000, 2_500, 7
_CORRECTIONS = 3
_NEXT_TO_NOTHING_DB = 1.0
_ERRORS_NAMED = 20


@dataclass(frozen=True)
class Unfixed:
    """Like subjects that do not pass. `title` and `reason` are those of the first of `keys`."""

    section: str  # the name of their kind
    keys: tuple[str, ...]
    title: str
    verdict: Verdict
    reason: str


@dataclass(frozen=True, eq=False, kw_only=True)
class ProjectOption(Option):
    """`verdicts` counts the pairs and façades afterwards, and `visible` names the timber that still shows."""

    unfixed: tuple[Unfixed, ...]
    verdicts: dict[Verdict, int]
    visible: tuple[str, ...]

    @property
    def summary(self) -> str:
        if not self.unfixed:
            return say("Everything that was searched for passes.")
        return say("This does not fix everything: {failing}.", failing=_counted(self.unfixed))


@dataclass(frozen=True, eq=False)
class ProjectOutcome:
    """`unfixed` is what the options leave, or without any, what does not pass now.

    Where there is no option, the `nearest` is the best that was found.
    """

    searched: int
    options: list[ProjectOption]
    unfixed: tuple[Unfixed, ...]
    nearest: ProjectOption | None = None

    @property
    def already_passes(self) -> bool:
        return not self.options and not self.unfixed

    @property
    def headline(self) -> str:
        if self.already_passes:
            return say("Nothing needs to change.")
        if not self.options:
            return say(
                "No change on offer makes anything more pass. {failing}.", failing=_counted(self.unfixed)
            )
        if self.unfixed:
            return say("These options fix what they can, but {failing}.", failing=_counted(self.unfixed))
        return say("Each of these options passes.")


class Progress(NamedTuple):
    """What is done next, and the share of the search that lies behind."""

    share: float
    text: str


def _towards(aim: Aim, share: float) -> Progress:
    return Progress(share, say("Searching: {aim}", aim=lowered(say(aim.label))))


def _counted(unfixed: tuple[Unfixed, ...]) -> str:
    counts = Counter(group.section for group in unfixed for _ in group.keys)
    named = both(kind.counted(counts[name]) for name, kind in all_kinds().items() if name in counts)
    return say_counted("{named} does not pass", "{named} do not pass", counts.total(), named=named)


def refuse_errors(design: Design) -> None:
    if errors := design.found.errors[:_ERRORS_NAMED]:
        raise InputError(problems=[Problem(("floorplan",), note.text) for note in errors])


def _refuse(design: Design) -> None:
    """The rooms are counted before any pair is found."""

    def limit(count: int, most: int, what: str) -> None:
        if count > most:
            raise InputError(
                say(
                    "a search of the whole project takes {most:,} {what}, and this has {count:,}",
                    most=most,
                    what=what,
                    count=count,
                )
            )

    limit(design.floorplan.room_count if design.floorplan else 0, MAX_ROOMS, say("rooms in the floor plan"))
    limit(
        len({key for _, section, key in design.references() if section == "buildups"}),
        MAX_BUILDUPS,
        say("build-ups in use"),
    )
    limit(len(design.whole.pairs) + len(design.whole.facades), MAX_JUDGED, say("pairs and façades"))
    refuse_errors(design)


def _reason(judged: Judged) -> str:
    if judged.verdict == "unknown":
        return judged.obstacle
    more = judged.weakest or " ".join(judged.advice[:1])
    return say("No change on offer is enough. {headline} {more}", headline=judged.headline, more=more).strip()


def _first_method_doubt(passing: list[Judged]) -> tuple[str, ...]:
    doubts = (judged.result.method_doubts for judged in passing if isinstance(judged, Judgement))
    return next(filter(None, doubts), ())


def _verdict_counts(groups: list[Alike]) -> dict[Verdict, int]:
    counts = Counter(group.judged.verdict for group in groups for _ in group.keys)
    return {verdict: counts[verdict] for verdict in WORST_FIRST if counts[verdict]}


def _junctions_changed(option: ProjectOption) -> int:
    return sum(part.junction is not None for part in option.parts)


class ProjectSearch:
    """The space and the goals of one search, and the way from a state to an option."""

    def __init__(self, design: Design, freedom: Freedom, only: Subject | None, deadline: float) -> None:
        def alive() -> None:
            if time.monotonic() > deadline:
                raise InputError(
                    say("the search took too long and was stopped; try again when the server is less busy")
                )

        self.design, self.only, self.groups = design, only, judge_all(design)
        self.before = {subject: group.judged.verdict for group in self.groups for subject in group.subjects}
        if all(group.judged.verdict == "no-requirement" for group in self._in_view(self.groups)):
            what = (
                say("no pair or façade has a requirement")
                if only is None
                else say("no requirement applies to it")
            )
            raise InputError(say("{what}; choose a country that has one, or set a target", what=what))
        self.space = Space(design, freedom)
        self.goals = Goals(self.space, self.groups, alive)
        self.climber = Climber(self.goals)
        if only is not None:
            self.goals.allowed = self.goals.at_first.copy()
            if only in self.goals.item_of:
                self.goals.allowed[self.goals.item_of[only]] = 0
        used = sorted(axis for axis in self.goals.items_on if axis < self.space.fixed)
        self.timber = {
            self.space.keys[axis]: faces
            for axis in used
            if (faces := timber_faces(self.space.versions[axis]))
        }

    def _in_view(self, groups: list[Alike]) -> list[Alike]:
        """Those that the search is for."""
        if self.only is None:
            return groups
        return [replace(group, keys=[self.only[1]]) for group in groups if self.only in group.subjects]

    def unfixed(self, design: Design, groups: list[Alike]) -> tuple[Unfixed, ...]:
        left = [
            group for group in self._in_view(groups) if group.judged.verdict in ("fail", "unknown", "tight")
        ]
        return tuple(
            Unfixed(
                group.kind.name,
                tuple(group.keys),
                group.kind.title(design.whole, group.keys[0]),
                group.judged.verdict,
                _reason(group.judged),
            )
            for group in sorted(left, key=lambda group: group.judged.severity)
        )

    def _harmed(self, groups: list[Alike]) -> Iterator[Subject]:
        """The subjects whose verdict is worse than it was."""
        for group in groups:
            rank = WORST_FIRST.index(group.judged.verdict)
            for subject in group.subjects:
                if rank < WORST_FIRST.index(self.before.get(subject, "fail")):
                    yield subject

    def _missed(self, groups: list[Alike]) -> set[int]:
        """The items of the pairs that the tables took for better than they are."""
        goals = self.goals
        missed = {goals.item_of.get(subject) for subject in self._harmed(groups) if subject[0] == "pairs"}
        for group in groups:
            if not isinstance(judged := group.judged, Judgement):
                continue
            misses_verdict = judged.verdict in ("fail", "tight")
            if not misses_verdict and not any(
                check.verdict in ("fail", "tight") for check in aimed_at(judged)
            ):
                continue
            for item in (goals.item_of[subject] for subject in group.subjects):
                allowed = goals.allowed[item]
                if not allowed.any() or (misses_verdict and not allowed[DECIDING]):
                    missed.add(item)
        return {item for item in missed if item is not None}

    def option(self, state: State, aim: Aim) -> ProjectOption | None:
        """The changed design is found and judged afresh. Where that is worse than expected, it is mended."""
        option = None
        for _ in range(_CORRECTIONS):
            vector = self.climber.spared(state)
            if not (parts := changes.parts(self.space, state, vector)):
                break
            design = changes.design_of(self.space, vector)
            groups = judge_all(design)
            if not any(self._harmed(groups)):
                option = self._described(design, groups, parts)
            if not (missed := self._missed(groups)):
                break
            self.goals.tighten(missed)
            if (mended := self.climber.mended(state, aim)) is None:
                self.goals.tighten(missed, -1)
                break
            state = mended
        return option

    def nearest(self, strongest: State) -> ProjectOption | None:
        """What is left of the strongest state without the changes that gain next to nothing."""
        goals = self.goals
        short = goals.shortfalls(goals.every, self.climber.vector(strongest)[None])[0]
        if self.only in goals.item_of:
            short = np.where(np.equal(goals.every, goals.item_of[self.only])[:, None], short, goals.at_first)
        goals.allowed = np.minimum(goals.allowed, short + _NEXT_TO_NOTHING_DB)
        option = self.option(self.climber.pared(strongest, FEWEST), FEWEST)
        return option and replace(option, labels=(say("Nearest"),))

    def _visible_timber(self, design: Design) -> Iterator[str]:
        """The names of the build-ups whose timber still shows."""
        for key, before in self.timber.items():
            title, after = design.title("buildups", key), timber_faces(design.buildups[key])
            if after:
                yield title + say(", on one side") if after < before else title

    def _described(self, design: Design, groups: list[Alike], parts: list[ChangedPart]) -> ProjectOption:
        keys = [part.buildup for part in parts if part.buildup]
        old, new = self.design.buildups, design.buildups
        passing = [group.judged for group in self._in_view(groups) if group.judged.verdict == "pass"]
        return ProjectOption(
            labels=(),
            changes=tuple(f"{part.title}: {text}" for part in parts for text in part.changes),
            design=design,
            changed_buildups=tuple(keys),
            thickness_mm=round(sum(new[key].thickness_mm - old[key].thickness_mm for key in keys), 4),
            mass_kg_m2=round(sum(new[key].mass_kg_m2 - old[key].mass_kg_m2 for key in keys), 4),
            surplus_dB=min(
                (judged.surplus_dB for judged in passing if judged.surplus_dB is not None), default=0
            ),
            far_outside=any(assess(new[key]).element.extrapolation >= FAR_OUTSIDE for key in keys),
            doubts=(*named_doubts(new, keys), *_first_method_doubt(passing)),
            unfixed=self.unfixed(design, groups),
            verdicts=_verdict_counts(groups),
            visible=tuple(self._visible_timber(design)),
            parts=tuple(parts),
        )

    def label(self, aim: Aim, option: ProjectOption, first: ProjectOption) -> str | None:
        if aim is SAME_JUNCTIONS and (changed := _junctions_changed(option)):
            return say("Fewer junctions changed") if changed < _junctions_changed(first) else None
        if aim is not VISIBLE:
            return say(aim.label)
        kept = all(timber_faces(option.design.buildups[key]) >= faces for key, faces in self.timber.items())
        return say(aim.label) if kept else say("Most visible timber") if option.visible else None


def searching(
    design: Design, freedom: Freedom | None = None, only: Subject | None = None, seconds: float = math.inf
) -> Generator[Progress, None, ProjectOutcome]:
    """`for_all` in stages. With `only`, that pair or façade is to pass, and the rest to get no worse."""
    deadline = time.monotonic() + seconds
    yield Progress(0, say("Judging every pair and façade"))
    _refuse(design)
    search = ProjectSearch(design, freedom or Freedom(), only, deadline)
    goals, climber = search.goals, search.climber
    yield Progress(0.15, say("Finding what can be made to pass"))
    states = [climber.strongest()]
    aims = [FEWEST, THINNEST, LIGHTEST]
    if search.timber:
        aims.append(VISIBLE)
    if not goals.any_to_fix():
        unfixed = search.unfixed(design, search.groups)
        return ProjectOutcome(len(goals.tried), [], unfixed, search.nearest(states[0]) if unfixed else None)
    work = max(_MOST_WORK - _WORK_PER_ITEM * len(goals.every), _LEAST_WORK)
    for number, aim in enumerate(aims):
        yield _towards(aim, 0.25 + 0.45 * number / len(aims))
        # Where the fewest changes leave every build-up alone, no other aim can do better.
        if number == 0 or any(search.space.steps[step].moves for step in states[1]):
            states.append(climber.best(aim, states, work))
    # One option would then be the best for every aim, and leave no choice.
    if len(states) == 2 and any(search.space.steps[step].at_junctions for step in states[1]):
        aims.append(SAME_JUNCTIONS)
        yield _towards(SAME_JUNCTIONS, 0.65)
        states.append(climber.best(SAME_JUNCTIONS, states, work))
    chosen: dict[State, list[Aim]] = {}
    for aim in aims:
        chosen.setdefault(min(states[1:], key=lambda state: climber.cost(state, aim)), []).append(aim)
    options: list[ProjectOption] = []
    for number, (state, own) in enumerate(chosen.items()):
        yield Progress(
            0.7 + 0.3 * number / len(chosen),
            say("Checking option {number} of {count}", number=number + 1, count=len(chosen)),
        )
        options += filter(None, [search.option(state, own[0])])
    if not options:
        return ProjectOutcome(len(goals.tried), [], search.unfixed(design, search.groups))
    options = _labelled(search, options, aims)
    return ProjectOutcome(len(goals.tried), options, options[0].unfixed)


def _labelled(search: ProjectSearch, options: list[ProjectOption], aims: list[Aim]) -> list[ProjectOption]:
    """Of those that leave the least unfixed, the best for each aim as they finally are."""

    def rank(option: ProjectOption, aim: Aim) -> tuple[object, ...]:
        count, mm, kg = len(option.changes), option.thickness_mm, option.mass_kg_m2
        shown = sum(len(timber_faces(option.design.buildups[key])) for key in search.timber)
        first = {THINNEST: mm, LIGHTEST: kg, VISIBLE: -shown, SAME_JUNCTIONS: _junctions_changed(option)}.get(
            aim, 0
        )
        return sum(len(group.keys) for group in option.unfixed), first, count, mm + 2 * kg

    labels: dict[ProjectOption, list[str]] = {}
    for aim in aims:
        best = min(options, key=lambda option: rank(option, aim))
        if label := search.label(aim, best, options[0]):
            labels.setdefault(best, []).append(label)
    return [replace(option, labels=tuple(own)) for option, own in labels.items()]


def finished(stages: Generator[Progress, None, ProjectOutcome]) -> ProjectOutcome:
    while True:
        try:
            next(stages)
        except StopIteration as end:
            return end.value
