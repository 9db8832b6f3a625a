import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from cltweb.projects.models.project import Project


class Revision(models.Model):
    """One entry of a project's history: a change, or a burst of typing in one record."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    # The project's version after it.
    version = models.PositiveIntegerField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    time = models.DateTimeField(default=timezone.now)
    summary = models.TextField(blank=True)
    typed = models.BooleanField(default=False)
    # A list of `cltweb.projects.changes.Change`.
    changes = models.JSONField(default=list)

    class Meta:
        ordering = ["-version"]
        constraints = [models.UniqueConstraint(fields=["project", "version"], name="one_revision_a_version")]

    def __str__(self) -> str:
        return f"{self.project}, version {self.version}"
