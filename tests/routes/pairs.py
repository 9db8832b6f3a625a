from tests.routes import EDITORS, READERS

ROUTES = {
    "pairs:details": (READERS, EDITORS),
    "pairs:override": (None, EDITORS),
    "pairs:override-facade": (None, EDITORS),
    "pairs:make-typed": (None, EDITORS),
    "pairs:list": (READERS, None),
    "pairs:new": (EDITORS, EDITORS),
    "pairs:edit": (READERS, EDITORS),
    "pairs:measured": (EDITORS, EDITORS),
    "pairs:add-room": (None, EDITORS),
    "pairs:room": (None, EDITORS),
}
QUERIES = {"pairs:measured": "?flank=0"}
