"""Signs that a test may come out worse than the prediction, which could then give a wrong pass."""

import itertools
from collections.abc import Iterator, Sequence

from acoustics.elements.buildup import Buildup, Measured, Use
from acoustics.elements.contact import CAST_KG_M3
from acoustics.elements.element import Element
from acoustics.elements.layer import FORMER_MODULI, Layer
from acoustics.elements.parts import WET, sort_of
from acoustics.elements.published import cross_checks
from acoustics.elements.stack import Plan, plan_of
from acoustics.elements.traits import TRAITS
from acoustics.language import mark, say
from acoustics.ratings import weighted

ADVICE = mark("A test may come out worse, so allow a larger margin or use test data.")
# Rw this far above a published method is more than either's usual error (assumed).
DISAGREEMENT_DB = 3
# The methods made for CLT. Berger's law is for any leaf, and a stud type may stand for another wall.
_CLT_METHODS = ("clt-mass-law", "etics", "ljunggren")
# Where the left-out errors on the hopeful side begin.
_HEAVY_INSULATION_KG_M2, _DEEP_BALLAST_KG_M2 = 25, 175
# Asphalt is as dense as a screed and better damped. Carpet and vinyl are softer than this.
_SCREED_KG_M3, _ASPHALT_LOSS, _SOFT_COVERING_GPA = 1800, 0.03, 0.1
_SHALLOW_CEILING_MM = 65  # those that did badly were 50 and 60 mm deep


def _of_frames(layers: Sequence[Layer], plan: Plan, horizontal: bool) -> Iterator[str]:
    connections = {layer.connection for layer in layers}
    if horizontal and plan.first < plan.last and plan.is_rigid(plan.first + 1):
        yield say("Joists with a rigid ceiling were up to 9 dB worse than predicted.")
    if not horizontal and {"studs", "resilient-channels"} <= connections:
        yield say("Timber stud walls with resilient channels were up to 8 dB worse than predicted.")
    if "multilayer-studs" in connections:
        yield say("For multilayer studs there are only calculated values, up to 6 dB below the prediction.")


def _of_cavities(layers: Sequence[Layer], plan: Plan, use: Use) -> Iterator[str]:
    if any(layer.ballast_kg_m2 and not layer.glued for layer in layers):
        yield say(
            "Ballast in a cavity is untested outside glued boxes, and taken to work as well as on a deck."
        )
    if any(plan.cavities(leaf + 1) and leaf + 1 not in plan.vented for leaf in plan.porous):
        yield say("Covered porous sheathing is untested and taken as airtight, which may be worth 5 dB.")
    if use == "floor" and plan.first > 0 and _has_shallow_ceiling(layers, plan):
        yield say("A shallow hung ceiling under a floating floor was up to 8 dB louder than predicted.")
    if use == "wall" and plan.double and _has_boarded_joint(layers, plan):
        yield say("A double wall with boards inside its joint was up to 7 dB worse than predicted.")


def _has_shallow_ceiling(layers: Sequence[Layer], plan: Plan) -> bool:
    """Whether a ceiling hangs closely under a timber panel."""
    gap = plan.last + 1
    hung = plan.is_timber(plan.last) and gap < len(plan.leaves) and not plan.is_rigid(gap)
    return hung and sum(layers[index].total_thickness_mm for index in plan.gaps[gap]) < _SHALLOW_CEILING_MM


def _has_boarded_joint(layers: Sequence[Layer], plan: Plan) -> bool:
    faces = (plan.leaves[plan.first][-1], plan.leaves[plan.last][0])
    return all(layers[index].kind == "board" for index in faces)


def _of_floating_layers(floating: Sequence[Layer]) -> Iterator[str]:
    if any(map(_is_like_asphalt, floating)):
        yield say("The one asphalt screed checked was 9 dB louder than predicted.")
    if any(TRAITS[layer.material].open_joints and layer.kind == "screed" for layer in floating):
        yield say(
            "Slabs on a resilient layer are untested in floors, and a screed of their mass is much louder."
        )
    if any(layer.material in WET and layer.density < CAST_KG_M3 for layer in floating):
        yield say("A floating lightweight screed is untested. It is taken as boards, which are quieter.")


def _is_like_asphalt(layer: Layer) -> bool:
    return layer.density > _SCREED_KG_M3 and layer.properties()["loss_factor"] >= _ASPHALT_LOSS


def _of_floors(layers: Sequence[Layer], plan: Plan) -> Iterator[str]:
    floating = [layers[index] for leaf in plan.leaves[: plan.first] for index in leaf]
    yield from _of_floating_layers(floating)
    if sum(layer.total_mass_kg_m2 for layer in layers if layer.kind == "ballast") >= _DEEP_BALLAST_KG_M2:
        yield say("A floor with this much ballast was 5 dB louder than predicted.")
    top = layers[0]
    soft = top.kind == "covering" and top.properties()["youngs_modulus_GPa"] < _SOFT_COVERING_GPA
    if soft and not floating and top.origin("youngs_modulus_GPa") == "assumed":
        yield say("Soft coverings differ widely: one thin carpet was 12 dB louder than predicted.")


def _of_render(layers: Sequence[Layer]) -> Iterator[str]:
    for pair in itertools.pairwise(layers):
        for render, board in (pair, pair[::-1]):
            if render.material != "render" or board.kind != "resilient":
                continue
            if board.total_mass_kg_m2 >= _HEAVY_INSULATION_KG_M2:
                yield say(
                    "Render on heavy insulation, such as wood fibre, was up to 7 dB worse than predicted."
                )
            former = (board.material, board.base.youngs_modulus_GPa) in FORMER_MODULI
            if former and board.origin("dynamic_stiffness_MN_m3") == "assumed":
                yield say(
                    "The s' assumed under the render is that of an unusually soft board; enter your own."
                )


def _of_kind(layers: Sequence[Layer], use: Use) -> Iterator[str]:
    """The kinds that were worse than predicted when left out of the fit, or that it flatters unchecked."""
    horizontal = use in ("floor", "roof")
    plan = plan_of(tuple(map(sort_of, layers)), horizontal)
    yield from _of_frames(layers, plan, horizontal) if plan.framed else _of_render(layers)
    yield from _of_cavities(layers, plan, use)
    if use == "floor":
        yield from _of_floors(layers, plan)


def _of_methods(buildup: Buildup, element: Element) -> Iterator[str]:
    given = [
        (Rw, check)
        for check in cross_checks(buildup)
        if check.in_range and check.method in _CLT_METHODS and (Rw := check.values["Rw"]) is not None
    ]
    if given:
        Rw, check = min(given, key=lambda entry: entry[0])
        if weighted(element.R, "airborne") - Rw >= DISAGREEMENT_DB:
            yield say("The method of {source} gives only Rw {Rw:g} dB.", source=check.source, Rw=Rw)


def optimism_of(buildup: Buildup, element: Element) -> tuple[str, ...]:
    """The warnings that a test of this build-up may come out worse than predicted.

    A test answers for its own sound and its own layers; what it does not cover is still in doubt.
    """
    if not buildup.layers:
        return ()
    measured = buildup.measured or Measured()
    has_R = measured.R is not None or measured.Rw is not None
    has_Ln = measured.Ln is not None or measured.Lnw is not None
    covered = set()
    if has_R and (has_Ln or not buildup.horizontal):
        covered = set(_of_kind(buildup.tested_layers, buildup.use))
    found = [reason for reason in _of_kind(buildup.layers, buildup.use) if reason not in covered]
    if not has_R:
        found += _of_methods(buildup, element)
    return tuple(f"{reason} {say(ADVICE)}" for reason in found)
