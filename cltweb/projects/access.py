"""Who may reach which project. Every view loads its project through here."""

import functools
from collections.abc import Callable
from typing import Any, cast
from uuid import UUID

from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _

from acoustics.design.design import Section
from cltweb.accounts.models import Membership, Role, User
from cltweb.accounts.throttle import throttled
from cltweb.projects import store
from cltweb.projects.models import Link, Project

_OPENED_LINKS = "links"
_MAX_OPENED_LINKS = 50

View = Callable[..., HttpResponseBase]

MAX_ANONYMOUS_CALCULATIONS_A_MINUTE = 600
limit_anonymous = throttled("calculate", MAX_ANONYMOUS_CALCULATIONS_A_MINUTE, 60, anonymous_only=True)


def projects_of(
    user: User | AnonymousUser, at_least: Role = Role.VIEWER, *, deleted: bool = False
) -> QuerySet[Project]:
    """The projects of the user's teams, each with the user's `role`."""
    role = Membership.objects.filter(team=OuterRef("team"), user=user.pk or 0).values("role")
    return Project.objects.annotate(role=Subquery(role)).filter(  # type: ignore[no-redef]
        team__memberships__user=user.pk or 0,
        team__memberships__role__gte=at_least,
        deleted__isnull=not deleted,
        version__gt=store.UNFINISHED,
    )


def open_link(request: HttpRequest, link: Link) -> None:
    """Let this browser read the link's project for as long as the link exists."""
    others = [id for id in request.session.get(_OPENED_LINKS, []) if id != str(link.pk)]
    request.session[_OPENED_LINKS] = [*others, str(link.pk)][-_MAX_OPENED_LINKS:]


def find(request: HttpRequest, project_id: UUID) -> Project | None:
    """The project, if the request may read it: as a member, through a link, or as the example."""
    # Two plain queries: Django takes longer to build one with a subquery, and this runs at every keystroke.
    try:
        project = Project.objects.select_related("team").get(pk=project_id, deleted=None)
    except Project.DoesNotExist:
        return None
    roles = Membership.objects.filter(team=project.team_id, user=request.user.pk or 0)
    project.role = max(roles.values_list("role", flat=True), default=None)
    if project.role or project.is_example:
        return project
    return project if project.links.filter(pk__in=request.session.get(_OPENED_LINKS, [])).exists() else None


def project_view(get: Role | None = None, post: Role | None = Role.EDITOR) -> Callable[[View], View]:
    """Give a view its `project` in place of `project_id`, or refuse.

    `get` and `post` are the least roles for reading and for writing; None lets in link holders too.
    Whoever may not read the project learns nothing, not even that it exists.
    """

    def decorate(view: View) -> View:
        limited = limit_anonymous(view)

        @functools.wraps(view)
        def guarded(request: HttpRequest, project_id: UUID, **kwargs: Any) -> HttpResponseBase:
            project = find(request, project_id)
            if project is None and not request.user.is_authenticated:
                return _ask_to_log_in(request)
            if project is None:
                raise Http404
            needed = get if request.method in ("GET", "HEAD") else post
            if needed and (project.role or 0) < needed:
                raise PermissionDenied(_("Your role in this project does not allow that."))
            return limited(request, project, **kwargs)

        return guarded

    return decorate


def _ask_to_log_in(request: HttpRequest) -> HttpResponse:
    if "HX-Request" in request.headers:
        # A redirect would take the page away, and with it whatever is not saved yet.
        message = _("You are logged out. Log in again in another tab, then try again here.")
        return HttpResponse(message, "text/plain; charset=utf-8", status=403)
    return redirect_to_login(request.get_full_path())


def key_of(project: Project, section: Section, record_id: UUID, *, typed: bool = False) -> str:
    """The id in the design of the record that an address names: unless `typed`, also a found one."""
    design = store.load(project)
    for key in getattr(design if typed or section == "buildups" else design.whole, section):
        if project.record_id(section, key) == record_id:
            return key
    raise Http404


def author(request: HttpRequest) -> User:
    """The user of a request that has passed a check for a role."""
    return cast(User, request.user)
