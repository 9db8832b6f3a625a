from django.urls import path

from cltweb.library import views

app_name = "library"
urlpatterns = [
    path("tested/", views.tested_list, name="list"),
    path("accuracy/", views.accuracy, name="accuracy"),
]
