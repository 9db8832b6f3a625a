"""The lists of the catalogue and of a team's library, and each entry's page."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import transaction
from django.forms import modelform_factory
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from acoustics.language import say
from cltweb.accounts.teams import teams_of
from cltweb.buildups import picker
from cltweb.catalogue import search, store
from cltweb.catalogue.forms import EntryForm, MaterialForm
from cltweb.catalogue.models import Entry, Provenance
from cltweb.catalogue_editor import forms, rules, tables, tested
from cltweb.catalogue_editor.tables import Collection
from cltweb.projects import access
from cltweb.projects.views import get_or_post
from cltweb.ui.languages import countries

PAGE_SIZE = 100
_FORMS: dict[str, type[EntryForm]] = {
    "materials": MaterialForm,
    "openings": forms.OpeningForm,
    "junctions": forms.JunctionForm,
    "words": forms.WordsForm,
}


@require_safe
@login_required
def home(request: HttpRequest) -> HttpResponse:
    if not (names := tables.open_to(request, None)):
        raise PermissionDenied
    return redirect("catalogue_editor:list", names[0])


@require_safe
@login_required
def own_library(request: HttpRequest) -> HttpResponse:
    team = teams_of(request.user).first()
    return redirect("catalogue_editor:team-list", team.pk, "buildups") if team else redirect("accounts:teams")


@dataclass(frozen=True)
class ListRow:
    entry: Entry
    record: Any
    title: str
    summary: str
    collection: Collection

    @property
    def url(self) -> str:
        return self.collection.url_of(self.entry)


def _matching_rows(collection: Collection, query: str) -> list[ListRow]:
    """Entries made here come before built-in ones, and retired ones last."""
    table, terms = collection.table, search.folded(query).split()
    entries = table.model.owned_by(collection.team)
    records = table.model.records(entries)
    titles = forms.findable() if collection.name == "words" else {}
    rows = []
    for entry in sorted(
        entries.defer("data"), key=lambda e: (e.retired, e.provenance == Provenance.BUILT_IN)
    ):
        if not (record := records.get(entry.key)):
            continue
        title, summary = titles.get(entry.key, say(str(entry))), table.summary(record)
        if all(term in search.folded(f"{title} {summary}") for term in terms):
            rows.append(ListRow(entry, record, title, summary, collection))
    return rows


@require_safe
@login_required
def entry_list(request: HttpRequest, table: str, team_id: UUID | None = None) -> HttpResponse:
    collection, query = Collection.of(request, table, team_id), request.GET.get("q", "")[:200]
    page = Paginator(_matching_rows(collection, query), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "collection": collection,
        "query": query,
        "page": page,
        "rows": list(page),
        "can_edit": collection.can_edit,
        "teams": teams_of(request.user).exclude(pk=team_id) if team_id else (),
        "countries": countries(),
    }
    return render(request, "catalogue_editor/list.html", context)


def _with_next(url: str, return_url: str) -> str:
    return f"{url}?{urlencode({'next': return_url})}" if return_url else url


def _url_after_saving(collection: Collection, entry: Entry, return_url: str) -> str:
    """The buttons have the names of those in Django's admin."""
    if "_addanother" in collection.request.POST:
        return _with_next(collection.new_url, return_url)
    if "_continue" in collection.request.POST:
        return _with_next(collection.url_of(entry), return_url)
    return return_url or collection.url


def _form_page(collection: Collection, entry: Entry, return_url: str) -> HttpResponse:
    request = collection.request
    form_class: Any = modelform_factory(type(entry), _FORMS[collection.name], fields=())
    if request.method != "POST":
        form = form_class(instance=entry)
    else:
        with transaction.atomic():
            store.lock(entry)
            form = form_class(request.POST, instance=entry)
            if form.is_valid():
                store.save(form.instance, form.record, access.author(request), form.cleaned_data["withdrawn"])
                messages.success(request, _("Saved."))
                for note in getattr(form, "notes", ()):
                    messages.warning(request, note)
                return redirect(_url_after_saving(collection, form.instance, return_url))
    title = forms.findable().get(entry.key) if collection.name == "words" else None
    context = {
        "collection": collection,
        "entry": entry,
        "title": collection.table.add if entry.is_new else title or entry,
        "form": form,
        "return_url": return_url or collection.url,
        "drawn": form.chart() if isinstance(form, forms.LevelsForm) and not entry.is_new else None,
        "history": store.history(entry),
    }
    return render(request, "catalogue_editor/form.html", context)


def _entry_page(collection: Collection, entry: Entry, return_url: str) -> HttpResponse:
    if collection.name == "buildups":
        return tested.page(collection, entry)
    if collection.name == "rules":
        return rules.page(collection, entry)
    return _form_page(collection, entry, return_url)


@get_or_post
@login_required
def edit(
    request: HttpRequest, table: str, team_id: UUID | None = None, entry: UUID | None = None
) -> HttpResponse:
    """The one page of an entry. `next` may name a page of this site to return to."""
    collection = Collection.of(request, table, team_id, to_add=entry is None)
    return_url = request.GET.get("next", "")
    if not (return_url.startswith("/") and url_has_allowed_host_and_scheme(return_url, None)):
        return_url = ""
    return _entry_page(collection, collection.entry(entry), return_url)


def forward(
    request: HttpRequest, table: str, team_id: UUID | None, entry_id: UUID | None, return_url: str
) -> HttpResponse:
    """Lead from another address of an entry to its page. A POST is answered here, as a redirect drops it."""
    collection = Collection.of(request, table, team_id, to_add=entry_id is None)
    entry = collection.entry(entry_id)
    if request.method == "POST":
        return _entry_page(collection, entry, return_url)
    return redirect(_with_next(collection.url_of(entry), return_url))


@get_or_post
@login_required
def team_material(request: HttpRequest, team_id: UUID, material_id: UUID | None = None) -> HttpResponse:
    return forward(request, "materials", team_id, material_id, reverse("catalogue:materials"))


@require_safe
@login_required
def team_picker(request: HttpRequest, team_id: UUID) -> HttpResponse:
    return picker.dialog(request, Collection.of(request, "materials", team_id).team)
