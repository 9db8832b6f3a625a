"""The moves that make a build-up better, in catalogue materials and their real thicknesses."""

from collections.abc import Iterator
from dataclasses import replace

from acoustics.elements.layer import Connection, Layer
from acoustics.materials import Material
from acoustics.search.anatomy import IMPACT_BOARDS, Anatomy, Side
from acoustics.search.moves import Freedom, Move

# Usual limits of practice, all assumed. A dry screed cracks on a thick, soft board.
THICKEST_MM = {"screed": 80, "ballast": 120, "under-wet": 40, "under-dry": 20}
MOST_SHEETS = 2
_LININGS: tuple[tuple[Connection, int, int], ...] = (
    ("resilient-clips", 60, 1),
    ("resilient-clips", 60, 2),
    ("none", 85, 1),
    ("none", 85, 2),
)
_CEILINGS: tuple[tuple[Connection, int, int], ...] = (
    ("resilient-clips", 70, 1),
    ("resilient-hangers", 100, 1),
    ("resilient-hangers", 100, 2),
    ("resilient-hangers", 200, 2),
)
# The fixings to which a present one can be upgraded, with the least depth that each needs in mm.
_BETTER_CEILINGS: dict[Connection, int] = {"resilient-hangers": 100}
_BETTER_LININGS: dict[Connection, int] = {"resilient-clips": 60, "none": 75}
_FIXINGS = {
    "none": "free-standing",
    "resilient-clips": "on resilient clips",
    "resilient-hangers": "on resilient hangers",
}
_STIFFNESS = "dynamic_stiffness_MN_m3"


def layer_of(material: Material, thickness_mm: float, count: int = 1) -> Layer:
    return Layer(material=material.generic, product=material, thickness_mm=thickness_mm, count=count)


def resized(layer: Layer, thickness_mm: float) -> Layer:
    """The same material in another thickness: a stated mass becomes the density that it means."""
    density = layer.density if layer.mass_kg_m2 else layer.density_kg_m3
    return replace(layer, thickness_mm=thickness_mm, mass_kg_m2=None, density_kg_m3=density, plies=None)


def named(layer: Layer) -> str:
    label = layer.label if layer.name or layer.product or layer.label[1:2].isupper() else layer.label.lower()
    words = f"{f'{layer.count} × ' if layer.count > 1 else ''}{layer.thickness_mm:g} mm {label}"
    return f"{words} (s' {layer.properties()[_STIFFNESS]:.3g} MN/m³)" if layer.kind == "resilient" else words


def resizing(slot: str, anatomy: Anatomy, indices: list[int], sizes: list[float]) -> Iterator[Move]:
    layers = anatomy.buildup.layers
    for size in sizes:
        old = layers[indices[0]]
        what = f"both {old.label} panels" if len(indices) > 1 else f"the {slot} ({old.label})"
        replaced = {index: (resized(layers[index], size),) for index in indices}
        yield Move(slot, f"make {what} {size:g} mm instead of {old.thickness_mm:g} mm", replaced)


def twin_panels(anatomy: Anatomy) -> list[int]:
    """The panels that are resized together: like ones, or else the thinnest alone."""
    layers = anatomy.buildup.layers
    thinnest = min((layers[index].thickness_mm for index in anatomy.panels), default=0)
    return [index for index in anatomy.panels if layers[index].thickness_mm == thinnest][:2]


def _thicker(layer: Layer, most: float, count: int) -> list[float]:
    return [size for size in sorted(layer.base.thicknesses_mm) if layer.thickness_mm + 9 < size <= most][
        :count
    ]


def _nearest(freedom: Freedom, generic: str, size: float, count: int = 1) -> Layer | None:
    """The catalogue's first material of a sort, in its thickness nearest to the one wanted."""
    material = next(iter(freedom.products(generic)), None)
    if material is None:
        return None
    return layer_of(material, min(material.thicknesses_mm, key=lambda t: abs(t - size)), count)


def _fill(freedom: Freedom, depth_mm: float) -> Layer | None:
    wool = next(iter(freedom.products("mineral-wool")), None)
    sizes = [size for size in wool.thicknesses_mm if size <= min(depth_mm, 120)] if wool else []
    return layer_of(wool, max(sizes)) if wool and sizes else None


