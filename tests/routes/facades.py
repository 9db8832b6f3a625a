from tests.routes import EDITORS, READERS

ROUTES = {
    "facades:list": (READERS, EDITORS),
    "facades:edit": (READERS, EDITORS),
}
