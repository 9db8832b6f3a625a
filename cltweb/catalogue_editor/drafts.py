"""A live form that is saved to the catalogue only on request, so that nobody sees half an entry."""

import json
from collections.abc import Callable
from typing import Any

from django.core.exceptions import BadRequest
from django.db import transaction
from django.http import HttpRequest, HttpResponse

from acoustics.files import read_json
from acoustics.schema import InputError
from cltweb.catalogue import store
from cltweb.catalogue.models import Entry
from cltweb.catalogue_editor.tables import Collection
from cltweb.projects import access, fields, live
from cltweb.projects.fields import Action
from cltweb.projects.live import LiveForm

# The button changes nothing in the form's data. `respond` does its work.
ACTIONS: dict[str, Action] = {"save": lambda _data, _argument: None}


def _seen_version(request: HttpRequest, entry: Entry) -> int:
    posted = request.POST.get("seen_version", "")
    return int(posted) if posted.isdecimal() and len(posted) < 10 else entry.version


def respond(
    collection: Collection,
    entry: Entry,
    form: LiveForm,
    record: Any,
    finished: Callable[[Any], Any],
    template: str,
    context: dict[str, Any],
) -> HttpResponse:
    """An entry's page, after saving the entry if that was asked for.

    `finished` gives the form's `record` as it is to be saved, or raises `InputError` with what it lacks.
    """
    request, was_new = collection.request, entry.is_new
    seen = _seen_version(request, entry)
    retired = "entry:withdrawn" in request.POST if request.method == "POST" else entry.retired
    if request.POST.get("action") == "save:" and not form.errors and not form.refusal:
        with transaction.atomic():
            store.lock(entry)
            try:
                if refusal := store.refusal(entry, seen):
                    raise InputError(refusal)
                record = finished(record)
                store.save(entry, record, access.author(request), retired)
            except InputError as error:
                form.refusal = str(error)
            seen = entry.version
    form.address = collection.url_of(entry)
    context |= {
        "collection": collection,
        "entry": entry,
        "form": form,
        "seen_version": seen,
        "retired": retired,
        "is_saved": not (entry.is_new or form.errors) and (entry.record, entry.retired) == (record, retired),
        "history": store.history(entry),
    }
    response = live.render(request, template, context)
    if was_new and not entry.is_new:
        response["HX-Replace-Url"] = form.address
    return response


def take_ticks(request: HttpRequest) -> None:
    """Put the groups of tick boxes, named ``ticks:path``, into the state, as live fields hold one value."""
    groups = [name for name in request.POST if name.startswith("ticks:")]
    if not groups:
        return
    try:
        state = read_json(request.POST.get("state", "").encode())
        for name in groups:
            before = fields.at(state, name.removeprefix("ticks:"))
            ticked = [value for value in request.POST.getlist(name) if value]
            if isinstance(before, list) and sorted(map(str, before)) != sorted(ticked):
                before[:] = ticked
    except InputError as error:
        raise BadRequest(str(error)) from None
    posted = request.POST.copy()
    posted["state"] = json.dumps(state)
    request.POST = posted  # type: ignore[assignment]
