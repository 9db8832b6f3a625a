"""The list of materials for everyone."""

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from cltweb.accounts.models import Role
from cltweb.accounts.teams import teams_of
from cltweb.catalogue import search
from cltweb.catalogue.materials import KIND_NAMES, is_private
from cltweb.catalogue.models import MaterialEntry

PAGE_SIZE = 100


@require_safe
def material_list(request: HttpRequest) -> HttpResponse:
    query, kind = request.GET.get("q", "")[:200], request.GET.get("kind", "")
    visible = MaterialEntry.objects.filter(Q(team=None, retired=False) | Q(team__in=teams_of(request.user)))
    entries = {entry.key: entry for entry in visible.select_related("team") if kind in ("", entry.kind)}
    own_first = sorted(MaterialEntry.records(visible).values(), key=lambda material: not is_private(material))
    found = search.find(
        query, (search.candidate(material) for material in own_first if material.id in entries)
    )
    context = {
        "page": Paginator([entries[key] for key in found], PAGE_SIZE).get_page(request.GET.get("page")),
        "query": query,
        "kind": kind,
        "kinds": [(value, label) for value, label in KIND_NAMES.items() if value != "cavity"],
        "own_teams": list(teams_of(request.user, Role.EDITOR)),
    }
    return render(request, "catalogue/materials.html", context)
