from tests.routes import ANYONE

ROUTES = {
    "catalogue:materials": (ANYONE, None),
}
