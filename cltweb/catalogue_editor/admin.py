"""The catalogue in Django's admin. It lists the entries, and leads to their own pages to edit them."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.templatetags.admin_urls import add_preserved_filters
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from cltweb.catalogue import import_page, transfer
from cltweb.catalogue.models import (
    Entry,
    JunctionEntry,
    MaterialEntry,
    OpeningEntry,
    RequirementEntry,
    TestedEntry,
)
from cltweb.catalogue_editor import views
from cltweb.ui import spreadsheets
from cltweb.ui.downloads import download

admin.site.site_header = admin.site.site_title = _("cltweb administration")


@admin.register(TestedEntry, JunctionEntry, RequirementEntry, OpeningEntry)
class EntryAdmin(admin.ModelAdmin):
    list_display = ["name", "key", "provenance", "retired"]
    list_filter = ["retired", "provenance"]
    search_fields = ["name", "key"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Entry]:
        return self.model.owned_by(None)

    def has_delete_permission(self, request: HttpRequest, obj: Entry | None = None) -> bool:
        """Entries are retired, never deleted."""
        return False

    def has_view_permission(self, request: HttpRequest, obj: Entry | None = None) -> bool:
        # An entry's page has no read-only form.
        return self.has_change_permission(request, obj)

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        entry_id = None
        if object_id is not None:
            if not self.has_change_permission(request):
                raise PermissionDenied
            if (entry := self.get_object(request, object_id)) is None:
                raise Http404
            entry_id = entry.pk
        return views.forward(request, self.model.slug, None, entry_id, self.return_url(request))

    def return_url(self, request: HttpRequest) -> str:
        """Where the entry's page leads after saving, if not to its own list."""
        return ""


@admin.register(MaterialEntry)
class MaterialAdmin(EntryAdmin):
    list_display = ["name", "kind", "maker", "key", "provenance", "retired"]
    list_filter = ["kind", "retired", "provenance"]
    search_fields = ["name", "key", "maker"]
    change_list_template = "admin/catalogue/material_list.html"

    def return_url(self, request: HttpRequest) -> str:
        """The admin's list, searched and filtered as it was."""
        if not self.has_view_permission(request):
            return reverse("admin:index")
        context: Any = {"preserved_filters": self.get_preserved_filters(request), "opts": self.opts}
        return add_preserved_filters(context, reverse("admin:catalogue_materialentry_changelist"))

    def get_urls(self) -> list[URLPattern]:
        guarded = self.admin_site.admin_view
        return [
            path(
                "import/",
                guarded(require_http_methods(["GET", "HEAD", "POST"])(self.import_view)),
                name="catalogue_import",
            ),
            path("export/", guarded(require_safe(self.export_view)), name="catalogue_export"),
            *super().get_urls(),
        ]

    def export_view(self, request: HttpRequest) -> HttpResponseBase:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if request.GET.get("format") == "xlsx":
            return download(spreadsheets.to_xlsx({"Materials": transfer.exported()}), "materials", "xlsx")
        return download(spreadsheets.to_csv(transfer.exported()), "materials", "csv")

    def import_view(self, request: HttpRequest) -> HttpResponse:
        if not (self.has_add_permission(request) and self.has_change_permission(request)):
            raise PermissionDenied
        return import_page.page(request)
