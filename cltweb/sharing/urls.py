from django.urls import path

from cltweb.sharing import comments, history_views, links, news

app_name = "sharing"
PROJECT = "projects/<uuid:project_id>"
REVISION, VERSION = f"{PROJECT}/history/<uuid:revision_id>", f"{PROJECT}/versions/<uuid:version_id>"
urlpatterns = [
    path(f"{PROJECT}/history/", history_views.history_page, name="history"),
    path(f"{REVISION}/", history_views.restore_revision, name="revision"),
    path(f"{REVISION}/undo/", history_views.undo, name="undo"),
    path(f"{VERSION}/", history_views.restore_version, name="version"),
    path(f"{VERSION}/export/", history_views.export_version, name="export-version"),
    # Not ".../delete/", which is the address for deleting a record of any section.
    path(f"{VERSION}/remove/", history_views.delete_version, name="delete-version"),
    path(f"{PROJECT}/links/", links.link_list, name="links"),
    path(f"{PROJECT}/links/<uuid:link_id>/revoke/", links.revoke, name="revoke"),
    path(f"{PROJECT}/links/<uuid:link_id>/replace/", links.replace, name="replace-link"),
    path("shared/<slug:token>/", links.open_link, name="open"),
    path(f"{PROJECT}/<slug:section>/<uuid:record_id>/comments/", comments.add, name="comment"),
    path(f"{PROJECT}/comments/<uuid:comment_id>/remove/", comments.delete, name="delete-comment"),
    path(f"{PROJECT}/comments/<uuid:comment_id>/resolve/", comments.resolve, name="resolve-comment"),
    path(f"{PROJECT}/news/", news.news, name="news"),
]
