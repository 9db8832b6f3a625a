import uuid

from django.conf import settings
from django.db import models

from cltweb.projects.models.project import Project


class Link(models.Model):
    """Lets whoever holds it read one project without an account. Deleting it revokes it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="links")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    label = models.CharField(max_length=200, blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Link to {self.project}"
