"""A build-up's parts as a builder names them: panel, joists, screed, ballast, linings."""

from dataclasses import dataclass
from functools import cached_property

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.elements.parts import TIMBER, sort_of
from acoustics.elements.stack import Plan, plan_of
from acoustics.language import mark, say

IMPACT_BOARDS = ("mineral-wool-impact-board", "wood-fibre-impact-board", "eps-impact-board")


@dataclass(frozen=True)
class Side:
    """A face that looks into a room. `lining` is the outermost cavity in front of the structure."""

    name: str
    noun: str
    where: str
    end: int  # where new layers go
    surface: int
    lining: int | None
    in_front: tuple[int, ...]  # the layers in front of the structural leaf

    @property
    def lining_slot(self) -> str:
        """The slot of the moves that add, change or remove its lining or ceiling."""
        return f"{self.name} {self.noun}"

    @property
    def boards_slot(self) -> str:
        """The slot of the moves that change the number of its sheets."""
        return f"{self.name} boards"

    def facing(self, *layers: Layer) -> tuple[Layer, ...]:
        """Layers given from the structure outwards, in the build-up's order."""
        return layers if self.name == "last" else layers[::-1]


@dataclass(frozen=True, eq=False)
class Anatomy:
    """The positions of the layers that play each part in a build-up."""

    buildup: Buildup

    @cached_property
    def plan(self) -> Plan:
        return plan_of(tuple(map(sort_of, self.buildup.layers)), self.buildup.horizontal)

    def _layers_of(self, indices: range, *kinds: str) -> list[int]:
        """Those of the positions whose layer is of one of these kinds or materials."""
        layers = self.buildup.layers
        return [index for index in indices if layers[index].kind in kinds or layers[index].material in kinds]

    @property
    def _front(self) -> range:
        return range(self.plan.leaves[self.plan.first][0])

    @property
    def _back(self) -> range:
        start = self.plan.leaves[self.plan.last][-1] + 1
        return range(max([start, *(index + 1 for index in self.joists)]), len(self.buildup.layers))

    @cached_property
    def joists(self) -> list[int]:
        """The cavities whose members carry the floor: joists, also open or under a panel, and ribs."""
        layers, horizontal = self.buildup.layers, self.buildup.horizontal
        # Under a solid panel, studs hold a ceiling, unless there is none.
        studs = self.plan.framed or layers[-1].connection == "studs"
        carrying = set()
        if horizontal:
            carrying = {"joists", "studs"} if studs else {"joists"}
        return [
            index
            for index in range(self._front.stop, len(layers))
            if layers[index].glued or layers[index].connection in carrying
        ]

    @property
    def has_open_joists(self) -> bool:
        """Whether the joists are the last layer, with no ceiling under them."""
        return len(self.buildup.layers) - 1 in self.joists

    def _is_skin(self, index: int) -> bool:
        """Whether it is one side of a hollow box, which comes from the factory as it is."""
        return any(layer.glued for layer in self.buildup.layers[max(index - 1, 0) : index + 2])

    @cached_property
    def panels(self) -> list[int]:
        """The solid timber panels, without the skins of hollow boxes."""
        found = self._layers_of(range(len(self.buildup.layers)), *TIMBER)
        return [index for index in found if not self._is_skin(index)]

    @cached_property
    def heavy_layers(self) -> list[int]:
        """The concrete or masonry of the structure."""
        return self._layers_of(range(self._front.stop, self._back.start), "concrete", "masonry")

    @cached_property
    def cores(self) -> list[int]:
        """The cavities inside the structure: between two panels, or between studs or joists."""
        return self._layers_of(range(self._front.stop, self._back.start), "cavity")

    @cached_property
    def deck(self) -> int:
        """The layer on which a floor's ballast lies."""
        leaf = self.plan.leaves[self.plan.first]
        carrying = self._layers_of(range(leaf[0], leaf[-1] + 1), "structure", "board")
        top = carrying[0] if carrying else leaf[0]
        while top > leaf[0] and self.buildup.layers[top - 1].bonded:
            top -= 1
        return top

    @cached_property
    def screed(self) -> int | None:
        """The floating screed or boards."""
        return next(iter(self._layers_of(self._front, "screed", "board", "concrete")), None)

    @cached_property
    def impact_board(self) -> int | None:
        """The softest layer under the screed."""
        under = (
            self._layers_of(range(self.screed, self._front.stop), "resilient")
            if self.screed is not None
            else []
        )
        stiffness = {i: self.buildup.layers[i].properties()["dynamic_stiffness_MN_m3"] for i in under}
        return min(stiffness, key=stiffness.__getitem__, default=None)

    @cached_property
    def ballast(self) -> int | None:
        """The lowest layer of ballast on the deck."""
        return next(reversed(self._layers_of(range(self.deck), "ballast")), None)

    @cached_property
    def under_covering(self) -> int:
        """The first layer that is neither a floor covering nor its underlay."""
        coverings = self._layers_of(range(self.deck), "covering", "foam-underlay")
        return next(index for index in range(self.deck + 1) if index not in coverings)

    @cached_property
    def sides(self) -> list[Side]:
        """The faces that can take a lining: not the outside of a building, nor the top of a floor."""
        count, use = len(self.buildup.layers), self.buildup.use
        noun = mark("ceiling") if self.buildup.horizontal else mark("lining")
        where = {"wall": say(" on the second side"), "external-wall": say(" inside")}.get(use, "")
        lining = next(reversed(self._layers_of(self._back, "cavity")), None)
        found = [Side("last", noun, where, count, count - 1, lining, tuple(self._back))]
        if use == "wall":
            lining = next(iter(self._layers_of(self._front, "cavity")), None)
            found.insert(0, Side("first", noun, say(" on the first side"), 0, 0, lining, tuple(self._front)))
        return found
