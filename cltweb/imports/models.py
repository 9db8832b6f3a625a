import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from cltweb.accounts.models import Team
from cltweb.projects.models import Project


class ModelImport(models.Model):
    """One uploaded model. The file itself is deleted once it has been read.

    `draft` holds the review's fields that were changed. `choices` and `plan` are what was last applied.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="imports")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    file_name = models.CharField(max_length=200)
    uploaded = models.DateTimeField(default=timezone.now)
    # While it is being read: "wait", or one of the reader's steps.
    step = models.CharField(max_length=20, blank=True)
    percent = models.PositiveSmallIntegerField(default=0)
    refusal = models.TextField(blank=True)
    reading = models.JSONField(null=True)
    draft = models.JSONField(default=dict)
    applied = models.DateTimeField(null=True)
    choices = models.JSONField(null=True)
    plan = models.JSONField(null=True)

    class Meta:
        ordering = ["-uploaded"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("imports:review", args=[self.project_id, self.pk])


class Remembered(models.Model):
    """What a team last chose for a layer's name or an assembly; see `memory`."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    key = models.CharField(max_length=40)
    value = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["team", "key"], name="one_choice_for_each_key")]

    def __str__(self) -> str:
        return self.key
