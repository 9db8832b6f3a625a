"""The text that the editor's scripts put together. Braces are filled in there."""

from typing import Any

from django.utils.translation import gettext as _

from acoustics._plan.records import ROLES
from acoustics._uses import NOUNS


def for_scripts() -> dict[str, Any]:
    return {
        "uses": {use: noun.capitalize() for use, noun in NOUNS.items()},
        "roles": ROLES,
        "storeyNames": [
            _("Ground floor"),
            _("First floor"),
            _("Second floor"),
            _("Third floor"),
            _("Fourth floor"),
            _("Fifth floor"),
        ],
        "storeyNumber": _("Floor {number}"),
        "failing": _("{name} · {count} fail"),
        "more": _("and {count} more"),
        "noBuildup": _("Not chosen yet"),
        "unreachable": _("The server cannot be reached."),
        "refused": _("The server could not do that ({status})."),
    }
