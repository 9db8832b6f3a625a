"""Options that make a whole project pass, or one part of it without harm to the rest."""

import math
import time
from collections import Counter
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from acoustics.design.alike import Alike, judge_all
from acoustics.design.design import Design, Section
from acoustics.design.judgement import Judgement
from acoustics.elements.assess import assess, named_doubts
from acoustics.elements.review import FAR_OUTSIDE
from acoustics.language import both, lowered, say, say_counted
from acoustics.requirements.verdicts import WORST_FIRST, Verdict
from acoustics.schema import InputError, Problem
from acoustics.search.aims import aimed_at
from acoustics.search.moves import Freedom
from acoustics.search.option import Option, Part
from acoustics.search.project import changes
from acoustics.search.project.climb import FEWEST, LIGHTEST, SAME_JUNCTIONS, THINNEST, VISIBLE, Aim, Climber
from acoustics.search.project.goals import Goals
from acoustics.search.project.space import Space, State, timber_faces

MAX_ROOMS, MAX_JUDGED, MAX_BUILDUPS = 1_000, 4_000, 60
# For each aim, in pairs judged in a batch. A large project needs more of its time for checking.
_MOST_WORK, _LEAST_WORK, _WORK_PER_ITEM = 7_000, 2_500, 7
_CORRECTIONS = 3
_NEXT_TO_NOTHING_DB = 1.0
_ERRORS_NAMED = 20

Where = tuple[Section, str]


@dataclass(frozen=True)
class Unfixed:
    """Like pairs or façades that do not pass. `title` and `reason` are those of the first of `keys`."""

    section: Section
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
    counts = Counter(one.section for one in unfixed for _ in one.keys)
    said = {
        "pairs": say_counted("{count} pair", "{count} pairs", counts["pairs"]),
        "facades": say_counted("{count} façade", "{count} façades", counts["facades"]),
    }
    named = both(text for section, text in said.items() if section in counts)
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


def _reason(group: Alike) -> str:
    judged = group.judged
    if judged.verdict == "unknown" and not isinstance(judged, Judgement) and judged.deciding:
        return say("No verdict yet: {reason}.", reason="; ".join(judged.deciding.gaps))
    if judged.verdict == "unknown":
        return judged.headline
    more = judged.weakest if isinstance(judged, Judgement) else " ".join(judged.advice[:1])
    return say("No change on offer is enough. {headline} {more}", headline=judged.headline, more=more).strip()


def _junctions_changed(option: ProjectOption) -> int:
    return sum(part.junction is not None for part in option.parts)


