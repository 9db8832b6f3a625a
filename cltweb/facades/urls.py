from django.urls import URLPattern

app_name = "facades"
urlpatterns: list[URLPattern] = []
