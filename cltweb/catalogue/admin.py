"""The catalogue in Django's admin. Entries are retired, never deleted."""

from typing import Any, cast

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from cltweb.accounts.models import User
from cltweb.catalogue import forms, import_page, store, transfer
from cltweb.catalogue.models import (
    Entry,
    JunctionEntry,
    MaterialEntry,
    OpeningEntry,
    RequirementEntry,
    TestedEntry,
)
from cltweb.ui import spreadsheets
from cltweb.ui.downloads import download

admin.site.site_header = admin.site.site_title = _("cltweb administration")


class EntryAdmin(admin.ModelAdmin):
    list_display = ["name", "key", "provenance", "retired"]
    list_filter = ["retired", "provenance"]
    search_fields = ["name", "key"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Entry]:
        return self.model.owned_by(None)

    def has_delete_permission(self, request: HttpRequest, obj: Entry | None = None) -> bool:
        return False

    def has_view_permission(self, request: HttpRequest, obj: Entry | None = None) -> bool:
        # The form's fields are not the table's, so the admin's read-only page could not show them.
        return self.has_change_permission(request, obj)


@admin.register(TestedEntry, JunctionEntry, RequirementEntry, OpeningEntry)
class ListAdmin(EntryAdmin):
    """These are listed here, and edited on pages of their own."""

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if object_id is None:
            return redirect("catalogue_editor:new", self.model.slug)
        if (entry := self.get_object(request, object_id)) is None:
            raise Http404
        return redirect("catalogue_editor:edit", self.model.slug, entry.pk)


@admin.register(MaterialEntry)
class MaterialAdmin(EntryAdmin):
    form = forms.MaterialForm
    list_display = ["name", "kind", "maker", "key", "provenance", "retired"]
    list_filter = ["kind", "retired", "provenance"]
    search_fields = ["name", "key", "maker"]
    readonly_fields = ["history"]
    change_list_template = "admin/catalogue/material_list.html"

    def get_fields(self, request: HttpRequest, obj: Entry | None = None) -> list[Any]:
        own = [name for name in self.form.declared_fields if name not in forms.EntryForm.declared_fields]
        return [*own, "withdrawn", "seen_version", *(["history"] if obj else [])]

    def get_object(self, request: HttpRequest, object_id: str, from_field: str | None = None) -> Entry | None:
        entry = super().get_object(request, object_id, from_field)
        if entry and request.method == "POST":
            with transaction.atomic():
                store.lock(entry)
        return entry

    def save_model(self, request: HttpRequest, obj: Entry, form: Any, change: bool) -> None:
        store.save(obj, form.record, cast(User, request.user), form.cleaned_data["withdrawn"])

    @admin.display(description=_("History"))
    def history(self, entry: Entry) -> str:
        lines = (
            (f"{c.at:%Y-%m-%d %H:%M}", c.user or "cltweb", c.get_action_display(), "; ".join(differences))
            for c, differences in store.history(entry)
        )
        return format_html_join("", "<p>{}, {}: <b>{}</b> {}</p>", lines) or "–"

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