class _Search:
    def __init__(self, design: Design, freedom: Freedom, only: Where | None, deadline: float) -> None:
        def alive() -> None:
            if time.monotonic() > deadline:
                raise InputError(
                    say("the search took too long and was stopped; try again when the server is less busy")
                )

        self.design, self.only, self.groups = design, only, judge_all(design)
        self.before = {(one.section, key): one.judged.verdict for one in self.groups for key in one.keys}
        if all(one.judged.verdict == "no-requirement" for one in self._in_view(self.groups)):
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
        if self.only is None:
            return groups
        section, key = self.only
        return [replace(one, keys=[key]) for one in groups if one.section == section and key in one.keys]

    def unfixed(self, design: Design, groups: list[Alike]) -> tuple[Unfixed, ...]:
        left = [one for one in self._in_view(groups) if one.judged.verdict in ("fail", "unknown", "tight")]
        return tuple(
            Unfixed(
                one.section,
                tuple(one.keys),
                design.title(one.section, one.keys[0]),
                one.judged.verdict,
                _reason(one),
            )
            for one in sorted(left, key=lambda one: one.severity)
        )

    def _harmed(self, groups: list[Alike]) -> Iterator[Where]:
        for group in groups:
            rank = WORST_FIRST.index(group.judged.verdict)
            places = ((group.section, key) for key in group.keys)
            yield from (one for one in places if rank < WORST_FIRST.index(self.before.get(one, "fail")))

    def _missed(self, groups: list[Alike]) -> set[int]:
        """The pairs that the fast model took for better than they are."""
        goals, places = self.goals, set(self._harmed(groups))
        for group in groups:
            if isinstance(judged := group.judged, Judgement):
                missed = [judged.verdict in ("fail", "tight")]
                missed.append(any(check.verdict in ("fail", "tight") for check in aimed_at(judged)))
                for key in group.keys if any(missed) else ():
                    allowed = goals.allowed[goals.item_of["pairs", key]]
                    if (missed[0] and not allowed[0]) or not allowed.any():
                        places.add(("pairs", key))
        return {goals.item_of[place] for place in places if place[0] == "pairs" and place in goals.item_of}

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
        short = goals.short(goals.every, self.climber.vector(strongest)[None])[0]
        if self.only in goals.item_of:
            short = np.where(np.equal(goals.every, goals.item_of[self.only])[:, None], short, goals.at_first)
        goals.allowed = np.minimum(goals.allowed, short + _NEXT_TO_NOTHING_DB)
        option = self.option(self.climber.pared(strongest, FEWEST), FEWEST)
        return option and replace(option, labels=(say("Nearest"),))

    def _described(self, design: Design, groups: list[Alike], parts: list[Part]) -> ProjectOption:
        keys, old, new = (
            [part.buildup for part in parts if part.buildup],
            self.design.buildups,
            design.buildups,
        )
        judged = [one.judged for one in self._in_view(groups) if one.judged.verdict == "pass"]
        verdicts = Counter(one.judged.verdict for one in groups for _ in one.keys)
        method = [one.result._of_the_method for one in judged if isinstance(one, Judgement)]
        return ProjectOption(
            labels=(),
            changes=tuple(f"{part.title}: {text}" for part in parts for text in part.changes),
            design=design,
            changed_buildups=tuple(keys),
            thickness_mm=round(sum(new[key].thickness_mm - old[key].thickness_mm for key in keys), 4),
            mass_kg_m2=round(sum(new[key].mass_kg_m2 - old[key].mass_kg_m2 for key in keys), 4),
            surplus_dB=min((one.surplus_dB for one in judged if one.surplus_dB is not None), default=0),
            far_outside=any(assess(new[key]).element.extrapolation >= FAR_OUTSIDE for key in keys),
            doubts=(*named_doubts(new, keys), *next(filter(None, method), ())),
            unfixed=self.unfixed(design, groups),
            verdicts={verdict: verdicts[verdict] for verdict in WORST_FIRST if verdicts[verdict]},
            visible=tuple(
                design.title("buildups", key) + say(", on one side") * (timber_faces(new[key]) < faces)
                for key, faces in self.timber.items()
                if timber_faces(new[key])
            ),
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
    design: Design, freedom: Freedom | None = None, only: Where | None = None, seconds: float = math.inf
) -> Generator[Progress, None, ProjectOutcome]:
    """`for_all` in stages. With `only`, that pair or façade is to pass, and the rest to get no worse."""
    deadline = time.monotonic() + seconds
    yield Progress(0, say("Judging every pair and façade"))
    _refuse(design)
    search = _Search(design, freedom or Freedom(), only, deadline)
    goals, climber = search.goals, search.climber
    yield Progress(0.15, say("Finding what can be made to pass"))
    states = [climber.strongest()]
    aims = [FEWEST, THINNEST, LIGHTEST, *[VISIBLE] * bool(search.timber)]
    if not goals.any_to_fix():
        unfixed = search.unfixed(design, search.groups)
        return ProjectOutcome(len(goals.tried), [], unfixed, search.nearest(states[0]) if unfixed else None)
    work = max(_MOST_WORK - _WORK_PER_ITEM * len(goals.every), _LEAST_WORK)
    for number, aim in enumerate(aims):
        yield _towards(aim, 0.25 + 0.45 * number / len(aims))
        # Where the fewest changes leave every build-up alone, no other aim can do better.
        if number == 0 or any(search.space.steps[one].moves for one in states[1]):
            states.append(climber.best(aim, states, work))
    # One option would then be the best for every aim, and leave no choice.
    if len(states) == 2 and any(search.space.steps[one].at_junctions for one in states[1]):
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
    options = _labelled(search, options, aims)
    unfixed = options[0].unfixed if options else search.unfixed(design, search.groups)
    return ProjectOutcome(len(goals.tried), options, unfixed)


def _labelled(search: _Search, options: list[ProjectOption], aims: list[Aim]) -> list[ProjectOption]:
    """Of those that leave the least unfixed, the best for each aim as they finally are."""

    def rank(option: ProjectOption, aim: Aim) -> tuple[object, ...]:
        count, mm, kg = len(option.changes), option.thickness_mm, option.mass_kg_m2
        shown = sum(len(timber_faces(option.design.buildups[key])) for key in search.timber)
        first = {THINNEST: mm, LIGHTEST: kg, VISIBLE: -shown, SAME_JUNCTIONS: _junctions_changed(option)}.get(
            aim, 0
        )
        return sum(len(one.keys) for one in option.unfixed), first, count, mm + 2 * kg

    labels: dict[ProjectOption, list[str]] = {}
    for aim in aims if options else ():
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
