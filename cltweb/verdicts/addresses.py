"""Each subject's page: its editor if its kind has one, and else the page of its checks."""

from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext, gettext_noop

from cltweb.projects.models import Project


class _Page(NamedTuple):
    route: str
    link_text: str


_EDITORS = {
    "pairs": _Page("pairs:edit", gettext_noop("Open this pair")),
    "facades": _Page("facades:edit", gettext_noop("Open this façade")),
}
_CHECKS = _Page("verdicts:checks", gettext_noop("Open this check"))


def subject_url(project: Project, kind_name: str, key: str) -> str:
    route = _EDITORS.get(kind_name, _CHECKS).route
    return reverse(route, args=[project.pk, project.record_id(kind_name, key)])


def link_text(kind_name: str) -> str:
    return gettext(_EDITORS.get(kind_name, _CHECKS).link_text)
