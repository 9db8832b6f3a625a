"""What can be changed on a pair or façade that was found in the floor plan: exceptions at that one place."""

from collections.abc import Callable
from typing import Any, cast
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from acoustics.building.rooms import Flank
from acoustics.design.design import Design, Section
from acoustics.design.typed_copy import with_typed_copy
from acoustics.language import say
from acoustics.plan import editing
from acoustics.plan.details import KINDS, Detail
from acoustics.plan.found import Found, Joint
from acoustics.plan.records import FloorPlan
from acoustics.schema import InputError, parse
from acoustics.uses import CONDITIONS
from cltweb.pairs import detail_words, place_drawing
from cltweb.pairs.forms import buildup_choices
from cltweb.projects import access, fields, store, words
from cltweb.projects.access import project_view
from cltweb.projects.models import Project

# Given the plan, what is found in it, and whether the change is for all repeats.
_Edit = Callable[[FloorPlan, Found, bool], FloorPlan]


def _place(joint: Joint) -> str:
    return f"{joint.kind} {joint.room} {joint.part} {joint.towards}"


def _junction(plan: FloorPlan, joint: Joint) -> dict[str, Any]:
    usual = plan.details.get(joint.kind) or KINDS[joint.kind].usual
    return {
        "title": say(KINDS[joint.kind].title),
        "kind": joint.kind,
        "place": _place(joint),
        "overridden": joint.override is not None,
        "detail": joint.override.detail if joint.override else usual,
        "throughs": detail_words.through_choices(joint.kind),
        "bearings": detail_words.bearing_choices(joint.kind),
    }


def _buildups(design: Design, flank: Flank) -> str:
    return " / ".join(design.title("buildups", key) for key in (flank.buildup, flank.receiver_buildup) if key)


def pair_context(design: Design, key: str, flanks: list[dict[str, Any]]) -> dict[str, Any]:
    """`flanks` are the rows that the page has for a typed pair."""
    found, plan = design.found, cast(FloorPlan, design.floorplan)
    pair = found.pairs[key]
    source, receiver = found.located[pair.source], found.located[pair.receiver]
    stacked = pair.arrangement == "stacked"
    given = [
        override
        for room, other in ((source, receiver), (receiver, source))
        for override in room.overrides
        if override.part == ("floor" if stacked else "wall") and other.is_called(override.towards)
    ]
    return {
        "drawing": place_drawing.key_plan(found, key),
        "rooms": [found.rooms[room] for room in (pair.source, pair.receiver)],
        "repeats": editing.repeats_of(plan, source),
        "buildup": design.title("buildups", pair.separating),
        "buildups": buildup_choices(design, horizontal=stacked),
        "overridden": any(part.overridden for part in found.drawn if part.pair == key),
        "turned": any(override.faces for override in given),
        "given": any(override.buildup for override in given),
        "ticked": [f"conditions.{name}" for name in CONDITIONS if getattr(pair.conditions, name)],
        "flanks": [
            row | _junction(plan, joint) | {"buildup": _buildups(design, flank)}
            for row, joint, flank in zip(flanks, found.joints[key], pair.flanks, strict=True)
        ],
    }


def facade_context(design: Design, key: str) -> dict[str, Any]:
    found, facade = design.found, design.found.facades[key]
    drawn = [part for part in found.drawn if part.facade == key]
    uses = ("roof",) if key in found.roofs else ("external-wall", "wall")
    return {
        "repeats": editing.repeats_of(cast(FloorPlan, design.floorplan), found.located[facade.room or ""]),
        "buildups": [
            (k, design.title("buildups", k)) for k, buildup in design.buildups.items() if buildup.use in uses
        ],
        "overridden": any(part.overridden for part in drawn),
        "facade": facade,
    }


def _found_key(project: Project, section: Section, record_id: UUID) -> str:
    key = access.key_of(project, section, record_id)
    if key not in getattr(store.load(project).found, section):
        raise BadRequest("this does not follow from the floor plan")
    return key


def _save(request: HttpRequest, project: Project, section: Section, key: str, edit: _Edit) -> HttpResponse:
    scope = request.POST.get("scope")

    def change(design: Design) -> Design:
        if design.floorplan is None or key not in getattr(design.found, section):
            raise InputError(_("someone has just changed the plan, and this place is gone"))
        plan = edit(design.floorplan, design.found, scope == "all")
        if scope == "reset" and plan == design.floorplan:
            plan = edit(design.floorplan, design.found, True)
        return design.changed(floorplan=plan)

    try:
        store.edit(project, access.author(request), change)
    except InputError as error:
        problem = error.problems[0]
        said = words.problem_in_words(problem, store.load(project), max(len(problem.path) - 1, 0))
        messages.error(request, _("Not saved. %(reason)s") % {"reason": said})
    if key not in getattr(store.load(project).found, section):
        return redirect("plans:edit", project.pk)
    return redirect(project.record_url(section, key))


def _values(request: HttpRequest) -> dict[str, Any]:
    given = request.POST
    if given.get("what") == "element":
        return {
            field: None if given.get("scope") == "reset" else given.get(field) or None
            for field in ("buildup", "faces")
        }
    ticked = {name: True for name in CONDITIONS if f"conditions.{name}" in given}
    values: dict[str, Any] = {"conditions": ticked if ticked or given.get("scope") == "here" else None}
    for field in ("stated_Lnw", "stated_CI"):
        try:
            values[field] = fields.read("number", given.get(field, ""))
        except InputError as error:
            raise InputError(str(error), field) from None
    return values


def _joint(request: HttpRequest, joints: tuple[Joint, ...]) -> tuple[Joint, Detail | None]:
    given = request.POST
    joint = {str(index): joint for index, joint in enumerate(joints)}.get(given.get("flank", ""))
    if joint is None or _place(joint) != given.get("place"):
        raise InputError(_("someone has just changed the plan here. Please look at the flanks again"))
    if given.get("scope") == "reset":
        return joint, None
    detail = {field: given.get(field) for field in ("through", "bearing")}
    return joint, parse(FloorPlan, {"details": {joint.kind: detail}}).details[joint.kind]


@require_POST
@project_view()
def override(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key = _found_key(project, "pairs", record_id)

    def edit(plan: FloorPlan, found: Found, everywhere: bool) -> FloorPlan:
        if request.POST.get("what") == "junction":
            return editing.with_joint(plan, found, *_joint(request, found.joints[key]), everywhere)
        return editing.with_pair(plan, found, key, _values(request), everywhere)

    return _save(request, project, "pairs", key, edit)


@require_POST
@project_view()
def override_facade(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key = _found_key(project, "facades", record_id)
    buildup = None if request.POST.get("scope") == "reset" else request.POST.get("buildup") or None
    return _save(
        request,
        project,
        "facades",
        key,
        lambda plan, found, everywhere: editing.with_facade(plan, found, key, buildup, everywhere),
    )


@require_POST
@project_view()
def make_typed(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key = typed = _found_key(project, "pairs", record_id)

    def change(design: Design) -> Design:
        nonlocal typed
        if key not in design.found.pairs:
            raise InputError(_("Someone has just changed the plan, and this pair is gone."))
        design, typed = with_typed_copy(design, key, _(" (typed)"))
        return design

    try:
        store.edit(
            project, access.author(request), change, gettext_noop("Made a typed pair from the floor plan")
        )
    except InputError as error:
        messages.error(request, str(error))
        return redirect("plans:edit", project.pk)
    messages.success(
        request, _("This copy no longer follows the plan. The plan’s own pair is still judged too.")
    )
    return redirect(project.record_url("pairs", typed))
