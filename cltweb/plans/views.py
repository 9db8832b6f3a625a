"""The plan editor's page, and what it asks for."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from acoustics.design.design import Section
from acoustics.design.evaluate import evaluate
from cltweb.plans import findings, words
from cltweb.projects import store
from cltweb.projects.access import project_view
from cltweb.projects.models import Project


def _state(project: Project) -> dict[str, Any]:
    design = store.load(project)
    return {
        "version": project.version,
        "records": findings.records(design),
        "found": findings.findings(design),
    }


@require_safe
@project_view()
def edit(request: HttpRequest, project: Project) -> HttpResponse:
    context = {"project": project, "start": _state(project) | {"words": words.for_scripts()}}
    return render(request, "plans/edit.html", context)


@require_safe
@project_view()
def why(request: HttpRequest, project: Project) -> HttpResponse:
    """The verdict of the found pair or façade that `key` names, in words."""
    design, key = store.load(project), request.GET.get("key", "")
    section: Section = "pairs" if key in design.found.pairs else "facades"
    context: dict[str, Any] = {"project": project, "is_pair": section == "pairs"}
    if key in getattr(design.found, section):
        results = evaluate(design)
        context |= {
            "judged": results.pair(key) if section == "pairs" else results.facade(key),
            "title": design.whole.title(section, key),
            "address": project.record_url(section, key),
        }
    return render(request, "plans/why.html", context)
