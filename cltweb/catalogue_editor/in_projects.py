"""Build-ups on their way from a team's library into buildup of its projects, and back."""

from dataclasses import replace
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup
from acoustics.schema import InputError
from cltweb.accounts.models import Role
from cltweb.buildups import editor, starting_points
from cltweb.catalogue.models import TestedEntry
from cltweb.catalogue_editor import tested
from cltweb.catalogue_editor.tables import Collection
from cltweb.projects import access, store
from cltweb.projects.access import project_view
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post

PAGE_SIZE = 24


def _for_a_design(buildup: Buildup) -> Buildup:
    """A design's copy: with the measurement of the project that it came from, or else its laboratory test."""
    return replace(buildup, reference=None) if buildup.measured else starting_points.from_tested(buildup)


@get_or_post
@project_view(get=Role.EDITOR)
def copy_from_library(request: HttpRequest, project: Project) -> HttpResponse:
    own = TestedEntry.records(TestedEntry.owned_by(project.team).filter(retired=False))
    if request.method == "POST":
        try:
            if (buildup := own.get(request.POST.get("kept", ""))) is None:
                raise InputError(_("That build-up is no longer in the library."))
            key = store.add(project, access.author(request), "buildups", _for_a_design(buildup))
            return redirect(project.record_url("buildups", key))
        except InputError as error:
            messages.error(request, str(error))
    page = Paginator(list(own.items()), PAGE_SIZE).get_page(request.GET.get("page"))
    cards = [
        {
            "key": key,
            "title": buildup.name,
            "use": editor.USES[buildup.use],
            "result": assess(_for_a_design(buildup)),
        }
        for key, buildup in page
    ]
    return render(request, "catalogue_editor/take.html", {"project": project, "cards": cards, "page": page})


@require_safe
@project_view(get=Role.EDITOR)
def copy_to_library(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    """The library's page for a new build-up, filled in with this buildup."""
    design, key = store.load(project), access.key_of(project, "buildups", record_id)
    collection = Collection.of(request, "buildups", project.team_id)
    return tested.page(
        collection, collection.entry(None), replace(design.buildups[key], name=design.title("buildups", key))
    )
