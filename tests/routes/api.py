from tests.routes import OWNER, USERS

ROUTES = {
    "api:tokens": (USERS, USERS),
    "api:revoke": (None, OWNER),
}
