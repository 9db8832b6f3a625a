"""The variants of one build-up, or of the junctions of some flanks: the axes of a search."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from acoustics.building import wording
from acoustics.building.doors import is_door, opening_insulation, opening_title
from acoustics.building.geometry import Layout
from acoustics.building.junctions import junction_of
from acoustics.building.opening import Opening
from acoustics.building.rooms import Bearing, Flank, Pair, RunsOn
from acoustics.design.design import Design
from acoustics.elements.buildup import Buildup
from acoustics.language import both, lowered, say
from acoustics.search.anatomy import Anatomy
from acoustics.search.improvements import improvements
from acoustics.search.moves import Freedom, applied, combinations
from acoustics.search.option import ChangedPart
from acoustics.search.savings import savings, thinner_panels

# Assumed to be what makers offer: DIN 4109's steps of 5 dB.
DOOR_RATINGS = (27, 32, 37, 42, 47)


@dataclass(frozen=True, eq=False)
class Variant:
    """Some changes in words, what they touch (`slots`), and the records that they lead to."""

    changes: tuple[str, ...] = ()
    slots: frozenset[str] = frozenset()
    buildups: Mapping[str, Buildup] = field(default_factory=dict)
    flanks: Mapping[int, Flank] = field(default_factory=dict)
    openings: tuple[Opening, ...] = ()  # all of the pair's, if any has changed
    parts: tuple[ChangedPart, ...] = ()

    def __or__(self, other: "Variant") -> "Variant":
        return Variant(
            self.changes + other.changes,
            self.slots | other.slots,
            {**self.buildups, **other.buildups},
            {**self.flanks, **other.flanks},
            other.openings or self.openings,
            self.parts + other.parts,
        )

    def applied_to(self, design: Design, pair_key: str | None) -> Design:
        pairs = design.pairs
        if pair_key is not None and (self.flanks or self.openings):
            pair = with_flanks(pairs[pair_key], self.flanks)
            pairs = pairs | {pair_key: replace(pair, openings=self.openings or pair.openings)}
        return design.changed(buildups=design.buildups | dict(self.buildups), pairs=pairs)


def of_buildup(
    design: Design, key: str, freedom: Freedom, *, saving: bool, most_moves: int, limit: int, only: str = ""
) -> list[Variant]:
    """The unchanged build-up first. With `only`, no side but that one gets a lining or boards."""
    buildup, title = design.buildups[key], design.title("buildups", key)
    if not buildup.layers:
        return [Variant()]
    anatomy = Anatomy(buildup)
    moves = [
        *(savings(anatomy) if saving else improvements(anatomy, freedom)),
        *thinner_panels(anatomy, freedom),
    ]
    moves = [move for move in moves if freedom.allows(key, move) and (not only or move.slot.startswith(only))]
    return [
        Variant(
            tuple(f"{title}: {move.text}" for move in together),
            frozenset(f"{key}/{move.slot.removeprefix('first ').removeprefix('last ')}" for move in together),
            {key: applied(buildup, together)} if together else {},
            parts=(ChangedPart(title, tuple(move.text for move in together), key),) if together else (),
        )
        for together in itertools.islice(combinations(buildup, moves, most_moves), limit)
    ]


def junction_changes(pair: Pair, sizes: Layout, index: int, saving: bool) -> Iterator[tuple[str, Flank]]:
    """Each change to one flank's junction, in words and as the changed flank."""
    flank, span = pair.flanks[index], sizes.spans[index]
    if flank.K_dB or flank.Dnf_dB is not None:
        return  # what was measured says nothing of another junction
    if saving:
        if flank.bearing != "none":
            yield say("leave out the elastic strips"), replace(flank, bearing="none")
        return
    starts = [("", flank)]
    if flank.through in ("flank", None) and span.runs_on == "neither":
        stacked = pair.arrangement == "stacked"
        text = (
            say("stand each storey’s wall on the floor") if stacked else say("cut it at the separating wall")
        )
        starts.append((text, replace(flank, through="separating" if stacked else "none")))
        yield starts[-1]
    bearings: tuple[Bearing, ...] = ("above", "both")
    for cut, start in starts:
        crossed = sum(junction_of(pair, start, span).strips)
        for bearing in bearings:
            changed = replace(start, bearing=bearing)
            keeps_present = flank.bearing in ("none", bearing) or bearing == "both"
            if keeps_present and (now := sum(junction_of(pair, changed, span).strips)) > crossed:
                crossed, place = now, lowered(wording.strips(replace(pair, flanks=(changed,)), 0, bearing))
                strips = say("lay elastic {strips}, with decoupled fasteners", strips=place)
                yield both([cut, strips]) if cut else strips, changed


def of_junctions(pair: Pair, sizes: Layout, indices: list[int], *, saving: bool) -> list[Variant]:
    """Flanks of one build-up get the same detail, as they would on site."""
    alike: dict[str, dict[int, Flank]] = {}
    for index in indices:
        for text, flank in junction_changes(pair, sizes, index, saving):
            alike.setdefault(text, {})[index] = flank
    found = [Variant()]
    for text, flanks in alike.items():
        names = ", ".join(wording.flank_name(pair, index) for index in flanks)
        part = ChangedPart(names, (text,), junction=drawn_flank(pair, sizes, flanks))
        found.append(Variant((f"{names}: {text}",), frozenset({"junctions"}), flanks=flanks, parts=(part,)))
    return found


def with_flanks(pair: Pair, flanks: Mapping[int, Flank]) -> Pair:
    return replace(pair, flanks=tuple(flanks.get(index, flank) for index, flank in enumerate(pair.flanks)))


def drawn_flank(pair: Pair, sizes: Layout, flanks: Mapping[int, Flank]) -> tuple[Pair, int, RunsOn]:
    """One of some changed flanks, if possible one whose rooms are in line."""
    index = min(flanks, key=lambda index: sizes.spans[index].runs_on != "neither")
    return with_flanks(pair, flanks), index, sizes.spans[index].runs_on


def of_doors(pair: Pair, *, saving: bool) -> list[Variant]:
    """The doors as they are, then with those below each usual rating raised to it."""
    if saving:
        return [Variant()]
    ratings = [
        math.inf if not is_door(opening) else rated.weighted if (rated := opening_insulation(opening)) else 0
        for opening in pair.openings
    ]
    found = [Variant()]
    for Rw in DOOR_RATINGS:
        if weak := [index for index, rating in enumerate(ratings) if rating < Rw]:
            better = {index: replace(pair.openings[index], Rw=Rw, Ctr=None, R=None) for index in weak}
            names = ", ".join(opening_title(pair.openings, index) for index in weak)
            openings = tuple(better.get(index, opening) for index, opening in enumerate(pair.openings))
            text = say("choose one with Rw {Rw} dB", Rw=Rw)
            parts = (ChangedPart(names, (text,), openings="doors"),)
            found.append(Variant((f"{names}: {text}",), frozenset({"doors"}), openings=openings, parts=parts))
    return found
