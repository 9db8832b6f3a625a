from django.urls import path

from cltweb.verdicts import views

app_name = "verdicts"
urlpatterns = [
    path("projects/<uuid:project_id>/", views.overview, name="overview"),
    path("projects/<uuid:project_id>/requirements/", views.requirements, name="requirements"),
]
