"""The history page: who changed what, undo, named versions and restoring."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import dateformat, timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from acoustics.design.design import SECTIONS, Design
from acoustics.schema import InputError
from cltweb.accounts.models import Role
from cltweb.projects import changes, store, words
from cltweb.projects.access import author, project_view
from cltweb.projects.changes import Change
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post
from cltweb.sharing import history, summaries
from cltweb.sharing.forms import VersionForm
from cltweb.ui.downloads import download

PAGE_SIZE = 30
_RECORDS_IN_AN_ENTRY, _RECORDS_IN_A_PREVIEW = 10, 200


@dataclass(frozen=True)
class ChangedRecord:
    """A record's change in words. It has no `address` if the record has no page now."""

    subject: str
    address: str
    lines: list[str]


@dataclass(frozen=True)
class ChangeList:
    """The first of some changed records, and how many `more` there are."""

    records: list[ChangedRecord]
    more: int


def _in_words(project: Project, made: list[Change], most: int) -> ChangeList:
    design = store.load(project)

    def address(section: Any, key: str) -> str:
        is_there = section in SECTIONS and key in getattr(design, section)
        return project.record_url(section, key) if is_there else ""

    records = [
        ChangedRecord(
            words.subject(change, design),
            address(change["section"], change["key"]),
            words.describe(change, design),
        )
        for change in made[:most]
    ]
    return ChangeList(records, len(made[most:]))


def _refuse(request: HttpRequest, project: Project, lead: str, error: InputError) -> None:
    reasons = (words.problem_in_words(problem, store.load(project)) for problem in error.problems[:3])
    messages.error(request, " ".join([lead, *reasons]))


@get_or_post
@project_view(get=Role.VIEWER)
def history_page(request: HttpRequest, project: Project) -> HttpResponse:
    form = VersionForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            history.name_version(project, author(request), form.cleaned_data["name"])
            return redirect("sharing:history", project.pk)
        except InputError as error:
            form.add_error(None, str(error))
    page = Paginator(project.revisions.select_related("user"), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "project": project,
        "page": page,
        "entries": [
            (
                revision,
                summaries.translated(revision.summary),
                _in_words(project, revision.changes, _RECORDS_IN_AN_ENTRY),
            )
            for revision in page
        ],
        "versions": project.named_versions.select_related("user").defer("document"),
        "form": form,
    }
    return render(request, "sharing/history.html", context)


@require_POST
@project_view()
def undo(request: HttpRequest, project: Project, revision_id: UUID) -> HttpResponse:
    revision = get_object_or_404(project.revisions, pk=revision_id)
    try:
        is_undone = history.undo(project, author(request), revision)
    except InputError as error:
        _refuse(request, project, _("That cannot be undone now."), error)
    else:
        messages.success(request, _("Undone.") if is_undone else _("That is undone already."))
    return redirect("sharing:history", project.pk)


def _restore(
    request: HttpRequest, project: Project, name: str, summary: str, earlier: Callable[[], Design]
) -> HttpResponse:
    """Show what going back would change, or on a POST go back."""
    try:
        if request.method == "POST":
            history.restore(project, author(request), earlier, request.POST.get("seen", ""), summary)
            messages.success(request, _("Restored. What it replaced stays in the history."))
            return redirect("sharing:history", project.pk)
        made = changes.between(store.load(project), earlier())
    except InputError as error:
        _refuse(request, project, _("Nothing was restored."), error)
        return redirect(request.path) if request.method == "POST" else redirect("sharing:history", project.pk)
    context = {"project": project, "name": name, "told": _in_words(project, made, _RECORDS_IN_A_PREVIEW)}
    return render(request, "sharing/restore.html", context)


@get_or_post
@project_view(get=Role.VIEWER)
def restore_revision(request: HttpRequest, project: Project, revision_id: UUID) -> HttpResponse:
    revision = get_object_or_404(project.revisions, pk=revision_id)
    time = timezone.localtime(revision.time)
    name = _("the project as of %(time)s") % {"time": dateformat.format(time, _("j M Y, H:i T"))}
    summary = f"Restored the project as of {time.day} {time:%b %Y, %H:%M %Z}"
    return _restore(request, project, name, summary, lambda: history.design_after(project, revision))


@get_or_post
@project_view(get=Role.VIEWER)
def restore_version(request: HttpRequest, project: Project, version_id: UUID) -> HttpResponse:
    version = get_object_or_404(project.named_versions, pk=version_id)
    name = _("the version “%(name)s”") % {"name": version}
    return _restore(request, project, name, f"Restored the version “{version}”", version.design)


@require_safe
@project_view(get=Role.VIEWER)
def export_version(request: HttpRequest, project: Project, version_id: UUID) -> HttpResponseBase:
    version = get_object_or_404(project.named_versions, pk=version_id)
    return download(version.document.encode(), f"{project} {version}", "json")


@require_POST
@project_view()
def delete_version(request: HttpRequest, project: Project, version_id: UUID) -> HttpResponse:
    get_object_or_404(project.named_versions, pk=version_id).delete()
    return redirect("sharing:history", project.pk)
