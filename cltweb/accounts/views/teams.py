"""The list of a user's teams, and the page where a team's owners manage it."""

import contextlib
import logging
from collections.abc import Iterator
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.core.mail import send_mail
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from acoustics.schema import InputError
from cltweb.accounts import teams
from cltweb.accounts.forms import InvitationForm, RoleForm, TeamForm
from cltweb.accounts.models import INVITATION_LIFETIME, Membership, Role, User
from cltweb.accounts.throttle import throttled

MAX_NEW_TEAMS_AN_HOUR = 30
MAX_INVITATIONS_AN_HOUR = 100

logger = logging.getLogger(__name__)


def _membership(request: HttpRequest, team_id: UUID, at_least: Role = Role.OWNER) -> Membership:
    """The user's membership of the team. An outsider does not learn that the team exists."""
    mine = Membership.objects.filter(user=request.user.pk or 0).select_related("team", "user")
    me = get_object_or_404(mine, team=team_id)
    if me.role < at_least:
        raise PermissionDenied(_("Only an owner of the team can do that."))
    return me


@contextlib.contextmanager
def _refusal_shown(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        messages.error(request, str(error))


def _page(request: HttpRequest, me: Membership, **context: object) -> HttpResponse:
    defaults = {
        "me": me,
        "team": me.team,
        "is_owner": me.role == Role.OWNER,
        "is_empty": teams.is_empty(me.team),
        "members": me.team.memberships.select_related("user").order_by("-role", "user__name"),
        "invitations": teams.open_invitations().filter(team=me.team).order_by("expires"),
        "roles": Role.choices,
        "name_form": TeamForm(instance=me.team),
        "invitation_form": InvitationForm(),
        "mail_is_set": settings.MAIL_IS_SET,
        "days": INVITATION_LIFETIME.days,
    }
    return render(request, "accounts/team.html", defaults | context)


@require_http_methods(["GET", "HEAD", "POST"])
@login_required
@throttled("new-team", MAX_NEW_TEAMS_AN_HOUR, 3600, methods=["POST"])
def team_list(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    form = TeamForm(request.POST or None)
    if form.is_valid():
        return redirect("accounts:team", request.user.found_team(form.cleaned_data["name"]).pk)
    memberships = request.user.memberships.select_related("team").prefetch_related("team__memberships__user")
    return render(
        request, "accounts/teams.html", {"form": form, "memberships": memberships.order_by("team__name")}
    )


@require_safe
@login_required
def team(request: HttpRequest, team_id: UUID) -> HttpResponse:
    return _page(request, _membership(request, team_id, Role.VIEWER))


@require_POST
@login_required
def rename(request: HttpRequest, team_id: UUID) -> HttpResponse:
    form = TeamForm(request.POST, instance=_membership(request, team_id).team)
    if not form.is_valid():
        return _page(request, _membership(request, team_id), name_form=form)
    form.save()
    return redirect("accounts:team", team_id)


@require_POST
@login_required
def delete(request: HttpRequest, team_id: UUID) -> HttpResponse:
    team = _membership(request, team_id).team
    if not teams.is_empty(team):
        messages.error(request, _("A team that has projects or materials cannot be deleted."))
        return redirect("accounts:team", team_id)
    team.delete()
    return redirect("accounts:teams")


@require_POST
@login_required
@never_cache
@throttled("invite", MAX_INVITATIONS_AN_HOUR, 3600)
def invite(request: HttpRequest, team_id: UUID) -> HttpResponse:
    me = _membership(request, team_id)
    form = InvitationForm(request.POST)
    if form.is_valid():
        email = form.cleaned_data["email"]
        with _refusal_shown(request):
            token = teams.invite(me.team, me.user, form.cleaned_data["role"], email)
            link = request.build_absolute_uri(reverse("accounts:join", args=[token]))
            if email and settings.MAIL_IS_SET:
                _mail_invitation(request, me, email, link)
            return _page(request, me, link=link)
    return _page(request, me, invitation_form=form)


def _mail_invitation(request: HttpRequest, me: Membership, email: str, link: str) -> None:
    context = {"me": me, "link": link, "days": INVITATION_LIFETIME.days}
    body = render_to_string("accounts/invitation_mail.txt", context)
    try:
        send_mail(_("An invitation to a team on cltweb"), body, None, [email])
    except (OSError, ValueError):  # the server refuses or is away, or the address cannot be encoded
        logger.exception("An invitation could not be mailed")
        messages.warning(request, _("The mail could not be sent. Pass the link on yourself."))
    else:
        messages.success(request, _("The invitation was mailed to %(email)s.") % {"email": email})


@require_POST
@login_required
def withdraw(request: HttpRequest, team_id: UUID, invitation_id: UUID) -> HttpResponse:
    get_object_or_404(_membership(request, team_id).team.invitations, pk=invitation_id).delete()
    messages.success(request, _("The invitation is withdrawn."))
    return redirect("accounts:team", team_id)


@require_POST
@login_required
def change_role(request: HttpRequest, team_id: UUID, member_id: UUID) -> HttpResponse:
    member = get_object_or_404(_membership(request, team_id).team.memberships, pk=member_id)
    form = RoleForm(request.POST)
    with _refusal_shown(request):
        if not form.is_valid():
            raise InputError(_("Choose owner, editor or viewer."))
        role = form.cleaned_data["role"]
        teams.set_role(member, role)
        messages.success(
            request, _("%(name)s now has the role “%(role)s”.") % {"name": member.user, "role": role.label}
        )
    return redirect("accounts:team", team_id)


@require_POST
@login_required
def hand_over(request: HttpRequest, team_id: UUID, member_id: UUID) -> HttpResponse:
    me = _membership(request, team_id)
    successor = get_object_or_404(me.team.memberships.exclude(pk=me.pk), pk=member_id)
    with _refusal_shown(request):
        teams.hand_over(me, successor)
        messages.success(
            request, _("%(name)s now owns the team, and you are an editor.") % {"name": successor.user}
        )
    return redirect("accounts:team", team_id)


@require_POST
@login_required
def remove(request: HttpRequest, team_id: UUID, member_id: UUID) -> HttpResponse:
    me = _membership(request, team_id)
    member = get_object_or_404(me.team.memberships.exclude(pk=me.pk), pk=member_id)
    with _refusal_shown(request):
        teams.set_role(member, None)
        message = _(
            "%(name)s is no longer in the team. Read-only links that they know work until you revoke them."
        )
        messages.success(request, message % {"name": member.user})
    return redirect("accounts:team", team_id)


@require_POST
@login_required
def leave(request: HttpRequest, team_id: UUID) -> HttpResponse:
    me = _membership(request, team_id, Role.VIEWER)
    with _refusal_shown(request):
        teams.set_role(me, None)
        messages.success(request, _("You have left “%(team)s”.") % {"team": me.team})
        return redirect("accounts:teams")
    return redirect("accounts:team", team_id)
