"""What the picker offers beside materials: joists, studs, hangers and the like, by a builder's names.

Each is a cavity of the design file, or a few layers that come together. All sizes are typical.
"""

from dataclasses import dataclass, replace

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from acoustics.elements.layer import Connection, Layer
from acoustics.materials import CAVITY


@dataclass(frozen=True)
class Assembly:
    name: str | Promise
    about: str | Promise
    layers: tuple[Layer, ...]


def _cavity(
    connection: Connection, depth: float, width: float | None = None, spacing: float | None = None
) -> Layer:
    return Layer(
        material=CAVITY, connection=connection, thickness_mm=depth, width_mm=width, spacing_mm=spacing
    )


_SKIN = Layer(material="timber-boarding", thickness_mm=31)
_RIBS = replace(_cavity("joists", 178, 31, 250), glued=True)
_TOPPING = Layer(material="concrete", thickness_mm=80, bonded=True)

# By an id that no material can have, as a material's is a slug.
ASSEMBLIES = {
    "+joists": Assembly(
        _("Joists"), _("Timber joists, beams or rafters"), (_cavity("joists", 220, 80, 625),)
    ),
    "+hollow-box": Assembly(_("Hollow box"), _("Ribs glued between two skins"), (_SKIN, _RIBS, _SKIN)),
    "+composite": Assembly(
        _("Timber-concrete composite"),
        _("A concrete slab bonded to CLT"),
        (_TOPPING, Layer(material="clt", thickness_mm=160)),
    ),
    "+studs": Assembly(_("Studs"), _("Timber frame of a wall"), (_cavity("studs", 100, 60, 625),)),
    "+steel-studs": Assembly(
        _("Steel studs"), _("Metal frame of a partition or lining"), (_cavity("steel-studs", 75, 50, 625),)
    ),
    "+staggered-studs": Assembly(
        _("Staggered studs"), _("Each touches one side only"), (_cavity("staggered-studs", 140, None, 600),)
    ),
    "+multilayer-studs": Assembly(
        _("Multilayer studs"), _("With a soft layer inside"), (_cavity("multilayer-studs", 120, None, 600),)
    ),
    "+battens": Assembly(_("Battens"), _("Timber, fixed directly"), (_cavity("battens", 40, 50, 600),)),
    "+resilient-channels": Assembly(
        _("Resilient channels"), _("Spring bars on joists or studs"), (_cavity("resilient-channels", 27),)
    ),
    "+resilient-clips": Assembly(
        _("Resilient clips"), _("With channels, for a lining or ceiling"), (_cavity("resilient-clips", 60),)
    ),
    "+hangers": Assembly(
        _("Hangers with channels"),
        _("Suspended ceiling, rigid"),
        (replace(_cavity("hangers", 100), name="Hangers with channels"),),
    ),
    "+hangers-battens": Assembly(
        _("Hangers with battens"), _("Suspended ceiling, rigid"), (_cavity("hangers", 100, 50),)
    ),
    "+resilient-hangers": Assembly(
        _("Resilient hangers with channels"),
        _("Suspended ceiling, on rubber or springs"),
        (replace(_cavity("resilient-hangers", 100), name="Resilient hangers with channels"),),
    ),
    "+resilient-hangers-battens": Assembly(
        _("Resilient hangers with battens"),
        _("Suspended ceiling, on rubber or springs"),
        (_cavity("resilient-hangers", 100, 50),),
    ),
    "+pedestals": Assembly(_("Pedestals"), _("Under paving or a raised floor"), (_cavity("pedestals", 50),)),
    CAVITY: Assembly(_("Cavity"), _("Air gap, or a free-standing lining"), (_cavity("none", 50),)),
}
