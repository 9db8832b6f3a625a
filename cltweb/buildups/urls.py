from django.urls import URLPattern

app_name = "buildups"
urlpatterns: list[URLPattern] = []
