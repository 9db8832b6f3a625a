from dataclasses import replace

from acoustics.design.tested import tested_buildups
from cltweb.catalogue.models import TestedEntry
from tests.routes import EDITORS, MEMBERS, USERS

# The public catalogue is for its keepers, and no role in a team makes one.
NOBODY = frozenset()

ROUTES = {
    "keeping:home": (NOBODY, None),
    "keeping:list": (NOBODY, None),
    "keeping:new": (NOBODY, NOBODY),
    "keeping:edit": (NOBODY, NOBODY),
    "keeping:library": (USERS, None),
    "keeping:team-picker": (MEMBERS, None),
    "keeping:team-list": (MEMBERS, None),
    "keeping:team-new": (EDITORS, EDITORS),
    "keeping:team-edit": (EDITORS, EDITORS),
    "keeping:take": (EDITORS, EDITORS),
    "keeping:keep": (EDITORS, None),
}


def ids(project, owner):
    def kept():
        entry = TestedEntry(team=project.team)
        entry.take_key("kept")
        entry.hold(replace(next(iter(tested_buildups().values())), name=project.name))
        entry.save()
        return entry.pk

    return {"shelf": lambda: "buildups", "entry": kept}
