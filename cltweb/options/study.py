"""Comparing build-ups and options side by side, and sweeping one input of a build-up."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.elements.assess import Assessment, assess
from acoustics.elements.layer import Layer
from acoustics.elements.parts import part_of
from acoustics.requirements.descriptors import ratings_of
from acoustics.schema import InputError
from acoustics.search.improvements import resized
from cltweb.options.proposals import Proposal
from cltweb.projects import access, store
from cltweb.projects.access import project_view
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post
from cltweb.ui import charts
from cltweb.ui.numbers import figure, plain, short

MAX_COMPARED = 4
_SWEEP_FACTORS = np.geomspace(1 / 4, 4, 17)
_SECTION_HEIGHT = 240


def _compared_spectra(results: list[tuple[str, Assessment]]) -> Iterator[charts.Chart]:
    for symbol, title in (("R", _("Sound reduction index")), ("Ln", _("Impact sound level"))):
        curves = [
            charts.Curve(name, quantity.spectrum, colour)
            for (name, result), colour in zip(results, charts.PALETTE, strict=False)
            if (quantity := getattr(result, symbol))
        ]
        if curves:
            yield charts.spectra(f"chart-{symbol}", title, curves, height=340)


@get_or_post
@project_view(post=None)
def compare(request: HttpRequest, project: Project) -> HttpResponse:
    """Options are too long for an address, so they come by POST. Nothing is changed."""
    design, given = store.load(project), request.POST or request.GET
    keys = (
        [key for key in given.getlist("buildup") if key in design.buildups]
        if given
        else list(design.buildups)[:2]
    )
    chosen, notes = [(design.title("buildups", key), design.buildups[key]) for key in keys], []
    for token in given.getlist("option")[: MAX_COMPARED + 1]:
        if not (proposal := Proposal(project, token)).buildup:
            raise BadRequest("not an option for one build-up")
        try:
            chosen.append((proposal.label, proposal.applied(project, design).buildups[proposal.buildup]))
        except InputError as error:
            notes = [str(error)]
    if len(chosen) > MAX_COMPARED:
        notes.append(_("Only the first four are compared."))
    results = [(name, assess(buildup)) for name, buildup in chosen[:MAX_COMPARED]]
    context = {
        "project": project,
        "choices": [(key, design.title("buildups", key), key in keys) for key in design.buildups],
        "results": results,
        "notes": notes,
        "scale": min(
            _SECTION_HEIGHT / max([1, *(result.buildup.thickness_mm for _name, result in results)]), 1
        ),
        "charts": list(_compared_spectra(results)),
    }
    return render(request, "options/compare.html", context)


def _inputs(layers: tuple[Layer, ...]) -> dict[str, tuple[str, str, float]]:
    """By "position.field": a label, the unit and the present value."""
    found = {}
    for index, layer in enumerate(layers):
        name = f"{index + 1} {layer.label}"
        found[f"{index}.thickness_mm"] = (f"{name}: {_('thickness')}", "mm", layer.thickness_mm)
        if layer.kind == "resilient":
            found[f"{index}.dynamic_stiffness_MN_m3"] = (
                f"{name}: s'",
                "MN/m³",
                layer.properties()["dynamic_stiffness_MN_m3"],
            )
        elif layer.kind in ("structure", "screed", "ballast", "board"):
            found[f"{index}.density_kg_m3"] = (f"{name}: {_('density')}", "kg/m³", layer.density)
        elif layer.connection != "none":
            found[f"{index}.spacing_mm"] = (
                f"{name}: {_('spacing')}",
                "mm",
                layer.spacing_mm or round(part_of(layer).spacing * 1000),
            )
        if layer.width_mm:
            found[f"{index}.width_mm"] = (f"{name}: {_('width')}", "mm", layer.width_mm)
        if layer.ballast_kg_m2:
            found[f"{index}.ballast_kg_m2"] = (f"{name}: {_('ballast')}", "kg/m²", layer.ballast_kg_m2)
    return found


def _varied(design: Design, key: str, place: str, value: float) -> Design | None:
    index, _dot, name = place.partition(".")
    layers = list(design.buildups[key].layers)
    layer = layers[int(index)]
    change: dict[str, Any] = {name: value} | ({"mass_kg_m2": None} if name == "density_kg_m3" else {})
    try:
        if (
            name == "thickness_mm" and layer.dynamic_stiffness_MN_m3
        ):  # the same material is softer when thicker
            layer = replace(
                layer, dynamic_stiffness_MN_m3=layer.dynamic_stiffness_MN_m3 * layer.thickness_mm / value
            )
        layers[int(index)] = resized(layer, value) if name == "thickness_mm" else replace(layer, **change)
        return design.with_record("buildups", key, design.buildups[key].with_layers(tuple(layers)))
    except ValueError:  # beyond what a layer may be
        return None


class _Reading(NamedTuple):
    symbol: str
    value: float | None  # held to what a site test can find
    limit: float | None = None
    margin_dB: float = 0  # signed: towards the better side of the limit


def _readings(design: Design, key: str, pair: str) -> list[_Reading]:
    """Each rating to plot. No build-up changes a door, or sound that is not modelled."""
    if not pair:
        result = assess(design.buildups[key])
        return [_Reading(symbol, q.weighted) for symbol, q in (("Rw", result.R), ("Ln,w", result.Ln)) if q]
    return [
        _Reading(
            check.limit.descriptor,
            check.shown[1],
            check.limit.limit_dB,
            check.margin_dB * ratings_of(check.symbol)[0].sign,
        )
        for ruling in evaluate(design).pair(pair).rulings
        if ruling.role != "beside"
        for check in ruling.checks
        if check.limit.part != "door" and check.value is not None
    ]


def _sweep_charts(
    design: Design, key: str, pair: str, place: str, unit: str, now: float
) -> list[charts.Chart]:
    values = sorted({now, *(float(plain(now * factor, 2)) for factor in _SWEEP_FACTORS)})
    points = {v: _readings(varied, key, pair) for v in values if (varied := _varied(design, key, place, v))}
    drawn = []
    for number, (symbol, present, limit, margin) in enumerate(_readings(design, key, pair)):
        levels = [readings[number].value for readings in points.values()]
        data = [
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": charts.text(symbol),
                "x": list(points),
                "y": levels,
            },
            {
                "type": "scatter",
                "mode": "markers",
                "name": _("Now"),
                "x": [now],
                "y": [present],
                "marker": {"size": 12, "color": charts.INK},
            },
        ]
        if limit is not None:
            data += charts.limit_lines([min(points), max(points)], limit, margin)
        table = [[short(value), figure(level)] for value, level in zip(points, levels, strict=True)]
        layout = charts.layout(charts.axis(unit), charts.axis("dB"), 340)
        drawn.append(
            charts.Chart(f"sweep-{number}", symbol, {"data": data, "layout": layout}, [unit, symbol], table)
        )
    return drawn


@require_safe
@project_view()
def sweep(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key, design = access.key_of(project, "buildups", record_id), store.load(project)
    inputs = _inputs(design.buildups[key].layers)
    pairs = {
        user: design.title("pairs", user)
        for section, user in design.users("buildups", key)
        if section == "pairs"
    }
    place, pair = request.GET.get("input", ""), request.GET.get("pair", next(iter(pairs), ""))
    place, pair = place if place in inputs else next(iter(inputs), ""), pair if pair in pairs else ""
    alone = design.whole.changed(pairs={pair: design.whole.pairs[pair]} if pair else {}, facades={})
    context = {
        "project": project,
        "title": design.title("buildups", key),
        "back": project.record_url("buildups", key),
        "inputs": inputs,
        "pairs": pairs,
        "place": place,
        "pair": pair,
        "charts": _sweep_charts(alone, key, pair, place, *inputs[place][1:]) if inputs else [],
    }
    return render(request, "options/sweep.html", context)
