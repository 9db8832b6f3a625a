"""The form of a pair or façade that follows from the floor plan: it shows the record, and saves nothing."""

from django.core.exceptions import BadRequest
from django.http import HttpRequest

from cltweb.projects import store
from cltweb.projects.live import LiveForm
from cltweb.projects.models import Project


class FoundForm(LiveForm):
    @property
    def editable(self) -> bool:
        return False


def found_form(request: HttpRequest, project: Project, section: str, key: str) -> FoundForm | None:
    """None for a typed record."""
    design = store.load(project)
    if key in getattr(design, section):
        return None
    if request.method == "POST":
        raise BadRequest("this follows from the floor plan, and is changed there")
    return FoundForm("live", request.path, project, design.whole, section, key)
