import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _

from cltweb.accounts.models import User


class Token(models.Model):
    """Lets a script act as its user. Only the secret's digest is kept; deleting the row revokes it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(_("name"), max_length=100, help_text=_("What it is for, such as “Revit export”."))
    can_write = models.BooleanField(_("may create and change projects"), default=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created = models.DateTimeField(auto_now_add=True)
    last_used = models.DateField(null=True, editable=False)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.name
