from typing import Any

from django import template

from cltweb.projects.models import Project
from cltweb.sharing.comments import thread

register = template.Library()


@register.inclusion_tag("sharing/comments.html", takes_context=True)
def comments(context: template.Context, project: Project | None, section: str, key: str) -> dict[str, Any]:
    return thread(project, section, key) | {"user": context.get("user")}
