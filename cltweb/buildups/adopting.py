"""Taking a build-up into a project: from the try-out, the library or another project."""

from django import forms
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from acoustics.design.design import Design
from acoustics.elements.buildup import Buildup
from acoustics.files import read_json
from acoustics.schema import InputError, dump, parse
from cltweb.accounts.models import Role
from cltweb.accounts.teams import teams_of
from cltweb.buildups import starting_points
from cltweb.projects import access, store
from cltweb.projects.forms import copy_name, own_name
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post, limit_new_projects

_CARRIED, _CARRIED_FROM = "carried-buildup", "carried-from"


class DestinationForm(forms.Form):
    project = forms.ModelChoiceField(
        Project.objects.none(),
        label=gettext_lazy("Project"),
        required=False,
        empty_label=gettext_lazy("A new project"),
    )
    name = forms.CharField(label=gettext_lazy("Name of the copy"), max_length=200, required=False)


@require_POST
@access.limit_anonymous
def carry(request: HttpRequest) -> HttpResponse:
    """Keep the build-up in the session, so that it survives logging in or signing up on the way."""
    try:
        request.session[_CARRIED] = dump(parse(Buildup, read_json(request.POST.get("state", "").encode())))
    except InputError as error:
        raise BadRequest(str(error)) from None
    request.session[_CARRIED_FROM] = request.GET.get("from", "")[:36]
    return redirect("buildups:adopt")


@get_or_post
@login_required
@limit_new_projects
def adopt(request: HttpRequest) -> HttpResponse:
    """Copy a tested build-up, or the one in the session, into the project that the user chooses."""
    if "tested" in request.GET:
        buildup, origin = starting_points.chosen(request.GET), ""
    elif _CARRIED in request.session:
        buildup, origin = parse(Buildup, request.session[_CARRIED]), request.session.get(_CARRIED_FROM, "")
    else:
        return redirect("buildups:try")
    form = _destination_form(request, buildup, origin)
    if form.is_valid():
        try:
            project = form.cleaned_data["project"] or _new_project(request, buildup)
            name = own_name(form.cleaned_data["name"] or buildup.name, store.load(project), "buildups")
            copy = parse(Buildup, dump(buildup) | {"name": name})
            key = store.add(project, access.author(request), "buildups", copy)
            return redirect(project.record_url("buildups", key))
        except InputError as error:
            form.add_error(None, str(error))
    return render(request, "buildups/adopt.html", {"form": form, "buildup": buildup})


def _destination_form(request: HttpRequest, buildup: Buildup, origin: str) -> DestinationForm:
    """The form, which proposes the latest project other than the one with the id `origin`."""
    projects = access.projects_of(access.author(request), Role.EDITOR).order_by("-changed")
    initial = {
        "project": next((project for project in projects[:2] if str(project.pk) != origin), None),
        "name": copy_name(buildup.name) if origin and buildup.name else buildup.name,
    }
    form = DestinationForm(request.POST if request.method == "POST" else None, initial=initial)
    form.fields["project"].queryset = projects  # type: ignore[attr-defined]
    return form


def _new_project(request: HttpRequest, buildup: Buildup) -> Project:
    team = teams_of(request.user, Role.OWNER).first() or teams_of(request.user, Role.EDITOR).first()
    if team is None:
        raise InputError(
            _("A project belongs to a team, and you are not an editor in any. Start a team first.")
        )
    return store.create(team, access.author(request), Design(name=buildup.name))
