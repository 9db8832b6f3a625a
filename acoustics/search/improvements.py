"""The moves that make a build-up better, in catalogue materials and their real thicknesses."""

from collections.abc import Iterator
from dataclasses import replace

from acoustics.elements.layer import Connection, Layer
from acoustics.elements.parts import TIMBER
from acoustics.language import lowered, mark, numeral, say
from acoustics.materials import MATERIALS, Material
from acoustics.search.anatomy import IMPACT_BOARDS, Anatomy, Side
from acoustics.search.moves import Freedom, Move

# Usual limits of practice, all assumed. A dry screed cracks on a thick, soft board.
THICKEST_MM = {"screed": 80, "ballast": 120, "under-wet": 40, "under-dry": 20}
MOST_SHEETS = 2
_CHANNEL_MM = 27
_STEEL_STUDS_MM = [50, 75, 100]
_JOIST_DEPTHS_MM = (160, 180, 200, 220, 240, 280, 320)
_BALLASTS_KG_M2 = (45, 90, 135)
_WOODEN_BOARDS = ("osb", "chipboard", "plywood", "timber-boarding")
# Material, thickness in mm, and the key in `THICKEST_MM` for the board under it.
_NEW_SCREEDS = (
    ("cement-screed", 50, "under-wet"),
    ("cement-screed", 70, "under-wet"),
    ("dry-screed", 25, "under-dry"),
)
# Fixing, depth of the cavity in mm, and number of sheets.
_ON_CHANNELS: tuple[tuple[Connection, int, int], ...] = (
    ("resilient-channels", _CHANNEL_MM, 1),
    ("resilient-channels", _CHANNEL_MM, 2),
)
_LININGS: tuple[tuple[Connection, int, int], ...] = (
    ("resilient-clips", 60, 1),
    ("resilient-clips", 60, 2),
    ("steel-studs", 50, 2),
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
    "none": mark("free-standing"),
    "steel-studs": mark("on steel studs"),
    "resilient-channels": mark("on resilient channels"),
    "resilient-clips": mark("on resilient clips"),
    "resilient-hangers": mark("on resilient hangers"),
}
_RESIZED = {
    "panel": mark("the panel"),
    "screed": mark("the screed"),
    "ballast": mark("the ballast"),
    "slab": mark("the slab"),
    "wall": mark("the wall"),
}
_STIFFNESS = "dynamic_stiffness_MN_m3"


def layer_of(material: Material, thickness_mm: float, count: int = 1) -> Layer:
    return Layer(material=material.generic, product=material, thickness_mm=thickness_mm, count=count)


def resized(layer: Layer, thickness_mm: float) -> Layer:
    """The same material in another thickness: a stated mass becomes the density that it means."""
    density = layer.density if layer.mass_kg_m2 else layer.density_kg_m3
    return replace(layer, thickness_mm=thickness_mm, mass_kg_m2=None, density_kg_m3=density, plies=None)


def named(layer: Layer) -> str:
    """A layer in words, with its thickness, and with its s' if it is resilient."""
    label = layer.label if layer.name or layer.product or layer.label[1:2].isupper() else lowered(layer.label)
    words = f"{f'{layer.count} × ' if layer.count > 1 else ''}{numeral(layer.thickness_mm)} mm {label}"
    if layer.kind != "resilient":
        return words
    return f"{words} (s' {numeral(layer.properties()[_STIFFNESS], '.3g')} MN/m³)"


def _replacing(old: Layer, new: Layer) -> str:
    return say("replace {old} with {new}", old=named(old), new=named(new))


def resizing(slot: str, anatomy: Anatomy, indices: list[int], sizes: list[float]) -> Iterator[Move]:
    """A move for each size, which gives it to all the layers at these positions."""
    layers = anatomy.buildup.layers
    for size in sizes:
        old = layers[indices[0]]
        what = (
            say("both {material} panels", material=old.label)
            if len(indices) > 1
            else f"{say(_RESIZED[slot])} ({old.label})"
        )
        replaced = {index: (resized(layers[index], size),) for index in indices}
        yield Move(
            slot,
            say("make {what} {new:g} mm instead of {old:g} mm", what=what, new=size, old=old.thickness_mm),
            replaced,
        )


def twin_panels(anatomy: Anatomy) -> list[int]:
    """The panels that are resized together: like ones, or else the thinnest alone."""
    layers = anatomy.buildup.layers
    thinnest = min((layers[index].thickness_mm for index in anatomy.panels), default=0)
    return [index for index in anatomy.panels if layers[index].thickness_mm == thinnest][:2]