def _impact_boards(freedom: Freedom, thickest_mm: float, stiffer_than: float = 1e9) -> list[Layer]:
    """The softest product of each thickness, if it is clearly softer than the present one and all thinner."""
    boards = [
        layer_of(m, t) for m in freedom.products(*IMPACT_BOARDS) for t in m.thicknesses_mm if t <= thickest_mm
    ]
    found = []
    for board in sorted(boards, key=lambda layer: (layer.thickness_mm, layer.properties()[_STIFFNESS])):
        if board.properties()[_STIFFNESS] < 0.85 * stiffer_than:
            found.append(board)
            stiffer_than = board.properties()[_STIFFNESS]
    return found[-3:]


def _floating_floor(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    layers, top, bed = anatomy.buildup.layers, anatomy.screed, anatomy.impact_board
    if top is None or bed is None:
        at = anatomy.under_covering
        lying = {at: ()} if layers[at].kind == "screed" and at < anatomy.deck else {}
        for generic, size, under in (
            ("cement-screed", 50, "wet"),
            ("cement-screed", 70, "wet"),
            ("dry-screed", 25, "dry"),
        ):
            for board in _impact_boards(freedom, THICKEST_MM[f"under-{under}"]):
                if screed := _nearest(freedom, generic, size):
                    text = (
                        f"{'replace the screed with' if lying else 'add'} {named(screed)} floating on "
                        f"{named(board)}"
                    )
                    yield Move("screed", text, lying, {at: (screed, board)}, covers="first")
        return
    screed, board = layers[top], layers[bed]
    wet = screed.kind != "board" and screed.material != "dry-screed"
    if wet:
        yield from resizing("screed", anatomy, [top], _thicker(screed, THICKEST_MM["screed"], 2))
    elif heavy := _nearest(freedom, "cement-screed", 60):
        dry = {index: () for index in range(top, bed) if layers[index].kind in ("board", "screed")}
        yield Move("screed", f"replace the dry screed with {named(heavy)}", dry | {top: (heavy,)})
    present = board.properties()[_STIFFNESS] / board.count
    for softer in _impact_boards(freedom, THICKEST_MM["under-wet"], present):
        needs = "" if wet or softer.thickness_mm <= THICKEST_MM["under-dry"] else "screed"
        if board.material in IMPACT_BOARDS or board.thickness_mm <= THICKEST_MM["under-wet"]:
            yield Move(
                "impact board", f"replace {named(board)} with {named(softer)}", {bed: (softer,)}, needs=needs
            )
        else:  # a thick board is there for warmth or pipes, and stays
            yield Move(
                "impact board", f"add {named(softer)} under the screed", {}, {bed: (softer,)}, needs=needs
            )


def _ballast(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    if anatomy.ballast is not None:
        ballast = anatomy.buildup.layers[anatomy.ballast]
        yield from resizing(
            "ballast", anatomy, [anatomy.ballast], _thicker(ballast, THICKEST_MM["ballast"], 4)
        )
        if ballast.material == "chippings-cement-bound" and (
            soft := _nearest(freedom, "chippings-elastic-bound", ballast.thickness_mm)
        ):
            yield Move("ballast", f"replace {named(ballast)} with {named(soft)}", {anatomy.ballast: (soft,)})
        return
    needs = "screed" if anatomy.impact_board is None else ""
    for size in (60, 80, 100, 120):
        if chippings := _nearest(freedom, "chippings-elastic-bound", size):
            yield Move(
                "ballast", f"add {named(chippings)} as ballast", {}, {anatomy.deck: (chippings,)}, needs=needs
            )


def _cavity(
    slot: str, where: str, index: int, cavity: Layer, depths: list[int], freedom: Freedom
) -> Iterator[Move]:
    if cavity.ventilated:
        return
    fill = _fill(freedom, cavity.thickness_mm)
    if fill and not cavity.fill:
        yield Move(slot, f"put {named(fill)} into the cavity{where}", {index: (replace(cavity, fill=fill),)})
    for depth in [depth for depth in depths if depth > cavity.thickness_mm + 15][:2]:
        if fill := _fill(freedom, depth):
            text = f"deepen the cavity{where} from {cavity.thickness_mm:g} to {depth} mm, with {named(fill)}"
            yield Move(slot, text, {index: (replace(cavity, thickness_mm=depth, fill=fill),)})


def _side(anatomy: Anatomy, side: Side, freedom: Freedom) -> Iterator[Move]:
    layers, horizontal = anatomy.buildup.layers, anatomy.buildup.horizontal
    surface, slot = layers[side.surface], f"{side.name} {side.noun}"
    if "gypsum" in surface.material and surface.count < MOST_SHEETS:
        text = f"add a second sheet of {named(surface)}{side.where or ' to the ceiling'}"
        yield Move(f"{side.name} boards", text, {side.surface: (replace(surface, count=MOST_SHEETS),)})
    elif surface.kind == "structure" and not horizontal:
        for count in (1, 2):
            if boards := _nearest(freedom, "fire-gypsum-board", 12.5, count):
                yield Move(
                    slot, f"add {named(boards)}{side.where}", {}, {side.end: (boards,)}, covers=side.name
                )
    kinds = _CEILINGS if horizontal else _LININGS
    if side.lining is not None:
        cavity = layers[side.lining]
        depths = [100, 200] if horizontal else [60, 85]
        if cavity.connection != "resilient-channels":
            yield from _cavity(slot, f" of the {side.noun}{side.where}", side.lining, cavity, depths, freedom)
        for connection, least in (_BETTER_CEILINGS if horizontal else _BETTER_LININGS).items():
            if cavity.connection not in ("none", "resilient-hangers", connection) and not cavity.ventilated:
                depth = max(cavity.thickness_mm, least)
                better = Layer(
                    material="cavity", thickness_mm=depth, connection=connection, fill=_fill(freedom, depth)
                )
                text = (
                    f"rebuild the {side.noun}{side.where} {_FIXINGS[connection]}, with {depth:g} mm "
                    "of filled cavity"
                )
                yield Move(slot, text, {side.lining: (better,)})
    elif anatomy.plan.framed and anatomy.cores:
        at = anatomy.cores[0] if side.name == "first" else anatomy.cores[-1]
        if layers[at].connection == "studs" and surface.kind == "board":
            channel = Layer(material="cavity", thickness_mm=27, connection="resilient-channels")
            text = f"fix the boards{side.where or ' of the ceiling'} on 27 mm resilient channels"
            yield Move("channels", text, {}, {at + (side.name == "last"): (channel,)})
    elif not side.in_front:
        for connection, depth, count in kinds:
            if boards := _nearest(freedom, "fire-gypsum-board", 12.5, count):
                cavity = Layer(
                    material="cavity", thickness_mm=depth, connection=connection, fill=_fill(freedom, depth)
                )
                text = (
                    f"add a {side.noun}{side.where}: {named(boards)}, {_FIXINGS[connection]}, over "
                    f"{depth} mm of filled cavity"
                )
                # Boards on the panel stay, as they may be its fire protection, and so are not doubled too.
                kept = {side.surface: (surface,)} if "gypsum" in surface.material else {}
                yield Move(slot, text, kept, {side.end: side.facing(cavity, boards)}, covers=side.name)


def improvements(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    layers = anatomy.buildup.layers
    if panels := twin_panels(anatomy):
        panel = layers[panels[0]]
        yield from resizing("panel", anatomy, panels, _thicker(panel, panel.thickness_mm + 60, 3))
    if anatomy.buildup.use == "floor":
        yield from _floating_floor(anatomy, freedom)
        yield from _ballast(anatomy, freedom)
    if anatomy.cores:
        index = max(anatomy.cores, key=lambda index: layers[index].thickness_mm)
        free = anatomy.plan.double and not anatomy.buildup.horizontal
        yield from _cavity(
            "core", " inside it", index, layers[index], [60, 100, 145] if free else [], freedom
        )
        if free and layers[index].connection != "none":
            apart = replace(layers[index], connection="none", spacing_mm=None, interlayer=None)
            yield Move("core", "remove all ties between the two panels", {index: (apart,)})
    for side in anatomy.sides:
        yield from _side(anatomy, side, freedom)
