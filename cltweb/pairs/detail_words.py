"""A junction detail's choices in words."""

from django.utils.translation import gettext as _

from acoustics.building.rooms import Bearing
from acoustics.plan.details import KINDS, Kind, Member


def through_choices(kind: Kind) -> list[tuple[Member, str]]:
    words: dict[Member, str] = {
        "slab": _("The roof runs through") if kind.startswith("roof") else _("The slab runs through"),
        "wall": _("The wall runs through"),
        "external": _("The façade runs through"),
        "party": _("One wall runs through") if kind == "party-party" else _("The party wall runs through"),
        "inner": _("One wall runs through") if kind == "inner-inner" else _("The inner wall runs through"),
        "none": _("Cut at the wall") if "slab" in KINDS[kind].choices else _("All panels are cut"),
    }
    return [(member, words[member]) for member in KINDS[kind].choices]


def bearing_choices(kind: Kind) -> list[tuple[Bearing, str]]:
    words: dict[Bearing, str] = {
        "none": _("No strips"),
        "above": _("Strip above"),
        "below": _("Strip below"),
        "both": _("Strips above and below")
        if "slab" in KINDS[kind].choices
        else _("Strips at the panels’ ends"),
    }
    return [(bearing, words[bearing]) for bearing in KINDS[kind].bearings]
