from tests.routes import ANYONE, EDITORS, MEMBERS, READERS, USERS

ROUTES = {
    "projects:example": (ANYONE, None),
    "projects:small-example": (ANYONE, None),
    "projects:list": (USERS, None),
    "projects:new": (USERS, USERS),
    "projects:import": (USERS, USERS),
    "projects:duplicate": (MEMBERS, MEMBERS),
    "projects:export": (READERS, None),
    "projects:delete": (None, EDITORS),
    "projects:restore": (None, EDITORS),
    "projects:duplicate-record": (None, EDITORS),
    "projects:delete-record": (None, EDITORS),
}
