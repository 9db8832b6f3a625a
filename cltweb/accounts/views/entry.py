"""Signing up, logging in and joining a team."""

from django.conf import settings
from django.contrib import auth, messages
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
from cltweb.accounts.models import Invitation, Role
from cltweb.accounts.throttle import throttled
from cltweb.ui.errors import error_response

MAX_LOGINS_IN_15_MINUTES = 200
MAX_SIGNUPS_AN_HOUR = 60

# django-axes guards each account. This guards against one client trying a password on many accounts.
throttle_login = throttled("login", MAX_LOGINS_IN_15_MINUTES, 15 * 60, methods=["POST"], by_address=True)
throttle_signup = throttled("signup", MAX_SIGNUPS_AN_HOUR, 3600, anonymous_only=True, methods=["POST"])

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


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@sensitive_post_parameters()
@throttle_signup
def join(request: HttpRequest, token: str) -> HttpResponse:
    """An invitation's page. It lets a newcomer sign up even where open sign-up is off."""
    invitation = teams.find_invitation(token)
    if invitation is None:
        message = _("This invitation has expired, or has been used or withdrawn. Ask for a new one.")
        return error_response(request, 404, message)
    context: dict[str, object] = {"invitation": invitation}
    has_joined = False
    if not request.user.is_authenticated:
        form = context["form"] = SignupForm(request.POST or None, initial={"email": invitation.email})
        has_joined = _register(request, form, invitation)
    elif invitation.team in teams.teams_of(request.user, Role(invitation.role)):
        context["is_member"] = True  # an owner who tries their own link must not use it up
    elif request.method == "POST":
        try:
            teams.accept(invitation, request.user)
        except InputError as error:
            return error_response(request, 404, str(error))
        has_joined = True
    if has_joined:
        messages.success(request, _("You have joined “%(team)s”.") % {"team": invitation.team})
        return redirect(settings.LOGIN_REDIRECT_URL)
    return render(request, "accounts/join.html", context)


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
