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
from acoustics.elements.constants import CALIBRATION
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
_RATINGS = ("Rw", "Ln,w", "Rw + Ctr", "STC")


@require_safe
@limit_anonymous
def tested_list(request: HttpRequest) -> HttpResponse:
    query, family, setting = (request.GET.get(name, "")[:200] for name in ("q", "family", "setting"))
    found = [
        (key, buildup)
        for key, buildup in TestedEntry.current().items()
        if (tested := buildup.reference)
        and family in ("", tested.family)
        and setting in ("", "calculated" if tested.kind == "calculated" else tested.setting)
        for text in [" ".join([key, buildup.name, tested.source, *(layer.label for layer in buildup.layers)])]
        if all(word in text.casefold() for word in query.casefold().split())
    ]
    settings = {"laboratory": _("Laboratory"), "field": _("Field"), "calculated": _("Calculated")}
    context = {
        "query": query,
        "family": family,
        "setting": setting,
        "families": FAMILIES,
        "settings": settings,
    }
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "library/list.html", context | {"page": page})


def _scatter(rating: str, id: str) -> charts.Chart:
    rows = [r for r in CALIBRATION["left_out"]["rows"] if (r["rating"], r["standing"]) == (rating, "scored")]
    ends = [min(row["tested"] for row in rows) - 8, max(row["tested"] for row in rows) + 8]
    names = [tested_buildups()[row["key"]].name for row in rows]
    data: list[dict[str, Any]] = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": ends,
            "y": [end + step for end in ends],
            "hoverinfo": "skip",
        }
        | {"line": {"color": charts.MUTED, "width": 1, "dash": "dot" if step else "solid"}}
        for step in (-3, 0, 3)
    ]
    data.append(
        {
            "type": "scatter",
            "mode": "markers",
            "x": [row["tested"] for row in rows],
            "y": [row["predicted"] for row in rows],
            "text": [charts.text(name) for name in names],
            "marker": {"color": charts.ACCENT, "size": 8, "opacity": 0.8},
            "hovertemplate": "%{text}<br>%{x} → %{y} dB<extra></extra>",
        }
    )
    axes = [charts.axis(f"{rating}, {word}, dB", range=ends) for word in (_("measured"), _("predicted"))]
    table = [
        [name, figure(row["tested"]), figure(row["predicted"])] for name, row in zip(names, rows, strict=True)
    ]
    drawn = {"data": data, "layout": charts.layout(axes[0], axes[1], 360, showlegend=False)}
    return charts.Chart(
        id, _("Predicted against measured"), drawn, [_("Build-up"), _("Measured"), _("Predicted")], table
    )


def _by_band(name: str) -> charts.Chart | None:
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


def _own_spectra() -> list[charts.Chart]:
    """Of the tested build-ups in this server's catalogue that have any."""
    return [
        charts.spectra(f"spectrum-{number}", c.title, charts.compared_curves(c.predicted, c.tested))
        for number, c in enumerate(compare_spectra(TestedEntry.current())[:PAGE_SIZE])
    ]


@require_safe
@limit_anonymous
def accuracy(request: HttpRequest) -> HttpResponse:
    left_out = CALIBRATION["left_out"]
    context = {
        "left_out": left_out,
        "overall": [left_out["scores"]["all"].get(name) for name in ("Rw", "Ln,w")],
        "ratings": _RATINGS,
        "families": [
            (FAMILIES.get(family, _("All")), [scores.get(name) for name in _RATINGS])
            for family, scores in left_out["scores"].items()
        ],
        "scatters": [_scatter("Rw", "scatter-R"), _scatter("Ln,w", "scatter-Ln")],
        "spectra": [chart for chart in (_by_band("R"), _by_band("Ln"), *_own_spectra()) if chart],
    }
    return render(request, "library/accuracy.html", context)
