from django.urls import path

from cltweb.projects import record_views, views

app_name = "projects"
RECORD = "projects/<uuid:project_id>/<slug:section>/<uuid:record_id>"
urlpatterns = [
    path("example/", views.open_example, name="example"),
    path("example/rooms/", views.open_example, {"small": True}, name="small-example"),
    path("projects/", views.project_list, name="list"),
    path("projects/new/", views.new, name="new"),
    path("projects/import/", views.import_file, name="import"),
    path("projects/<uuid:project_id>/duplicate/", views.duplicate, name="duplicate"),
    path("projects/<uuid:project_id>/export/", views.export, name="export"),
    path("projects/<uuid:project_id>/delete/", views.delete, name="delete"),
    path("projects/<uuid:project_id>/restore/", views.restore, name="restore"),
    path(f"{RECORD}/duplicate/", record_views.duplicate, name="duplicate-record"),
    path(f"{RECORD}/delete/", record_views.delete, name="delete-record"),
]
