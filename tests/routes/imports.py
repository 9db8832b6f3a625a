from tests.routes import EDITORS, MEMBERS, USERS

ROUTES = {
    "imports:new": (USERS, USERS),
    "imports:upload": (MEMBERS, EDITORS),
    "imports:bcf": (MEMBERS, None),
    "imports:review": (EDITORS, EDITORS),
    "imports:discard": (None, EDITORS),
}


def ids(project, owner):
    return {"import_id": lambda: project.imports.create(file_name=project.name, refusal="Leer.").pk}
