"""A build-up of the catalogue or a team's library: its layers, its test, and the prediction beside it."""

import functools
import math
from dataclasses import replace
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from acoustics import validation
from acoustics.design.design import Design
from acoustics.elements.buildup import Buildup, Reference
from acoustics.elements.layer import Layer
from acoustics.files import MAX_TABLE_BYTES, read_json, read_spectra
from acoustics.ratings import Sound, rate
from acoustics.schema import InputError, Spectrum
from cltweb.buildups import editor, pasted
from cltweb.buildups.actions import LayerActions
from cltweb.catalogue.models import Entry
from cltweb.catalogue_editor import drafts
from cltweb.catalogue_editor.tables import Collection
from cltweb.library.views import FAMILIES
from cltweb.projects import fields, live
from cltweb.projects.fields import Action, Data
from cltweb.ui import charts

_KEY = "entry"
_BLANK = Buildup(use="wall", layers=(Layer(material="clt", thickness_mm=100),))
_SOUNDS: dict[str, Sound] = {"R": "airborne", "Ln": "impact"}
# By spectrum and setting, the key of its weighted rating. Site values are converted to R' and L'n.
_WEIGHTED = {
    ("R", "laboratory"): "Rw",
    ("R", "field"): "Rw_apparent",
    ("Ln", "laboratory"): "Lnw",
    ("Ln", "field"): "Lnw_apparent",
}
_TERMS = {"R": ("C", "Ctr", "C50_3150"), "Ln": ("CI", "CI50_2500")}
# By key: the symbol, the spectrum to which it belongs, and the setting in which it is asked for.
_RATINGS = {
    "Rw": ("Rw", "R", "laboratory"),
    "Rw_apparent": ("R'w", "R", "field"),
    "DnTw": ("DnT,w", "R", "field"),
    "C": ("C", "R", None),
    "Ctr": ("Ctr", "R", None),
    "C50_3150": ("C50-3150", "R", None),
    "STC": ("STC", "R", "laboratory"),
    "Lnw": ("Ln,w", "Ln", "laboratory"),
    "Lnw_apparent": ("L'n,w", "Ln", "field"),
    "LnTw": ("L'nT,w", "Ln", "field"),
    "CI": ("CI", "Ln", None),
    "CI50_2500": ("CI,50-2500", "Ln", None),
    "IIC": ("IIC", "Ln", "laboratory"),
}
_RANGE_DB, _RANGE_OF_A_TERM_DB = (5, 120), (-40, 40)
# Assumed: a test this far from the prediction more often has a slip in it than not.
_SUSPICIOUS_DB = 10
_SETTINGS = {"laboratory": gettext_lazy("In a laboratory"), "field": gettext_lazy("On site, with flanking")}
_KINDS = {
    "measured": gettext_lazy("Measured"),
    "declared": gettext_lazy("Declared by a maker"),
    "calculated": gettext_lazy("Calculated"),
}


def _rated(name: str, spectrum: Spectrum, setting: str) -> dict[str, float | None]:
    """The ratings that follow from a spectrum. One with gaps has none."""
    found = {} if spectrum.gaps else rate(spectrum.known, _SOUNDS[name])
    keys = {"weighted": _WEIGHTED[name, setting]} | {term: term for term in _TERMS[name]}
    return {
        key: float(found[own]) if math.isfinite(found.get(own, math.nan)) else None
        for own, key in keys.items()
    }


def _use(data: Data, argument: str) -> None:
    """Take a spectrum from the preview of `pasted`, with its ratings."""
    path, _colon, text = argument.partition(":")
    name, levels = path.removeprefix("measured."), read_json(text.encode())
    if name not in _SOUNDS or not isinstance(levels, dict):
        raise BadRequest("no such spectrum")
    if origin := levels.pop("from", ""):
        fields.assign(data, "reference.setting", "field")
        fields.assign(
            data, "reference.note", f"{fields.at(data, 'reference.note') or ''} {name}: {origin}.".strip()
        )
    setting = fields.at(data, "reference.setting") or "laboratory"
    fields.assign(data, f"reference.{name}", levels)
    for key, value in _rated(name, Spectrum.of(levels), setting).items():
        fields.assign(data, f"reference.ratings.{key}", value)


