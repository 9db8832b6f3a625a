from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth import password_validation
from django.utils.translation import gettext_lazy as _

from acoustics.schema import InputError, Name, parse
from cltweb.accounts.models import Invitation, Role, Team, User

PASSWORD_HELP = _("At least 8 characters, and not a common password.")


class NamedForm(forms.ModelForm):
    """Names of people and teams go into reports and spreadsheets, so they follow the designs' rule."""

    def clean_name(self) -> str:
        try:
            return " ".join(parse(Name, self.cleaned_data["name"]).split())
        except InputError as error:
            raise forms.ValidationError(_("The name %(fault)s.") % {"fault": error}) from None


class LoginForm(auth_forms.AuthenticationForm):
    username = forms.EmailField(
        label=_("Email"), widget=forms.EmailInput({"autofocus": True, "autocomplete": "username"})
    )
    error_messages = auth_forms.AuthenticationForm.error_messages | {
        "invalid_login": _("This email and password do not match an account.")
    }


class SignupForm(NamedForm):
    password = forms.CharField(
        label=_("Password"),
        strip=False,
        help_text=PASSWORD_HELP,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    class Meta:
        model = User
        fields = ["name", "email"]
        widgets = {
            "name": forms.TextInput({"autofocus": True, "autocomplete": "name"}),
            "email": forms.EmailInput({"autocomplete": "username"}),
        }

    def clean_password(self) -> str:
        password = self.cleaned_data["password"]
        person = User(email=self.cleaned_data.get("email", ""), name=self.cleaned_data.get("name", ""))
        password_validation.validate_password(password, person)
        return password

    def save(self, commit: bool = True) -> User:
        self.instance.set_password(self.cleaned_data["password"])
        return super().save(commit)


class NewPasswordForm(auth_forms.SetPasswordForm):
    new_password1, new_password2 = auth_forms.SetPasswordForm.create_password_fields(
        _("New password"), _("New password again")
    )
    new_password1.help_text = PASSWORD_HELP
    new_password2.help_text = ""


class PasswordChangeForm(NewPasswordForm, auth_forms.PasswordChangeForm):
    """Django's form, with the short help of `NewPasswordForm`."""


class ProfileForm(NamedForm):
    password = forms.CharField(
        label=_("Current password"),
        strip=False,
        required=False,
        help_text=_("Needed only to change your email."),
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    class Meta:
        model = User
        fields = ["name", "email"]

    def clean_password(self) -> str:
        # Whoever sets the email can reset the password, so an unattended browser must not be enough.
        email = User.normalize_username(self.cleaned_data.get("email", self.instance.email))
        if email != self.instance.email and not self.instance.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("Enter your current password to change your email."))
        return ""


class TeamForm(NamedForm):
    class Meta:
        model = Team
        fields = ["name"]
        labels = {"name": _("Team name")}


class InvitationForm(forms.ModelForm):
    class Meta:
        model = Invitation
        fields = ["email", "role"]
        labels = {"email": _("Email (optional)")}


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=lambda value: Role(int(value)))
