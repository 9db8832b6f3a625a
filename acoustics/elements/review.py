"""Reasons to doubt a prediction: warnings, and the assumed values on which it rests."""

import itertools
from collections.abc import Iterator, Sequence

from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element
from acoustics.elements.layer import CONNECTION_NAMES, Layer
from acoustics.elements.optimism import optimism_of
from acoustics.elements.parts import sort_of
from acoustics.elements.stack import Plan, plan_of
from acoustics.language import lowered, numeral, say
from acoustics.ratings import weighted
from acoustics.schema import Spectrum

SOMEWHAT_OUTSIDE, FAR_OUTSIDE = 0.5, 1.0
# Above this, the flanking of most laboratories hides the element's own insulation.
HIGHEST_TESTED_RW = 80


def _of_measurement(buildup: Buildup, element: Element) -> Iterator[str]:
    if not (measured := buildup.measured):
        return
    if measured.layers:
        yield say(
            "The layers differ from those that were tested: this is the test plus the predicted change."
        )
    elif (measured.Rw is not None and not measured.R) or (measured.Lnw is not None and not measured.Ln):
        yield say(
            "Only the rating is from a test. The curve’s shape, and so each adaptation term, is predicted."
        )
    yield from _of_unmeasured_bands("R", measured.R)
    if buildup.horizontal:
        yield from _of_unmeasured_bands("Ln", measured.Ln)
    elif measured.Ln or measured.Lnw is not None:
        yield say("A wall has no impact sound level, so the measured one is not used.")


def _of_unmeasured_bands(name: str, spectrum: Spectrum | None) -> Iterator[str]:
    if not spectrum or not spectrum.unmeasured:
        return
    effect = say("Ratings that need these bands are unknown.")
    if spectrum.gaps and name == "R":
        effect = say("Rw needs 100 to 3150 Hz, so the figure shown is only the least that it can be.")
    yield say(
        "The measured {name} has zeros at {bands} Hz, which count as not measured. {effect}",
        name=name,
        bands=", ".join(map(str, spectrum.unmeasured)),
        effect=effect,
    )


def _of_layers(buildup: Buildup) -> Iterator[str]:
    layers = buildup.layers
    plan = plan_of(tuple(map(sort_of, layers)), buildup.horizontal)
    yield from _of_structure(plan)
    yield from _of_surfaces(layers)
    if buildup.horizontal:
        yield from _of_flooring(layers)
    yield from _of_joints_and_fills(layers, plan)


def _of_structure(plan: Plan) -> Iterator[str]:
    if plan.framed and not plan.names_timber:
        yield say("It has no timber panel, studs or joists, so a frame is assumed behind its boards.")
    elif not (plan.names_timber or plan.is_heavy):
        yield say(
            "It has no timber panel, studs, joists, concrete or masonry, and no such build-up was tested."
        )


def _of_surfaces(layers: Sequence[Layer]) -> Iterator[str]:
    if any(end.kind in ("cavity", "fill") and end.connection != "joists" for end in (layers[0], layers[-1])):
        yield say("A cavity or fill at the surface has nothing in front of it, so it gains little.")


def _of_flooring(layers: Sequence[Layer]) -> Iterator[str]:
    soft = ("membrane", "carpet", "foam-underlay") if layers[0].material == "carpet" else ("membrane",)
    surface = next((layer for layer in layers if layer.material not in soft), layers[0])
    roofing = surface.material in ("sheet-metal", "roof-tiles")
    if roofing or surface.kind in ("resilient", "ballast"):
        yield say(
            "{label} is no surface to walk on, so the impact level is not realistic.", label=surface.label
        )
    for above, layer in itertools.pairwise(layers):
        if layer.is_cavity and layer.connection == "none" and above.kind == "screed":
            yield say(
                "{label} rests on a cavity with no connection, which cannot be built.", label=above.label
            )


def _of_joints_and_fills(layers: Sequence[Layer], plan: Plan) -> Iterator[str]:
    in_leaves = {index for leaf in plan.leaves for index in leaf}
    for index, layer in enumerate(layers):
        if layer.bonded and not {index, index + 1} <= in_leaves:
            yield say(
                "{label} is marked as bonded, but only two rigid layers can be. It counts as loose.",
                label=layer.label,
            )
        if layer.glued and index not in in_leaves:
            yield say("Glue counts only in a box, with ribs between two boards. These count as screwed.")
        if layer.fill and layer.fill.total_thickness_mm > 1.2 * layer.thickness_mm:
            yield say(
                "A fill is thicker than its cavity. Pressed in, it may couple the leaves more than is "
                "predicted."
            )


def warnings_of(buildup: Buildup, element: Element) -> tuple[str, ...]:
    """Every reason to doubt the prediction of this build-up, each said once."""
    found = list(_of_measurement(buildup, element))
    if element.extrapolation >= FAR_OUTSIDE:
        found.append(
            say(
                "It lies far outside the tested build-ups. Take the result as a rough guide and have it "
                "tested."
            )
        )
    elif element.extrapolation >= SOMEWHAT_OUTSIDE:
        found.append(say("It lies somewhat outside the tested build-ups, so its uncertainty is larger."))
    if element.basis_R == "predicted" and weighted(element.R, "airborne") > HIGHEST_TESTED_RW:
        found.append(
            say(
                "Few laboratories can confirm an Rw above {Rw} dB. On site the flanks will decide.",
                Rw=HIGHEST_TESTED_RW,
            )
        )
    if buildup.layers:
        found += _of_layers(buildup)
    return tuple(dict.fromkeys((*found, *optimism_of(buildup, element))))


def doubts_of(buildup: Buildup, element: Element) -> tuple[str, ...]:
    """The warnings that a verdict must repeat if it rests on this build-up."""
    doubts = optimism_of(buildup, element)
    if element.extrapolation >= FAR_OUTSIDE:
        return (say("It lies far outside the tested build-ups, so its prediction is less sure."), *doubts)
    return doubts


def _assumptions_of_layer(layer: Layer) -> Iterator[str]:
    if layer.kind == "resilient" and layer.origin("dynamic_stiffness_MN_m3") == "assumed":
        stiffness = layer.properties()["dynamic_stiffness_MN_m3"]
        yield say(
            "{label}: s' = {value} MN/m³ is assumed. Products differ widely; enter the declared value.",
            label=layer.label,
            value=numeral(stiffness, ".3g") if stiffness < 1000 else say("over 1000"),
        )
    if layer.connection != "none" and layer.spacing_mm is None:
        yield say(
            "The {members} are assumed to be {spacing_mm:g} mm apart.",
            members=lowered(say(CONNECTION_NAMES[layer.connection])),
            spacing_mm=layer.member_spacing_mm,
        )
    if layer.connection == "multilayer-studs" and layer.interlayer is None:
        yield say("The studs are assumed to hold 20 mm of composite foam.")


def assumptions_of(buildup: Buildup) -> tuple[str, ...]:
    """A sentence for each assumed value that matters to the result."""
    found = [text for layer in buildup.layers for text in _assumptions_of_layer(layer)]
    solids = [layer for layer in buildup.layers if layer.kind in ("structure", "board", "screed", "ballast")]
    typical = dict.fromkeys(layer.label for layer in solids if layer.origin("density_kg_m3") == "assumed")
    if typical:
        found.append(say("Typical densities are assumed for: {layers}.", layers="; ".join(typical)))
    return tuple(dict.fromkeys(found))
