from tests.routes import READERS

ROUTES = {
    "plans:edit": (READERS, None),
    "plans:why": (READERS, None),
}
