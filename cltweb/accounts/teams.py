"""Who is in a team, and every change to that. A team never loses its last owner."""

from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from django.db.models import ManyToOneRel, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from acoustics.schema import InputError
from cltweb.accounts.models import INVITATION_LIFETIME, Invitation, Membership, Role, Team, User
from cltweb.accounts.tokens import digest, new_token

MAX_OPEN_INVITATIONS = 200


def teams_of(user: User | AnonymousUser, at_least: Role = Role.VIEWER) -> QuerySet[Team]:
    """The teams in which the user has this role or a higher one. Being a superuser adds none."""
    if not isinstance(user, User):
        return Team.objects.none()
    memberships = Membership.objects.filter(user=user, role__gte=at_least)
    return Team.objects.filter(pk__in=memberships.values("team")).order_by("name")


@transaction.atomic
def set_role(member: Membership, role: Role | None) -> None:
    """Change a member's role, or with None take them out of the team."""
    _lock(member.team)
    if role != Role.OWNER:
        owners = member.team.memberships.filter(role=Role.OWNER, user__is_active=True)
        if list(owners) == [member]:
            raise InputError(_("A team needs an owner. Make someone else an owner first."))
        # Otherwise a former owner could come back through a link they had made earlier.
        member.team.invitations.filter(invited_by=member.user).delete()
    row = Membership.objects.filter(pk=member.pk)
    if role is None:
        row.delete()
    else:
        row.update(role=role)


@transaction.atomic
def hand_over(owner: Membership, successor: Membership) -> None:
    """Make the successor an owner and the present owner an editor."""
    set_role(successor, Role.OWNER)
    set_role(owner, Role.EDITOR)


def is_empty(team: Team) -> bool:
    """Whether the team has no projects, not even deleted ones, no materials and nothing else of its own."""
    return not any(
        relation.field.model._base_manager.filter(**{relation.field.name: team}).exists()
        for relation in Team._meta.get_fields(include_hidden=True)
        if isinstance(relation, ManyToOneRel) and relation.related_model not in (Membership, Invitation)
    )


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires__gt=timezone.now(), invited_by__is_active=True)


def invite(team: Team, invited_by: User, role: Role, email: str = "") -> str:
    """Make an invitation and give the secret of its link, which cannot be had again."""
    Invitation.objects.filter(expires__lte=timezone.now()).delete()
    if team.invitations.count() >= MAX_OPEN_INVITATIONS:
        raise InputError(
            _("A team can have %(limit)d open invitations. Withdraw one first.")
            % {"limit": MAX_OPEN_INVITATIONS}
        )
    token = new_token()
    team.invitations.create(
        role=role,
        email=email,
        digest=digest(token),
        invited_by=invited_by,
        expires=timezone.now() + INVITATION_LIFETIME,
    )
    return token


def find_invitation(token: str) -> Invitation | None:
    return open_invitations().filter(digest=digest(token)).select_related("team", "invited_by").first()


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    """Use up the invitation. A member's role can rise by it, but never fall."""
    _lock(invitation.team)
    deleted, _by_model = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted:
        raise InputError(_("This invitation has just been used or withdrawn. Ask for a new one."))
    members = invitation.team.memberships
    members.get_or_create(user=user, defaults={"role": invitation.role})
    members.filter(user=user, role__lt=invitation.role).update(role=invitation.role)


def _lock(team: Team) -> None:
    """Changes take turns, or two owners leaving at once would each see the other stay."""
    Team.objects.select_for_update(no_key=True).filter(pk=team.pk).first()
