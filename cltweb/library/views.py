"""The library of tested build-ups, and the page on the prediction's accuracy."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from acoustics.bands import from_mapping
from acoustics.design.tested import tested_buildups
from acoustics.elements.buildup import Buildup
from acoustics.elements.constants import CALIBRATION
from acoustics.language import say
from acoustics.validation import compare_spectra
from cltweb.catalogue.models import TestedEntry
from cltweb.projects.access import limit_anonymous
from cltweb.ui import charts
from cltweb.ui.numbers import figure

PAGE_SIZE = 60
FAMILIES = {
    "bare-clt": gettext_lazy("Bare CLT"),
    "lined-clt": gettext_lazy("Lined CLT walls"),
    "double-clt": gettext_lazy("Double CLT walls"),
    "clt-external-wall": gettext_lazy("External CLT walls"),
    "clt-floor": gettext_lazy("CLT floors"),
    "clt-roof": gettext_lazy("CLT roofs and terraces"),
    "timber-frame": gettext_lazy("Stud walls and joist floors"),
}
# Of these the library ships no test, so only the page on accuracy names them.
_FURTHER_FAMILIES = {
    "steel-frame": gettext_lazy("Steel stud walls"),
    "joist-floor": gettext_lazy("Other joist floors"),
    "box-floor": gettext_lazy("Hollow-box floors"),
    "composite-floor": gettext_lazy("Timber-concrete floors"),
    "concrete-floor": gettext_lazy("Concrete floors"),
    "concrete-wall": gettext_lazy("Concrete walls"),
    "masonry": gettext_lazy("Masonry"),
    "all": gettext_lazy("All"),
}
_SOUNDS = {
    "airborne": gettext_lazy("Rw or STC"),
    "impact": gettext_lazy("Ln,w or IIC"),
    "calculated airborne": gettext_lazy("Rw, against calculated values"),
    "calculated impact": gettext_lazy("Ln,w, against calculated values"),
}
_RATINGS = ("Rw", "Ln,w", "Rw + Ctr", "STC", "IIC")


def _is_found(key: str, buildup: Buildup, query: str, family: str, setting: str) -> bool:
    """Whether a tested build-up passes the list's filters. An empty one passes everything."""
    test = buildup.reference
    if test is None or family not in ("", test.family):
        return False
    if setting not in ("", "calculated" if test.kind == "calculated" else test.setting):
        return False
    text = " ".join([key, say(buildup.name), test.source, *(layer.label for layer in buildup.layers)])
    return all(word in text.casefold() for word in query.casefold().split())


@require_safe
@limit_anonymous
def tested_list(request: HttpRequest) -> HttpResponse:
    query, family, setting = (request.GET.get(name, "")[:200] for name in ("q", "family", "setting"))
    found = [
        (key, buildup)
        for key, buildup in TestedEntry.current().items()
        if _is_found(key, buildup, query, family, setting)
    ]
    context = {
        "query": query,
        "family": family,
        "setting": setting,
        "families": FAMILIES,
        "settings": {"laboratory": _("Laboratory"), "field": _("Field"), "calculated": _("Calculated")},
        "page": Paginator(found, PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "library/list.html", context)


def _diagonal(ends: list[float], error_dB: float) -> dict[str, Any]:
    """The trace on which predictions with this error lie."""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": ends,
        "y": [end + error_dB for end in ends],
        "hoverinfo": "skip",
        "line": {"color": charts.MUTED, "width": 1, "dash": "dot" if error_dB else "solid"},
    }


def _scatter(rating: str, id: str) -> charts.Chart:
    """One rating's predictions against its tests."""
    recorded = CALIBRATION["left_out"]["rows"]
    rows = [row for row in recorded if (row["rating"], row["standing"]) == (rating, "scored")]
    names = [say(tested_buildups()[row["key"]].name) for row in rows]
    tested, predicted = [row["tested"] for row in rows], [row["predicted"] for row in rows]
    ends = [min(tested) - 8, max(tested) + 8]
    points = {
        "type": "scatter",
        "mode": "markers",
        "x": tested,
        "y": predicted,
        "text": list(map(charts.text, names)),
        "marker": {"color": charts.ACCENT, "size": 8, "opacity": 0.8},
        "hovertemplate": "%{text}<br>%{x} → %{y} dB<extra></extra>",
    }
    x_axis, y_axis = (
        charts.axis(f"{rating}, {basis}, dB", range=ends) for basis in (_("measured"), _("predicted"))
    )
    drawn = {
        "data": [_diagonal(ends, -3), _diagonal(ends, 0), _diagonal(ends, 3), points],
        "layout": charts.layout(x_axis, y_axis, 360, showlegend=False),
    }
    table = [[name, figure(x), figure(y)] for name, x, y in zip(names, tested, predicted, strict=True)]
    columns = [_("Build-up"), _("Measured"), _("Predicted")]
    return charts.Chart(id, _("Predicted against measured"), drawn, columns, table)


def _band_error_chart(name: str) -> charts.Chart | None:
    errors = CALIBRATION["left_out"]["bands"][name]
    if not errors["count"]:
        return None
    curves = [
        charts.Curve(label, from_mapping({int(band): value for band, value in errors[key].items()}), colour)
        for key, label, colour in (
            ("mean_absolute", _("Mean absolute error"), charts.ACCENT),
            ("median_absolute", _("Median"), charts.PALETTE[5]),
            ("bias", _("Bias"), charts.PALETTE[1]),
        )
        if key != "median_absolute" or errors["count"] > 2  # of two, the median is the mean
    ]
    title = _("%(name)s: error by band over %(count)d spectra") % {"name": name, "count": errors["count"]}
    return charts.spectra(f"bands-{name}", title, curves)


def _spectrum_charts() -> list[charts.Chart]:
    """Charts of the tested build-ups in this server's catalogue that have a spectrum."""
    return [
        charts.spectra(f"spectrum-{number}", test.title, charts.compared_curves(test.predicted, test.tested))
        for number, test in enumerate(compare_spectra(TestedEntry.current())[:PAGE_SIZE])
    ]


def _family_rows(scores: dict[str, Any], ratings: tuple[str, ...]) -> list[tuple[Any, list[Any]]]:
    labels = FAMILIES | _FURTHER_FAMILIES
    order = [*FAMILIES, *(family for family in scores if family not in FAMILIES)]
    return [
        (labels.get(family, family), [scores[family].get(name) for name in ratings])
        for family in order
        if family in scores
    ]


@require_safe
@limit_anonymous
def accuracy(request: HttpRequest) -> HttpResponse:
    left_out, set_aside = CALIBRATION["left_out"], CALIBRATION["set_aside"]
    tables = (
        (_("Tests, assessments and declared values"), left_out["scores"], _RATINGS),
        (_("Calculated values"), left_out["calculated"], _RATINGS[:3]),
    )
    context = {
        "left_out": left_out,
        "set_aside": set_aside,
        "unseen": [(_SOUNDS[name], figures) for name, figures in set_aside["summary"].items()],
        "tables": [
            (title, ratings, _family_rows(scores, ratings)) for title, scores, ratings in tables if scores
        ],
        "scatters": [_scatter("Rw", "scatter-R"), _scatter("Ln,w", "scatter-Ln")],
        "spectra": [
            chart for chart in (_band_error_chart("R"), _band_error_chart("Ln"), *_spectrum_charts()) if chart
        ],
    }
    return render(request, "library/accuracy.html", context)
