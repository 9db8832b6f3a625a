from django.urls import path

from cltweb.plans import views

app_name = "plans"
PLAN = "projects/<uuid:project_id>/plan"
# static/js/plan/server.js reaches the others from the first.
urlpatterns = [
    path(f"{PLAN}/", views.edit, name="edit"),
    path(f"{PLAN}/state/", views.state, name="state"),
    path(f"{PLAN}/change/", views.change, name="change"),
    path(f"{PLAN}/why/", views.why, name="why"),
    path(f"{PLAN}/buildups/", views.buildups, name="buildups"),
    path(f"{PLAN}/detach/", views.detach, name="detach"),
    path(f"{PLAN}/paste/", views.paste, name="paste"),
    path(f"{PLAN}/pictures/", views.upload, name="upload"),
    path(f"{PLAN}/pictures/<slug:picture_id>/", views.picture, name="picture"),
]