def _thicker(layer: Layer, most: float, count: int) -> list[float]:
    sizes = [size for size in sorted(layer.base.thicknesses_mm) if layer.thickness_mm + 9 < size <= most]
    return sizes[:count]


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
    if anatomy.screed is None or anatomy.impact_board is None:
        yield from _new_floating_floor(anatomy, freedom)
    else:
        yield from _heavier_screed(anatomy, anatomy.screed, anatomy.impact_board, freedom)
        yield from _softer_impact_board(anatomy, anatomy.screed, anatomy.impact_board, freedom)


def _new_floating_floor(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    """A screed on an impact board, under the covering. It replaces a screed that lies on the deck."""
    at = anatomy.under_covering
    if anatomy.buildup.layers[at].kind == "screed" and at < anatomy.deck:
        said, removed = mark("replace the screed with {screed} floating on {board}"), {at: ()}
    else:
        said, removed = mark("add {screed} floating on {board}"), {}
    for generic, size, board_limit in _NEW_SCREEDS:
        for board in _impact_boards(freedom, THICKEST_MM[board_limit]):
            if screed := _nearest(freedom, generic, size):
                text = say(said, screed=named(screed), board=named(board))
                yield Move("screed", text, removed, {at: (screed, board)}, covers="first")


def _is_wet(screed: Layer) -> bool:
    return screed.kind != "board" and screed.material != "dry-screed"


def _heavier_screed(anatomy: Anatomy, top: int, bed: int, freedom: Freedom) -> Iterator[Move]:
    """A thicker or a denser screed. `top` is the position of the screed, and `bed` of its impact board."""
    layers = anatomy.buildup.layers
    screed = layers[top]
    if _is_wet(screed):
        yield from resizing("screed", anatomy, [top], _thicker(screed, THICKEST_MM["screed"], 2))
        if screed.material == "lightweight-screed" and (heavy := _nearest(freedom, "cement-screed", 60)):
            yield Move("screed", _replacing(screed, heavy), {top: (heavy,)})
    elif heavy := _nearest(freedom, "cement-screed", 60):
        dry = {index: () for index in range(top, bed) if layers[index].kind in ("board", "screed")}
        yield Move(
            "screed", say("replace the dry screed with {screed}", screed=named(heavy)), dry | {top: (heavy,)}
        )


def _softer_impact_board(anatomy: Anatomy, top: int, bed: int, freedom: Freedom) -> Iterator[Move]:
    screed, board = anatomy.buildup.layers[top], anatomy.buildup.layers[bed]
    present = board.properties()[_STIFFNESS] / board.count
    for softer in _impact_boards(freedom, THICKEST_MM["under-wet"], present):
        needs = "" if _is_wet(screed) or softer.thickness_mm <= THICKEST_MM["under-dry"] else "screed"
        if board.material in IMPACT_BOARDS or board.thickness_mm <= THICKEST_MM["under-wet"]:
            yield Move("impact board", _replacing(board, softer), {bed: (softer,)}, needs=needs)
        else:  # a thick board is there for warmth or pipes, and stays
            text = say("add {board} under the screed", board=named(softer))
            yield Move("impact board", text, {}, {bed: (softer,)}, needs=needs)


def _ballast(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    if anatomy.ballast is not None:
        ballast = anatomy.buildup.layers[anatomy.ballast]
        yield from resizing(
            "ballast", anatomy, [anatomy.ballast], _thicker(ballast, THICKEST_MM["ballast"], 4)
        )
        if ballast.material == "chippings-cement-bound" and (
            soft := _nearest(freedom, "chippings-elastic-bound", ballast.thickness_mm)
        ):
            yield Move("ballast", _replacing(ballast, soft), {anatomy.ballast: (soft,)})
        return
    needs = "screed" if anatomy.impact_board is None else ""
    for size in (60, 80, 100, 120):
        if chippings := _nearest(freedom, "chippings-elastic-bound", size):
            yield Move(
                "ballast",
                say("add {chippings} as ballast", chippings=named(chippings)),
                {},
                {anatomy.deck: (chippings,)},
                needs=needs,
            )


def _cavity(
    slot: str, where: str, index: int, cavity: Layer, depths: list[int], freedom: Freedom
) -> Iterator[Move]:
    """The moves that fill a cavity or deepen it."""
    if cavity.ventilated:
        return
    studs = cavity.connection.endswith("studs")
    where = "" if studs and slot == "core" else where
    if cavity.connection == "steel-studs":
        depths = _STEEL_STUDS_MM
    fill = _fill(freedom, cavity.thickness_mm)
    if fill and not cavity.fill:
        place = say("between the studs") if studs else say("into the cavity")
        text = say("put {fill} {place}", fill=named(fill), place=place + where)
        yield Move(slot, text, {index: (replace(cavity, fill=fill),)})
    for depth in [depth for depth in depths if depth > cavity.thickness_mm + 15][:2]:
        if fill := _fill(freedom, depth):
            text = say(
                "deepen {what} from {old:g} to {new} mm, with {fill}",
                what=(say("the studs") if studs else say("the cavity")) + where,
                old=cavity.thickness_mm,
                new=depth,
                fill=named(fill),
            )
            yield Move(slot, text, {index: (replace(cavity, thickness_mm=depth, fill=fill),)})


def lining_cavity(connection: Connection, depth: float, freedom: Freedom) -> Layer:
    """The cavity behind a lining, filled with wool unless it is only as deep as its channels."""
    fill = None if connection == "resilient-channels" else _fill(freedom, depth)
    return Layer(material="cavity", thickness_mm=depth, connection=connection, fill=fill)


def _frame_behind(anatomy: Anatomy, side: Side) -> int | None:
    """The cavity of the structure to whose members the boards of this side are fixed."""
    layers = anatomy.buildup.layers
    if not anatomy.cores:
        return None
    at = anatomy.cores[0] if side.name == "first" else anatomy.cores[-1]
    between = layers[:at] if side.name == "first" else layers[at + 1 :]
    boarded = layers[side.surface].kind == "board" and not any(
        layer.kind in ("structure", "resilient") for layer in between
    )
    # Boards that are glued on, or that carry ballast, cannot be hung on springs.
    if not boarded or layers[at].glued or layers[at].ballast_kg_m2:
        return None
    return _hangers_of(anatomy, at)


def _air_space(anatomy: Anatomy, index: int) -> tuple[int, ...]:
    return next((gap for gap in anatomy.plan.gaps if index in gap), (index,))


def _hangers_of(anatomy: Anatomy, index: int) -> int:
    """The hangers that carry these battens or channels, or else these themselves."""
    layers = anatomy.buildup.layers
    return next((at for at in _air_space(anatomy, index) if layers[at].connection.endswith("hangers")), index)


def _takes_lining(anatomy: Anatomy, side: Side, frame: int | None) -> bool:
    """Whether a new lining can go on this side.

    A frame's boards are refixed instead. Ballast between open joists would count as lying on a ceiling.
    """
    layers = anatomy.buildup.layers
    if anatomy.has_open_joists and side.name == "last":
        return not layers[-1].ballast_kg_m2
    return (
        frame is None
        and all(layers[index].kind == "board" for index in side.in_front)
        and (not side.in_front or side.in_front[0] - 1 in anatomy.joists)
    )


def _decoupled(anatomy: Anatomy, side: Side, at: int) -> Iterator[Move]:
    """The boards of a frame on resilient channels, or under joists also on hangers."""
    layers, horizontal = anatomy.buildup.layers, anatomy.buildup.horizontal
    present, where = layers[at].connection, side.where or say(" of the ceiling")
    on_frame = present in ("studs", "steel-studs", "joists")
    on_fixings = len(_air_space(anatomy, at)) > 1 and present in ("battens", "hangers", "resilient-channels")
    if not (on_frame or on_fixings):
        return
    fixings: list[tuple[Connection, int]] = [("resilient-channels", _CHANNEL_MM)]
    if horizontal:
        fixings.append(("resilient-hangers", _BETTER_CEILINGS["resilient-hangers"]))
    for connection, depth in fixings:
        new = Layer(material="cavity", thickness_mm=depth, connection=connection)
        text = say("fix the boards{where} on {fixing}", where=where, fixing=named(new))
        if on_frame:
            # Wooden boards are named, so that no ballast is laid on them as well.
            kept = {at + 1: (layers[at + 1],)} if _bears_ballast(anatomy, at) else {}
            yield Move("channels", text, kept, {at + (side.name == "last"): (new,)})
        elif connection != present and (depth >= layers[at].thickness_mm or present == "battens"):
            fill = layers[at].fill
            new = replace(new, fill=fill if fill and fill.total_thickness_mm <= depth else None)
            yield Move(
                "channels", say("{change} instead of {old}", change=text, old=named(layers[at])), {at: (new,)}
            )


def _bears_ballast(anatomy: Anatomy, index: int) -> bool:
    """Whether these are a floor's joists, with a wooden skin fixed straight under them."""
    under = anatomy.buildup.layers[index + 1 : index + 2]
    wooden = any(layer.material in TIMBER or layer.material in _WOODEN_BOARDS for layer in under)
    return anatomy.buildup.use == "floor" and index in anatomy.joists and wooden


def _between_joists(anatomy: Anatomy, index: int, freedom: Freedom) -> Iterator[Move]:
    """Fill, ballast and more depth. Fill needs boards under it, and ballast a skin that can carry it."""
    layers = anatomy.buildup.layers
    joists, is_open = layers[index], index == len(layers) - 1
    inside = say("into the hollow box") if joists.glued and not is_open else say("between the joists")
    above_ballast_mm = joists.thickness_mm - (joists.ballast_kg_m2 or 0) * _ballast_mm_per_kg(joists)
    if not joists.fill and (fill := _fill(freedom, above_ballast_mm)):
        text = say("put {fill} {place}", fill=named(fill), place=inside)
        yield Move(
            "core", text, {index: (replace(joists, fill=fill),)}, needs="last ceiling" if is_open else ""
        )
    if _bears_ballast(anatomy, index):
        yield from _more_ballast_between_joists(layers, index, inside)
    yield from _deeper_joists(joists, index)


def _ballast_mm_per_kg(joists: Layer) -> float:
    """The depth of 1 kg/m² of ballast. It lies between the members only, so it stands deeper."""
    clear = 1 - (joists.width_mm or 0) / joists.member_spacing_mm
    return 1000 / MATERIALS["chippings-loose"].density_kg_m3 / clear


def _more_ballast_between_joists(layers: tuple[Layer, ...], index: int, place: str) -> Iterator[Move]:
    joists = layers[index]
    present = joists.ballast_kg_m2 or 0
    room_mm = joists.thickness_mm - (joists.fill.total_thickness_mm if joists.fill else 0)
    for mass in _BALLASTS_KG_M2:
        if present + 15 < mass <= room_mm / _ballast_mm_per_kg(joists):
            text = say("put {mass} kg/m² of loose ballast {place}", mass=mass, place=place)
            if present:
                text = say("{change} instead of {old}", change=text, old=f"{numeral(present)} kg/m²")
            kept = {} if joists.glued else {index + 1: (layers[index + 1],)}
            yield Move("core", text, {index: (replace(joists, ballast_kg_m2=mass),)} | kept)


def _deeper_joists(joists: Layer, index: int) -> Iterator[Move]:
    if joists.glued:
        said = mark("make the ribs {new} mm deep instead of {old:g} mm")
    else:
        said = mark("make the joists {new} mm deep instead of {old:g} mm")
    depths = [
        depth for depth in _JOIST_DEPTHS_MM if joists.thickness_mm + 15 < depth <= joists.thickness_mm + 80
    ]
    for depth in depths[:2]:
        text = say(said, new=depth, old=joists.thickness_mm)
        yield Move("core", text, {index: (replace(joists, thickness_mm=depth),)})


def _side(anatomy: Anatomy, side: Side, freedom: Freedom) -> Iterator[Move]:
    """The moves on one face: more boards, and a better or a new lining or ceiling."""
    yield from _more_boards(anatomy, side, freedom)
    if side.lining is not None:
        yield from _better_lining(anatomy, side, _hangers_of(anatomy, side.lining), freedom)
        return
    frame = _frame_behind(anatomy, side)
    if frame is not None:
        yield from _decoupled(anatomy, side, frame)
    if _takes_lining(anatomy, side, frame):
        yield from _new_lining(anatomy, side, freedom)


def _more_boards(anatomy: Anatomy, side: Side, freedom: Freedom) -> Iterator[Move]:
    surface = anatomy.buildup.layers[side.surface]
    if "gypsum" in surface.material and surface.count < MOST_SHEETS:
        where = side.where or say(" to the ceiling")
        text = say("add a second sheet of {board}{where}", board=named(surface), where=where)
        yield Move(side.boards_slot, text, {side.surface: (replace(surface, count=MOST_SHEETS),)})
    elif surface.kind == "structure" and not anatomy.buildup.horizontal:
        for count in (1, 2):
            if boards := _nearest(freedom, "fire-gypsum-board", 12.5, count):
                text = say("add {boards}{where}", boards=named(boards), where=side.where)
                yield Move(side.lining_slot, text, {}, {side.end: (boards,)}, covers=side.name)


def _better_lining(anatomy: Anatomy, side: Side, at: int, freedom: Freedom) -> Iterator[Move]:
    """The lining whose cavity is at this position filled, deepened, or rebuilt on softer fixings."""
    cavity, horizontal = anatomy.buildup.layers[at], anatomy.buildup.horizontal
    if cavity.connection != "resilient-channels":
        where = say(" of the {lining}{where}", lining=say(side.noun), where=side.where)
        depths = [100, 200] if horizontal else [60, 85]
        yield from _cavity(side.lining_slot, where, at, cavity, depths, freedom)
    upgrades = _BETTER_CEILINGS if horizontal else _BETTER_LININGS
    for connection, least_mm in upgrades.items():
        if cavity.connection not in ("none", "resilient-hangers", connection) and not cavity.ventilated:
            depth = max(cavity.thickness_mm, least_mm)
            text = say(
                "rebuild the {lining}{where} {fixing}, with {depth:g} mm of filled cavity",
                lining=say(side.noun),
                where=side.where,
                fixing=say(_FIXINGS[connection]),
                depth=depth,
            )
            yield Move(side.lining_slot, text, {at: (lining_cavity(connection, depth, freedom),)})


def _new_lining(anatomy: Anatomy, side: Side, freedom: Freedom) -> Iterator[Move]:
    surface = anatomy.buildup.layers[side.surface]
    linings = _CEILINGS if anatomy.buildup.horizontal else _LININGS
    if anatomy.has_open_joists and side.name == "last":
        linings = (*_ON_CHANNELS, *linings[1:3])
    for connection, depth, count in linings:
        if boards := _nearest(freedom, "fire-gypsum-board", 12.5, count):
            cavity = lining_cavity(connection, depth, freedom)
            text = say(
                "add a {lining}{where}: {boards}, {fixing}",
                lining=say(side.noun),
                where=side.where,
                boards=named(boards),
                fixing=say(_FIXINGS[connection]),
            )
            if cavity.fill:
                text += say(", over {depth} mm of filled cavity", depth=depth)
            # Boards on the panel stay, as they may be its fire protection, and so are not doubled too.
            kept = {side.surface: (surface,)} if "gypsum" in surface.material else {}
            yield Move(
                side.lining_slot, text, kept, {side.end: side.facing(cavity, boards)}, covers=side.name
            )


def _core(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    """The moves on the joists, or else on the deepest cavity inside the structure."""
    layers = anatomy.buildup.layers
    index = max(anatomy.cores, key=lambda index: (index in anatomy.joists, layers[index].thickness_mm))
    core = layers[index]
    if index in anatomy.joists and anatomy.buildup.horizontal:
        if not core.ventilated:
            yield from _between_joists(anatomy, index, freedom)
        return
    free = anatomy.plan.double and not anatomy.buildup.horizontal and not core.glued
    depths = [60, 100, 145] if free else []
    yield from _cavity("core", say(" inside it"), index, core, depths, freedom)
    if free and core.connection != "none":
        apart = replace(core, connection="none", spacing_mm=None, width_mm=None, interlayer=None, name="")
        yield Move("core", say("remove all ties between the two panels"), {index: (apart,)})


def improvements(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    """Every move that may make this build-up insulate better."""
    layers = anatomy.buildup.layers
    if panels := twin_panels(anatomy):
        panel = layers[panels[0]]
        yield from resizing("panel", anatomy, panels, _thicker(panel, panel.thickness_mm + 60, 3))
    if anatomy.buildup.use == "floor":
        yield from _floating_floor(anatomy, freedom)
        yield from _ballast(anatomy, freedom)
    if len(anatomy.heavy_layers) == 1:
        heavy = layers[anatomy.heavy_layers[0]]
        noun = "slab" if anatomy.buildup.horizontal else "wall"
        yield from resizing(noun, anatomy, anatomy.heavy_layers, _thicker(heavy, heavy.thickness_mm + 65, 2))
    if anatomy.cores:
        yield from _core(anatomy, freedom)
    for side in anatomy.sides:
        yield from _side(anatomy, side, freedom)
