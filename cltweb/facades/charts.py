"""A façade's insulation, against the area of its openings and by band."""

import numpy as np

from acoustics.building.facade_insulation import FacadeResult
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.language import say
from cltweb.ui import charts
from cltweb.ui.numbers import figure


def _area_chart(result: FacadeResult, margin_dB: float) -> charts.Chart | None:
    total, glazed, required = result.area_m2, result.facade.opening_area_m2, result.required_dB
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
            "name": say("As designed"),
            "x": [glazed],
            "y": present.round(2).tolist(),
            "mode": "markers",
            "marker": {"size": 10, "color": charts.INK},
        },
    ]
    if required is not None:
        data += charts.limit_lines([0, total], required, margin_dB)
    title = say("Insulation against the area of windows and doors")
    layout = charts.layout(
        charts.axis(say("Windows and doors, m²"), range=[0, total]), charts.axis("dB"), 320
    )
    table = [[figure(area, 1), figure(value, 1)] for area, value in zip(areas[::4], values[::4], strict=True)]
    return charts.Chart(
        "chart-area", title, {"data": data, "layout": layout}, ["m²", result.descriptor], table
    )


def of_facade(judged: FacadeJudgement) -> dict[str, charts.Chart]:
    drawn = {}
    if by_area := _area_chart(judged.leading, judged.margin_dB):
        drawn["area"] = by_area
    if judged.result.R_apparent:
        curves = charts.rated_curves("R'", judged.result.R_apparent, say("Reference curve"))
        drawn["airborne"] = charts.spectra("chart-bands", say("Insulation by frequency"), curves)
    return drawn
