from tests.routes import EDITORS, READERS

ROUTES = {
    "options:all": (READERS, None),
    "options:facade": (READERS, None),
    "options:pair": (READERS, None),
    "options:buildup": (READERS, None),
    "options:sweep": (READERS, None),
    "options:apply": (None, EDITORS),
    "options:compare": (READERS, READERS),
}
