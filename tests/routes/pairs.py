from tests.routes import EDITORS, READERS

ROUTES = {
    "pairs:list": (READERS, None),
    "pairs:new": (EDITORS, EDITORS),
    "pairs:edit": (READERS, EDITORS),
    "pairs:measured": (EDITORS, EDITORS),
    "pairs:add-room": (None, EDITORS),
    "pairs:room": (None, EDITORS),
}
QUERIES = {"pairs:measured": "?flank=0"}
