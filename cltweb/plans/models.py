from django.db import models

from cltweb.projects.models import Project


class Picture(models.Model):
    """An underlay as WebP, under its digest. It is shown only through one of its `projects`."""

    key = models.CharField(primary_key=True, max_length=64)
    projects = models.ManyToManyField(Project, related_name="pictures")
    content = models.BinaryField()
    size = models.PositiveIntegerField()
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()

    def __str__(self) -> str:
        return self.key
