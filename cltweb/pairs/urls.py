from django.urls import path

from cltweb.pairs import views

app_name = "pairs"
urlpatterns = [
    path("projects/<uuid:project_id>/pairs/", views.pair_list, name="list"),
    path("projects/<uuid:project_id>/pairs/new/", views.new, name="new"),
    path("projects/<uuid:project_id>/pairs/<uuid:record_id>/", views.edit, name="edit"),
    path("projects/<uuid:project_id>/pairs/<uuid:record_id>/measured/", views.measured, name="measured"),
    path("projects/<uuid:project_id>/rooms/new/", views.add_room, name="add-room"),
    path("projects/<uuid:project_id>/rooms/<uuid:record_id>/", views.edit_room, name="room"),
]
