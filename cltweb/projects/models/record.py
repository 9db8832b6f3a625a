"""What the tables of a project's records have in common."""

from typing import ClassVar

from django.db import models

from cltweb.projects.models.project import Project


class Record(models.Model):
    """A build-up, room, pair or façade. `key` is its id in the design file."""

    id = models.UUIDField(primary_key=True, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    key = models.CharField(max_length=100)
    rank = models.PositiveIntegerField()
    name = models.CharField(max_length=200, blank=True)

    class Meta:
        abstract = True
        constraints: ClassVar[list[models.BaseConstraint]] = [
            models.UniqueConstraint(fields=["project", "key"], name="%(class)s_key_is_unique")
        ]

    def __str__(self) -> str:
        return self.name or self.key


class ListItem(models.Model):
    """A layer, flank or opening: one entry of the list of its `parent` record."""

    rank = models.PositiveSmallIntegerField()
    name = models.CharField(max_length=200, blank=True)

    class Meta:
        abstract = True
        constraints: ClassVar[list[models.BaseConstraint]] = [
            models.UniqueConstraint(fields=["parent", "rank"], name="%(class)s_rank_is_unique")
        ]

    def __str__(self) -> str:
        return self.name


def positive(*columns: str) -> models.CheckConstraint:
    """These columns are null or above zero."""
    condition = models.Q(**{f"{column}__gt": 0 for column in columns})
    return models.CheckConstraint(condition=condition, name="%(class)s_sizes_are_positive")


class OpeningItem(ListItem):
    """A window, door or vent, of a façade or of a pair."""

    kind = models.CharField(max_length=20)
    count = models.PositiveSmallIntegerField()
    area_m2 = models.FloatField(null=True)
    Rw = models.FloatField(null=True)
    Dnew = models.FloatField(null=True)
    Ctr = models.FloatField(null=True)
    R = models.JSONField(null=True)
    Dne = models.JSONField(null=True)

    class Meta(ListItem.Meta):
        abstract = True
        constraints = [*ListItem.Meta.constraints, positive("area_m2")]
