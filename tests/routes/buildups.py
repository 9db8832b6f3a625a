from tests.routes import ANYONE, EDITORS, MEMBERS, READERS, USERS

ROUTES = {
    "buildups:try": (ANYONE, ANYONE),
    "buildups:picker": (ANYONE, None),
    "buildups:templates": (ANYONE, None),
    "buildups:carry": (None, ANYONE),
    "buildups:adopt": (USERS, USERS),
    "buildups:list": (READERS, None),
    "buildups:new": (EDITORS, EDITORS),
    "buildups:team-picker": (MEMBERS, None),
    "buildups:edit": (READERS, EDITORS),
    "buildups:measurements": (READERS, EDITORS),
    "buildups:try-copy": (READERS, None),
}
