"""The lists of the catalogue and of a team's library, and the way to each entry's page."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import transaction
from django.forms import modelform_factory
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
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


@require_safe
@login_required
def entry_list(request: HttpRequest, table: str, team_id: UUID | None = None) -> HttpResponse:
    collection, query = Collection.of(request, table, team_id), request.GET.get("q", "")[:200]
    model, terms = collection.table.model, search.folded(query).split()
    entries = model.owned_by(collection.team)
    records, names = model.records(entries), forms.findable() if table == "words" else {}
    rows = [
        {"entry": entry, "record": record, "title": title, "summary": summary}
        for entry in sorted(
            entries.defer("data"), key=lambda e: (e.retired, e.provenance == Provenance.BUILT_IN)
        )
        if (record := records.get(entry.key))
        for title, summary in [(names.get(entry.key, say(str(entry))), collection.table.summary(record))]
        if all(term in search.folded(f"{title} {summary}") for term in terms)
    ]
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "collection": collection,
        "query": query,
        "page": page,
        "rows": [row | {"url": collection.url_of(row["entry"])} for row in page],
        "can_edit": collection.can_edit,
        "teams": teams_of(request.user).exclude(pk=team_id) if team_id else (),
        "countries": countries(),
    }
    return render(request, "catalogue_editor/list.html", context)


def _form_page(collection: Collection, entry: Entry) -> HttpResponse:
    request = collection.request
    kind: Any = modelform_factory(type(entry), _FORMS[collection.name], fields=())
    if request.method != "POST":
        form = kind(instance=entry)
    else:
        with transaction.atomic():
            store.lock(entry)
            form = kind(request.POST, instance=entry)
            if form.is_valid():
                store.save(form.instance, form.record, access.author(request), form.cleaned_data["withdrawn"])
                messages.success(request, _("Saved."))
                for note in getattr(form, "notes", ()):
                    messages.warning(request, note)
                return redirect(collection.url)
    title = forms.findable().get(entry.key) if collection.name == "words" else None
    context = {
        "collection": collection,
        "entry": entry,
        "title": collection.table.add if entry.is_new else title or entry,
        "form": form,
        "drawn": form.chart() if isinstance(form, forms.LevelsForm) and not entry.is_new else None,
        "history": store.history(entry),
    }
    return render(request, "catalogue_editor/form.html", context)


@get_or_post
@login_required
def edit(
    request: HttpRequest, table: str, team_id: UUID | None = None, entry: UUID | None = None
) -> HttpResponse:
    collection = Collection.of(request, table, team_id)
    if table == "buildups":
        return tested.page(collection, collection.entry(entry))
    return (rules.page if table == "rules" else _form_page)(collection, collection.entry(entry))


@require_safe
@login_required
def team_picker(request: HttpRequest, team_id: UUID) -> HttpResponse:
    return picker.dialog(request, Collection.of(request, "materials", team_id).team)
