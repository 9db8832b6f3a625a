from dataclasses import replace

from acoustics.design.tested import tested_buildups
from cltweb.catalogue.models import TestedEntry
from tests.routes import EDITORS, MEMBERS, USERS

# The public catalogue is for its keepers, and no role in a team makes one.
NOBODY = frozenset()

ROUTES = {
    "catalogue_editor:home": (NOBODY, None),
    "catalogue_editor:list": (NOBODY, None),
    "catalogue_editor:new": (NOBODY, NOBODY),
    "catalogue_editor:edit": (NOBODY, NOBODY),
    "catalogue_editor:library": (USERS, None),
    "catalogue_editor:team-picker": (MEMBERS, None),
    "catalogue_editor:team-list": (MEMBERS, None),
    "catalogue_editor:team-new": (EDITORS, EDITORS),
    "catalogue_editor:team-edit": (EDITORS, EDITORS),
    "catalogue_editor:team-material-new": (EDITORS, EDITORS),
    "catalogue_editor:team-material": (EDITORS, EDITORS),
    "catalogue_editor:take": (EDITORS, EDITORS),
    "catalogue_editor:keep": (EDITORS, None),
}


def ids(project, owner):
    def new_entry():
        entry = TestedEntry(team=project.team)
        entry.take_key("kept")
        entry.hold(replace(next(iter(tested_buildups().values())), name=project.name))
        entry.save()
        return entry.pk

    return {"table": lambda: "buildups", "entry": new_entry}
