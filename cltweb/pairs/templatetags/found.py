"""The part of a façade's page that is about its place in the floor plan."""

from typing import Any

from django import template

from cltweb.pairs import found
from cltweb.projects import store
from cltweb.projects.models import Project

register = template.Library()


@register.inclusion_tag("pairs/found_wall.html")
def found_facade(project: Project, key: str) -> dict[str, Any]:
    return {"project": project, "key": key, "found": found.facade_context(store.load(project), key)}
