import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext, gettext_lazy

from cltweb.accounts.models import Team
from cltweb.projects.models import Project


class ReportSettings(models.Model):
    """What a project's reports have on their cover, and their language."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    author = models.CharField(gettext_lazy("Author"), max_length=200, blank=True)
    client = models.CharField(gettext_lazy("Client"), max_length=200, blank=True)
    address = models.CharField(gettext_lazy("Address of the site"), max_length=200, blank=True)
    revision = models.CharField(gettext_lazy("Revision"), max_length=200, blank=True)
    language = models.CharField(max_length=20)

    def __str__(self) -> str:
        return str(self.project)


class Logo(models.Model):
    team = models.OneToOneField(Team, models.CASCADE, primary_key=True, related_name="+")
    png = models.BinaryField()

    def __str__(self) -> str:
        return str(self.team)


class IssuedReport(models.Model):
    """A report as it was handed in, with the design that it came from. It is never changed."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="reports")
    number = models.PositiveIntegerField()
    purpose = models.CharField(max_length=200, blank=True)
    issued = models.DateTimeField(default=timezone.now)
    issued_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    software = models.CharField(max_length=100)
    project_version = models.PositiveIntegerField()
    design_file = models.TextField()
    pdf = models.BinaryField()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="one_report_for_each_number")
        ]

    def __str__(self) -> str:
        issue = gettext("Issue %(number)d") % {"number": self.number}
        return f"{issue}: {self.purpose}" if self.purpose else issue

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise ValueError("an issued report cannot be changed")
        super().save(*args, **kwargs)
