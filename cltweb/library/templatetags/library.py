from typing import Any

from django import template

from acoustics.elements.buildup import Buildup
from cltweb.catalogue.models import TestedEntry
from cltweb.library import nearest

register = template.Library()
register.filter("tested_ratings", nearest.ratings_in_words)


@register.inclusion_tag("library/nearest.html")
def nearest_tested(buildup: Buildup) -> dict[str, Any]:
    return {"neighbours": nearest.nearest(buildup, TestedEntry.current()) if buildup.layers else []}
