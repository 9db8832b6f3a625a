"""The pages' charts as Plotly figures, for notebooks and scripts. No Django settings are needed."""

import plotly.graph_objects as go

from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.judged import Judged
from acoustics.design.judgement import Judgement
from acoustics.elements.assess import Assessment
from cltweb.buildups.charts import of_buildup
from cltweb.facades.charts import of_facade
from cltweb.pairs.charts import of_pair
from cltweb.ui.charts import Chart, text

__all__ = ["figure"]

Result = Assessment | Judged

_TITLE_PX = 70


def charts_of(result: Result) -> dict[str, Chart]:
    """Every chart that can be drawn of a result, by name."""
    if isinstance(result, Assessment):
        return of_buildup(result)
    if isinstance(result, Judgement):
        return of_pair(result)
    if isinstance(result, FacadeJudgement):
        return of_facade(result)
    if isinstance(result, Judged):
        return {}
    raise TypeError(f"expected the result of a build-up, pair or façade, not {type(result).__name__}")


def figure(result: Result, chart: str | None = None) -> go.Figure:
    """A chart of what `assess` gives, or of one of the `buildups`, `pairs` or `facades` of `evaluate`.

    `chart` is "airborne", "impact" or, for a façade, "area". By default it is the first on the result's page.
    """
    charts = charts_of(result)
    if not charts:
        raise ValueError("this result has no chart, as a rating or spectrum is missing")
    if chart is not None and chart not in charts:
        raise ValueError(f"this result has no chart {chart!r}; it has {', '.join(map(repr, charts))}")
    chosen = charts[chart or next(iter(charts))]
    return go.Figure(chosen.figure).update_layout(
        title={"text": text(chosen.title), "x": 0.01, "y": 0.98, "yanchor": "top"},
        template="none",
        paper_bgcolor="#fff",
        margin_t=_TITLE_PX,
        height=max(chosen.figure["layout"]["height"], 320) + _TITLE_PX,
    )
