from django.contrib import admin
from django.urls import include, path
from django.views.generic import TemplateView

APPS = [
    "accounts",
    "catalogue",
    "projects",
    "sharing",
    "verdicts",
    "library",
    "buildups",
    "pairs",
    "facades",
    "options",
    "reports",
    "api",
]

urlpatterns = [
    path("", TemplateView.as_view(template_name="ui/home.html"), name="home"),
    path("admin/", admin.site.urls),
    *(path("", include(f"cltweb.{app}.urls")) for app in APPS),
]
