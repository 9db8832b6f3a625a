"""Façades: the list, and the page on which windows are sized."""

import functools
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from acoustics.building.facade import Facade
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.rules import facade_sets
from acoustics.facade_terms import CIRCUMSTANCES, PERIODS
from acoustics.requirements.facade_limits import FacadeLimit
from acoustics.schema import InputError
from cltweb.accounts.models import Role
from cltweb.catalogue import openings
from cltweb.catalogue.models import OpeningEntry
from cltweb.facades import actions, charts
from cltweb.projects import access, live, store
from cltweb.projects.access import project_view
from cltweb.projects.found_form import found_form
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post
from cltweb.ui.languages import label_of
from cltweb.verdicts import rows

DESCRIPTORS = ("R'res,w", "R'res,w + Ctr", "D2m,nT,w", "D2m,nT,w + Ctr")
ALONG = [
    ("length", gettext_lazy("Length")),
    ("width", gettext_lazy("Width")),
    ("ceiling", gettext_lazy("Ceiling")),
]
SOURCES = [
    ("road", gettext_lazy("Road")),
    ("rail", gettext_lazy("Rail")),
    ("aircraft", gettext_lazy("Aircraft")),
]
SIDES = [("far", gettext_lazy("Away from the noise")), ("courtyard", gettext_lazy("A closed courtyard"))]
_OTHERS_LINKED = 10
_PRODUCTS_SHOWN = 100


@get_or_post
@project_view()
def facade_list(request: HttpRequest, project: Project) -> HttpResponse:
    design = store.load(project)
    if request.method == "POST":
        try:
            key = store.add(project, access.author(request), "facades", actions.new_facade(design))
            return redirect(project.record_url("facades", key))
        except InputError as error:
            messages.error(request, str(error))
    found = rows.worst_first(design, [("facades", key) for key in design.facades])
    return render(
        request, "facades/list.html", {"project": project, "rows": found, "has_plan": bool(design.floorplan)}
    )


def _limits(design: Design, facade: Facade) -> list[FacadeLimit]:
    """Those of the project's rules that are for this façade's room."""
    limits = [limit for rule in facade_sets(design) for limit in rule.facade_limits]
    if facade.room is None:
        return limits
    return [limit for limit in limits if limit.is_for(design.rooms[facade.room].use)]


def _noise_fields(design: Design, facade: Facade) -> dict[str, Any]:
    """What the project's rules ask about the noise outside this room."""
    limits = _limits(design, facade)
    periods = {period for limit in limits if not facade.noise.holds(limit.unless) for period in limit.levels}
    asked = {circumstance for limit in limits for circumstance in limit.circumstances}
    found = {
        "levels": [
            (f"noise.{period}_dB", f"{label_of(name)}, {symbol}")
            for period, (symbol, name) in PERIODS.items()
            if period in periods
        ],
        "sources": SOURCES if asked & dict(SOURCES).keys() else [],
        "sides": SIDES if asked & dict(SIDES).keys() else [],
        "flags": [
            (f"noise.{flag}", label_of(CIRCUMSTANCES[flag]))
            for flag in sorted(asked - {*dict(SOURCES), *dict(SIDES)})
        ],
    }
    return found if any(found.values()) else {}


@get_or_post
@project_view()
def edit(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key = access.key_of(project, "facades", record_id)
    notes: list[str] = []
    buttons = actions.actions(request, store.load(project), notes)
    buttons["product"] = functools.partial(openings.pick, project.team)
    found = found_form(request, project, "facades", key)
    form = found or live.edit(request, project, "facades", key, actions=buttons, adjust=actions.adjust)
    design = form.design
    judged = evaluate(design).facade(key)
    result, leading, facade = judged.result, judged.leading, judged.result.facade
    others = [other for other in design.whole.facades_by_room[facade.room] if facade.room and other != key]
    walls = dict.fromkeys([*actions.walls(design), *filter(None, [facade.wall])])
    context = {
        "project": project,
        "form": form,
        "found": bool(found),
        "record_id": record_id,
        "title": design.title("facades", key),
        "facade": facade,
        "judged": judged,
        "walls": [(wall, design.title("buildups", wall)) for wall in walls],
        "descriptors": [(descriptor, descriptor) for descriptor in DESCRIPTORS],
        "openings": list(zip(facade.openings, result.parts[1:], strict=True)),
        "shares": [(part, 100 * share) for part, share in zip(result.parts, leading.shares, strict=True)],
        "share_of_room": 100 * leading.share_of_room,
        "others": [(other, design.title("facades", other)) for other in others[:_OTHERS_LINKED]],
        "wall_title": facade.wall and design.title("buildups", facade.wall),
        "along": ALONG,
        "followed_m2": result.followed_m2 and round(result.followed_m2, 2),
        "noise": _noise_fields(design, facade),
        "paste_notes": [] if form.refusal else notes,
        "charts": list(charts.of_facade(judged).values()),
    }
    return live.render(request, "facades/edit.html", context)


@require_safe
@project_view(get=Role.EDITOR)
def products(request: HttpRequest, project: Project) -> HttpResponse:
    """The dialog that gives an opening of a façade or a pair its product. Its buttons act on their form."""
    kind, terms = request.GET.get("kind", "window"), request.GET.get("q", "")[:200].casefold().split()
    found = [
        (key, product)
        for key, product in OpeningEntry.current(project.team).items()
        if (product.opening.kind == "vent") == (kind == "vent")
        and all(term in f"{product.maker} {product.name}".casefold() for term in terms)
    ]
    found.sort(key=lambda entry: (entry[1].opening.kind != kind, entry[1].origin == "assumed"))
    context = {
        "project": project,
        "kind": kind,
        "index": request.GET.get("index", "0"),
        "products": found[:_PRODUCTS_SHOWN],
        "more": max(len(found) - _PRODUCTS_SHOWN, 0),
    }
    template = "facades/products.html#found" if "q" in request.GET else "facades/products.html"
    return render(request, template, context)
