"""Projects as a whole: the list, and starting, exporting, deleting and restoring one."""

import json
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.dispatch import Signal
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from acoustics.design.file import to_document
from acoustics.elements.assess import assess
from acoustics.language import say
from acoustics.requirements.countries import ALL_COUNTRIES
from acoustics.schema import InputError
from cltweb.accounts.models import Role
from cltweb.accounts.throttle import throttled
from cltweb.projects import access, example, forms, store
from cltweb.projects.access import project_view
from cltweb.projects.models import Project
from cltweb.ui.downloads import download

PAGE_SIZE = 50
MAX_NEW_PROJECTS_AN_HOUR = 200

limit_new_projects = throttled("new-project", MAX_NEW_PROJECTS_AN_HOUR, 3600, methods=["POST"])
get_or_post = require_http_methods(["GET", "HEAD", "POST"])
# Sent with `source` and `copy`, for what a project keeps beside its design.
duplicated = Signal()


@require_safe
@login_required
def project_list(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "")[:200]
    rows = []
    for project in access.projects_of(request.user).select_related("team").order_by("-changed"):
        country = say(ALL_COUNTRIES.get(project.country, ""))
        # Matched here, since SQLite ignores the case of ASCII letters only.
        if all(word in f"{project} {project.team} {country}".casefold() for word in query.casefold().split()):
            rows.append({"project": project, "country": country})
    context = {
        "query": query,
        "page": Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page")),
        "deleted": access.projects_of(request.user, Role.EDITOR, deleted=True).order_by("-deleted"),
    }
    template = "projects/list.html#found" if "HX-Request" in request.headers else "projects/list.html"
    return render(request, template, context)


@require_safe
def open_example(request: HttpRequest, *, small: bool = False) -> HttpResponse:
    if not Project.objects.filter(pk=example.BLOCK_ID).exists():
        example.load()
    return redirect("verdicts:overview", example.ID) if small else redirect("plans:edit", example.BLOCK_ID)


def _start(
    request: HttpRequest,
    form: forms.TeamForm,
    title: str,
    button: str,
    summary: str,
    source: Project | None = None,
) -> HttpResponse:
    if form.is_valid():
        try:
            made = store.create(form.cleaned_data["team"], access.author(request), form.design(), summary)
            if source:
                duplicated.send(Project, source=source, copy=made)
            return redirect(made)
        except InputError as error:
            form.add_error(None, str(error))
    return render(request, "projects/start.html", {"form": form, "title": title, "button": button})


@get_or_post
@login_required
@limit_new_projects
def new(request: HttpRequest) -> HttpResponse:
    form = forms.NewForm(access.author(request), request.POST or None)
    return _start(request, form, _("New project"), _("Create the project"), _("Created the project"))


@get_or_post
@login_required
@limit_new_projects
def import_file(request: HttpRequest) -> HttpResponse:
    form = forms.ImportForm(access.author(request), request.POST or None, request.FILES or None)
    return _start(
        request, form, _("Import a design file"), _("Import"), gettext_noop("Imported a design file")
    )


@get_or_post
@login_required
@project_view(post=None)
@limit_new_projects
def duplicate(request: HttpRequest, project: Project) -> HttpResponse:
    form = forms.CopyForm(store.load(project), access.author(request), request.POST or None)
    summary = gettext_noop("Copied from “%(name)s”") % {"name": project}
    return _start(request, form, _("Duplicate the project"), _("Make the copy"), summary, project)


@require_safe
@project_view()
def export(request: HttpRequest, project: Project) -> HttpResponseBase:
    text = json.dumps(to_document(store.load(project)), ensure_ascii=False, indent=1)
    return download(text.encode(), str(project), "json")


@require_POST
@project_view()
def delete(request: HttpRequest, project: Project) -> HttpResponse:
    store.set_deleted(project, access.author(request), timezone.now())
    messages.success(
        request, _("Deleted “%(name)s”. It can be restored from the list below.") % {"name": project}
    )
    return redirect("projects:list")


@require_POST
@login_required
def restore(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = get_object_or_404(access.projects_of(request.user, Role.EDITOR, deleted=True), pk=project_id)
    store.set_deleted(project, access.author(request), None)
    return redirect(project)


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "ui/home.html", {"result": assess(example.design().buildups["floor"])})
