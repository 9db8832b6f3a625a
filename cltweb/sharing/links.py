"""Links that let a client read a project without an account."""

from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from cltweb.accounts.models import Role
from cltweb.accounts.throttle import throttled
from cltweb.accounts.tokens import digest, new_token
from cltweb.projects import access
from cltweb.projects.access import project_view
from cltweb.projects.models import Link, Project
from cltweb.projects.views import get_or_post
from cltweb.sharing.forms import LinkForm
from cltweb.ui.errors import error_response

MAX_LINKS = 50
MAX_LINKS_OPENED_AN_HOUR = 300


@get_or_post
@project_view(get=Role.EDITOR)
@never_cache
def link_list(request: HttpRequest, project: Project) -> HttpResponse:
    form = LinkForm(request.POST if request.method == "POST" else None)
    if form.is_valid() and project.links.count() >= MAX_LINKS:
        form.add_error(
            None, _("A project can have %(limit)d links. Revoke one first.") % {"limit": MAX_LINKS}
        )
    if not form.is_valid():
        return _page(request, project, form)
    return _page(request, project, LinkForm(), _make(request, project, form.cleaned_data["label"]))


def _make(request: HttpRequest, project: Project, label: str) -> str:
    """Make a link and give its address, which is not stored."""
    token = new_token()
    project.links.create(digest=digest(token), created_by=access.author(request), label=label)
    return request.build_absolute_uri(reverse("sharing:open", args=[token]))


def _page(request: HttpRequest, project: Project, form: LinkForm, address: str = "") -> HttpResponse:
    links = project.links.select_related("created_by").order_by("-created")
    return render(
        request, "sharing/links.html", {"project": project, "form": form, "address": address, "links": links}
    )


@require_POST
@project_view()
@never_cache
@transaction.atomic
def replace(request: HttpRequest, project: Project, link_id: UUID) -> HttpResponse:
    """A new link for the same people, in place of one that was lost."""
    old = get_object_or_404(project.links, pk=link_id)
    old.delete()
    messages.success(request, _("The old link for “%(label)s” no longer works.") % {"label": old.label})
    return _page(request, project, LinkForm(), _make(request, project, old.label))


@require_POST
@project_view()
def revoke(request: HttpRequest, project: Project, link_id: UUID) -> HttpResponse:
    get_object_or_404(project.links, pk=link_id).delete()
    messages.success(request, _("The link is revoked, also for those who have it open."))
    return redirect("sharing:links", project.pk)


@require_safe
@never_cache
@throttled("open-link", MAX_LINKS_OPENED_AN_HOUR, 3600)  # each opening may store a session
def open_link(request: HttpRequest, token: str) -> HttpResponse:
    link = Link.objects.filter(digest=digest(token), project__deleted=None).select_related("project").first()
    if link is None:
        return error_response(request, 404, _("This link is revoked or incomplete. Ask for a new one."))
    access.open_link(request, link)
    return redirect(link.project)
