"""The page on which a spreadsheet of materials is matched, previewed and imported."""

import base64
import binascii
from dataclasses import dataclass
from typing import Any, cast

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.functional import lazy
from django.utils.translation import gettext as _

from acoustics.files import MAX_TABLE_BYTES
from acoustics.files.text import ENCODINGS
from acoustics.language import say
from acoustics.materials import MATERIALS
from acoustics.schema import InputError
from cltweb.accounts.models import User
from cltweb.catalogue import matching, transfer
from cltweb.catalogue.forms import ORIGINS
from cltweb.catalogue.materials import KIND_NAMES

_SAMPLES = 3
_GENERICS = [
    (label, own)
    for kind, label in KIND_NAMES.items()
    if (
        own := [
            (id, lazy(say, str)(generic.name)) for id, generic in MATERIALS.items() if generic.kind == kind
        ]
    )
]


@dataclass(frozen=True)
class ColumnPreview:
    index: int
    heading: str
    meaning: str
    samples: list[str]


def _questions(sheet: transfer.Sheet, matched: matching.Matching) -> dict[str, Any]:
    headings, first = matching.headings_at(sheet.rows, matched.top)
    products = [row for row in sheet.rows[first : first + 50] if sum(map(bool, row)) > 1]
    columns = []
    for index, (heading, meaning) in enumerate(zip(headings, matched.meanings, strict=True)):
        samples = [cell[:40] for cell in dict.fromkeys(row[index] for row in products) if cell]
        if heading or samples:
            columns.append(ColumnPreview(index, heading, meaning, samples[:_SAMPLES]))
    return {
        "matching": matched,
        "columns": columns,
        "kinds": matched.generics.items(),
        "meanings": matching.MEANINGS,
        "generics": _GENERICS,
        "origins": ORIGINS,
    }


def _file_content(request: HttpRequest) -> bytes:
    """The upload, or else the file that the preview carried."""
    if upload := request.FILES.get("file"):
        return upload.read(MAX_TABLE_BYTES + 1)
    try:
        return base64.b64decode(request.POST.get("previewed", ""))
    except (binascii.Error, ValueError) as error:
        raise BadRequest from error


def _matching(request: HttpRequest, sheet: transfer.Sheet) -> matching.Matching | None:
    """None for a file in the export's layout, which leaves nothing to choose."""
    if sheet.is_an_export:
        return None
    upload, posted = request.FILES.get("file"), request.POST.dict()
    if sheet.name != posted.get("matched_sheet", sheet.name):
        posted = {name: posted[name] for name in ("maker", "source", "origin") if name in posted}
    return matching.chosen(sheet.rows, posted, (upload and upload.name) or "")


def page(request: HttpRequest) -> HttpResponse:
    """The form carries the file, so that nothing is kept on the server before it is confirmed."""
    is_upload, data = bool(request.FILES.get("file")), _file_content(request)
    is_confirmed = not is_upload and "again" not in request.POST
    encoding = request.POST.get("encoding") or None
    context: dict[str, Any] = {"encodings": ENCODINGS, "encoding": encoding}
    if not (is_upload or data):
        return render(request, "catalogue/import.html", context)
    if len(data) <= MAX_TABLE_BYTES:
        context["previewed"] = base64.b64encode(data).decode()
    try:
        sheet = context["sheet"] = transfer.read(data, encoding, request.POST.get("sheet", ""))
        if matched := _matching(request, sheet):
            context |= _questions(sheet, matched)
        plan = context["plan"] = transfer.plan_of(sheet, matched)
        # What is saved must be what was seen.
        seen = request.POST.get("seen", "" if matched else plan.digest)
        if is_confirmed and not plan.errors and seen == plan.digest:
            transfer.save(plan, cast(User, request.user))
            messages.success(
                request, _("Materials added or changed: %(count)d.") % {"count": len(plan.lines)}
            )
            return redirect("catalogue_editor:list", "materials")
        context["has_changed"] = is_confirmed
    except InputError as error:
        context["error"] = str(error)
    return render(request, "catalogue/import.html", context)