def _preserving_the_test(action: Action) -> Action:
    def act(data: Data, argument: str) -> str | None:
        preserved = {key: data[key] for key in ("name", "reference") if data.get(key)}
        focus = action(data, argument)
        data.update(preserved)
        return focus

    return act


def _with_ratings_moved(test: Reference, old_setting: str) -> Reference:
    """A test whose setting was changed: the same figure is Rw in a laboratory and R'w on site."""
    moved = {_WEIGHTED[name, old_setting]: _WEIGHTED[name, test.setting] for name in _SOUNDS}
    ratings = {moved[key]: value for key, value in test.ratings.items() if key in moved}
    ratings |= {key: value for key, value in test.ratings.items() if key not in moved}
    marks: dict[str, Any] = {
        name: tuple(moved.get(key, key) for key in getattr(test, name))
        for name in ("lower_bound", "doubtful")
    }
    return replace(test, ratings=ratings, **marks)


def _check_new_ratings(test: Reference, old: Reference) -> None:
    for key, value in test.ratings.items():
        low, high = _RANGE_OF_A_TERM_DB if key.startswith("C") else _RANGE_DB
        if value is not None and value != old.ratings.get(key) and not low <= value <= high:
            message = _("must be from %(low)d to %(high)d dB") % {"low": low, "high": high}
            raise InputError(message, "buildups", _KEY, "reference", "ratings", key)


def _adjusted(before: Buildup, after: Buildup) -> Buildup:
    """The edited build-up. Its test stays when layers are corrected; a project's measurement anchors them."""
    old, test = before.reference or Reference(), after.reference
    if test:
        if test.setting != old.setting:
            test = _with_ratings_moved(test, old.setting)
        _check_new_ratings(test, old)
    measured = after.measured
    if measured == before.measured:
        measured = before.with_layers(after.layers).measured
    return replace(after, reference=None if test == Reference() else test, measured=measured)


def _disagreements(test: Reference) -> list[str]:
    return [
        _("The spectrum rates as %(symbol)s %(rated)g dB, but %(typed)g dB is entered.")
        % {"symbol": _RATINGS[key][0], "rated": rated, "typed": typed}
        for name in _SOUNDS
        if (spectrum := getattr(test, name))
        for key, rated in _rated(name, spectrum, test.setting).items()
        if rated is not None and (typed := test.ratings.get(key)) not in (None, rated)
    ]


def _has_results(test: Reference) -> bool:
    is_rated = any(value is not None and not key.startswith("C") for key, value in test.ratings.items())
    return bool(is_rated or test.R or test.Ln)


def _finished(collection: Collection, entry: Entry, buildup: Buildup) -> Buildup:
    test = buildup.reference or Reference()
    has_results = _has_results(test)
    if not buildup.name.strip():
        raise InputError(_("Give the build-up a name."))
    if not (has_results or collection.team):
        raise InputError(_("Enter what the test found: a rating, or a spectrum."))
    if has_results and not test.source.strip():
        raise InputError(_("Name the source of the test, such as the laboratory and its report."))
    if collection.team and buildup.measured and has_results:
        raise InputError(_("It has both a test and a measurement from a project. Remove one of them."))
    entry.take_key(buildup.name)
    return buildup


