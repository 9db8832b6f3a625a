"""The plan of a stack: which layers form leaves, which form gaps, and which leaves carry the load.

The plan follows from the sorts of the layers alone and never from their numbers. So no small change
of a thickness can switch formulas, and all stacks with one plan can be computed together.
"""

import functools
import itertools
from dataclasses import dataclass

from acoustics.elements.parts import FIBROUS, WET, Sort
from acoustics.elements.traits import TRAITS
from acoustics.materials import KINDS

FRAMING = frozenset({"studs", "staggered-studs", "multilayer-studs", "steel-studs", "joists"})
RIGID = frozenset({"studs", "joists", "battens", "hangers", "pedestals"})
_JOISTS = FRAMING - {"steel-studs"}
_OPEN_JOINTED = frozenset(name for name, traits in TRAITS.items() if traits.open_joints)
_TOPPINGS = WET | {name for name, kind in KINDS.items() if kind == "screed"}
_SOFT_KINDS = frozenset({"cavity", "fill", "resilient"})
# Within a leaf, a cavity is the inside of a hollow box.
_TIMBER_FORMS = frozenset({"panel", "cavity"})

Group = tuple[int, ...]


@dataclass(frozen=True)
class Plan:
    """Leaves and gaps as groups of layer numbers.

    Gap i lies before leaf i, and one more gap lies behind the last leaf. The two outer gaps are
    usually empty; they hold insulation that nothing covers.
    """

    sorts: tuple[Sort, ...]
    leaves: tuple[Group, ...]
    gaps: tuple[Group, ...]
    first: int  # the structural leaf nearest to the first layer
    last: int
    framed: bool  # the structural leaves are the sheathing of studs or joists

    def materials(self, group: Group) -> set[str]:
        return {self.sorts[index].material for index in group}

    def _forms(self, group: Group) -> set[str]:
        return {TRAITS[self.sorts[index].material].form for index in group}

    def cavities(self, gap: int) -> list[Sort]:
        return [self.sorts[index] for index in self.gaps[gap] if self.sorts[index].material == "cavity"]

    def has_air(self, gap: int) -> bool:
        """Whether the gap holds an air space, so that its leaves do not rest on each other."""
        return gap in self._airy

    def is_rigid(self, gap: int) -> bool:
        """Whether stiff connections reach right across the gap."""
        cavities = self.cavities(gap)
        return bool(cavities) and all(cavity.connection in RIGID for cavity in cavities)

    def is_screwed(self, gap: int) -> bool:
        """Whether battens are screwed through this gap and the boards on it. None go through a slab."""
        # Between structural leaves either side can be the outer one.
        if gap <= self.last and self._is_battened(leaf=gap - 1, beyond=gap - 1):
            return True
        return gap > self.first and self._is_battened(leaf=gap, beyond=gap + 1)

    def _is_battened(self, leaf: int, beyond: int) -> bool:
        """Whether the leaf is only boards, with stiff connections in the gap `beyond` it."""
        return self.is_rigid(beyond) and self._forms(self.leaves[leaf]) <= {"sheet", "coat", "foil"}

    def is_timber(self, leaf: int) -> bool:
        return leaf in self._timber

    @functools.cached_property
    def names_timber(self) -> bool:
        """Whether its structure is a timber panel or box, or a frame that is given and not only implied."""
        named = self.framed and any(sort.connection in FRAMING for sort in self.sorts)
        return named or self.is_timber(self.first)

    @functools.cached_property
    def is_heavy(self) -> bool:
        """Whether its structure is concrete or masonry."""
        solid = not self.framed and not self.is_timber(self.first)
        return solid and "slab" in self._forms(self.leaves[self.first])

    @functools.cached_property
    def _airy(self) -> frozenset[int]:
        kinds = ({KINDS[name] for name in self.materials(gap)} for gap in self.gaps)
        return frozenset(gap for gap, found in enumerate(kinds) if found & {"cavity", "fill"})

    @functools.cached_property
    def _timber(self) -> frozenset[int]:
        return frozenset(
            number for number, leaf in enumerate(self.leaves) if self._forms(leaf) & _TIMBER_FORMS
        )

    @functools.cached_property
    def topped(self) -> frozenset[int]:
        """The timber leaves that a slab or screed touches, as in a composite slab."""
        return frozenset(number for number in self._timber if self.materials(self.leaves[number]) & _TOPPINGS)

    @functools.cached_property
    def carried(self) -> tuple[Group, ...]:
        """By leaf, the boards in the gaps on its two sides. Part of their mass moves with it."""
        return tuple(
            tuple(index for index in before + after if self.sorts[index].material != "cavity")
            for before, after in itertools.pairwise(self.gaps)
        )

    def _runs(self, gap: Group) -> list[Group]:
        """A gap's cavities. Those that follow each other with one connection are one stud or joist."""
        cavities = [index for index in gap if self.sorts[index].material == "cavity"]
        return [tuple(run) for _, run in itertools.groupby(cavities, lambda i: self.sorts[i].connection)]

    @functools.cached_property
    def fixed_members(self) -> tuple[tuple[tuple[int, float], ...], ...]:
        """By leaf, the cavities whose studs or battens are fixed to it, each with the leaf's share."""
        found: list[list[tuple[int, float]]] = [[] for _ in self.leaves]
        for number, gap in enumerate(self.gaps):
            runs = self._runs(gap)
            for at, run in enumerate(runs):
                sides = []
                if at == 0 and number > 0:
                    sides.append(number - 1)
                if at == len(runs) - 1 and number < len(self.leaves):
                    sides.append(number)
                for leaf in sides:
                    found[leaf] += [(index, 1 / len(sides)) for index in run]
        return tuple(map(tuple, found))

    @functools.cached_property
    def joist_shares(self) -> dict[int, float]:
        """The leaves that are fixed straight to joists in a floor or roof, each with its share of them."""
        if not self.framed:
            return {}
        if not self.names_timber:  # a frame that is only implied is under the upper leaf
            return {self.first: 1.0}
        shares = (
            max((share for index, share in members if self.sorts[index].connection in _JOISTS), default=0.0)
            for members in self.fixed_members
        )
        return dict(enumerate(shares))

    @functools.cached_property
    def ballast_cavities(self) -> tuple[Group, ...]:
        """By leaf, the cavities whose ballast it carries.

        Ballast lies on the deck, panel or slab right under it. No ceiling or foil can bear it: above those,
        and between open joists, the joists carry it, and so it goes with their deck.
        """
        found: list[Group] = [() for _ in self.leaves]
        for number, gap in enumerate(self.gaps):
            solid = number < len(self.leaves) and self._forms(self.leaves[number]) & {*_TIMBER_FORMS, "slab"}
            for at, run in enumerate(reversed(self._runs(gap))):
                lies = number <= self.first or (at == 0 and solid)
                found[number if lies else number - 1] += run
        return tuple(found)

    @functools.cached_property
    def double(self) -> bool:
        """Whether two solid structural leaves stand apart."""
        solid = not self.framed and self._forms(self.leaves[self.first]) & {*_TIMBER_FORMS, "slab"}
        return self.first != self.last and bool(solid)

    @functools.cached_property
    def bedded(self) -> frozenset[int]:
        """The leaves that rest on a resilient layer, on its side away from the structure."""
        inward = {leaf: leaf + 1 for leaf in range(self.first)}
        inward |= {leaf: leaf for leaf in range(self.last + 1, len(self.leaves))}
        return frozenset(leaf for leaf, gap in inward.items() if not self.has_air(gap))

    @functools.cached_property
    def open_jointed(self) -> frozenset[int]:
        """The gaps under paving or decking whose joints let all sound pass."""
        found = set()
        for gap in (*range(1, self.first + 1), *range(self.last + 1, len(self.leaves))):
            cover = self.leaves[gap - 1 if gap <= self.first else gap]
            raised = self._forms(self.gaps[gap]) & {"cavity", "pads"}
            if raised and self.materials(cover) <= _OPEN_JOINTED:
                found.add(gap)
        return frozenset(found)

    @functools.cached_property
    def vented(self) -> frozenset[int]:
        """The gaps between leaves that are open to the air outside."""
        inner = range(1, len(self.leaves))
        tiled = {
            gap for gap in inner if self.cavities(gap) and self._forms(self.leaves[gap - 1]) == {"tiles"}
        }
        tiled |= {gap for gap in inner if self.cavities(gap) and self._forms(self.leaves[gap]) == {"tiles"}}
        ventilated = {gap for gap in inner if any(cavity.ventilated for cavity in self.cavities(gap))}
        return self.open_jointed | tiled | ventilated | self._behind_pores(ventilated - tiled)

    @property
    def porous(self) -> list[int]:
        """The leaves that have open pores right through."""
        return [number for number, leaf in enumerate(self.leaves) if self.materials(leaf) <= FIBROUS]

    def _behind_pores(self, vented: set[int]) -> set[int]:
        """The cavities behind porous sheathing that faces the open air. Tiles lie too tight to count."""
        outside = vented | {0, len(self.leaves)}
        behind = {leaf + (leaf in outside) for leaf in self.porous if {leaf, leaf + 1} & outside}
        return {gap for gap in behind - outside if self.cavities(gap)}


