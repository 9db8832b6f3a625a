"""The materials that a team can build with."""

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy

from acoustics.materials import Material
from cltweb.accounts.models import Team
from cltweb.catalogue.models import MaterialEntry

KIND_NAMES = {
    "structure": gettext_lazy("Structure"),
    "cavity": gettext_lazy("Air space"),
    "board": gettext_lazy("Boards"),
    "screed": gettext_lazy("Screeds"),
    "ballast": gettext_lazy("Ballast"),
    "resilient": gettext_lazy("Resilient layers and insulation"),
    "fill": gettext_lazy("Cavity fill"),
    "covering": gettext_lazy("Coverings"),
}
# Of one material.
KIND_WORDS = {
    "structure": gettext_lazy("structure"),
    "board": gettext_lazy("board"),
    "screed": gettext_lazy("screed"),
    "ballast": gettext_lazy("ballast"),
    "resilient": gettext_lazy("resilient"),
    "fill": gettext_lazy("fill"),
    "covering": gettext_lazy("covering"),
}


def _visible(team: Team | None) -> QuerySet[MaterialEntry]:
    return MaterialEntry.objects.filter(Q(team=None) | Q(team=team))


def available(team: Team | None) -> list[Material]:
    """The public materials and the team's own, without the retired ones. Built-in ones come first."""
    return list(MaterialEntry.records(_visible(team).filter(retired=False)).values())


def find(team: Team | None, id: str) -> Material | None:
    """The material with this id, even if it is retired, provided that the team may see it."""
    if not id.isprintable():
        return None
    return MaterialEntry.records(_visible(team).filter(key=id)).get(id)


def is_private(material: Material) -> bool:
    return "@" in material.id
