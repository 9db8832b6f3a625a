from tests.routes import EDITORS, READERS

ROUTES = {
    "reports:list": (READERS, None),
    "reports:current": (READERS, None),
    "reports:spreadsheet": (READERS, None),
    "reports:cover": (None, EDITORS),
    "reports:issue": (None, EDITORS),
    "reports:issued": (READERS, None),
    "reports:issued-design": (READERS, None),
    "reports:sheet": (READERS, None),
    "reports:drawing": (READERS, None),
}
