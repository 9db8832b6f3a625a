"""The dialog in which a layer's material is chosen."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from acoustics.materials import Material
from cltweb.accounts.models import Role, Team
from cltweb.buildups.assemblies import ASSEMBLIES
from cltweb.catalogue import materials
from cltweb.catalogue.materials import KIND_NAMES
from cltweb.projects.access import limit_anonymous, project_view
from cltweb.projects.models import Project

MAX_SHOWN = 150
# What may go inside a cavity, by the last step of the path.
_KINDS_INSIDE = {"fill": ("fill", "resilient"), "interlayer": ("resilient",)}


def _entry(material: Material) -> dict[str, object]:
    return {
        "id": material.id,
        "name": material.name,
        "material": material,
        "private": materials.is_private(material),
        "words": f"{material.name} {material.maker} {material.generic} {KIND_NAMES[material.kind]}",
    }


def _rank(entry: dict[str, object], query: str) -> tuple[bool, bool]:
    """Enter takes the first, so a match of the name comes before one of the small print."""
    name, words = str(entry["name"]).casefold(), query.casefold().split()
    return name.split() != words, not all(word in name for word in words)


def dialog(request: HttpRequest, team: Team | None) -> HttpResponse:
    path, kind, query = (request.GET.get(name, "")[:200] for name in ("path", "kind", "q"))
    kinds = _KINDS_INSIDE.get(path.rpartition(".")[2], tuple(KIND_NAMES))
    if "frames" in request.GET and "cavity" in kinds:  # joists are most often changed for their like
        kinds = ("cavity", *(other for other in kinds if other != "cavity"))
    # These come first, so that a long catalogue does not cut them off.
    entries: list[tuple[str, dict[str, object]]] = [
        ("cavity", {"id": id, "name": one.name, "about": one.about, "words": f"{one.name} {one.about}"})
        for id, one in ASSEMBLIES.items()
    ]
    entries += [(material.kind, _entry(material)) for material in materials.available(team)]
    matching = [
        (its_kind, entry)
        for its_kind, entry in entries
        if its_kind in kinds
        and kind in ("", its_kind, "private" if entry.get("private") else "")
        and all(word in str(entry["words"]).casefold() for word in query.casefold().split())
    ]
    names = KIND_NAMES | {"cavity": _("Joists, studs, hangers and cavities")}
    shown = sorted(matching[:MAX_SHOWN], key=lambda found: (_rank(found[1], query), kinds.index(found[0])))
    groups = [
        (names[k], [entry for of, entry in shown if of == k]) for k in dict.fromkeys(of for of, __ in shown)
    ]
    context = {
        "path": path,
        "action": f"material:{path}:" if path else "add:",
        "kinds": [(k, names[k]) for k in kinds] + ([("private", _("Your team’s own"))] if team else []),
        "groups": groups,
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
