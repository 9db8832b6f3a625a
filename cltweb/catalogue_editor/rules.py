"""A rule as a table of limits.

The form carries the whole rule, and shows the details of one row at a time. What it does not show, it keeps.
"""

import functools
from dataclasses import replace
from typing import Any

from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from acoustics.design.demands import reading_of
from acoustics.design.design import Design
from acoustics.facade_terms import CIRCUMSTANCES, PERIODS
from acoustics.language import say
from acoustics.requirements import sets
from acoustics.requirements.descriptors import DESCRIPTORS
from acoustics.requirements.limits import RequirementSet
from acoustics.schema import InputError, parse
from acoustics.uses import CONDITIONS, NOUNS
from cltweb.catalogue.models import Entry, RequirementEntry
from cltweb.catalogue_editor import drafts
from cltweb.catalogue_editor.tables import Collection
from cltweb.projects import changes, fields, live
from cltweb.projects.fields import Data
from cltweb.ui.languages import countries, label_of

# A design holds the rule, as live forms edit designs.
_RULE = "requirement_set"
# What a new row holds until the user types its own values, by its list.
_NEW_ROWS: dict[str, Data] = {
    "limits": {"descriptor": "DnT,w", "limit_dB": 55},
    "exemptions": {"sound": "impact", "source": ["balcony"]},
    "facade_limits": {"descriptor": "D2m,nT,w + Ctr", "limit_dB": 30},
    "steps": {"above": 60, "dB": 35},
    "window_losses": {"above": 3, "dB": 1},
    "corrections": {"when": "rail"},
    "volume_steps": {"from_m3": 200, "stricter_dB": 2},
}
_TABLES = ("limits", "exemptions", "facade_limits")
_label = lazy(label_of, str)
_ROOMS = {use: _label(noun) for use, noun in NOUNS.items()}
_CHOICES: dict[str, dict[Any, Any]] = {
    "elements": {
        "any": gettext_lazy("Wall or floor"),
        "wall": gettext_lazy("Wall"),
        "floor": gettext_lazy("Floor"),
    },
    "buildings": {
        "any": gettext_lazy("Any"),
        "flats": gettext_lazy("Flats"),
        "terraced": gettext_lazy("Terraced houses"),
    },
    "doors": {
        "any": gettext_lazy("With or without"),
        "with": gettext_lazy("With a door"),
        "without": gettext_lazy("Without a door"),
    },
    "parts": {
        "whole": gettext_lazy("The whole"),
        "wall": gettext_lazy("The wall alone"),
        "door": gettext_lazy("The door alone"),
    },
    "sounds": {"airborne": gettext_lazy("No airborne limit"), "impact": gettext_lazy("No impact limit")},
    "rooms": _ROOMS,
    "rooms_and_groups": {
        "dwelling": gettext_lazy("Any room of a dwelling"),
        "habitable": gettext_lazy("Any habitable room"),
        "ancillary": gettext_lazy("Bathroom or hall"),
        **_ROOMS,
    },
    "conditions": {key: _label(words) for key, words in CONDITIONS.items()},
    "circumstances": {key: _label(words) for key, words in CIRCUMSTANCES.items()},
    "periods": {key: symbol for key, (symbol, _name) in PERIODS.items()},
    "facade_descriptors": {
        name: name for name in ("R'res,w", "R'res,w + Ctr", "D2m,nT,w", "D2m,nT,w + Ctr", "R'w,ges", "Rw")
    },
}


def _start(country: str) -> RequirementSet:
    """A new rule: empty, or a copy of the one that a country has now."""
    year = str(timezone.now().year)
    if not country:
        return RequirementSet(id="new", name=_("New rule"), date=year, limits=())
    if (rule := sets.CURRENT.get(country) or sets.TABLE_2013.get(country)) is None:
        raise Http404
    rule = RequirementEntry.current().get(rule.id, rule)
    return replace(rule, name=_("%(name)s, amended") % {"name": say(rule.name)[:180]}, date=year, source="")


class _LimitsTable:
    """The table's buttons, and which row is `open`."""

    def __init__(self, open: str) -> None:
        self.open = open

    def show(self, _data: Data, path: str) -> None:
        self.open = "" if path == self.open else path

    def add(self, data: Data, path: str) -> str:
        name, rows = path.rpartition(".")[2], fields.at(data, path)
        if name not in _NEW_ROWS or not isinstance(rows, list):
            raise BadRequest("no such list")
        rows.append(dict(_NEW_ROWS[name]))
        if name in _TABLES:
            self.open = f"{path}.{len(rows) - 1}"
        return f"{path}.{len(rows) - 1}.{next(iter(_NEW_ROWS[name]))}"

    def duplicate(self, data: Data, path: str) -> None:
        fields.COMMON_ACTIONS["duplicate"](data, path)
        above, _dot, index = path.rpartition(".")
        self.open = f"{above}.{int(index) + 1}"

    def remove(self, data: Data, path: str) -> str | None:
        if not path.startswith(f"{self.open}."):
            self.open = ""
        return fields.COMMON_ACTIONS["remove"](data, path)

    def reading(self, data: Data, _argument: str) -> None:
        data[_RULE]["reading"] = changes.as_data(reading_of(parse(RequirementSet, data[_RULE])))


def _finished(entry: Entry, rule: RequirementSet) -> RequirementSet:
    if not (rule.limits or rule.facade_limits):
        raise InputError(_("Add at least one limit."))
    if not rule.source.strip():
        raise InputError(_("Name the source: the law or standard in which these limits stand."))
    return replace(rule, id=entry.take_key(rule.name))


def _row_with_errors(request: HttpRequest, form: live.LiveForm) -> str:
    """The row that was to be closed, if one of its details is wrong. Closing it would lose that text."""
    row = request.POST.get("open", "")
    is_closing = request.POST.get("action", "").startswith("show:")
    return row if is_closing and any(path.startswith(f"{row}.") for path in form.errors) else ""


def page(collection: Collection, entry: Entry) -> HttpResponse:
    request = collection.request
    start = _start(request.GET.get("country", "")) if entry.is_new else entry.record
    table = _LimitsTable(request.POST.get("open", ""))
    actions = {name: getattr(table, name) for name in ("show", "add", "duplicate", "remove", "reading")}
    drafts.take_ticks(request)
    form = live.edit(
        request, Design(requirement_set=start), changes.SETTINGS, actions=actions | drafts.ACTIONS
    )
    if (rule := form.design.requirement_set) is None:
        raise BadRequest("no rule")
    if open_row := _row_with_errors(request, form):
        table.open = open_row
    context: dict[str, Any] = {name: choices.items() for name, choices in _CHOICES.items()}
    context |= {
        "rule": rule,
        "countries": countries(),
        "open": table.open,
        "descriptors": [
            (d, d) for d in dict.fromkeys([*DESCRIPTORS, *(limit.descriptor for limit in rule.limits)])
        ],
        "reading": reading_of(rule).sentences,
    }
    if not entry.is_new:
        rule = replace(rule, id=entry.key)
    finished = functools.partial(_finished, entry)
    return drafts.respond(collection, entry, form, rule, finished, "catalogue_editor/rule.html", context)
