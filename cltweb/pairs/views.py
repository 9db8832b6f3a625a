"""A project's rooms and its pairs of rooms."""

import json
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from acoustics.building.rooms import Room
from acoustics.design.demands import SOUNDS
from acoustics.design.evaluate import evaluate
from acoustics.files import Series
from acoustics.language import capitalised
from acoustics.schema import InputError
from acoustics.uses import COMMON, NOUNS
from cltweb.accounts.models import Role
from cltweb.catalogue.models import JunctionEntry
from cltweb.pairs import editor, found, rooms_drawing
from cltweb.pairs.actions import PairEditor
from cltweb.pairs.forms import ARRANGEMENTS, NewPairForm, SpectrumForm, buildup_choices
from cltweb.projects import access, live, store
from cltweb.projects.access import project_view
from cltweb.projects.found_form import found_form
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post
from cltweb.ui import charts
from cltweb.ui.languages import label_of
from cltweb.ui.numbers import short
from cltweb.verdicts import phrases

PAGE_SIZE = 100
MAX_SERIES_SHOWN = 12


def _room(request: HttpRequest, project: Project, key: str) -> dict[str, Any]:
    address, id = project.record_url("rooms", key, "pairs:room"), f"room-{project.record_id('rooms', key)}"
    form = live.edit(request, project, "rooms", key, id=id, address=address)
    room = form.record
    doubts = {
        name: _("%(reason)s. Nothing passes on it.") % {"reason": reason}
        for name, reason in room.unlikely_sizes.items()
    }
    return {
        "form": form,
        "volume": short(room.floor_area * room.height_m, 3),
        "uses": [(use, label_of(noun)) for use, noun in NOUNS.items()],
        "no_dwelling": _("None") if room.use in COMMON else _("Its own"),
        "doubts": doubts,
    }


@require_safe
@project_view()
def pair_list(request: HttpRequest, project: Project) -> HttpResponse:
    design = store.load(project)
    page = Paginator(range(max(len(design.pairs), len(design.rooms))), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    shown = slice(PAGE_SIZE * (page.number - 1), PAGE_SIZE * page.number)
    pairs = [
        {
            "key": key,
            "title": design.title("pairs", key),
            "arrangement": ARRANGEMENTS[judgement.result.pair.arrangement],
            "separating": design.title("buildups", judgement.result.pair.separating),
            "judgement": judgement,
            "figures": [phrases.deciding(judgement, sound) for sound in SOUNDS],
        }
        for key, judgement in evaluate(design).some_pairs(list(design.pairs)[shown]).items()
    ]
    context = {"project": project, "design": design, "page": page, "pairs": pairs}
    if request.headers.get("HX-Target") == "pairs":
        return render(request, "pairs/list.html#pairs", context)
    rooms = [_room(request, project, key) for key in list(design.rooms)[shown]]
    return render(request, "pairs/list.html", context | {"rooms": rooms})


@require_POST
@project_view()
def add_room(request: HttpRequest, project: Project) -> HttpResponse:
    rooms = store.load(project).rooms
    like = next(reversed(rooms.values()), Room(length_m=5, width_m=4, height_m=2.6))
    name = _("Room %(number)d") % {"number": len(rooms) + 1}
    room = Room(name=name, length_m=like.length_m, width_m=like.width_m, height_m=like.height_m)
    try:
        return redirect(
            project.record_url("rooms", store.add(project, access.author(request), "rooms", room))
        )
    except InputError as error:
        messages.error(request, str(error))
        return redirect("pairs:list", project.pk)


@require_POST
@project_view()
def edit_room(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key = access.key_of(project, "rooms", record_id, typed=True)
    context = {"project": project, "room": _room(request, project, key)}
    if "HX-Request" not in request.headers:
        return redirect(project.record_url("rooms", key))
    response = render(request, "pairs/list.html#room", context)
    response["HX-Trigger"] = "room-changed"
    return response


@get_or_post
@project_view(get=Role.EDITOR)
def new(request: HttpRequest, project: Project) -> HttpResponse:
    design = store.load(project)
    form = NewPairForm(design, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            return redirect(
                project.record_url("pairs", store.add(project, access.author(request), "pairs", form.pair()))
            )
        except InputError as error:
            form.add_error(None, capitalised(str(error)))
    context = {
        "project": project,
        "form": form,
        "arrangements": [
            (key, words, mark_safe(rooms_drawing.arrangement(key))) for key, words in ARRANGEMENTS.items()
        ],
        "lacks_rooms": len(design.rooms) < 2,
        "lacks_buildups": not all(buildup_choices(design, horizontal=lying) for lying in (True, False)),
    }
    return render(request, "pairs/new.html", context)


@get_or_post
@project_view()
def edit(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key, pairs = access.key_of(project, "pairs", record_id), PairEditor(store.load(project), project.team)
    if shown := found_form(request, project, "pairs", key):
        context = editor.context(shown) | {"record_id": record_id}
        context["found"] = found.pair_context(store.load(project), key, context["flanks"])
        return render(request, "pairs/edit.html", context)
    form = live.edit(request, project, "pairs", key, actions=pairs.actions(), adjust=pairs.adjust)
    return live.render(request, "pairs/edit.html", editor.context(form) | {"record_id": record_id})


def _offer(series: Series, number: int, argument: str) -> dict[str, Any]:
    try:
        series = series.taken_as("Dn,f" if argument.endswith("Dnf_dB") else "Kij")
        spectrum = series.spectrum()
    except InputError as error:
        return {"series": series, "error": str(error)}
    chart = charts.spectra(
        f"read-{number}", series.label, [charts.Curve(series.label, spectrum.given)], height=170
    )
    return {"series": series, "chart": chart, "argument": f"{argument}:{json.dumps(spectrum.mapping())}"}


@get_or_post
@project_view(get=Role.EDITOR)
def measured(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    """A dialog that shows what was read from a spectrum. Its buttons act on the pair's form, which saves."""
    pair = store.load(project).pairs[access.key_of(project, "pairs", record_id, typed=True)]
    flank = request.GET.get("flank", "0")
    if flank not in map(str, range(len(pair.flanks))):
        raise Http404
    form = SpectrumForm(request.POST, request.FILES) if request.method == "POST" else SpectrumForm()
    offers = []
    if form.is_valid():
        argument = f"flanks.{flank}:{form.cleaned_data['value']}"
        if len(form.found) > MAX_SERIES_SHOWN:
            form.add_error(
                None, _("Only the first %(limit)d columns are shown.") % {"limit": MAX_SERIES_SHOWN}
            )
        offers = [
            _offer(series, number, argument) for number, series in enumerate(form.found[:MAX_SERIES_SHOWN])
        ]
    address = f"{reverse('pairs:measured', args=[project.pk, record_id])}?flank={flank}"
    context = {"form": form, "offers": offers, "address": address, "flank": flank}
    return render(
        request, "pairs/measured.html", context | {"junctions": JunctionEntry.current(project.team).items()}
    )
