"""The schedule of windows, doors and vents: what each has, and what it must have."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from acoustics.building.doors import given_rating, given_ratings
from acoustics.building.opening import Opening
from acoustics.design.door_sizing import BEST_PRODUCT_DB
from acoustics.design.judged import Need
from acoustics.design.kind import Kind
from cltweb.reports.findings import Findings
from cltweb.ui.numbers import figure, short


class Item(NamedTuple):
    """An opening of the subject `key`."""

    kind: Kind
    key: str
    opening: Opening
    need: Need


def schedule(findings: Findings) -> Iterator[Item]:
    """Every opening of every subject. Like ones are sized once."""
    for kind, key, alike in findings.in_order():
        for opening, need in alike.judged.opening_needs:
            yield Item(kind, key, opening, need)


def name(opening: Opening) -> str:
    return opening.name or {"window": _("Window"), "door": _("Door"), "vent": _("Vent")}[opening.kind]


def _symbol(opening: Opening) -> str:
    return "Dn,e,w" if opening.kind == "vent" else "Rw"


def given(opening: Opening) -> str:
    """The rating that the design has now."""
    rating, Ctr = given_ratings(opening)
    if rating is None:
        return _("not chosen")
    text = f"{_symbol(opening)}\u00a0{short(rating)}\u00a0dB"
    return text if Ctr is None else f"{text}, Ctr\u00a0{figure(Ctr)}\u00a0dB"


def must_have(opening: Opening, need: Need) -> str:
    symbols = _symbol(opening), f"{_symbol(opening)} + Ctr"
    values = ", ".join(
        f"{symbol} ≥\u00a0{short(value)}\u00a0dB"
        for symbol, value in zip(symbols, (need.plain, need.traffic), strict=True)
        if value is not None
    )
    if opening.kind != "vent" and max(need.plain or 0, need.traffic or 0) > max(
        BEST_PRODUCT_DB, given_rating(opening) or 0
    ):
        return _("%(rating)s, which is beyond the products on offer. Improve the rest first.") % {
            "rating": values
        }
    return {
        "enough": values,
        "not alone": _("%(rating)s. The pair needs more than a door to pass.") % {"rating": values},
        "as given": _("At least the rating in the design")
        if opening.kind == "vent"
        else _("The product in the design, or one that is no worse in any band"),
        "none": _("None is enough to pass. Improve the rest first."),
        "unknown": _("Cannot be said while the verdict is open."),
        "no-requirement": _("No requirement"),
    }[need.outcome]
