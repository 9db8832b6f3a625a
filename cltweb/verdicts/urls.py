from django.urls import path

from cltweb.verdicts import views

app_name = "verdicts"
urlpatterns = [
    path("projects/<uuid:project_id>/", views.overview, name="overview"),
    path("projects/<uuid:project_id>/requirements/", views.requirements, name="requirements"),
    path("projects/<uuid:project_id>/checks/<uuid:record_id>/", views.checks, name="checks"),
    path("projects/<uuid:project_id>/buildups/<uuid:record_id>/uses/", views.used_in, name="used-in"),
]
