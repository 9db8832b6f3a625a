"""People and teams in the admin site. Only superusers see them: whoever edits a user can become one."""

from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.forms import BaseInlineFormSet, ModelForm
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext, gettext_lazy

from cltweb.accounts.models import Membership, Role, Team, User
from cltweb.accounts.views.entry import throttle_login
from cltweb.accounts.views.profile import reset_link

admin.site.login = throttle_login(admin.site.login)  # type: ignore[method-assign]


class SuperusersOnly(admin.ModelAdmin):
    def has_module_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return isinstance(request.user, User) and request.user.is_superuser

    has_view_permission = has_change_permission = has_add_permission = has_module_permission

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Deleting would leave projects without a team, or a team without an owner."""
        return False


@admin.register(User)
class UserAdmin(SuperusersOnly, auth_admin.UserAdmin):
    list_display = ["email", "name", "is_active", "is_staff", "last_login"]
    search_fields = ["email", "name"]
    ordering = ["email"]
    readonly_fields = ["last_login", "date_joined"]
    fieldsets = [
        (None, {"fields": ["email", "name", "password", "last_login", "date_joined"]}),
        (gettext_lazy("Rights"), {"fields": ["is_active", "is_staff", "groups", "is_superuser"]}),
    ]
    add_fieldsets = ((None, {"fields": ("email", "name", "password1", "password2")}),)
    actions = ["make_reset_links"]

    def save_model(self, request: HttpRequest, obj: User, form: ModelForm, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if not change:
            obj.welcome()

    @admin.action(description=gettext_lazy("Make a password reset link"), permissions=["change"])
    def make_reset_links(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            text = gettext("Give this link to %(email)s. It works once, for 24 hours:") % {
                "email": user.email
            }
            self.message_user(request, format_html("{} <code>{}</code>", text, reset_link(request, user)))


class KeepsAnOwner(BaseInlineFormSet):
    def clean(self) -> None:
        super().clean()
        remaining = [form.cleaned_data for form in self.forms if not form.cleaned_data.get("DELETE")]
        if not any(row.get("role") == Role.OWNER for row in remaining):
            raise ValidationError(gettext("A team needs an owner."))


class MembershipInline(admin.TabularInline):
    model = Membership
    formset = KeepsAnOwner
    autocomplete_fields = ["user"]
    extra = 0


@admin.register(Team)
class TeamAdmin(SuperusersOnly):
    """Lets an admin name a new owner when the only one is gone."""

    search_fields = ["name", "memberships__user__email"]
    ordering = ["name"]
    inlines = [MembershipInline]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Team]:
        # The example's team has no members and must get none.
        return super().get_queryset(request).filter(pk__in=Membership.objects.values("team"))
