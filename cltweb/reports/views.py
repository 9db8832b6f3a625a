"""A project's report as it now stands, the issued ones, and the smaller downloads."""

import base64
import functools
import json
import subprocess
import threading
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from acoustics.design.design import Design
from acoustics.design.file import to_document
from acoustics.language import language, languages
from acoustics.schema import InputError
from cltweb.accounts.throttle import throttled
from cltweb.projects import access, store
from cltweb.projects.access import View, project_view
from cltweb.projects.models import Project
from cltweb.reports import pdf
from cltweb.reports.forms import CoverForm, IssueForm
from cltweb.reports.front_pages import Cover
from cltweb.reports.models import IssuedReport, Logo, ReportSettings
from cltweb.reports.typeset import within_memory
from cltweb.reports.workbook import workbook
from cltweb.ui import drawings
from cltweb.ui.downloads import download
from cltweb.ui.errors import error_response
from cltweb.ui.languages import use

MAX_ISSUED_REPORTS = 200
MAX_DOCUMENTS_A_MINUTE = 30
MAX_WAIT_FOR_TURN_S = 5

# One document at a time in each process, so that the other threads stay free for editing.
_turn = threading.Lock()


def _heavy(view: View) -> View:
    """Bound a view that makes a document or reads a picture."""

    @throttled("document", MAX_DOCUMENTS_A_MINUTE, 60)
    @functools.wraps(view)
    def in_turn(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not _turn.acquire(timeout=MAX_WAIT_FOR_TURN_S):
            return error_response(request, 429, _("Another report is being made. Try again in a moment."))
        try:
            with within_memory():
                return view(request, *args, **kwargs)
        except InputError as error:
            return error_response(request, 400, str(error))
        except subprocess.TimeoutExpired:
            advice = _("This report takes too long here. Export the design file and use cltweb report --all.")
            return error_response(request, 400, advice)
        finally:
            _turn.release()

    return in_turn


def _settings(project: Project) -> ReportSettings:
    """Until a language is chosen for the project's reports, they are in the reader's."""
    found = ReportSettings.objects.filter(project=project).first() or ReportSettings(project=project)
    if found.language not in languages():
        found.language = language()
    return found


def _logo(project: Project) -> bytes | None:
    logo = Logo.objects.filter(team=project.team_id).first()
    return bytes(logo.png) if logo else None


def _report(project: Project, design: Design, issue: IssuedReport | None, *, appendix: bool) -> bytes:
    given = _settings(project)
    cover = Cover(given.author, given.client, given.address, given.revision, _logo(project))
    with use(given.language):
        status = str(issue) if issue else _("Draft, not issued")
    day = timezone.localdate(issue.issued if issue else None)
    return pdf.report(
        design,
        day,
        status,
        appendix=appendix,
        cover=cover,
        language=given.language,
        timeout_s=pdf.MAX_TYPESETTING_S,
    )


def _page(
    request: HttpRequest, project: Project, form: IssueForm | None = None, cover_form: CoverForm | None = None
) -> HttpResponse:
    design, logo = store.load(project), _logo(project)
    context = {
        "project": project,
        "form": form or IssueForm(),
        "cover_form": cover_form or CoverForm(instance=_settings(project), has_logo=bool(logo)),
        "logo": logo and base64.b64encode(logo).decode(),
        "issued": project.reports.select_related("issued_by").defer("pdf", "design_file"),
        "buildups": [
            (key, design.title("buildups", key), bool(buildup.layers))
            for key, buildup in design.buildups.items()
        ],
    }
    return render(request, "reports/list.html", context)


@require_safe
@project_view()
def report_list(request: HttpRequest, project: Project) -> HttpResponse:
    return _page(request, project)


@require_POST
@project_view()
@_heavy
def cover(request: HttpRequest, project: Project) -> HttpResponse:
    form = CoverForm(request.POST, request.FILES, instance=_settings(project), has_logo=bool(_logo(project)))
    if not form.is_valid():
        return _page(request, project, cover_form=form)
    with transaction.atomic():
        form.save()
        if png := form.cleaned_data["logo"]:
            Logo.objects.update_or_create(team_id=project.team_id, defaults={"png": png})
        elif form.cleaned_data.get("remove_logo"):
            Logo.objects.filter(team=project.team_id).delete()
    messages.success(request, _("The cover is saved."))
    return redirect("reports:list", project.pk)


@require_safe
@project_view()
@_heavy
def current(request: HttpRequest, project: Project) -> HttpResponseBase:
    made = _report(project, store.load(project), None, appendix=request.GET.get("appendix") == "1")
    return download(made, str(project), "pdf")


@require_POST
@project_view()
@_heavy
def issue(request: HttpRequest, project: Project) -> HttpResponse:
    form, design, number = IssueForm(request.POST), store.load(project), project.reports.count() + 1
    if form.is_valid() and number > MAX_ISSUED_REPORTS:
        form.add_error(None, _("A project keeps %(limit)d issued reports.") % {"limit": MAX_ISSUED_REPORTS})
    if not form.is_valid():
        return _page(request, project, form)
    report = IssuedReport(
        project=project,
        number=number,
        purpose=form.cleaned_data["purpose"],
        issued_by=access.author(request),
        software=pdf.SOFTWARE,
        project_version=project.version,
        design_file=json.dumps(to_document(design), ensure_ascii=False, indent=1),
    )
    report.pdf = _report(project, design, report, appendix=form.cleaned_data["appendix"])
    try:
        with transaction.atomic():
            report.save()
    except IntegrityError:
        form.add_error(
            None, _("Someone else has just issued a report. Check it, and issue yours if it is still needed.")
        )
        return _page(request, project, form)
    messages.success(
        request, _("Issue %(number)d is kept below, and will never change.") % {"number": number}
    )
    return redirect("reports:list", project.pk)


@require_safe
@project_view()
def issued_pdf(request: HttpRequest, project: Project, report_id: UUID) -> HttpResponseBase:
    report = get_object_or_404(project.reports.defer("design_file"), pk=report_id)
    return download(bytes(report.pdf), f"{str(project)[:60]}, issue {report.number}", "pdf")


@require_safe
@project_view()
def issued_design(request: HttpRequest, project: Project, report_id: UUID) -> HttpResponseBase:
    report = get_object_or_404(project.reports.defer("pdf"), pk=report_id)
    return download(report.design_file.encode(), f"{str(project)[:60]}, issue {report.number}", "json")


@require_safe
@project_view()
@_heavy
def spreadsheet(request: HttpRequest, project: Project) -> HttpResponseBase:
    with use(_settings(project).language):
        return download(workbook(store.load(project)), str(project), "xlsx")


@require_safe
@project_view()
@_heavy
def sheet(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponseBase:
    design, key = store.load(project), access.key_of(project, "buildups", record_id)
    made = pdf.sheet(design, key, timezone.localdate(), _settings(project).language)
    return download(made, design.title("buildups", key), "pdf")


@require_safe
@project_view()
def drawing(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponseBase:
    design, key = store.load(project), access.key_of(project, "buildups", record_id)
    if not (layers := design.buildups[key].layers):
        raise Http404
    return download(
        drawings.section(layers, width=400, scale=1).encode(), design.title("buildups", key), "svg"
    )
