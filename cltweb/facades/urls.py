from django.urls import path

from cltweb.facades import views

app_name = "facades"
urlpatterns = [
    path("projects/<uuid:project_id>/facades/", views.facade_list, name="list"),
    path("projects/<uuid:project_id>/openings/", views.products, name="products"),
    path("projects/<uuid:project_id>/facades/<uuid:record_id>/", views.edit, name="edit"),
]