@functools.lru_cache(maxsize=4096)
def plan_of(sorts: tuple[Sort, ...], horizontal: bool = False) -> Plan:
    """The plan of layers of these sorts.

    In a `horizontal` stack, a floor or roof, a slab is carried by the structure under it.
    """
    soft = _soft_layers(sorts)
    runs = [(key, tuple(run)) for key, run in itertools.groupby(range(len(sorts)), soft.__getitem__)]
    leaves = tuple(run for is_soft, run in runs if not is_soft)
    gaps = tuple(run for is_soft, run in runs if is_soft)
    if not soft[0]:
        gaps = ((), *gaps)
    if not soft[-1]:
        gaps = (*gaps, ())
    structural, framed = _LoadPath(sorts, leaves, gaps, horizontal).structural_leaves()
    return Plan(sorts, leaves, gaps, structural[0], structural[-1], framed)


def _soft_layers(sorts: tuple[Sort, ...]) -> list[bool]:
    """Which layers belong to gaps."""
    soft = [KINDS[sort.material] in _SOFT_KINDS for sort in sorts]
    if all(soft):  # insulation boards on their own have to stand as leaves
        return [KINDS[sort.material] != "resilient" for sort in sorts]
    for index in _ribs(sorts, soft):
        soft[index] = False
    for is_soft, run in itertools.groupby(range(len(sorts)), soft.copy().__getitem__):
        group = list(run)
        enclosed = group[0] > 0 and (group[-1] < len(sorts) - 1 or sorts[group[0] - 1].connection == "joists")
        if not is_soft and enclosed and all(TRAITS[sorts[index].material].form == "foil" for index in group):
            # A foil between two soft layers, or under open joists, is no leaf: all acts straight through it.
            soft[group[0] : group[-1] + 1] = [True] * len(group)
    return [KINDS[sort.material] in _SOFT_KINDS for sort in sorts] if all(soft) else soft


