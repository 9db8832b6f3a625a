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
        for text in [
            " ".join([key, say(buildup.name), tested.source, *(layer.label for layer in buildup.layers)])
        ]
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
    names = [say(tested_buildups()[row["key"]].name) for row in rows]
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


def _by_family(scores: dict[str, Any], ratings: tuple[str, ...]) -> list[tuple[Any, list[Any]]]:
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
            (title, ratings, _by_family(scores, ratings)) for title, scores, ratings in tables if scores
        ],
        "scatters": [_scatter("Rw", "scatter-R"), _scatter("Ln,w", "scatter-Ln")],
        "spectra": [chart for chart in (_by_band("R"), _by_band("Ln"), *_own_spectra()) if chart],
    }
    return render(request, "library/accuracy.html", context)
