"""What the editor's panels offer: build-ups for a role, products for an opening, and fields for the noise."""

from collections.abc import Mapping
from typing import Any, get_args

from acoustics.design.design import Design
from acoustics.design.rules import facade_sets
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup
from acoustics.facade_terms import CIRCUMSTANCES, PERIODS, FacadeDescriptor
from acoustics.language import say
from acoustics.plan.records import ROLES, Role
from acoustics.uses import NOUNS
from cltweb.accounts.models import Team
from cltweb.buildups.editor import USES
from cltweb.buildups.starting_points import templates
from cltweb.catalogue import openings
from cltweb.projects.changes import as_data
from cltweb.ui.languages import label_of

MAIN_ROLES: tuple[Role, ...] = ("separating_floor", "party_wall", "inner_wall", "external_wall", "roof")
_USE_OF: dict[Role, str] = {"external_wall": "external-wall", "roof": "roof", "terrace": "roof"}
# The template that is offered first.
_USUAL: dict[Role, str] = {
    "party_wall": "wall-double",
    "stair_wall": "wall-double",
    "terrace": "roof-terrace",
    "base_floor": "floor-concrete",
}


def _cards(buildups: Mapping[str, Buildup]) -> list[dict[str, Any]]:
    return [
        {"key": key, "title": buildup.name or key, "use": USES[buildup.use], "result": assess(buildup)}
        for key, buildup in buildups.items()
    ]


def for_role(design: Design, role: Role) -> dict[str, Any]:
    """The project's build-ups that can fill a role, and the templates that it does not have yet."""
    is_wall = role.endswith("wall")
    use = _USE_OF.get(role, "wall" if is_wall else "floor")
    own = [(key, buildup) for key, buildup in design.buildups.items() if buildup.horizontal != is_wall]
    names = {buildup.name for _, buildup in own}
    new = [
        (key, buildup)
        for key, buildup in templates().items()
        if buildup.use == use and buildup.name not in names
    ]
    return {
        "own": _cards(dict(sorted(own, key=lambda entry: entry[1].use != use))),
        "templates": _cards(dict(sorted(new, key=lambda entry: entry[0] != _USUAL.get(role)))),
    }


def products(team: Team | None) -> list[dict[str, Any]]:
    return [as_data(opening) for opening in openings.available(team).values()]


def for_panels(design: Design) -> dict[str, Any]:
    """The template context of the editor's panels."""
    return _noise_fields(design) | {
        "uses": [(use, label_of(noun)) for use, noun in NOUNS.items()],
        "main_roles": [(role, say(ROLES[role])) for role in MAIN_ROLES],
        "other_roles": [(role, say(title)) for role, title in ROLES.items() if role not in MAIN_ROLES],
        "descriptors": get_args(FacadeDescriptor),
    }


def _noise_fields(design: Design) -> dict[str, Any]:
    """The fields for the noise outside: only those that the project's rules ask about."""
    limits = [limit for rule in facade_sets(design) for limit in rule.facade_limits]
    periods = {period for limit in limits for period in limit.levels}
    asked = {circumstance for limit in limits for circumstance in limit.circumstances}
    return {
        "levels": [
            (f"noise.{period}_dB", symbol) for period, (symbol, _) in PERIODS.items() if period in periods
        ],
        "flags": [
            (f"noise.{flag}", label_of(CIRCUMSTANCES[flag]))
            for flag in ("no_classed_route", "sensitive_zone")
            if flag in asked
        ],
        "asked": asked,
    }
