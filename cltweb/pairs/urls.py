from django.urls import path

from cltweb.pairs import details, found, views

app_name = "pairs"
urlpatterns = [
    path("projects/<uuid:project_id>/pairs/", views.pair_list, name="list"),
    path("projects/<uuid:project_id>/pairs/new/", views.new, name="new"),
    path("projects/<uuid:project_id>/pairs/<uuid:record_id>/", views.edit, name="edit"),
    path("projects/<uuid:project_id>/pairs/<uuid:record_id>/measured/", views.measured, name="measured"),
    path("projects/<uuid:project_id>/pairs/<uuid:record_id>/exception/", found.override, name="override"),
    path("projects/<uuid:project_id>/pairs/<uuid:record_id>/typed/", found.make_typed, name="make-typed"),
    path(
        "projects/<uuid:project_id>/facades/<uuid:record_id>/exception/",
        found.override_facade,
        name="override-facade",
    ),
    path("projects/<uuid:project_id>/junctions/", details.details, name="details"),
    path("projects/<uuid:project_id>/rooms/new/", views.add_room, name="add-room"),
    path("projects/<uuid:project_id>/rooms/<uuid:record_id>/", views.edit_room, name="room"),
]
