from tests.routes import ANYONE, MEMBERS, OWNER, USERS

ROUTES = {
    "accounts:language": (None, ANYONE),
    "accounts:login": (ANYONE, ANYONE),
    "accounts:logout": (None, ANYONE),
    "accounts:signup": (ANYONE, ANYONE),
    "accounts:join": (ANYONE, ANYONE),
    "accounts:profile": (USERS, USERS),
    "accounts:password": (USERS, USERS),
    "accounts:reset": (ANYONE, ANYONE),
    "accounts:reset-link": (ANYONE, ANYONE),
    "accounts:teams": (USERS, USERS),
    "accounts:team": (MEMBERS, None),
    "accounts:rename-team": (None, OWNER),
    "accounts:delete-team": (None, OWNER),
    "accounts:leave": (None, MEMBERS),
    "accounts:invite": (None, OWNER),
    "accounts:withdraw": (None, OWNER),
    "accounts:role": (None, OWNER),
    "accounts:hand-over": (None, OWNER),
    "accounts:remove": (None, OWNER),
}
