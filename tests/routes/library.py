from tests.routes import ANYONE

ROUTES = {
    "library:list": (ANYONE, None),
    "library:accuracy": (ANYONE, None),
}
