"""The plan editor's page, and what it asks for. Only `change` alters the plan: the others propose."""

import functools
from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control, never_cache
from django.views.decorators.http import require_POST, require_safe

from acoustics.design.kinds import all_kinds
from acoustics.files import parse_number
from acoustics.language import say
from acoustics.plan.located import detached
from acoustics.plan.records import ROLES
from acoustics.schema import InputError
from acoustics.uses import COMMON
from cltweb.accounts.models import Role
from cltweb.accounts.throttle import throttled
from cltweb.buildups import starting_points
from cltweb.catalogue.records import ASSUMED_MARK
from cltweb.plans import choices, edits, findings, pasted, pictures, words
from cltweb.projects import access, changes, design_cache, store
from cltweb.projects.access import project_view
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post
from cltweb.projects.words import problem_in_words
from cltweb.ui.numbers import figure
from cltweb.verdicts import addresses

MAX_UPLOADS_AN_HOUR = 200


def _refusing(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Answers input that cannot be used with its `problems` in words."""

    @functools.wraps(view)
    def guarded(request: HttpRequest, project: Project) -> HttpResponse:
        try:
            return view(request, project)
        except InputError as error:
            problems = [problem_in_words(problem, store.load(project)) for problem in error.problems]
            return JsonResponse({"problems": problems}, status=400)

    return guarded


def _state(project: Project) -> dict[str, Any]:
    design = store.load(project)
    return {
        "version": project.version,
        "records": findings.records(design),
        "found": findings.findings(project, design),
        "pictures": pictures.shapes(project),
        "comments": findings.comments(project),
    }


@require_safe
@never_cache
@project_view()
def edit(request: HttpRequest, project: Project) -> HttpResponse:
    start = _state(project) | {
        "words": words.for_scripts(),
        "products": choices.products(project.team) if project.can_edit else [],
        "decimalMark": figure(0.5, 1)[1],
        "commonUses": sorted(COMMON),
        "assumedMark": ASSUMED_MARK,
        "maxUpload": pictures.MAX_UPLOAD_BYTES,
    }
    context = {"project": project, "start": start} | choices.for_panels(store.load(project))
    return render(request, "plans/edit.html", context)


@require_safe
@never_cache
@project_view()
def state(request: HttpRequest, project: Project) -> HttpResponse:
    """The plan and its verdicts, unless the browser has this `version` already."""
    return JsonResponse({} if request.GET.get("version") == str(project.version) else _state(project))


@require_POST
@project_view()
@_refusing
def change(request: HttpRequest, project: Project) -> HttpResponse:
    sent = edits.read(request.body)
    typed = sent.keeps_order and not sent.summary
    try:
        store.edit(project, access.author(request), sent.applied_to, sent.summary, typed=typed)
    except edits.ConflictError as conflict:
        return JsonResponse({"conflict": conflict.in_words(project)}, status=409)
    if sent.keeps_order:  # so that `why` need not find everything again
        design_cache.keep(project, store.load(project))
    return JsonResponse(_state(project) if sent.judge else {})


@require_safe
@project_view()
def why(request: HttpRequest, project: Project) -> HttpResponse:
    """The verdict of the found subject that `key` names, in words."""
    whole, key = store.load(project).whole, request.GET.get("key", "")
    context: dict[str, Any] = {"project": project}
    for name, kind in all_kinds().items():
        if key in kind.keys(whole) and kind.is_found(whole, key):
            context |= {
                "judged": kind.judge_one(whole, key),
                "title": kind.title(whole, key),
                "section": name,
                "key": key,
                "address": addresses.subject_url(project, name, key),
                "link_text": addresses.link_text(name),
            }
    return render(request, "plans/why.html", context)


@get_or_post
@project_view(get=Role.EDITOR)
@_refusing
def buildups(request: HttpRequest, project: Project) -> HttpResponse:
    """The build-ups to choose from for a `role`. A POST adds a `template`, and gives its key."""
    if request.method == "POST":
        if (template := starting_points.templates().get(request.POST.get("template", ""))) is None:
            raise InputError(_("there is no such template"))
        return JsonResponse({"key": store.add(project, access.author(request), "buildups", template)})
    role = next((role for role in ROLES if role == request.GET.get("role")), None)
    if role is None:
        raise Http404
    context = {"role": role, "title": say(ROLES[role]), "is_main": role in choices.MAIN_ROLES}
    return render(request, "plans/buildups.html", context | choices.for_role(store.load(project), role))


@require_POST
@project_view()
@_refusing
def detach(request: HttpRequest, project: Project) -> HttpResponse:
    """The changes that would give a repeat rooms of its own."""
    design, key = store.load(project), request.POST.get("storey", "")
    if design.floorplan is None or key not in design.floorplan.storeys:
        raise InputError(_("that storey is no longer in the plan"))
    changed = design.changed(floorplan=detached(design.floorplan, key))
    return JsonResponse({"changes": changes.between(design, changed)})


@require_POST
@project_view()
@_refusing
def paste(request: HttpRequest, project: Project) -> HttpResponse:
    """The rooms in pasted `rows`, or in a `file`."""
    file = request.FILES.get("file")
    data = file.read() if file else request.POST.get("rows", "").encode()
    read = pasted.read_rooms(data, parse_number(request.POST.get("free_x", "0"), below_thousand=True))
    return JsonResponse(read._asdict() | {"rooms": [changes.as_data(room) for room in read.rooms]})


@require_POST
@project_view()
@throttled("underlay", MAX_UPLOADS_AN_HOUR, 3600)
@_refusing
def upload(request: HttpRequest, project: Project) -> HttpResponse:
    file, page = request.FILES.get("file"), request.POST.get("page", "1")
    if file is None:
        raise InputError(_("choose a PNG, JPEG or PDF"))
    if not (page.isdecimal() and len(page) < 7):
        raise InputError(_("the page must be a whole number"))
    return JsonResponse(pictures.add(project, file.read(), int(page)))


@require_safe
@project_view()
@cache_control(private=True, max_age=3600)
def picture(request: HttpRequest, project: Project, picture_id: str) -> HttpResponse:
    return HttpResponse(bytes(get_object_or_404(project.pictures, key=picture_id).content), "image/webp")
