"""The project overview, and the page of its requirements."""

from collections import defaultdict
from typing import cast
from uuid import UUID

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from acoustics.design.demands import reading_of
from acoustics.design.design import Design, Section
from acoustics.design.kinds import all_kinds
from acoustics.design.rules import caveats, leading_set, rules
from acoustics.elements.assess import assess
from acoustics.language import say
from acoustics.plan.records import ROLES, Role
from acoustics.requirements.descriptors import DESCRIPTORS
from acoustics.requirements.limits import RequirementSet
from acoustics.schema import InputError, Path, dump
from cltweb.catalogue.models import RequirementEntry
from cltweb.projects import access, live, store
from cltweb.projects.access import project_view
from cltweb.projects.changes import SETTINGS
from cltweb.projects.fields import Data
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post
from cltweb.ui.languages import countries
from cltweb.verdicts import groups, rows

PAGE_SIZE = 500
_USERS_NAMED = 3


def _user(design: Design, path: Path) -> str:
    if path[0] != "floorplan":
        return design.title(cast(Section, path[0]), str(path[1]))
    return say(ROLES[cast(Role, path[2])]) if path[1] == "elements" else _("Exceptions in the floor plan")


def _buildups(design: Design) -> list[dict[str, object]]:
    users: dict[str, dict[str, None]] = defaultdict(dict)
    for path, section, key in design.references():
        if section == "buildups":
            users[key][_user(design, path)] = None
    return [
        {
            "key": key,
            "title": design.title("buildups", key),
            "result": assess(buildup),
            "users": list(users[key])[:_USERS_NAMED],
            "more": max(len(users[key]) - _USERS_NAMED, 0),
        }
        for key, buildup in design.buildups.items()
    ]


def _is_free(group: groups.Group) -> bool:
    """Whether it was found in the plan, and nothing is asked of it."""
    return group.judged.verdict == "no-requirement" and group.is_found


@require_safe
@project_view()
def overview(request: HttpRequest, project: Project) -> HttpResponse:
    design = store.load(project)
    found = groups.worst_first(design)
    context = {
        "project": project,
        "design": design,
        "page": Paginator([group for group in found if not _is_free(group)], PAGE_SIZE).get_page(
            request.GET.get("page")
        ),
        "free": [group for group in found if _is_free(group)],
        "counts": groups.counted(found),
        "to_fix": any(group.judged.verdict in ("fail", "tight") for group in found),
        "faults": groups.notes_by_kind(design, "error", "warning"),
        "unjudged": groups.notes_by_kind(design, "unjudged"),
        "caveats": caveats(design),
        "buildups": _buildups(design),
    }
    return render(request, "verdicts/overview.html", context)


@require_safe
@project_view()
def used_in(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    context = groups.used_in(store.load(project), access.key_of(project, "buildups", record_id))
    return render(request, "verdicts/used_in.html", context | {"project": project})


@require_safe
@project_view()
def checks(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    """The page of a subject whose kind has no editor."""
    whole = store.load(project).whole
    subjects = ((name, key) for name, kind in all_kinds().items() for key in kind.keys(whole))
    subject = next((subject for subject in subjects if project.record_id(*subject) == record_id), None)
    if subject is None:
        raise Http404
    (row,) = rows.of_subjects(whole, [subject])
    context = {
        "project": project,
        "design": whole,
        "row": row,
        "is_found": row.kind.is_found(whole, row.key),
        "checks": [check for check in row.judged.rows if check.standing == "deciding"],
    }
    return render(request, "verdicts/checks.html", context)


def _rule(design: Design, role: str, rule: RequirementSet) -> dict[str, object]:
    limits = [
        entry for entry in (*rule.limits, *rule.exemptions) if entry.building in ("any", design.building)
    ]
    return {"role": role, "rule": rule, "limits": limits, "reading": reading_of(rule).sentences}


def _choose_set(data: Data, id: str) -> None:
    chosen = RequirementEntry.current().get(id)
    if id and chosen is None:
        raise InputError(_("that set is not in the catalogue"))
    data["requirement_set"] = dump(chosen) if chosen else None


def _add_target(data: Data, sound: str) -> str:
    descriptor, limit = ("L'nT,w", 48) if sound == "impact" else ("DnT,w", 55)
    data["targets"].append({"descriptor": descriptor, "limit_dB": limit})
    return f"targets.{len(data['targets']) - 1}.limit_dB"


@get_or_post
@project_view()
def requirements(request: HttpRequest, project: Project) -> HttpResponse:
    form = live.edit(request, project, SETTINGS, actions={"set": _choose_set, "target": _add_target})
    design, sets = form.design, RequirementEntry.current()
    chosen = design.requirement_set
    context = {
        "project": project,
        "form": form,
        "countries": countries(),
        "buildings": [("flats", _("Flats")), ("terraced", _("Terraced houses"))],
        "rules": [_rule(design, role, rule) for role, rule in rules(design) if role != "targets"],
        "caveats": caveats(design),
        "foreign": chosen and chosen.country not in (None, design.country),
        "others": sorted(
            (s for s in sets.values() if s.country in (None, design.country) and s != leading_set(design)),
            key=lambda rule: (rule.country is None, rule.unconfirmed),
        ),
        "descriptors": [
            (d, d) for d in dict.fromkeys([*DESCRIPTORS, *(t.descriptor for t in design.targets)])
        ],
        "elements": [("any", _("Walls and floors")), ("wall", _("Walls")), ("floor", _("Floors"))],
    }
    return live.render(request, "verdicts/requirements.html", context)
