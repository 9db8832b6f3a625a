"""Façades: the list, and the page on which windows are sized."""

from uuid import UUID

import numpy as np
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from acoustics.building.facade import Facade, Opening
from acoustics.building.facade_insulation import FacadeResult
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.files import choose, read_spectra
from acoustics.schema import InputError
from cltweb.projects import access, fields, live, store
from cltweb.projects.access import project_view
from cltweb.projects.fields import Action, Data
from cltweb.projects.models import Project
from cltweb.projects.views import get_or_post
from cltweb.ui import charts
from cltweb.ui.numbers import figure
from cltweb.verdicts import rows

DESCRIPTORS = ("R'res,w", "R'res,w + Ctr", "D2m,nT,w", "D2m,nT,w + Ctr")
# What a new field holds until the user types their own value.
STARTING_WALL_RW, STARTING_OUTDOOR_DB, STARTING_INDOOR_DB = 45, 60, 30


def _walls(design: Design) -> list[str]:
    keys = [key for key, buildup in design.buildups.items() if buildup.use != "floor"]
    return sorted(keys, key=lambda key: design.buildups[key].use != "external-wall")


def _new_facade(design: Design) -> Facade:
    room, wall = next(iter(design.rooms), None), next(iter(_walls(design)), None)
    area = max(round(design.rooms[room].length_m * design.rooms[room].height_m, 2), 1) if room else 12
    return Facade(
        name=_("Façade %(number)d") % {"number": len(design.facades) + 1},
        room=room,
        area_m2=area,
        wall=wall,
        wall_Rw=None if wall else STARTING_WALL_RW,
        openings=(Opening(area_m2=round(area / 4, 1)),),
    )


@get_or_post
@project_view()
def facade_list(request: HttpRequest, project: Project) -> HttpResponse:
    design = store.load(project)
    if request.method == "POST":
        try:
            key = store.add(project, access.author(request), "facades", _new_facade(design))
            return redirect(project.record_url("facades", key))
        except InputError as error:
            messages.error(request, str(error))
    found = rows.worst_first(design, [("facades", key) for key in design.facades])
    return render(request, "facades/list.html", {"project": project, "rows": found})


def _actions(request: HttpRequest, design: Design) -> dict[str, Action]:
    def add(data: Data, kind: str) -> str:
        data["openings"].append({"kind": kind} | ({} if kind == "vent" else {"area_m2": 1}))
        return f"openings.{len(data['openings']) - 1}.{'Dnew' if kind == 'vent' else 'area_m2'}"

    def wall(data: Data, _argument: str) -> None:
        by_rating = data.pop("wall", None) is not None
        data.pop("wall_Ctr", None)
        data["wall_Rw"] = STARTING_WALL_RW if by_rating else None
        data["wall"] = None if by_rating else next(iter(_walls(design)), None)

    def levels(data: Data, _argument: str) -> None:
        derive = "outdoor_dB" not in data
        data.update(required_dB=None, outdoor_dB=None, indoor_dB=None)
        if derive:
            data.update(outdoor_dB=STARTING_OUTDOOR_DB, indoor_dB=STARTING_INDOOR_DB)

    def spectrum(data: Data, path: str) -> None:
        if not isinstance(opening := fields.at(data, path), dict) or "kind" not in opening:
            raise BadRequest("no such opening")
        series = choose(read_spectra(request.POST.get(f"pasted-{path}", "").encode()))
        opening.update(Rw=None, Dnew=None, Ctr=None)
        opening["Dne" if opening["kind"] == "vent" else "R"] = series.spectrum().mapping()

    return {"add": add, "wall": wall, "levels": levels, "spectrum": spectrum}


def _area_chart(result: FacadeResult, margin_dB: float) -> charts.Chart | None:
    total, glazed, required = result.facade.area_m2, result.facade.opening_area_m2, result.required_dB
    areas = np.linspace(0, 1, 41) ** 2 * total
    values, present = result.against_area(areas), result.against_area(np.array([glazed]))
    if values is None or present is None:
        return None
    hover = {"type": "scatter", "hovertemplate": "%{x:.1f} m²: %{y:.1f} dB<extra></extra>"}
    data = [
        hover
        | {
            "name": charts.text(result.descriptor),
            "x": areas.round(2).tolist(),
            "y": values.round(2).tolist(),
        },
        hover
        | {
            "name": _("As designed"),
            "x": [glazed],
            "y": present.round(2).tolist(),
            "mode": "markers",
            "marker": {"size": 10, "color": charts.INK},
        },
    ]
    if required is not None:
        data += charts.limit_lines([0, total], required, margin_dB)
    title = _("Insulation against the area of windows and doors")
    layout = charts.layout(charts.axis(_("Windows and doors, m²"), range=[0, total]), charts.axis("dB"), 320)
    table = [[figure(area, 1), figure(value, 1)] for area, value in zip(areas[::4], values[::4], strict=True)]
    return charts.Chart(
        "chart-area", title, {"data": data, "layout": layout}, ["m²", result.descriptor], table
    )


@get_or_post
@project_view()
def edit(request: HttpRequest, project: Project, record_id: UUID) -> HttpResponse:
    key = access.key_of(project, "facades", record_id)
    form = live.edit(request, project, "facades", key, actions=_actions(request, store.load(project)))
    design = form.design
    judged = evaluate(design).facade(key)
    result = judged.result
    drawn = [_area_chart(result, design.margin_dB)]
    if result.R_apparent:
        curves = charts.rated_curves("R'", result.R_apparent, _("Reference curve"))
        drawn.append(charts.spectra("chart-bands", _("Insulation by frequency"), curves))
    walls = dict.fromkeys([*_walls(design), *filter(None, [result.facade.wall])])
    context = {
        "project": project,
        "form": form,
        "title": design.title("facades", key),
        "facade": result.facade,
        "judged": judged,
        "walls": [(wall, design.title("buildups", wall)) for wall in walls],
        "descriptors": [(descriptor, descriptor) for descriptor in DESCRIPTORS],
        "openings": list(zip(result.facade.openings, result.parts[1:], strict=True)),
        "shares": [(part, 100 * share) for part, share in zip(result.parts, result.shares, strict=True)],
        "charts": [chart for chart in drawn if chart],
    }
    return live.render(request, "facades/edit.html", context)
