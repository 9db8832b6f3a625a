from django.urls import path

from cltweb.imports import views

app_name = "imports"
MODEL = "projects/<uuid:project_id>/model"
urlpatterns = [
    path("projects/from-model/", views.new, name="new"),
    path(f"{MODEL}/", views.upload, name="upload"),
    path(f"{MODEL}/failures.bcf", views.export, name="bcf"),
    path(f"{MODEL}/<uuid:import_id>/", views.check, name="review"),
    path(f"{MODEL}/<uuid:import_id>/discard/", views.discard, name="discard"),
]
