"""The project's junction details: for each kind of junction, what runs through and where strips lie."""

import dataclasses
from collections import Counter, defaultdict
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from acoustics.design.alike import Alike, judge_all
from acoustics.design.design import Design
from acoustics.design.judgement import Judgement
from acoustics.language import say
from acoustics.plan.details import KINDS, Kind
from acoustics.plan.records import FloorPlan
from acoustics.requirements.verdicts import WORST_FIRST
from acoustics.schema import InputError, parse
from cltweb.pairs import detail_words, junction_detail
from cltweb.projects import access, store
from cltweb.projects.access import project_view
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post


def _drawing(design: Design, alike: Alike, index: int) -> str:
    assert isinstance(alike.judged, Judgement)
    return mark_safe(junction_detail.detail(design.whole, alike.judged.result, index))


def _card(design: Design, kind: Kind, uses: list[tuple[Alike, str, int]]) -> dict[str, Any]:
    """`uses` are the flanks of this kind, from the worst pair down: the pair and the flank's index."""
    found, plan = design.found, design.floorplan or FloorPlan()
    plain = [use for use in uses if not found.joints[use[1]][use[2]].override]
    in_line = (use for use in plain if found.pairs[use[1]].flanks[use[2]].runs_on == "neither")
    shown = next(in_line, next(iter(plain), None))
    verdicts = Counter({key: alike.judged.verdict for alike, key, _index in uses}.values())
    return {
        "kind": kind,
        "title": say(KINDS[kind].title),
        "detail": plan.details.get(kind) or KINDS[kind].usual,
        "usual": KINDS[kind].usual,
        "throughs": detail_words.through_choices(kind),
        "bearings": detail_words.bearing_choices(kind),
        "drawing": shown and _drawing(design, shown[0], shown[2]),
        "verdicts": [(verdict, verdicts[verdict]) for verdict in WORST_FIRST if verdicts[verdict]],
        "worst": uses[0][1],
        "exceptions": len({key for _alike, key, index in uses if found.joints[key][index].override}),
    }


def _save(request: HttpRequest, project: Project) -> None:
    """Only the one field that was changed, so that two editors keep each other's choices."""
    given = request.POST
    kind = next((kind for kind in KINDS if kind == given.get("kind")), None)
    field, _colon, value = given.get("choice", "").partition(":")
    if kind is None or field not in ("through", "bearing"):
        raise BadRequest("no such junction detail")

    def change(design: Design) -> Design:
        plan = design.floorplan or FloorPlan()
        detail = dataclasses.asdict(plan.details.get(kind) or KINDS[kind].usual) | {field: value}
        return design.changed(
            floorplan=parse(FloorPlan, vars(plan) | {"details": plan.details | {kind: detail}})
        )

    try:
        store.edit(project, access.author(request), change)
    except InputError as error:
        messages.error(request, _("Not saved. %(reason)s") % {"reason": error})


@get_or_post
@project_view()
def details(request: HttpRequest, project: Project) -> HttpResponse:
    if request.method == "POST":
        _save(request, project)
        if "HX-Request" not in request.headers:
            return redirect(reverse("pairs:details", args=[project.pk]))
    design = store.load(project)
    uses: dict[Kind, list[tuple[Alike, str, int]]] = defaultdict(list)
    found_pairs = judge_all(design, only={("pairs", key) for key in design.found.pairs})
    for alike in sorted(found_pairs, key=lambda alike: alike.judged.severity):
        for key in alike.keys:
            for index, joint in enumerate(design.found.joints[key]):
                uses[joint.kind].append((alike, key, index))
    cards = [_card(design, kind, uses[kind]) for kind in KINDS if kind in uses]
    template = "pairs/details.html#cards" if "HX-Request" in request.headers else "pairs/details.html"
    return render(request, template, {"project": project, "cards": cards})
