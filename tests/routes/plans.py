from cltweb.plans.models import Picture
from tests.routes import EDITORS, READERS

ROUTES = {
    "plans:edit": (READERS, None),
    "plans:state": (READERS, None),
    "plans:why": (READERS, None),
    "plans:picture": (READERS, None),
    "plans:buildups": (EDITORS, EDITORS),
    "plans:change": (None, EDITORS),
    "plans:detach": (None, EDITORS),
    "plans:paste": (None, EDITORS),
    "plans:upload": (None, EDITORS),
}
QUERIES = {"plans:buildups": "?role=party_wall"}


def ids(project, owner):
    def picture():
        made = Picture.objects.create(
            key=project.pk.hex, content=project.name.encode(), size=1, width=1, height=1
        )
        project.pictures.add(made)
        return made.pk

    return {"picture_id": picture}
