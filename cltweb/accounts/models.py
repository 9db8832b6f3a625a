"""People, their teams, invitations to a team, and the counters behind rate limits."""

import uuid
from datetime import timedelta
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.models import PermissionsMixin
from django.db import models, transaction
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cltweb.accounts.signals import signed_up

INVITATION_LIFETIME = timedelta(days=7)


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=User.normalize_username(username or ""))

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        """A user who is in no team yet: see `User.welcome`."""
        user = self.model(email=email, **fields)
        user.set_password(password)
        user.save()
        return user

    @transaction.atomic
    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.create_user(email, password, is_staff=True, is_superuser=True, **fields)
        user.welcome()
        return user


class User(AbstractBaseUser, PermissionsMixin):
    email = models.EmailField(
        _("email"), unique=True, error_messages={"unique": _("There is already an account with this email.")}
    )
    name = models.CharField(_("name"), max_length=100, help_text=_("Shown to your teammates."))
    is_active = models.BooleanField(_("active"), default=True, help_text=_("Untick to bar this person."))
    is_staff = models.BooleanField(_("may open the admin site"), default=False)
    date_joined = models.DateTimeField(_("joined"), default=timezone.now, editable=False)
    language = models.CharField(max_length=20, blank=True, editable=False)  # empty until one is chosen

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name or self.email

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.email = self.normalize_username(self.email)
        super().save(*args, **kwargs)

    @classmethod
    def normalize_username(cls, username: Any) -> Any:
        """Addresses are kept in lower case, so that Ada@ and ada@ are one account."""
        return super().normalize_username(username).strip().lower()

    def get_short_name(self) -> str:
        return str(self)

    def welcome(self) -> "Team":
        """Give a new user a team of their own."""
        team = self.found_team(gettext("%(name)s’s team") % {"name": Truncator(self).chars(100)})
        signed_up.send(User, user=self, team=team)
        return team

    @transaction.atomic
    def found_team(self, name: str) -> "Team":
        team = Team.objects.create(name=name)
        Membership.objects.create(team=team, user=self, role=Role.OWNER)
        return team


class Role(models.IntegerChoices):
    """Each role may do all that the lower ones may."""

    VIEWER = 1, _("Viewer")
    EDITOR = 2, _("Editor")
    OWNER = 3, _("Owner")


class Team(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(_("name"), max_length=200)

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    team = models.ForeignKey(Team, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["team", "user"], name="one_role_in_a_team"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="member_has_a_known_role"),
        ]

    def __str__(self) -> str:
        return f"{self.user} in {self.team}"


class Invitation(models.Model):
    """Lets whoever holds its link join the team, once. It is deleted when used or withdrawn."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    team = models.ForeignKey(Team, models.CASCADE, related_name="invitations")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role, default=Role.EDITOR)
    email = models.EmailField(_("email"), blank=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation to {self.team}"


class RateCounter(models.Model):
    """How often one client has done one thing in the period that is running."""

    key = models.CharField(primary_key=True, max_length=64)
    count = models.PositiveIntegerField()
    ends = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key
