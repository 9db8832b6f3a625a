"""The variants of one build-up, or of the junctions of some flanks: the axes of a search."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from acoustics.building import wording
from acoustics.building.geometry import Layout
from acoustics.building.junctions import junction_of
from acoustics.building.rooms import Bearing, Flank, Pair
from acoustics.design.design import Design
from acoustics.elements.buildup import Buildup
from acoustics.search.anatomy import Anatomy
from acoustics.search.improvements import improvements
from acoustics.search.moves import Freedom, applied, combinations
from acoustics.search.savings import savings, thinner_panels


@dataclass(frozen=True, eq=False)
class Variant:
    """Some changes in words, what they touch (`slots`), and the records that they lead to."""

    changes: tuple[str, ...] = ()
    slots: frozenset[str] = frozenset()
    buildups: Mapping[str, Buildup] = field(default_factory=dict)
    flanks: Mapping[int, Flank] = field(default_factory=dict)

    def __or__(self, other: "Variant") -> "Variant":
        return Variant(
            self.changes + other.changes,
            self.slots | other.slots,
            {**self.buildups, **other.buildups},
            {**self.flanks, **other.flanks},
        )

    def applied_to(self, design: Design, pair_key: str | None) -> Design:
        pairs = design.pairs
        if pair_key is not None and self.flanks:
            flanks = tuple(self.flanks.get(i, flank) for i, flank in enumerate(pairs[pair_key].flanks))
            pairs = pairs | {pair_key: replace(pairs[pair_key], flanks=flanks)}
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
        )
        for together in itertools.islice(combinations(buildup, moves, most_moves), limit)
    ]


def _junction_changes(pair: Pair, sizes: Layout, index: int, saving: bool) -> Iterator[tuple[str, Flank]]:
    flank, span = pair.flanks[index], sizes.spans[index]
    if flank.K_dB or flank.Dnf_dB is not None:
        return  # what was measured says nothing of another junction
    if saving:
        if flank.bearing != "none":
            yield "leave out the elastic strips", replace(flank, bearing="none")
        return
    starts = [("", flank)]
    if flank.through in ("flank", None) and span.runs_on == "neither":
        stacked = pair.arrangement == "stacked"
        text = "stand each storey’s wall on the floor" if stacked else "cut it at the separating wall"
        starts.append((text, replace(flank, through="separating" if stacked else "none")))
        yield starts[-1]
    bearings: tuple[Bearing, ...] = ("above", "both")
    for cut, start in starts:
        crossed = sum(junction_of(pair, start, span).strips)
        for bearing in bearings:
            changed = replace(start, bearing=bearing)
            keeps_present = flank.bearing in ("none", bearing) or bearing == "both"
            if keeps_present and (now := sum(junction_of(pair, changed, span).strips)) > crossed:
                crossed, place = now, wording.strips(replace(pair, flanks=(changed,)), 0, bearing).lower()
                strips = f"elastic {place}, with decoupled fasteners"
                yield f"{cut} and lay {strips}" if cut else f"lay {strips}", changed


def of_junctions(pair: Pair, sizes: Layout, indices: list[int], *, saving: bool) -> list[Variant]:
    """Flanks of one build-up get the same detail, as they would on site."""
    alike: dict[str, dict[int, Flank]] = {}
    for index in indices:
        for text, flank in _junction_changes(pair, sizes, index, saving):
            alike.setdefault(text, {})[index] = flank
    return [Variant()] + [
        Variant(
            (f"{', '.join(wording.flank_name(pair, index) for index in flanks)}: {text}",),
            frozenset({"junctions"}),
            flanks=flanks,
        )
        for text, flanks in alike.items()
    ]
