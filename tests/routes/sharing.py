from tests.routes import ANYONE, EDITORS, MEMBERS, OWNER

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
}
