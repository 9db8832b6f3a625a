from tests.routes import EDITORS, READERS

ROUTES = {
    "verdicts:overview": (READERS, None),
    "verdicts:requirements": (READERS, EDITORS),
    "verdicts:checks": (READERS, None),
    "verdicts:used-in": (READERS, None),
}
