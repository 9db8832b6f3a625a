"""A user's own name, email and password."""

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.tokens import default_token_generator
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.decorators import method_decorator
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from cltweb.accounts.forms import NewPasswordForm, PasswordChangeForm, ProfileForm
from cltweb.accounts.models import User
from cltweb.accounts.throttle import seconds_to_wait, throttled

MAX_ACCOUNT_CHANGES_AN_HOUR = 30
MAX_RESET_REQUESTS_AN_HOUR = 30
MAX_RESET_MAILS_AN_HOUR = 5

# These forms check the current password, so they could otherwise be used to guess it.
throttle_changes = throttled("account", MAX_ACCOUNT_CHANGES_AN_HOUR, 3600, methods=["POST"])


@require_http_methods(["GET", "HEAD", "POST"])
@login_required
@sensitive_post_parameters()
@throttle_changes
def profile(request: HttpRequest) -> HttpResponse:
    # A copy, since a form that fails still changes its instance, which the page's header shows.
    form = ProfileForm(request.POST or None, instance=User.objects.get(pk=str(request.user.pk)))
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved."))
        return redirect("accounts:profile")
    return render(request, "accounts/profile.html", {"form": form})


@method_decorator(throttle_changes, "post")
class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):
    http_method_names = ["get", "head", "post"]
    form_class = PasswordChangeForm
    template_name = "accounts/new_password.html"
    success_url = reverse_lazy("accounts:profile")
    success_message = gettext_lazy("Your password is changed, and your other browsers are logged out.")


@require_http_methods(["GET", "HEAD", "POST"])
@throttled("reset", MAX_RESET_REQUESTS_AN_HOUR, 3600, methods=["POST"], by_address=True)
def ask_for_reset(request: HttpRequest) -> HttpResponse:
    form = PasswordResetForm(request.POST or None) if settings.MAIL_IS_SET else None
    if form is None or not form.is_valid():
        return render(request, "accounts/reset.html", {"form": form})
    email = User.normalize_username(form.cleaned_data["email"])
    if not seconds_to_wait("reset-mail", email, MAX_RESET_MAILS_AN_HOUR, 3600):
        form.save(
            request=request,
            use_https=request.is_secure(),
            subject_template_name="accounts/reset_subject.txt",
            email_template_name="accounts/reset_mail.txt",
        )
    message = _("If %(email)s has an account, a link is on its way. It works for 24 hours.")
    messages.success(request, message % {"email": email})
    return redirect("accounts:login")


def reset_link(request: HttpRequest, user: User) -> str:
    """The link that the mail would carry, for an admin to pass on."""
    secrets = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return request.build_absolute_uri(reverse("accounts:reset-link", args=secrets))


@method_decorator(require_http_methods(["GET", "HEAD", "POST"]), "dispatch")
class ResetPassword(SuccessMessageMixin, auth_views.PasswordResetConfirmView):
    form_class = NewPasswordForm
    template_name = "accounts/new_password.html"
    success_url = reverse_lazy("accounts:login")
    success_message = gettext_lazy("Your password is changed. Log in with it.")

    def form_valid(self, form: NewPasswordForm) -> HttpResponse:
        # Whoever forgot their password has probably been locked out for trying.
        lift_lockout(username=form.user.get_username())
        return super().form_valid(form)
