from django.urls import path

from cltweb.buildups import adopting, measurements, picker, views

app_name = "buildups"
BUILDUPS = "projects/<uuid:project_id>/buildups"
urlpatterns = [
    path("try/", views.try_out, name="try"),
    path("try/materials/", picker.public, name="picker"),
    path("try/templates/", views.template_dialog, name="templates"),
    path("try/keep/", adopting.carry, name="carry"),
    path("projects/add-buildup/", adopting.adopt, name="adopt"),
    path(f"{BUILDUPS}/", views.buildup_list, name="list"),
    path(f"{BUILDUPS}/new/", views.new, name="new"),
    path(f"{BUILDUPS}/materials/", picker.of_team, name="team-picker"),
    path(f"{BUILDUPS}/<uuid:record_id>/", views.edit, name="edit"),
    path(f"{BUILDUPS}/<uuid:record_id>/measurements/", measurements.measurements, name="measurements"),
    path(f"{BUILDUPS}/<uuid:record_id>/try/", views.try_out_copy, name="try-copy"),
]
