"""The build-up that a stack of layers becomes, once each layer has its material."""

import dataclasses
import functools
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from acoustics.elements.buildup import MAX_LAYERS, Buildup, Use
from acoustics.elements.layer import Layer
from acoustics.ifc.proposals import NOTHING, OPTIONS, UNKNOWN, propose
from acoustics.ifc.reading import GAP, Doubt, Ply, Stack
from acoustics.language import mark, say
from acoustics.materials import THICKNESS_RANGE_MM
from acoustics.schema import parse

PREFIX = "ifc-"

DOUBTS: dict[str, str] = {
    "missing": mark("The model has no usable element here, so a bare panel stands in."),
    "open": mark(
        "These rooms are open to each other. A light partition with an opening of its size stands in."
    ),
    "void": mark("This floor has a hole, as for a stair, between rooms that are not of one dwelling."),
    "glazed": mark("This wall is all glass, so a bare panel stands in for its frame."),
    "thickness": mark(
        "The thicknesses of the layers are missing, or do not fit the element or the material."
    ),
    "direction": mark("The model does not say which way round the layers lie. Check the section."),
    "roof-window": mark("This roof has a window, which a plan cannot hold."),
    "mixed": mark("Part of this wall or floor has another build-up, and one of them is not confirmed."),
    "material": mark("A layer’s material is not known."),
}
# With any other doubt, the layers as read are not the building's, and cannot be confirmed.
_HARMLESS = ("open", "direction")
_NAMES = {
    "missing": mark("Not in the model"),
    "open": mark("Open, without a wall"),
    "glazed": mark("Glazed wall"),
}
_MARKS = {
    "void": mark("with a hole"),
    "roof-window": mark("with a window"),
    "mixed": mark("in part another build-up"),
}
_NOUNS: dict[Use, str] = {
    "wall": mark("wall"),
    "external-wall": mark("external wall"),
    "floor": mark("floor"),
    "roof": mark("roof"),
}


class LayerName(NamedTuple):
    """A name is decided on once for each thing that it seems to be, such as a board and a thick panel."""

    name: str
    proposed: str

    @property
    def key(self) -> str:
        return hashlib.sha256(f"{self.proposed}|{self.name}".encode()).hexdigest()[:12]


@dataclass(frozen=True)
class Assembly:
    """Layers in the order of a build-up. Elements of any type that have the same layers are one assembly."""

    use: Use
    plies: tuple[Ply, ...]
    doubts: tuple[Doubt, ...]
    types: tuple[str, ...] = dataclasses.field(compare=False)

    @classmethod
    def of(cls, stack: Stack, use: Use, *, backwards: bool = False) -> "Assembly":
        step = -1 if backwards else 1
        return cls(use, stack.plies[::step], stack.doubts, stack.types[::step])

    @property
    def mixed(self) -> "Assembly":
        """This assembly where it also stands for others, which confirming it elsewhere must not settle."""
        return dataclasses.replace(self, doubts=(*self.doubts, "mixed"))

    @functools.cached_property
    def key(self) -> str:
        plies = [(ply.name, float(ply.thickness_mm)) for ply in self.plies]
        return PREFIX + hashlib.sha256(ascii((self.use, plies, self.doubts)).encode()).hexdigest()[:10]

    @property
    def name(self) -> str:
        marks = "".join(f", {say(words)}" for doubt, words in _MARKS.items() if doubt in self.doubts)
        if not self.plies:
            return f"{say(_NAMES[self.doubts[0]])} ({say(_NOUNS[self.use])}){marks}"
        thickness = sum(ply.thickness_mm for ply in self.plies)
        return f"{' + '.join(self.types)[:120]}, {thickness:.0f} mm{marks}"

    def names(self, *, turned: bool = False) -> list[tuple[LayerName, float]]:
        """Each layer's name and thickness."""
        plies = self.plies[:: -1 if turned else 1]
        proposed = propose(plies, self.use)
        return [
            (LayerName(ply.name, option), ply.thickness_mm)
            for ply, option in zip(plies, proposed, strict=True)
        ]


class ProposedBuildup(NamedTuple):
    """A guessed build-up, and the keys of its `DOUBTS`."""

    buildup: Buildup
    doubts: tuple[str, ...]

    @property
    def can_be_confirmed(self) -> bool:
        return all(doubt in _HARMLESS for doubt in self.doubts)


def _layer_fields(name: str, option: str, mm: float, doubts: list[str]) -> dict[str, Any]:
    if option == UNKNOWN:
        doubts.append("material")
        option = "clt" if mm >= 60 else "gypsum-board"
    low, high = THICKNESS_RANGE_MM[OPTIONS[option].kind]
    if not low <= mm <= high:
        doubts.append("thickness")
    name = "" if name == GAP else name  # so that the layers are the same in every language
    fields = OPTIONS[option].fields | {"name": name, "thickness_mm": float(min(max(mm, low), high))}
    if "fill" in fields:
        fields["fill"] = {"material": fields["fill"], "thickness_mm": min(fields["thickness_mm"], 2000.0)}
    if "gypsum" in option and 24 <= mm <= 50:  # no single board is as thick
        fields |= {"count": 2, "thickness_mm": mm / 2}
    return fields


def _merged_layer(first: dict[str, Any], second: dict[str, Any]) -> dict[str, Any] | None:
    """Studs and their fill, which models list one after the other, or the plies of a panel."""
    for frame, fill in ((first, second), (second, first)):
        is_fill = fill["material"] in OPTIONS and OPTIONS[fill["material"]].kind == "fill"
        is_as_deep = abs(frame["thickness_mm"] - fill["thickness_mm"]) < 1
        if "connection" in frame and "fill" not in frame and is_fill and is_as_deep:
            return frame | {"fill": fill}
    plies, mm = first.get("plies", 1), first["thickness_mm"] + second["thickness_mm"]
    are_thin = max(first["thickness_mm"] / plies, second["thickness_mm"]) <= 60
    if first["material"] == second["material"] == "clt" and plies < 15 and are_thin:
        return first | {"thickness_mm": mm, "plies": plies + 1}
    return None


def _stand_in(assembly: Assembly) -> list[dict[str, Any]]:
    if "open" in assembly.doubts:
        board = {"material": "gypsum-board", "thickness_mm": 12.5}
        return [board, {"material": "cavity", "thickness_mm": 50, "connection": "studs"}, board]
    return [{"material": "clt", "thickness_mm": 140 if assembly.use in ("floor", "roof") else 100}]


def buildup_of(assembly: Assembly, materials: Mapping[str, str], *, turned: bool = False) -> ProposedBuildup:
    """The build-up of an assembly. `materials` has the user's options by the key of a `LayerName`."""
    doubts: list[str] = list(assembly.doubts)
    rows: list[dict[str, Any]] = []
    for name, mm in assembly.names(turned=turned):
        if (option := materials.get(name.key, name.proposed)) != NOTHING:
            fields = _layer_fields(name.name, option, mm, doubts)
            joined = _merged_layer(rows[-1], fields) if rows else None
            rows = [*rows[:-1], joined] if joined else [*rows, fields]
    layers = [parse(Layer, row) for row in rows]
    if len(layers) > MAX_LAYERS or all(layer.kind in ("cavity", "fill") for layer in layers):
        if assembly.plies:
            doubts.append("missing")
        layers = [parse(Layer, row) for row in _stand_in(assembly)]
    buildup = Buildup(name=assembly.name, use=assembly.use, layers=tuple(layers), guessed=True)
    return ProposedBuildup(buildup, tuple(dict.fromkeys(doubts)))
