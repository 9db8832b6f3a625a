from django.db import models

from cltweb.projects.models.buildups import Buildup
from cltweb.projects.models.record import ListItem, OpeningItem, Record, positive


class Room(Record):
    use = models.CharField(max_length=20, default="living")
    dwelling = models.CharField(max_length=200, blank=True)
    length_m = models.FloatField()
    width_m = models.FloatField()
    height_m = models.FloatField()
    volume_m3 = models.FloatField(null=True)
    perimeter_m = models.FloatField(null=True)
    guessed = models.BooleanField(default=False)

    class Meta(Record.Meta):
        constraints = [*Record.Meta.constraints, positive("length_m", "width_m", "height_m", "volume_m3")]


class Pair(Record):
    source = models.ForeignKey(Room, models.RESTRICT, related_name="+")
    receiver = models.ForeignKey(Room, models.RESTRICT, related_name="+")
    arrangement = models.CharField(max_length=20)
    separating = models.ForeignKey(Buildup, models.RESTRICT, related_name="+")
    area_m2 = models.FloatField(null=True)
    shared_wall = models.CharField(max_length=20)
    overlap_length_m = models.FloatField(null=True)
    overlap_width_m = models.FloatField(null=True)
    same_dwelling = models.BooleanField()
    in_situ_correction = models.BooleanField()
    conditions = models.JSONField(default=dict)
    stated_Lnw = models.FloatField(null=True)
    stated_CI = models.FloatField(null=True)

    class Meta(Record.Meta):
        constraints = [
            *Record.Meta.constraints,
            positive("area_m2", "overlap_length_m", "overlap_width_m"),
            models.CheckConstraint(
                condition=~models.Q(source=models.F("receiver")), name="pair_has_two_rooms"
            ),
        ]


class Flank(ListItem):
    parent = models.ForeignKey(Pair, models.CASCADE, related_name="+")
    buildup = models.ForeignKey(Buildup, models.RESTRICT, related_name="+")
    receiver_buildup = models.ForeignKey(Buildup, models.RESTRICT, null=True, related_name="+")
    length_m = models.FloatField(null=True)
    along = models.CharField(max_length=20, blank=True)
    position = models.CharField(max_length=20)
    junction = models.CharField(max_length=20)
    through = models.CharField(max_length=20, blank=True)
    bearing = models.CharField(max_length=20)
    flip = models.BooleanField()
    receiver_flip = models.BooleanField(null=True)
    runs_on = models.CharField(max_length=20, blank=True)
    offset_m = models.FloatField(null=True)
    jointed = models.BooleanField(default=False)
    K_dB = models.JSONField(null=True)
    Dnf_dB = models.JSONField(null=True)
    Dnf_length_m = models.FloatField(null=True)
    guessed = models.BooleanField(default=False)

    class Meta(ListItem.Meta):
        constraints = [*ListItem.Meta.constraints, positive("length_m", "Dnf_length_m")]


class Door(OpeningItem):
    parent = models.ForeignKey(Pair, models.CASCADE, related_name="+")
