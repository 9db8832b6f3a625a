"""The windows, doors and vents that a team can pick."""

from typing import Any

from django.core.exceptions import BadRequest
from django.utils.translation import gettext as _

from acoustics.building.facade import Opening
from acoustics.schema import InputError, dump
from cltweb.accounts.models import Team
from cltweb.catalogue.models import OpeningEntry
from cltweb.catalogue.records import ASSUMED_MARK


def available(team: Team | None) -> dict[str, Opening]:
    """By id, the public ones and the team's own, each in its usual size and named as a design shows it."""
    return {key: product.as_opening() for key, product in OpeningEntry.current(team).items()}


def is_assumed(opening: Opening) -> bool:
    """Whether its rating is no product's, and so only a requirement on the one that will be bought."""
    return opening.name.endswith(ASSUMED_MARK)


def pick(team: Team | None, data: dict[str, Any], argument: str) -> None:
    """The action ``index:id`` of a façade's or pair's form. The opening keeps its number and its size."""
    index, _colon, key = argument.partition(":")
    if index not in map(str, range(len(data["openings"]))):
        raise BadRequest("no such opening")
    if (product := available(team).get(key)) is None:
        raise InputError(_("this product is no longer in the catalogue"))
    old = data["openings"][int(index)]
    unchanged = ("count",) if product.kind == "vent" else ("count", "area_m2")
    data["openings"][int(index)] = dump(product) | {name: old[name] for name in unchanged if name in old}
