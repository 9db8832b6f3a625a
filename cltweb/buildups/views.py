"""A project's build-ups, and the editor, in a project or as a try-out."""

import dataclasses
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from acoustics.design.design import Design
from acoustics.elements.assess import assess
from acoustics.schema import InputError
from cltweb.accounts.models import Role
from cltweb.buildups import editor, starting_points, updates
from cltweb.buildups.actions import LayerActions, without_stale_measurement
from cltweb.catalogue import materials
from cltweb.projects import access, live, store
from cltweb.projects.access import limit_anonymous, project_view
from cltweb.projects.forms import own_name
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post


@require_safe
@project_view()
def buildup_list(request: HttpRequest, project: Project) -> HttpResponse:
    catalogue = materials.available(project.team)
    design = store.load(project)
    cards = [
        {
            "key": key,
            "title": design.title("buildups", key),
            "use": editor.USES[buildup.use],
            "result": assess(buildup),
            "has_update": updates.find(buildup, catalogue) is not None,
        }
        for key, buildup in design.buildups.items()
    ]
    return render(request, "buildups/list.html", {"project": project, "cards": cards})


def _template_cards() -> list[dict[str, object]]:
    return [
        {"key": key, "title": buildup.name, "use": editor.USES[buildup.use], "result": assess(buildup)}
        for key, buildup in starting_points.templates().items()
    ]


@get_or_post
@project_view(get=Role.EDITOR)
def new(request: HttpRequest, project: Project) -> HttpResponse:
    if request.method == "POST":
        try:
            chosen = starting_points.chosen(request.POST)
            named = dataclasses.replace(chosen, name=own_name(chosen.name, store.load(project), "buildups"))
            key = store.add(project, access.author(request), "buildups", named)
            return redirect(project.record_url("buildups", key))
        except InputError as error:
            messages.error(request, str(error))
    return render(request, "buildups/new.html", {"project": project, "cards": _template_cards()})


@require_safe
@limit_anonymous
def template_dialog(request: HttpRequest) -> HttpResponse:
    return render(request, "buildups/templates.html", {"cards": _template_cards()})


def _editor(request: HttpRequest, source: Project | Design, key: str, address: str = "") -> HttpResponse:
    project = source if isinstance(source, Project) else None
    actions = LayerActions(request, project.team if project else None).by_name()
    form = live.edit(
        request, source, "buildups", key, actions=actions, adjust=without_stale_measurement, address=address
    )
    picker = reverse("buildups:team-picker", args=[project.pk]) if project else reverse("buildups:picker")
    return live.render(request, "buildups/edit.html", editor.context(form) | {"picker": picker})


@get_or_post
@project_view()
def edit(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    return _editor(request, project, access.key_of(project, "buildups", record_id))


@get_or_post
@limit_anonymous
def try_out(request: HttpRequest) -> HttpResponse:
    """The editor with nothing behind it: the form itself carries the build-up."""
    return _editor(request, Design(buildups={"try-out": starting_points.chosen(request.GET)}), "try-out")


@require_safe
@project_view()
def try_out_copy(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    buildup = store.load(project).buildups[access.key_of(project, "buildups", record_id)]
    return _editor(request, Design(buildups={"try-out": buildup}), "try-out", reverse("buildups:try"))
