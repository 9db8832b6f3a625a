"""The team's comments on a build-up, pair or façade."""

from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from acoustics.design.design import Section
from cltweb.accounts.models import Role
from cltweb.accounts.throttle import throttled
from cltweb.projects.access import author, key_of, project_view
from cltweb.projects.models import Project
from cltweb.sharing.forms import CommentForm
from cltweb.sharing.models import Comment

MAX_COMMENTS_ON_A_RECORD = 500
MAX_COMMENTS_AN_HOUR = 300


def open_comments(project: Project) -> dict[tuple[str, str], list[Comment]]:
    """The comments that are not resolved, oldest first, by section and key. Only the team gets any."""
    if not project.role:
        return {}
    found: dict[tuple[str, str], list[Comment]] = {}
    for comment in project.comments.filter(resolved=None).select_related("user"):
        found.setdefault((comment.section, comment.key), []).append(comment)
    return found


def thread(
    project: Project | None, section: str, key: str, form: CommentForm | None = None
) -> dict[str, Any]:
    """The context of sharing/comments.html. Comments are for the team: others get nothing."""
    if not project or not project.role:
        return {}
    comments = project.comments.filter(section=section, key=key).select_related("user", "resolved_by")
    return {
        "project": project,
        "section": section,
        "record_id": project.record_id(section, key),
        "comments": [comment for comment in comments if not comment.resolved],
        "resolved": [comment for comment in comments if comment.resolved],
        "is_owner": project.role == Role.OWNER,
        "form": form or CommentForm(),
    }


def _reply(
    request: HttpRequest, project: Project, section: Any, key: str, form: CommentForm | None
) -> HttpResponse:
    if "HX-Request" in request.headers or form:
        return render(request, "sharing/comments.html", thread(project, section, key, form))
    return redirect(f"{project.record_url(section, key)}#comments")


@require_POST
@project_view(post=Role.VIEWER)
@throttled("comment", MAX_COMMENTS_AN_HOUR, 3600)
def add(request: HttpRequest, project: Project, section: Section, record_id: UUID) -> HttpResponse:
    if section not in ("buildups", "pairs", "facades"):
        raise Http404
    key, form = key_of(project, section, record_id), CommentForm(request.POST)
    if (
        form.is_valid()
        and project.comments.filter(section=section, key=key).count() >= MAX_COMMENTS_ON_A_RECORD
    ):
        message = _("There can be %(limit)d comments here. Delete an old one first.")
        form.add_error(None, message % {"limit": MAX_COMMENTS_ON_A_RECORD})
    if not form.is_valid():
        return _reply(request, project, section, key, form)
    project.comments.create(section=section, key=key, user=author(request), **form.cleaned_data)
    return _reply(request, project, section, key, None)


@require_POST
@project_view(post=Role.VIEWER)
def delete(request: HttpRequest, project: Project, comment_id: UUID) -> HttpResponse:
    comment = get_object_or_404(project.comments, pk=comment_id)
    if comment.user != request.user and project.role != Role.OWNER:
        raise PermissionDenied(_("Only its author or an owner of the team can delete a comment."))
    comment.delete()
    return _reply(request, project, comment.section, comment.key, None)


@require_POST
@project_view(post=Role.VIEWER)
def resolve(request: HttpRequest, project: Project, comment_id: UUID) -> HttpResponse:
    """Mark a comment as settled, or with `reopen` as open again. Anyone in the team may."""
    comment = get_object_or_404(project.comments, pk=comment_id)
    when, who = (None, None) if "reopen" in request.POST else (timezone.now(), author(request))
    project.comments.filter(pk=comment_id).update(resolved=when, resolved_by=who)
    return _reply(request, project, comment.section, comment.key, None)
