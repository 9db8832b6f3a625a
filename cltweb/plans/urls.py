from django.urls import path

from cltweb.plans import views

app_name = "plans"
PLAN = "projects/<uuid:project_id>/plan"
urlpatterns = [
    path(f"{PLAN}/", views.edit, name="edit"),
    path(f"{PLAN}/why/", views.why, name="why"),
]
