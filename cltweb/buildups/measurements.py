"""What was measured on a build-up: spectra, data-sheet ratings, and the Dv of its studs."""

import dataclasses
from typing import Any
from uuid import UUID

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup
from acoustics.files import Series, read_json, read_spectra
from acoustics.ratings import Quantity, Sound
from acoustics.schema import InputError
from cltweb.projects import access, fields, live, store
from cltweb.projects.access import project_view
from cltweb.projects.fields import Data
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post
from cltweb.ui import charts

# By path in the build-up: what the spectrum is, and the sound by which it is rated.
SPECTRA: dict[str, tuple[Any, Sound | None]] = {
    "measured.R": (gettext_lazy("R of this build-up"), "airborne"),
    "measured.Ln": (gettext_lazy("Ln of this build-up"), "impact"),
    "stud_test.Dv": (gettext_lazy("Dv across these studs"), None),
    "stud_test.reference_Dv": (gettext_lazy("Dv across plain studs"), None),
    "stud_test.reference_R": (gettext_lazy("R of the wall with plain studs"), "airborne"),
}


def _offered(buildup: Buildup) -> dict[str, Any]:
    has_studs = any("studs" in layer.connection for layer in buildup.layers) or buildup.stud_test
    return {
        path: label
        for path, (label, sound) in SPECTRA.items()
        if (buildup.horizontal or sound != "impact") and (has_studs or path.startswith("measured"))
    }


def _use(data: Data, argument: str) -> None:
    path, _colon, levels = argument.partition(":")
    if path not in SPECTRA:
        raise BadRequest("no such spectrum")
    fields.assign(data, path, read_json(levels.encode()))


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
    return (
        after
        if any(getattr(new, name) is not None for name in names)
        else dataclasses.replace(after, measured=None)
    )


def _column(number: int, series: Series, path: str) -> dict[str, Any]:
    shown: dict[str, Any] = {"label": series.label, "notes": list(series.notes)}
    try:
        spectrum = series.spectrum()
    except InputError as error:
        return shown | {"error": str(error)}
    if series.quantity and not path.endswith(series.quantity):
        shown["notes"].append(
            _("The heading says %(name)s, which is not what you chose.") % {"name": series.quantity}
        )
    if sound := SPECTRA[path][1]:
        shown |= {
            "symbol": "Rw" if sound == "airborne" else "Ln,w",
            "rated": Quantity.of(spectrum.array, sound, "measured", 0),
        }
    curve = charts.Curve(series.label or "dB", spectrum.array)
    levels = ",".join(f'"{band}":{level}' for band, level in spectrum.mapping().items())
    return shown | {
        "chart": charts.spectra(f"read-{number}", _("What was read"), [curve], height=200),
        "action": f"use:{path}:{{{levels}}}",
    }


def _preview(request: HttpRequest) -> HttpResponse:
    path, upload = request.POST.get("path", ""), request.FILES.get("file")
    if path not in SPECTRA:
        raise BadRequest("no such spectrum")
    try:
        found = read_spectra(upload.read() if upload else request.POST.get("text", "").encode())
        context: dict[str, Any] = {
            "columns": [_column(n, series, path) for n, series in enumerate(found[:20])]
        }
    except InputError as error:
        context = {"error": str(error)}
    return render(request, "buildups/measurements.html#preview", context | {"what": SPECTRA[path][0]})


@get_or_post
@project_view()
def measurements(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key = access.key_of(project, "buildups", record_id)
    if "path" in request.POST:
        return _preview(request)
    form = live.edit(request, project, "buildups", key, actions={"use": _use}, adjust=_of_present_layers)
    offered = _offered(form.record)
    context = {
        "project": project,
        "form": form,
        "title": store.load(project).title("buildups", key),
        "result": assess(form.record),
        "offered": offered,
        "given": [(path, label) for path, label in offered.items() if fields.at(form.data, path)],
    }
    return live.render(request, "buildups/measurements.html", context)
