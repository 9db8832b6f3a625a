from django.db import models

from cltweb.projects.models.buildups import Buildup
from cltweb.projects.models.pairs import Room
from cltweb.projects.models.record import OpeningItem, Record, positive


class Facade(Record):
    room = models.ForeignKey(Room, models.RESTRICT, null=True, related_name="+")
    area_m2 = models.FloatField(null=True)
    along = models.CharField(max_length=20, default="length")
    wall = models.ForeignKey(Buildup, models.RESTRICT, null=True, related_name="+")
    wall_Rw = models.FloatField(null=True)
    wall_Ctr = models.FloatField(null=True)
    flanking_dB = models.FloatField()
    descriptor = models.CharField(max_length=30)
    required_dB = models.FloatField(null=True)
    outdoor_dB = models.FloatField(null=True)
    indoor_dB = models.FloatField(null=True)
    noise = models.JSONField(null=True)
    guessed = models.BooleanField(default=False)
    levels_guessed = models.BooleanField(default=False)

    class Meta(Record.Meta):
        constraints = [*Record.Meta.constraints, positive("area_m2")]


class Opening(OpeningItem):
    parent = models.ForeignKey(Facade, models.CASCADE, related_name="+")
