import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from acoustics.design.design import Design, Section
from cltweb.accounts.models import Role, Team


class Project(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    team = models.ForeignKey(Team, models.PROTECT, related_name="projects")
    # Counts the edits.
    version = models.PositiveIntegerField(default=1)
    changed = models.DateTimeField(default=timezone.now)
    deleted = models.DateTimeField(null=True)
    is_example = models.BooleanField(default=False)
    # See `cltweb.projects.design_cache`.
    trail = models.JSONField(default=list)

    name = models.CharField(max_length=200, blank=True)
    country = models.CharField(max_length=100, blank=True)
    building = models.CharField(max_length=20)
    margin_dB = models.FloatField()
    least_chance = models.FloatField(null=True)
    requirement_set = models.JSONField(null=True)
    targets = models.JSONField(default=list)

    # The role of the user it was fetched for, if any; see `cltweb.projects.access`.
    role: int | None = None
    # The version and design last read; see `cltweb.projects.store`.
    loaded: tuple[int, Design] | None = None

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(margin_dB__gte=0), name="margin_is_not_negative")
        ]

    def __str__(self) -> str:
        return self.name or _("Untitled project")

    def get_absolute_url(self) -> str:
        return reverse("verdicts:overview", args=[self.pk])

    @property
    def can_edit(self) -> bool:
        return (self.role or 0) >= Role.EDITOR

    def record_id(self, section: str, key: str) -> uuid.UUID:
        """A record's id follows from its key, so its address is the same after an undo or a restore."""
        return uuid.uuid5(self.pk, f"{section}/{key}")

    def record_url(self, section: Section, key: str, name: str = "") -> str:
        """The address of a record's page, or of another route that takes a project and a record."""
        if section == "rooms" and not name:
            return f"{reverse('pairs:list', args=[self.pk])}#room-{self.record_id(section, key)}"
        return reverse(name or f"{section}:edit", args=[self.pk, self.record_id(section, key)])
