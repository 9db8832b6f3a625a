"""Uploading a model, watching it being read, reviewing it, and taking the failures back to it."""

import io
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from acoustics.ifc import bcf, process
from acoustics.schema import InputError
from cltweb.accounts.models import Role
from cltweb.accounts.throttle import throttled
from cltweb.imports import forms, jobs, review, screen
from cltweb.imports.models import ModelImport
from cltweb.projects import access, store
from cltweb.projects.access import project_view
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post, limit_new_projects

MAX_MODELS_AN_HOUR, MAX_EXPORTS_AN_HOUR = 60, 60
_SEARCH_S = 25

limit_models = throttled("model", MAX_MODELS_AN_HOUR, 3600, methods=["POST"])


def _install_command() -> str:
    """The command that adds the extra, if it is missing."""
    return "" if process.is_installed() else process.INSTALL


@get_or_post
@login_required
@limit_new_projects
@limit_models
def new(request: HttpRequest) -> HttpResponse:
    user = access.author(request)
    form = forms.NewFromModelForm(user, request.POST or None, request.FILES or None)
    if not _install_command() and form.is_valid():
        try:
            project = store.create(form.cleaned_data["team"], user, form.design())
            return redirect(jobs.start(project, user, form.cleaned_data["file"]))
        except InputError as error:
            form.add_error(None, str(error))
    return render(request, "imports/new.html", {"form": form, "install": _install_command()})


@get_or_post
@project_view(get=Role.VIEWER)
@limit_models
def upload(request: HttpRequest, project: Project) -> HttpResponse:
    form = forms.UploadForm(request.POST, request.FILES) if request.method == "POST" else forms.UploadForm()
    if not _install_command() and form.is_valid():
        return redirect(jobs.start(project, access.author(request), form.cleaned_data["file"]))
    earlier = review.earlier_of(project, store.load(project))
    pending = project.imports.filter(applied=None).defer("reading").first()
    context = {
        "project": project,
        "form": form,
        "install": _install_command(),
        "current": earlier and earlier.row,
        "pending": pending,
        "stopped": pending and (jobs.was_cut_short(pending) or pending.refusal),
    }
    return render(request, "imports/upload.html", context)


@get_or_post
@project_view(get=Role.EDITOR)
def check(request: HttpRequest, project: Project, import_id: UUID) -> HttpResponse:
    model_import = get_object_or_404(project.imports, pk=import_id)
    cut_short, is_htmx = jobs.was_cut_short(model_import), "HX-Request" in request.headers
    context: dict[str, object] = {"project": project, "import": model_import}
    if request.method != "POST" and is_htmx and (cut_short or not model_import.step):
        return HttpResponseClientRefresh()
    if model_import.reading is None:
        context |= {
            "cut_short": cut_short,
            "step": screen.STEPS.get(model_import.step),
            "refusal": model_import.refusal,
        }
        template = "imports/progress.html#progress" if is_htmx else "imports/progress.html"
        return render(request, template, context)
    if request.method == "POST":
        review.save_draft(model_import, request.POST.dict())
        if not is_htmx:
            return _apply(request, project, model_import)
    context |= screen.context(review.Review(project, model_import, store.load(project)))
    return render(request, "imports/review.html#changed" if is_htmx else "imports/review.html", context)


def _apply(request: HttpRequest, project: Project, model_import: ModelImport) -> HttpResponse:
    try:
        changed = review.apply(project, access.author(request), model_import)
    except InputError as error:
        messages.error(request, _("Nothing was imported: %(cause)s") % {"cause": error})
        return redirect(model_import)
    if not changed:
        messages.info(request, _("The plan was as the model already, so nothing has changed."))
    return redirect("plans:edit", project.pk)


@require_POST
@project_view()
def discard(request: HttpRequest, project: Project, import_id: UUID) -> HttpResponse:
    model_import = get_object_or_404(project.imports.defer("reading"), pk=import_id)
    if model_import.applied:
        project.imports.filter(pk=model_import.pk).update(draft={})
    else:
        model_import.delete()
    return redirect("imports:upload", project.pk)


@require_safe
@project_view(get=Role.VIEWER)
@throttled("bcf", MAX_EXPORTS_AN_HOUR, 3600)
def export(request: HttpRequest, project: Project) -> HttpResponseBase:
    design = store.load(project)
    if not (found := review.earlier_of(project, design)):
        message = _("This project’s plan was not imported here. Import its model, and then export.")
    elif not bcf.failing(design):
        message = _("No pair of the plan fails, so there is nothing to export.")
    else:
        author = access.author(request).email
        content = bcf.archive(design, found.earlier.reading, found.row.file_name, author, _SEARCH_S)
        name = slugify(str(project), allow_unicode=True)[:80] or "cltweb"
        return FileResponse(io.BytesIO(content), as_attachment=True, filename=f"{name}.bcf")
    messages.info(request, message)
    return redirect("imports:upload", project.pk)
