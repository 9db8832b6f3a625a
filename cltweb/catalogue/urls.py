from django.urls import path

from cltweb.catalogue import views

app_name = "catalogue"
urlpatterns = [
    path("materials/", views.material_list, name="materials"),
]
