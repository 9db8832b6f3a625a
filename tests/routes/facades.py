from tests.routes import EDITORS, READERS

ROUTES = {
    "facades:products": (EDITORS, None),
    "facades:list": (READERS, EDITORS),
    "facades:edit": (READERS, EDITORS),
}
