"""Signing up and logging in."""

from django.conf import settings
from django.contrib import auth
from django.contrib.auth import views as auth_views
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from acoustics.schema import InputError
from cltweb.accounts import teams
from cltweb.accounts.forms import LoginForm, SignupForm
from cltweb.accounts.models import Invitation
from cltweb.accounts.throttle import throttled

HOUR = 3600
# django-axes guards each account. This guards against one client trying a password on many accounts.
throttle_login = throttled("login", 200, 15 * 60, methods=["POST"])
throttle_signup = throttled("signup", 60, HOUR, methods=["POST"])

login = throttle_login(
    auth_views.LoginView.as_view(
        template_name="accounts/login.html",
        form_class=LoginForm,
        http_method_names=["get", "head", "post"],
    )
)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@sensitive_post_parameters()
@throttle_signup
def signup(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        return redirect(settings.LOGIN_REDIRECT_URL)
    if not settings.OPEN_SIGNUP:
        return render(request, "accounts/signup.html", status=403)
    form = SignupForm(request.POST or None)
    if _register(request, form):
        return redirect(settings.LOGIN_REDIRECT_URL)
    return render(request, "accounts/signup.html", {"form": form})


def _register(request: HttpRequest, form: SignupForm, invitation: Invitation | None = None) -> bool:
    """Make the account and log in to it, or leave the reason in the form."""
    if not form.is_valid():
        return False
    user = form.save(commit=False)  # hashing is slow, so it is done before the database is locked
    try:
        with transaction.atomic():
            user.save()
            user.welcome()
            if invitation:
                teams.accept(invitation, user)
    except IntegrityError:  # the form was sent twice at once
        form.add_error("email", _("There is already an account with this email."))
    except InputError as error:
        form.add_error(None, str(error))
    else:
        auth.login(request, user, "django.contrib.auth.backends.ModelBackend")
    return not form.errors
