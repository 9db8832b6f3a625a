"""The list of materials for everyone, and the pages on which a team keeps its own."""

from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from cltweb.accounts.models import Role, User
from cltweb.accounts.teams import teams_of
from cltweb.catalogue import search, store
from cltweb.catalogue.forms import MaterialForm
from cltweb.catalogue.materials import KIND_NAMES, is_private
from cltweb.catalogue.models import MaterialEntry

PAGE_SIZE = 100


class TeamMaterialForm(MaterialForm):
    class Meta:
        model = MaterialEntry
        fields = ()


@require_safe
def material_list(request: HttpRequest) -> HttpResponse:
    query, kind = request.GET.get("q", "")[:200], request.GET.get("kind", "")
    visible = MaterialEntry.objects.filter(Q(team=None, retired=False) | Q(team__in=teams_of(request.user)))
    entries = {entry.key: entry for entry in visible.select_related("team") if kind in ("", entry.kind)}
    own_first = sorted(MaterialEntry.records(visible).values(), key=lambda one: not is_private(one))
    found = search.find(query, (search.candidate(one) for one in own_first if one.id in entries))
    context = {
        "page": Paginator([entries[key] for key in found], PAGE_SIZE).get_page(request.GET.get("page")),
        "query": query,
        "kind": kind,
        "kinds": [(value, label) for value, label in KIND_NAMES.items() if value != "cavity"],
        "own_teams": list(teams_of(request.user, Role.EDITOR)),
    }
    return render(request, "catalogue/materials.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@login_required
def team_material(request: HttpRequest, team_id: UUID, material_id: UUID | None = None) -> HttpResponse:
    team = get_object_or_404(teams_of(request.user), pk=team_id)
    entry = get_object_or_404(team.materials, pk=material_id) if material_id else MaterialEntry(team=team)
    if not teams_of(request.user, Role.EDITOR).filter(pk=team_id).exists():
        raise PermissionDenied
    form = TeamMaterialForm(request.POST if request.method == "POST" else None, instance=entry)
    if form.is_valid():
        assert isinstance(request.user, User)
        store.save(entry, form.record, request.user, form.cleaned_data["withdrawn"])
        return redirect("catalogue:materials")
    return render(
        request, "catalogue/team_material.html", {"form": form, "team": team, "history": store.history(entry)}
    )
