from tests.routes import ANYONE, EDITORS, MEMBERS, OWNER, READERS

ROUTES = {
    "sharing:history": (MEMBERS, EDITORS),
    "sharing:revision": (MEMBERS, EDITORS),
    "sharing:undo": (None, EDITORS),
    "sharing:version": (MEMBERS, EDITORS),
    "sharing:export-version": (MEMBERS, None),
    "sharing:delete-version": (None, EDITORS),
    "sharing:links": (EDITORS, EDITORS),
    "sharing:revoke": (None, EDITORS),
    "sharing:open": (ANYONE, None),
    "sharing:comment": (None, MEMBERS),
    "sharing:delete-comment": (None, OWNER),
    "sharing:resolve-comment": (None, MEMBERS),
    "sharing:replace-link": (None, EDITORS),
    "sharing:news": (READERS, None),
}
