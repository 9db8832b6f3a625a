from django.db import models

from cltweb.projects.models.record import ListItem, Record, positive


class Buildup(Record):
    use = models.CharField(max_length=20)
    measured = models.JSONField(null=True)
    stud_test = models.JSONField(null=True)
    reference = models.JSONField(null=True)
    guessed = models.BooleanField(default=False)


class Layer(ListItem):
    parent = models.ForeignKey(Buildup, models.CASCADE, related_name="+")
    material = models.CharField(max_length=100)
    thickness_mm = models.FloatField()
    count = models.PositiveSmallIntegerField()
    density_kg_m3 = models.FloatField(null=True)
    mass_kg_m2 = models.FloatField(null=True)
    dynamic_stiffness_MN_m3 = models.FloatField(null=True)
    youngs_modulus_GPa = models.FloatField(null=True)
    loss_factor = models.FloatField(null=True)
    plies = models.PositiveSmallIntegerField(null=True)
    # A copy, not a key: an edit of the catalogue must not change a saved design.
    product = models.JSONField(null=True)
    connection = models.CharField(max_length=30)
    spacing_mm = models.FloatField(null=True)
    fill = models.JSONField(null=True)
    ventilated = models.BooleanField()
    interlayer = models.JSONField(null=True)
    bonded = models.BooleanField(default=False)
    width_mm = models.FloatField(null=True)
    glued = models.BooleanField(default=False)
    ballast_kg_m2 = models.FloatField(null=True)

    class Meta(ListItem.Meta):
        constraints = [*ListItem.Meta.constraints, positive("thickness_mm", "count")]