def _ribs(sorts: tuple[Sort, ...], soft: list[bool]) -> list[int]:
    """The cavities inside hollow boxes. Ribs that are glued to a skin on each side make one leaf of all."""
    found = []
    for glued, run in itertools.groupby(range(len(sorts)), lambda index: sorts[index].glued):
        group = list(run)
        before, after = group[0] - 1, group[-1] + 1
        if glued and before >= 0 and after < len(sorts) and not soft[before] and not soft[after]:
            found += group
    return found


class _LoadPath:
    """Which leaves of a stack carry which. Leaves and gaps are numbered as in `Plan`."""

    def __init__(
        self, sorts: tuple[Sort, ...], leaves: tuple[Group, ...], gaps: tuple[Group, ...], horizontal: bool
    ) -> None:
        self.horizontal = horizontal
        self.materials = [[sorts[index].material for index in leaf] for leaf in leaves]
        self.cavities = [[sorts[index] for index in gap if sorts[index].material == "cavity"] for gap in gaps]
        self.timber = self._leaves_with(*_TIMBER_FORMS)
        self.boards = self._leaves_with("sheet", "coat")
        self.frames = self._frames()
        self.sheathing = _sheathing(self.frames, self.cavities, len(leaves))

    def structural_leaves(self) -> tuple[list[int], bool]:
        """The leaves that meet other elements at a junction, and whether they are sheathing on a frame."""
        if solid := sorted({*self.timber, *self._structural_slabs()}):
            return solid, False
        if self.sheathing:
            return self.sheathing, True
        paving = self._leaves_with("slab")
        return paving or self.boards or list(range(len(self.materials))), False

    def _leaves_with(self, *forms: str) -> list[int]:
        return [
            leaf
            for leaf, names in enumerate(self.materials)
            if any(TRAITS[name].form in forms for name in names)
        ]

    def _frames(self) -> list[int]:
        """The gaps that hold studs or joists."""
        stated = [
            gap
            for gap, cavities in enumerate(self.cavities)
            if any(sort.connection in FRAMING for sort in cavities)
        ]
        if stated or self.timber:
            return stated
        # Something must hold boards that face each other across a cavity, so a frame is implied.
        return [gap for gap in self.boards if gap - 1 in self.boards and self.cavities[gap]]

    def _structural_slabs(self) -> list[int]:
        """The wet slabs that nothing else carries."""
        slabs = [
            leaf for leaf in range(len(self.materials)) if self._is_wet(leaf) and not self._is_topping(leaf)
        ]
        return [
            slab
            for slab in slabs
            if not any(self._rank(base) > self._rank(slab) and self._rests_on(slab, base) for base in slabs)
        ]

    def _rank(self, slab: int) -> tuple[bool, int]:
        """Of slabs that rest on each other, the structure is not the screed, and in a floor the lowest."""
        is_structure = any(KINDS[name] == "structure" for name in self.materials[slab])
        return is_structure, slab if self.horizontal else 0

    def _is_wet(self, leaf: int) -> bool:
        return not WET.isdisjoint(self.materials[leaf])

    def _is_topping(self, slab: int) -> bool:
        """Whether the slab is carried by timber, by a frame, or by a deck on joists."""
        if self.horizontal and (self._lies_on_deck(slab) or any(slab < leaf for leaf in self.timber)):
            return True
        bases = self.timber or self.sheathing
        return any(self._rests_on(slab, base) for base in bases if not self._is_wet(base))

    def _lies_on_deck(self, slab: int) -> bool:
        return any(
            self._has_deck(leaf) and (leaf == slab or self._rests_on(slab, leaf)) for leaf in self.sheathing
        )

    def _has_deck(self, leaf: int) -> bool:
        """Whether the leaf's lowest layer, foils aside, is a board on a frame."""
        upwards = (TRAITS[name].form for name in reversed(self.materials[leaf]))
        return leaf + 1 in self.frames and next((form for form in upwards if form != "foil"), None) == "sheet"

    def _rests_on(self, slab: int, base: int) -> bool:
        """Whether only resilient layers or pedestals lie between them, or in a floor also battens."""
        bearers = ("pedestals", "battens") if self.horizontal and slab < base else ("pedestals",)
        between = self.cavities[min(slab, base) + 1 : max(slab, base) + 1]
        return slab != base and all(sort.connection in bearers for gap in between for sort in gap)


def _sheathing(frames: list[int], cavities: list[list[Sort]], count: int) -> list[int]:
    """The leaves on the two sides of the frames. One behind a ventilated cavity is only a cladding."""
    sides = [(gap - 1, cavities[gap][0]) for gap in frames] + [(gap, cavities[gap][-1]) for gap in frames]
    sides = [(leaf, cavity) for leaf, cavity in sides if 0 <= leaf < count]
    return sorted({leaf for leaf, cavity in sides if not cavity.ventilated} or {leaf for leaf, _ in sides})
