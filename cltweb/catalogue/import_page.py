"""The page on which a spreadsheet of materials is matched, previewed and imported."""

import base64
import binascii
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
    if (own := [(id, lazy(say, str)(one.name)) for id, one in MATERIALS.items() if one.kind == kind])
]


def _questions(sheet: transfer.Sheet, matched: matching.Matching) -> dict[str, Any]:
    headings, first = matching.headings_at(sheet.rows, matched.top)
    products = [row for row in sheet.rows[first : first + 50] if sum(map(bool, row)) > 1]
    columns = [
        {"index": index, "heading": heading, "meaning": meaning, "samples": samples[:_SAMPLES]}
        for index, (heading, meaning) in enumerate(zip(headings, matched.meanings, strict=True))
        for samples in [[cell[:40] for cell in dict.fromkeys(row[index] for row in products) if cell]]
        if heading or samples
    ]
    return {
        "matching": matched,
        "columns": columns,
        "kinds": matched.generics.items(),
        "meanings": matching.MEANINGS,
        "generics": _GENERICS,
        "origins": ORIGINS,
    }


def page(request: HttpRequest) -> HttpResponse:
    """The form carries the file, so that nothing is kept on the server before it is confirmed."""
    upload, posted = request.FILES.get("file"), request.POST.dict()
    encoding = posted.get("encoding") or None
    context: dict[str, Any] = {"encodings": ENCODINGS, "encoding": encoding}
    try:
        data = (
            upload.read(MAX_TABLE_BYTES + 1)
            if upload
            else base64.b64decode(request.POST.get("previewed", ""))
        )
    except (binascii.Error, ValueError) as error:
        raise BadRequest from error
    if not (upload or data):
        return render(request, "catalogue/import.html", context)
    if len(data) <= MAX_TABLE_BYTES:
        context["previewed"] = base64.b64encode(data).decode()
    try:
        sheet = context["sheet"] = transfer.read(data, encoding, request.POST.get("sheet", ""))
        if sheet.name != posted.get("matched_sheet", sheet.name):
            posted = {name: posted[name] for name in ("maker", "source", "origin") if name in posted}
        matched = None
        if not sheet.is_an_export:
            matched = matching.chosen(sheet.rows, posted, (upload and upload.name) or "")
            context |= _questions(sheet, matched)
        plan = context["plan"] = transfer.plan_of(sheet, matched)
        # What is saved must be what was seen. A file in the export's layout leaves nothing to choose.
        seen = request.POST.get("seen", "" if matched else plan.digest)
        if not (upload or "again" in request.POST or plan.errors) and seen == plan.digest:
            transfer.save(plan, cast(User, request.user))
            messages.success(
                request, _("Materials added or changed: %(count)d.") % {"count": len(plan.lines)}
            )
            return redirect("catalogue_editor:list", "materials")
        context["has_changed"] = not (upload or "again" in request.POST)
    except InputError as error:
        context["error"] = str(error)
    return render(request, "catalogue/import.html", context)
