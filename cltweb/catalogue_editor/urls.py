from django.urls import path

from cltweb.catalogue_editor import in_projects, views

app_name = "catalogue_editor"
LIBRARY = "teams/<uuid:team_id>/library"
urlpatterns = [
    path("catalogue/", views.home, name="home"),
    path("catalogue/<slug:table>/", views.entry_list, name="list"),
    path("catalogue/<slug:table>/new/", views.edit, name="new"),
    path("catalogue/<slug:table>/<uuid:entry>/", views.edit, name="edit"),
    path("library/", views.own_library, name="library"),
    path(f"{LIBRARY}/picker/", views.team_picker, name="team-picker"),
    path(f"{LIBRARY}/<slug:table>/", views.entry_list, name="team-list"),
    path(f"{LIBRARY}/<slug:table>/new/", views.edit, name="team-new"),
    path(f"{LIBRARY}/<slug:table>/<uuid:entry>/", views.edit, name="team-edit"),
    path("teams/<uuid:team_id>/materials/new/", views.team_material, name="team-material-new"),
    path("teams/<uuid:team_id>/materials/<uuid:material_id>/", views.team_material, name="team-material"),
    path("projects/<uuid:project_id>/buildups/library/", in_projects.copy_from_library, name="take"),
    path(
        "projects/<uuid:project_id>/buildups/<uuid:record_id>/keep/", in_projects.copy_to_library, name="keep"
    ),
]
