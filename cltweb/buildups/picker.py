"""The dialog in which a layer's material is chosen."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from acoustics.elements.layer import Layer
from acoustics.language import say
from acoustics.materials import THICKNESS_RANGE_MM, Material
from cltweb.accounts.models import Role, Team
from cltweb.buildups.assemblies import ASSEMBLIES
from cltweb.catalogue import materials, search
from cltweb.catalogue.materials import KIND_NAMES
from cltweb.projects.access import limit_anonymous, project_view
from cltweb.projects.models import Project
from cltweb.ui import drawings

MAX_SHOWN = 150
# What may go inside a cavity, by the last step of the path.
_KINDS_INSIDE = {"fill": ("fill", "resilient"), "interlayer": ("resilient",)}


def _entry(material: Material) -> dict[str, Any]:
    return {
        "id": material.id,
        "name": say(material.name),
        "kind": material.kind,
        "material": material,
        "private": materials.is_private(material),
        "candidate": search.candidate(material),
    }


def _swatch(entry: dict[str, Any]) -> str:
    if entry["id"] in ASSEMBLIES:
        return drawings.swatch(*ASSEMBLIES[entry["id"]].layers)
    thickness = THICKNESS_RANGE_MM[entry["kind"]][1]
    return drawings.swatch(Layer(material=entry["material"].generic, thickness_mm=thickness, plies=3))


def dialog(request: HttpRequest, team: Team | None) -> HttpResponse:
    path, kind, query = (request.GET.get(name, "")[:200] for name in ("path", "kind", "q"))
    kinds = _KINDS_INSIDE.get(path.rpartition(".")[2], tuple(KIND_NAMES))
    if "frames" in request.GET and "cavity" in kinds:  # joists are most often changed for their like
        kinds = ("cavity", *(other for other in kinds if other != "cavity"))
    # These come first, so that a long catalogue does not cut them off.
    entries: list[dict[str, Any]] = [
        {"id": id, "name": one.name, "kind": "cavity", "about": one.about}
        | {"candidate": search.Candidate(id, str(one.name), str(one.about))}
        for id, one in ASSEMBLIES.items()
    ]
    entries += map(_entry, materials.available(team))
    offered = {
        entry["id"]: entry
        for entry in entries
        if entry["kind"] in kinds and kind in ("", entry["kind"], "private" if entry.get("private") else "")
    }
    matching = search.find(query, (entry["candidate"] for entry in offered.values()))
    shown = [offered[id] | {"swatch": mark_safe(_swatch(offered[id]))} for id in matching[:MAX_SHOWN]]
    names = KIND_NAMES | {"cavity": _("Joists, studs, hangers and cavities")}
    if query.strip():
        groups = [(_("Best match first: Enter takes it"), shown)]
    else:
        groups = [(str(names[k]), [entry for entry in shown if entry["kind"] == k]) for k in kinds]
    context = {
        "path": path,
        "action": f"material:{path}:" if path else "add:",
        "kinds": [(k, names[k]) for k in kinds] + ([("private", _("Your team’s own"))] if team else []),
        "groups": [group for group in groups if group[1]],
        "more": max(len(matching) - MAX_SHOWN, 0),
    }
    return render(request, "buildups/picker.html" + "#found" * ("q" in request.GET), context)


@require_safe
@limit_anonymous
def public(request: HttpRequest) -> HttpResponse:
    return dialog(request, None)


@require_safe
@project_view(get=Role.VIEWER)
def of_team(request: HttpRequest, project: Project) -> HttpResponse:
    return dialog(request, project.team)
