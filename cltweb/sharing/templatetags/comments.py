from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import ngettext

from acoustics.design.design import Section
from cltweb.projects.models import Project
from cltweb.sharing.comments import open_comments, thread
from cltweb.sharing.models import Comment
from cltweb.ui.templatetags.ui import icon

register = template.Library()
register.simple_tag(open_comments)


@register.inclusion_tag("sharing/comments.html", takes_context=True)
def comments(context: template.Context, project: Project | None, section: str, key: str) -> dict[str, Any]:
    return thread(project, section, key) | {"user": context.get("user")}


@register.simple_tag
def comment_badge(
    found: dict[tuple[str, str], list[Comment]],
    project: Project,
    section: Section,
    key: str,
    link: bool = True,
) -> str:
    """How many of the `open_comments` a record has, if any, with the newest on hover."""
    if not (own := found.get((section, key))):
        return ""
    count = ngettext("%(count)d open comment", "%(count)d open comments", len(own)) % {"count": len(own)}
    return format_html(
        '<{0} class="tag comments"{1} data-tip="{2}">{3}{4}</{0}>',
        "a" if link else "span",
        format_html(' href="{}#comments"', project.record_url(section, key)) if link else "",
        Truncator(own[-1].text).chars(160),
        icon("comment"),
        count,
    )