def _comparison(buildup: Buildup) -> dict[str, Any]:
    rows = validation.compare({_KEY: buildup})
    spectra = validation.compare_spectra({_KEY: replace(buildup, reference=_as_if_in_a_laboratory(buildup))})
    titles = {"R": _("Sound reduction index"), "Ln": _("Impact sound level")}
    charted = []
    for comparison in spectra:
        curves = charts.compared_curves(comparison.predicted, comparison.tested)
        chart = charts.spectra(
            f"tested-{comparison.quantity}", titles[comparison.quantity], curves, height=240
        )
        charted.append((comparison, chart))
    return {
        "compared": rows,
        "suspicious": any(abs(row.error) >= _SUSPICIOUS_DB for row in rows if row.standing == "scored"),
        "spectra": charted,
    }


def _as_if_in_a_laboratory(buildup: Buildup) -> Reference | None:
    """Validation leaves out spectra from site and calculated ones, but whoever enters one wants to see it."""
    return buildup.reference and replace(buildup.reference, setting="laboratory", kind="measured")


def _preview(collection: Collection, offered: dict[str, Any]) -> HttpResponse:
    request = collection.request
    path, upload = request.POST.get("path", ""), request.FILES.get("file")
    if path not in (*offered, pasted.AS_IT_SAYS):
        raise BadRequest("no such spectrum")
    try:
        data = upload.read(MAX_TABLE_BYTES + 1) if upload else request.POST.get("text", "").encode()
        context = pasted.preview(read_spectra(data), path, offered, request.POST)
    except InputError as error:
        context = {"error": str(error)}
    return render(request, "buildups/measurements.html#preview", context)


def _rating_fields(test: Reference, is_horizontal: bool) -> list[tuple[str, str]]:
    """The path and symbol of each rating that is given, or that such a test can have."""
    shown = []
    for key, (symbol, spectrum, setting) in _RATINGS.items():
        applies = setting in (None, test.setting) and (spectrum == "R" or is_horizontal)
        if applies or test.ratings.get(key) is not None:
            shown.append((f"reference.ratings.{key}", symbol))
    return shown


def _test_context(buildup: Buildup) -> dict[str, Any]:
    """The template context of the fields for what the test found."""
    test = buildup.reference or Reference()
    return {
        "found": test,
        "ratings": _rating_fields(test, buildup.horizontal),
        "given": {key: _RATINGS[key][0] for key in _RATINGS if test.ratings.get(key) is not None},
        "pasted": [name for name in _SOUNDS if getattr(test, name)],
        "gaps": any(spectrum.gaps for spectrum in (test.R, test.Ln) if spectrum),
        "misplaced": test.Ln and not buildup.horizontal,
        "disagreements": _disagreements(test),
        "settings": _SETTINGS.items(),
        "kinds": ({test.kind: test.kind} | _KINDS).items(),
        "families": ({test.family: test.family} if test.family else {}) | FAMILIES,
    }


def page(collection: Collection, entry: Entry, start: Buildup = _BLANK) -> HttpResponse:
    request, team = collection.request, collection.team
    offered = {f"measured.{name}": pasted.SPECTRA[f"measured.{name}"][0] for name in _SOUNDS}
    if "path" in request.POST:
        return _preview(collection, offered)
    actions = {
        name: _preserving_the_test(action) for name, action in LayerActions(request, team).by_name().items()
    }
    actions |= drafts.ACTIONS | {"use": _use}
    drafts.take_ticks(request)
    design = Design(buildups={_KEY: start if entry.is_new else entry.record})
    form = live.edit(request, design, "buildups", _KEY, actions=actions, adjust=_adjusted)
    buildup: Buildup = form.record
    context = editor.context(form) | _comparison(buildup) | _test_context(buildup)
    context |= {
        "update": None,
        "picker": reverse("catalogue_editor:team-picker", args=[team.pk])
        if team
        else reverse("buildups:picker"),
        "offered": offered,
        "as_it_says": pasted.AS_IT_SAYS,
    }
    finished = functools.partial(_finished, collection, entry)
    return drafts.respond(collection, entry, form, buildup, finished, "catalogue_editor/tested.html", context)
