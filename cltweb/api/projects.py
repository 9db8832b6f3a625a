"""Teams, and their projects as design files."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from ninja import Header, Router, Schema, Status
from ninja.errors import HttpError

from acoustics.design.design import Design
from acoustics.design.file import read_design, to_document
from acoustics.schema import InputError
from cltweb.accounts.models import Membership, Role, Team
from cltweb.accounts.teams import teams_of
from cltweb.api import shapes
from cltweb.api.tokens import Bearer
from cltweb.projects import access, store
from cltweb.projects.models import Project
from cltweb.projects.views import limit_new_projects

router = Router(tags=["projects"])


class TeamSummary(Schema):
    id: UUID
    name: str
    role: Literal["viewer", "editor", "owner"]


class ProjectSummary(Schema):
    id: UUID
    name: str
    team: UUID
    version: int
    changed: datetime
    page: str


def _summary(request: HttpRequest, project: Project) -> dict[str, Any]:
    return {
        "id": project.pk,
        "name": project.name,
        "team": project.team_id,
        "version": project.version,
        "changed": project.changed,
        "page": request.build_absolute_uri(project.get_absolute_url()),
    }


def find_project(request: HttpRequest, project_id: UUID) -> Project:
    """A project of the token's user. Links that the same browser has opened do not count."""
    return get_object_or_404(access.projects_of(request.user), pk=project_id)


def find_team(request: HttpRequest, team_id: UUID) -> Team:
    return get_object_or_404(teams_of(request.user), pk=team_id)


def etag(project: Project) -> str:
    return f'"{project.version}"'


@router.get("teams", response=list[TeamSummary], url_name="teams")
def list_teams(request: HttpRequest) -> list[dict[str, Any]]:
    """Your teams, with your role in each."""
    memberships = Membership.objects.filter(user=access.author(request)).select_related("team")
    return [
        {"id": each.team.pk, "name": each.team.name, "role": Role(each.role).name.lower()}
        for each in memberships.order_by("team__name")
    ]


@router.get("projects", response=list[ProjectSummary], url_name="projects")
def list_projects(request: HttpRequest) -> list[dict[str, Any]]:
    """The projects of your teams, the last changed first."""
    return [_summary(request, project) for project in access.projects_of(request.user).order_by("-changed")]


@router.post(
    "projects",
    auth=Bearer(writes=True),
    response={201: ProjectSummary},
    url_name="projects",
    openapi_extra=shapes.TAKES_DESIGN,
)
@limit_new_projects
def create_project(request: HttpRequest, response: HttpResponse, team: UUID | None = None) -> Any:
    """Make a project from a design file. `team` may be left out if you can edit in only one."""
    teams = teams_of(request.user, Role.EDITOR)
    if team:
        teams = teams.filter(pk=find_team(request, team).pk)
    if not teams:
        raise PermissionDenied(_("Only an editor or owner of a team can add a project to it."))
    if len(teams) > 1:
        raise InputError(_("is required, since you can edit in several teams"), "team")
    design = read_design(request.body)
    project = store.create(
        teams[0], access.author(request), design, gettext_noop("Created the project through the API")
    )
    response["ETag"], response["Location"] = etag(project), reverse("api-v1:project", args=[project.pk])
    return Status(201, _summary(request, project))


@router.get(
    "projects/{uuid:project_id}", url_name="project", openapi_extra=shapes.gives(shapes.reference(Design))
)
def read_project(request: HttpRequest, response: HttpResponse, project_id: UUID) -> dict[str, Any]:
    """The project as a design file. Send the reply's `ETag` as `If-Match` when you write it back."""
    project = find_project(request, project_id)
    document = to_document(store.load(project))
    response["ETag"] = etag(project)
    return document


@router.put(
    "projects/{uuid:project_id}",
    auth=Bearer(writes=True),
    response=ProjectSummary,
    url_name="project",
    openapi_extra=shapes.TAKES_DESIGN,
)
def write_project(
    request: HttpRequest,
    response: HttpResponse,
    project_id: UUID,
    if_match: str = Header("", alias="If-Match"),
) -> dict[str, Any]:
    """Replace the project's design: 428 without `If-Match`, 412 if it was changed since you read it."""
    project = find_project(request, project_id)
    if not project.can_edit:
        raise PermissionDenied(_("Your role in this project does not allow that."))
    if not if_match:
        raise HttpError(428, _("Send If-Match with the ETag that you got when you read the project."))
    # Compression on the way weakens an ETag to W/"7"; it still names the same version.
    versions = {tag.strip().removeprefix("W/").strip('"') for tag in if_match.split(",")}
    design = read_design(request.body)

    def change(old: Design) -> Design:
        if project.deleted:
            raise Http404
        if str(project.version) not in versions:
            message = _("The project is now at version %(version)d. Nothing was saved: read it again.")
            raise HttpError(412, message % {"version": project.version})
        return design

    store.edit(project, access.author(request), change, gettext_noop("Changed the project through the API"))
    response["ETag"] = etag(project)
    return _summary(request, project)
