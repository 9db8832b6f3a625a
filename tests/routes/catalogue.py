from tests.routes import ANYONE, EDITORS

ROUTES = {
    "catalogue:materials": (ANYONE, None),
    "catalogue:new": (EDITORS, EDITORS),
    "catalogue:edit": (EDITORS, EDITORS),
}
