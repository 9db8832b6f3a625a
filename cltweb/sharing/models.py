import json
import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from acoustics.design.design import Design
from acoustics.design.file import from_document
from cltweb.accounts.models import User
from cltweb.projects.models import Project

MAX_COMMENT_LENGTH = 2000


class Version(models.Model):
    """A project's whole design at one moment, under a name."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="named_versions")
    name = models.CharField(_("name"), max_length=100)
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    time = models.DateTimeField(default=timezone.now)
    # The design file. As text, since PostgreSQL's JSON type would reorder the records.
    document = models.TextField()

    class Meta:
        ordering = ["-time"]

    def __str__(self) -> str:
        return self.name

    def design(self) -> Design:
        return from_document(json.loads(self.document))


class Comment(models.Model):
    """A remark on a record. It names the record by its key, so it comes back when a deletion is undone."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="comments")
    section = models.CharField(max_length=20)
    key = models.CharField(max_length=100)
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    time = models.DateTimeField(default=timezone.now)
    text = models.TextField(_("add a comment"), max_length=MAX_COMMENT_LENGTH)
    resolved = models.DateTimeField(null=True)
    resolved_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["time"]

    def __str__(self) -> str:
        return self.text
