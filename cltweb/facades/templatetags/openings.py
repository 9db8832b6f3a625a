"""What the pages of façades and pairs share about the catalogue's windows, doors and vents."""

from collections.abc import Iterable
from typing import Any

from django import template

from acoustics.building.facade import Opening
from cltweb.catalogue.openings import is_assumed
from cltweb.catalogue.records import ASSUMED_MARK
from cltweb.projects.live import LiveForm

register = template.Library()


@register.inclusion_tag("facades/pick_product.html")
def pick_product(form: LiveForm, index: int, kind: str) -> dict[str, Any]:
    return {"form": form, "index": index, "kind": kind}


@register.inclusion_tag("facades/assumed_products.html")
def assumed_products(openings: Iterable[Opening]) -> dict[str, Any]:
    return {
        "assumed": [
            (opening.name.removesuffix(ASSUMED_MARK), opening) for opening in openings if is_assumed(opening)
        ]
    }
