from django.db import models

from cltweb.projects.models.record import Record, positive


class FloorPlan(Record):
    """A project has at most one, with the key ""."""

    name = None  # type: ignore[assignment]
    elements = models.JSONField(default=dict)
    details = models.JSONField(default=dict)
    sides = models.JSONField(default=dict)

    def __str__(self) -> str:
        return str(self.project)


class Storey(Record):
    level_m = models.FloatField()
    height_m = models.FloatField()
    repeats = models.CharField(max_length=100, blank=True)
    same_dwellings = models.BooleanField()
    underlay = models.JSONField(null=True)

    class Meta(Record.Meta):
        constraints = [*Record.Meta.constraints, positive("height_m")]


class PlanRoom(Record):
    storey = models.ForeignKey(Storey, models.RESTRICT, related_name="+")
    use = models.CharField(max_length=20)
    dwelling = models.CharField(max_length=200, blank=True)
    outline_m = models.JSONField()
    level_m = models.FloatField(null=True)
    height_m = models.FloatField(null=True)
    volume_m3 = models.FloatField(null=True)
    openings = models.JSONField(default=list)
    overrides = models.JSONField(default=list)
    ifc_spaces = models.JSONField(default=list)
    guessed = models.BooleanField()

    class Meta(Record.Meta):
        constraints = [*Record.Meta.constraints, positive("height_m", "volume_m3")]
