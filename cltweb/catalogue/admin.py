"""The catalogue in Django's admin. Entries are retired, never deleted."""

import base64
import binascii
from typing import Any, cast

from django.contrib import admin, messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import URLPattern, path
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from acoustics.files import MAX_TABLE_BYTES
from acoustics.files.text import _ENCODINGS
from acoustics.schema import InputError
from cltweb.accounts.models import User
from cltweb.catalogue import forms, store, transfer
from cltweb.catalogue.models import Entry, JunctionEntry, MaterialEntry, RequirementEntry, TestedEntry
from cltweb.ui import spreadsheets
from cltweb.ui.downloads import download

admin.site.site_header = admin.site.site_title = _("cltweb administration")


@admin.register(TestedEntry, JunctionEntry, RequirementEntry)
class EntryAdmin(admin.ModelAdmin):
    form: Any = forms.RecordForm
    list_display = ["name", "key", "provenance", "retired"]
    list_filter = ["retired", "provenance"]
    search_fields = ["name", "key"]
    readonly_fields = ["history"]

    def get_fields(self, request: HttpRequest, obj: Entry | None = None) -> list[Any]:
        own = [name for name in self.form.declared_fields if name not in forms.EntryForm.declared_fields]
        return [*own, "withdrawn", "seen_version", *(["history"] if obj else [])]

    def get_object(self, request: HttpRequest, object_id: str, from_field: str | None = None) -> Entry | None:
        entry = super().get_object(request, object_id, from_field)
        if entry and request.method == "POST":  # so that of two saves at once, the later sees the earlier
            with transaction.atomic():
                entry.refresh_from_db(from_queryset=self.model._default_manager.select_for_update())
        return entry

    def has_delete_permission(self, request: HttpRequest, obj: Entry | None = None) -> bool:
        return False

    def has_view_permission(self, request: HttpRequest, obj: Entry | None = None) -> bool:
        # The form's fields are not the table's, so the admin's read-only page could not show them.
        return self.has_change_permission(request, obj)

    def save_model(self, request: HttpRequest, obj: Entry, form: Any, change: bool) -> None:
        store.save(obj, form.record, cast(User, request.user), form.cleaned_data["withdrawn"])

    @admin.display(description=_("History"))
    def history(self, entry: Entry) -> str:
        lines = (
            (
                f"{c.at:%Y-%m-%d %H:%M}",
                c.user or "cltweb",
                c.get_action_display(),
                "; ".join(store.differences(c.before, c.after)),
            )
            for c in entry.changes.select_related("user")
        )
        return format_html_join("", "<p>{}, {}: <b>{}</b> {}</p>", lines) or "–"


@admin.register(MaterialEntry)
class MaterialAdmin(EntryAdmin):
    form = forms.MaterialForm
    list_display = ["name", "kind", "maker", "key", "provenance", "retired"]
    list_filter = ["kind", "retired", "provenance"]
    search_fields = ["name", "key", "maker"]
    change_list_template = "admin/catalogue/material_list.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[MaterialEntry]:
        return super().get_queryset(request).filter(team=None)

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
        context = self.admin_site.each_context(request) | {"title": _("Import materials")}
        context["encodings"] = _ENCODINGS
        encoding = context["encoding"] = request.POST.get("encoding") or None
        try:
            upload, previewed = request.FILES.get("file"), request.POST.get("previewed", "")
            data = upload.read(MAX_TABLE_BYTES + 1) if upload else base64.b64decode(previewed)
            if len(data) <= MAX_TABLE_BYTES:
                context["previewed"] = base64.b64encode(data).decode()
            if upload or (previewed and "again" in request.POST):
                context["plan"] = transfer.plan(data, encoding)
            elif previewed:
                plan = context["plan"] = transfer.carry_out(data, cast(User, request.user), encoding)
                if not plan.errors:
                    messages.success(
                        request, _("Materials added or changed: %(count)d.") % {"count": len(plan.lines)}
                    )
                    return redirect("admin:catalogue_materialentry_changelist")
        except InputError as error:
            context["error"] = str(error)
        except binascii.Error as error:
            raise BadRequest from error
        return render(request, "admin/catalogue/import.html", context)
