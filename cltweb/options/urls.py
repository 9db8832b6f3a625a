from django.urls import path

from cltweb.options import search, study, whole

app_name = "options"
PROJECT = "projects/<uuid:project_id>"
urlpatterns = [
    path(f"{PROJECT}/options/", whole.for_all, name="all"),
    path(f"{PROJECT}/facades/<uuid:record_id>/options/", whole.for_facade, name="facade"),
    path(f"{PROJECT}/pairs/<uuid:record_id>/options/", search.for_pair, name="pair"),
    path(f"{PROJECT}/buildups/<uuid:record_id>/options/", search.for_buildup, name="buildup"),
    path(f"{PROJECT}/buildups/<uuid:record_id>/sweep/", study.sweep, name="sweep"),
    path(f"{PROJECT}/options/apply/", search.apply, name="apply"),
    path(f"{PROJECT}/compare/", study.compare, name="compare"),
]
