"""A pasted or uploaded spectrum before it is saved: what it is, its rating, and what it may be used as."""

import contextlib
import json
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from acoustics.bands import from_mapping
from acoustics.design.rated_file import rate_series, rating_lines
from acoustics.files import Series, parse_number
from acoustics.files.vocabulary import NAMES, Kind
from acoustics.language import numeral, say
from acoustics.schema import InputError
from cltweb.ui import charts

MAX_COLUMNS_SHOWN = 20
AS_IT_SAYS = "auto"
# By path in the build-up: what the spectrum is called, and the kind that it must be.
SPECTRA: dict[str, tuple[Any, Kind]] = {
    "measured.R": (gettext_lazy("R of this build-up"), "R"),
    "measured.Ln": (gettext_lazy("Ln of this build-up"), "Ln"),
    "stud_test.Dv": (gettext_lazy("Dv across these studs"), "Dv"),
    "stud_test.reference_Dv": (gettext_lazy("Dv across plain studs"), "Dv"),
    "stud_test.reference_R": (gettext_lazy("R of the wall with plain studs"), "R"),
}
SIZES = {
    "volume_m3": gettext_lazy("Receiving room’s volume, m³"),
    "area_m2": gettext_lazy("Partition’s area, m²"),
}


def preview(
    found: Sequence[Series], chosen: str, offered: Collection[str], typed: Mapping[str, Any]
) -> dict[str, Any]:
    """`chosen` is a path or `AS_IT_SAYS`, and `typed` may hold the `SIZES`."""
    results = [series for series in found if series.kind not in ("other", "level", "D")] or found
    shown = [(series, _target(series, chosen, offered)) for series in results[:MAX_COLUMNS_SHOWN]]
    needed = {key: series for series, path in shown for key in series.sizes_needed(SPECTRA[path][1])}
    sizes, fields = {}, []
    for key, series in needed.items():
        stated = getattr(series.certificate, key)
        text, error = typed.get(key, "").strip() or (numeral(stated) if stated else ""), ""
        try:
            sizes[key] = parse_number(text) if text else None
        except InputError as refused:
            error = str(refused)
        read = bool(stated) and sizes.get(key) == stated
        fields.append({"name": key, "label": SIZES[key], "text": text, "error": error, "read": read})
    blocked = any(field["error"] for field in fields)
    columns = [_column(number, series, path, sizes) for number, (series, path) in enumerate(shown)]
    if blocked:
        columns = [column | {"action": ""} for column in columns]
    kept = {id(series) for series, _path in shown}
    return {"columns": columns, "sizes": fields, "others": [s.label for s in found if id(s) not in kept]}


def _target(series: Series, chosen: str, offered: Collection[str]) -> str:
    """Where a series would go: as the user chose, unless the file says that it belongs elsewhere."""
    own = {"Ln": "measured.Ln", "Dv": "stud_test.Dv"}.get(series.quantity or series.kind, "measured.R")
    if chosen == AS_IT_SAYS:
        return own if own in offered else "measured.R"
    return own if series.quantity not in (None, SPECTRA[chosen][1]) and own in offered else chosen


def _column(number: int, series: Series, path: str, sizes: Mapping[str, float | None]) -> dict[str, Any]:
    name, wanted = SPECTRA[path]
    shown: dict[str, Any] = {"label": series.label, "notes": [*series.kind_notes, *series.notes]}
    taken = None
    try:
        taken = series.taken_as(wanted, **sizes)
        levels: dict[str, Any] = dict(taken.spectrum().mapping())
    except InputError as error:
        shown["error"] = str(error)
    else:
        if series.kind != wanted and series.quantity == wanted:
            used = [
                f"{numeral(sizes[key] or 0)} m{'³' if key == 'volume_m3' else '²'}"
                for key in series.sizes_needed(wanted)
            ]
            levels["from"] = ", ".join([_("from %(kind)s on site") % {"kind": series.kind}, *used])
        shown |= {"action": f"use:{path}:{json.dumps(levels)}", "use_as": name}
    read = taken if taken and not series.quantity else series
    shown["kind"] = say(NAMES[read.kind])
    with contextlib.suppress(InputError):  # not everything has a rating
        rated = rate_series([read])
        shown |= {"rating": rating_lines(rated)[0], "notes": rated["notes"]}
        if taken and series.sizes_needed(wanted):
            on_site = rate_series([taken])
            on_site["symbol"] = "R'w" if wanted == "R" else "L'n,w"
            shown["converted"] = rating_lines(on_site)[0]
    if taken:
        shown["notes"] = list(dict.fromkeys([*shown["notes"], *taken.notes]))
    curves = [charts.Curve(read.kind, from_mapping(read.levels))]
    if taken and series.sizes_needed(wanted):
        curves.append(
            charts.Curve(_("As %(kind)s") % {"kind": wanted}, from_mapping(taken.levels), charts.PALETTE[1])
        )
    if read.levels and not read.in_octaves:
        shown["chart"] = charts.spectra(f"read-{number}", _("What was read"), curves, height=200)
    return shown
