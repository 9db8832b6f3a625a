from django.urls import path

from cltweb.catalogue import views

app_name = "catalogue"
urlpatterns = [
    path("materials/", views.material_list, name="materials"),
    path("teams/<uuid:team_id>/materials/new/", views.team_material, name="new"),
    path("teams/<uuid:team_id>/materials/<uuid:material_id>/", views.team_material, name="edit"),
]
