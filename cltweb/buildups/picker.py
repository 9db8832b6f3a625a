"""The dialog in which a layer's material is chosen."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.functional import Promise
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from acoustics.elements.layer import Layer
from acoustics.language import say
from acoustics.materials import THICKNESS_RANGE_MM, Kind, Material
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


@dataclass(frozen=True)
class Entry:
    """A material that can be picked, or else one of the `ASSEMBLIES`."""

    id: str
    name: str | Promise
    kind: Kind
    candidate: search.Candidate
    material: Material | None = None
    private: bool = False
    about: str | Promise = ""

    @property
    def swatch(self) -> SafeString:
        if self.material is None:
            return mark_safe(drawings.swatch(*ASSEMBLIES[self.id].layers))
        sample = Layer(material=self.material.generic, thickness_mm=THICKNESS_RANGE_MM[self.kind][1], plies=3)
        return mark_safe(drawings.swatch(sample))


def _entries(team: Team | None) -> list[Entry]:
    """All that can be picked. Assemblies come first, so that a long catalogue does not cut them off."""
    entries = []
    for id, assembly in ASSEMBLIES.items():
        candidate = search.Candidate(id, str(assembly.name), str(assembly.about))
        entries.append(Entry(id, assembly.name, "cavity", candidate, about=assembly.about))
    for material in materials.available(team):
        candidate, private = search.candidate(material), materials.is_private(material)
        entries.append(Entry(material.id, say(material.name), material.kind, candidate, material, private))
    return entries


def _kinds_for(path: str, *, frames_first: bool) -> tuple[str, ...]:
    """The kinds of material that can go at a path, in the order in which they are shown."""
    kinds = _KINDS_INSIDE.get(path.rpartition(".")[2], tuple(KIND_NAMES))
    if frames_first and "cavity" in kinds:  # joists are most often changed for their like
        return "cavity", *(kind for kind in kinds if kind != "cavity")
    return kinds


def _matching(team: Team | None, kinds: tuple[str, ...], kind_filter: str, query: str) -> list[Entry]:
    """The entries that a search finds, the best first. `kind_filter` is a kind, "private" or empty."""
    offered = {}
    for entry in _entries(team):
        passes = entry.private if kind_filter == "private" else kind_filter in ("", entry.kind)
        if passes and entry.kind in kinds:
            offered[entry.id] = entry
    return [offered[id] for id in search.find(query, (entry.candidate for entry in offered.values()))]


def dialog(request: HttpRequest, team: Team | None) -> HttpResponse:
    """The whole dialog, or in answer to a search only its list."""
    path, kind_filter, query = (request.GET.get(name, "")[:200] for name in ("path", "kind", "q"))
    kinds = _kinds_for(path, frames_first="frames" in request.GET)
    matching = _matching(team, kinds, kind_filter, query)
    shown = matching[:MAX_SHOWN]
    names = KIND_NAMES | {"cavity": _("Joists, studs, hangers and cavities")}
    if query.strip():
        groups = [(_("Best match first: Enter takes it"), shown)]
    else:
        groups = [(str(names[kind]), [entry for entry in shown if entry.kind == kind]) for kind in kinds]
    filters = [(kind, names[kind]) for kind in kinds]
    if team:
        filters.append(("private", _("Your team’s own")))
    context = {
        "path": path,
        "action": f"material:{path}:" if path else "add:",
        "kinds": filters,
        "groups": [(heading, entries) for heading, entries in groups if entries],
        "more": len(matching) - len(shown),
    }
    template = "buildups/picker.html#found" if "q" in request.GET else "buildups/picker.html"
    return render(request, template, context)


@require_safe
@limit_anonymous
def public(request: HttpRequest) -> HttpResponse:
    return dialog(request, None)


@require_safe
@project_view(get=Role.VIEWER)
def of_team(request: HttpRequest, project: Project) -> HttpResponse:
    return dialog(request, project.team)
