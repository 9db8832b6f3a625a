"""A pasted or uploaded spectrum before it is saved: what it is, its rating, and what it may be used as."""

import contextlib
import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.functional import Promise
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
SPECTRA: dict[str, tuple[str | Promise, Kind]] = {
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


Sizes = Mapping[str, float | None]


@dataclass(frozen=True)
class SizeField:
    """The field for one of the `SIZES`, which a figure from site needs to be converted."""

    name: str
    label: str | Promise
    text: str
    value: float | None = None
    error: str = ""
    from_certificate: bool = False


@dataclass
class Column:
    """The preview of one series. `action` is that of the button that saves it, if it can be saved."""

    label: str
    notes: list[str]
    use_as: str | Promise
    kind: str = ""
    rating: str = ""
    converted: str = ""  # the rating after conversion
    error: str = ""
    action: str = ""
    chart: charts.Chart | None = None


def preview(
    found: Sequence[Series], chosen: str, offered: Collection[str], typed: Mapping[str, Any]
) -> dict[str, Any]:
    """The preview's template context. `chosen` is a path or `AS_IT_SAYS`; `typed` may hold the `SIZES`."""
    results = [series for series in found if series.kind not in ("other", "level", "D")] or found
    shown = [(series, _target(series, chosen, offered)) for series in results[:MAX_COLUMNS_SHOWN]]
    fields = _size_fields(shown, typed)
    sizes = {field.name: field.value for field in fields if not field.error}
    columns = [_column(number, series, path, sizes) for number, (series, path) in enumerate(shown)]
    if len(sizes) < len(fields):  # nothing can be saved while a size is wrong
        for column in columns:
            column.action = ""
    shown_ids = {id(series) for series, _path in shown}
    others = [series.label for series in found if id(series) not in shown_ids]
    return {"columns": columns, "sizes": fields, "others": others}


def _size_fields(shown: Sequence[tuple[Series, str]], typed: Mapping[str, Any]) -> list[SizeField]:
    """A field for each size that a series needs, with what was typed or else what its certificate states."""
    needed = {name: series for series, path in shown for name in series.sizes_needed(SPECTRA[path][1])}
    fields = []
    for name, series in needed.items():
        stated = getattr(series.certificate, name)
        text = typed.get(name, "").strip() or (numeral(stated) if stated else "")
        try:
            value = parse_number(text) if text else None
        except InputError as error:
            fields.append(SizeField(name, SIZES[name], text, error=str(error)))
        else:
            is_stated = bool(stated) and value == stated
            fields.append(SizeField(name, SIZES[name], text, value, from_certificate=is_stated))
    return fields


def _target(series: Series, chosen: str, offered: Collection[str]) -> str:
    """Where a series would go: as the user chose, unless the file says that it belongs elsewhere."""
    own = {"Ln": "measured.Ln", "Dv": "stud_test.Dv"}.get(series.quantity or series.kind, "measured.R")
    if chosen == AS_IT_SAYS:
        return own if own in offered else "measured.R"
    return own if series.quantity not in (None, SPECTRA[chosen][1]) and own in offered else chosen


def _column(number: int, series: Series, path: str, sizes: Sizes) -> Column:
    use_as, wanted = SPECTRA[path]
    column = Column(series.label, [*series.kind_notes, *series.notes], use_as)
    taken = None
    try:
        taken = series.taken_as(wanted, **sizes)
        column.action = _save_action(series, taken, path, sizes)
    except InputError as error:
        column.error = str(error)
    read = taken if taken and not series.quantity else series
    converted = taken if taken and series.sizes_needed(wanted) else None
    column.kind = say(NAMES[read.kind])
    with contextlib.suppress(InputError):  # not everything has a rating
        rated = rate_series([read])
        column.rating, column.notes = rating_lines(rated)[0], rated["notes"]
        if converted:
            on_site = rate_series([converted])
            on_site["symbol"] = "R'w" if wanted == "R" else "L'n,w"
            column.converted = rating_lines(on_site)[0]
    if taken:
        column.notes = list(dict.fromkeys([*column.notes, *taken.notes]))
    if read.levels and not read.in_octaves:
        column.chart = _chart(number, read, converted, wanted)
    return column


def _save_action(series: Series, taken: Series, path: str, sizes: Sizes) -> str:
    """The live form's action that puts the levels at `path`. Levels from site say so. Raises `InputError`."""
    wanted = SPECTRA[path][1]
    levels: dict[str, object] = dict(taken.spectrum().mapping())
    if series.kind != wanted and series.quantity == wanted:
        used = [
            f"{numeral(sizes[key] or 0)} m{'³' if key == 'volume_m3' else '²'}"
            for key in series.sizes_needed(wanted)
        ]
        levels["from"] = ", ".join([_("from %(kind)s on site") % {"kind": series.kind}, *used])
    return f"use:{path}:{json.dumps(levels)}"


def _chart(number: int, read: Series, converted: Series | None, wanted: Kind) -> charts.Chart:
    curves = [charts.Curve(read.kind, from_mapping(read.levels))]
    if converted:
        name = _("As %(kind)s") % {"kind": wanted}
        curves.append(charts.Curve(name, from_mapping(converted.levels), charts.PALETTE[1]))
    return charts.spectra(f"read-{number}", _("What was read"), curves, height=200)
