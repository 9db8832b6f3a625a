from django.contrib import admin
from django.urls import include, path

from cltweb.api.v1 import api
from cltweb.projects.views import home
from cltweb.server.views import health
from cltweb.ui import errors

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
    "catalogue_editor",
    "plans",
    "options",
    "imports",
    "reports",
    "api",
]

urlpatterns = [
    path("", home, name="home"),
    path("health", health, name="health"),
    path("admin/", admin.site.urls),
    path("api/v1/", api.urls),
    *(path("", include(f"cltweb.{app}.urls")) for app in APPS),
]

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error
