"""What was measured on a build-up: spectra, data-sheet ratings, and the Dv of its studs."""

import dataclasses
import re
from uuid import UUID

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.functional import Promise

from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup
from acoustics.files import MAX_TABLE_BYTES, read_json, read_spectra
from acoustics.schema import InputError
from cltweb.buildups import pasted
from cltweb.buildups.pasted import AS_IT_SAYS, SPECTRA
from cltweb.projects import access, fields, live, store
from cltweb.projects.access import project_view
from cltweb.projects.fields import Data
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post


def _offered(buildup: Buildup) -> dict[str, str | Promise]:
    """The labels of the spectra that this build-up can have, by path."""
    has_studs = any("studs" in layer.connection for layer in buildup.layers) or buildup.stud_test
    return {
        path: label
        for path, (label, kind) in SPECTRA.items()
        if (buildup.horizontal or kind != "Ln") and (has_studs or path.startswith("measured"))
    }


def _use_spectrum(data: Data, argument: str) -> None:
    path, _colon, levels = argument.partition(":")
    if path not in SPECTRA:
        raise BadRequest("no such spectrum")
    spectrum = read_json(levels.encode())
    origin = spectrum.pop("from", "") if isinstance(spectrum, dict) else ""
    fields.assign(data, path, spectrum)
    if path.startswith("measured."):
        # The source goes into the report, which must not show a site's figure as a laboratory's.
        name = SPECTRA[path][1]
        source = _without_origin(str(fields.at(data, "measured.source") or ""), name)
        fields.assign(data, "measured.source", f"{source} [{name}: {origin}]".strip() if origin else source)


def _without_origin(source: str, name: str) -> str:
    return re.sub(rf" ?\[{name}: [^\]]*\]", "", source).strip()


def _adjusted(before: Buildup, after: Buildup) -> Buildup:
    """The edited build-up, without the figures and notes of origin that the edit has outdated."""
    after = _of_present_layers(before, after)
    for name in ("R", "Ln"):
        if after.measured and getattr(before.measured, name, None) and not getattr(after.measured, name):
            source = _without_origin(after.measured.source, name)
            after = dataclasses.replace(after, measured=dataclasses.replace(after.measured, source=source))
    return after


def _of_present_layers(before: Buildup, after: Buildup) -> Buildup:
    """New figures are for the layers as they now are, so older ones for other layers go."""
    old, new = before.measured, after.measured
    if not (old and new and old.layers):
        return after
    names = ("R", "Ln", "Rw", "Lnw")
    entered = {
        name: value for name in names if (value := getattr(new, name)) not in (None, getattr(old, name))
    }
    if entered:
        return dataclasses.replace(after, measured=type(new)(source=new.source, **entered))
    if all(getattr(new, name) is None for name in names):
        return dataclasses.replace(after, measured=None)
    return after


def _preview(request: HttpRequest, buildup: Buildup) -> HttpResponse:
    path, upload = request.POST.get("path", ""), request.FILES.get("file")
    if path not in (*SPECTRA, AS_IT_SAYS):
        raise BadRequest("no such spectrum")
    try:
        found = read_spectra(
            upload.read(MAX_TABLE_BYTES + 1) if upload else request.POST.get("text", "").encode()
        )
        context = pasted.preview(found, path, _offered(buildup), request.POST)
    except InputError as error:
        context = {"error": str(error)}
    return render(request, "buildups/measurements.html#preview", context)


@get_or_post
@project_view()
def measurements(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key = access.key_of(project, "buildups", record_id)
    if "path" in request.POST:
        return _preview(request, store.load(project).buildups[key])
    form = live.edit(request, project, "buildups", key, actions={"use": _use_spectrum}, adjust=_adjusted)
    offered = _offered(form.record)
    context = {
        "project": project,
        "form": form,
        "title": store.load(project).title("buildups", key),
        "result": assess(form.record),
        "offered": offered,
        "as_it_says": AS_IT_SAYS,
        "given": [(path, label) for path, label in offered.items() if fields.at(form.data, path)],
    }
    return live.render(request, "buildups/measurements.html", context)
