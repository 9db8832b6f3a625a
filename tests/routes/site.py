from tests.routes import ANYONE

ROUTES = {
    "home": (ANYONE, None),
    "health": (ANYONE, None),
}
