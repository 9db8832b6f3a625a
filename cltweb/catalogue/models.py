"""The catalogue's tables. Each row holds one `acoustics` record, which alone decides what is valid."""

import functools
import json
import uuid
from typing import Any, ClassVar, Self

from django.conf import settings
from django.contrib.contenttypes.fields import GenericForeignKey, GenericRelation
from django.contrib.contenttypes.models import ContentType
from django.db import models
from django.db.models.functions import Cast
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from acoustics import materials, schema
from acoustics.building.measured_junction import MeasuredJunction
from acoustics.elements.buildup import Buildup
from acoustics.requirements.limits import RequirementSet
from cltweb.accounts.models import Team
from cltweb.catalogue.records import OpeningProduct, SearchWords


class Provenance(models.TextChoices):
    """Where an entry comes from. An upgrade touches only unedited built-in ones."""

    BUILT_IN = "built-in", _("Built in")
    EDITED = "edited", _("Built in, edited here")
    ADDED = "added", _("Added here")


class Change(models.Model):
    """One step in an entry's history. It has no user where an upgrade made it."""

    class Action(models.TextChoices):
        ADDED = "added", _("Added")
        EDITED = "edited", _("Edited")
        RETIRED = "retired", _("Retired")
        RESTORED = "restored", _("Brought back")
        UPGRADED = "upgraded", _("Updated by an upgrade")

    table = models.ForeignKey(ContentType, models.CASCADE)
    entry_id = models.UUIDField(db_index=True)
    entry = GenericForeignKey("table", "entry_id")
    action = models.CharField(max_length=10, choices=Action)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    before = models.JSONField(null=True)
    after = models.JSONField()

    class Meta:
        ordering = ["-id"]
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.entry}"


@functools.lru_cache(maxsize=10_000)
def _record(kind: type, text: str) -> Any:
    # Keyed by the stored text itself, so that it cannot go stale when another process edits the row.
    return schema.parse(kind, json.loads(text))


class Entry(models.Model):
    """What all the catalogue's tables share. `cltweb.catalogue.store` makes every change to them."""

    record_type: ClassVar[type]
    # Its part of the addresses of the pages on which it is edited.
    slug: ClassVar[str]
    # Attributes of the record that are copied into columns, to search, sort and filter by.
    indexed: ClassVar[tuple[str, ...]] = ("name",)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    key = models.CharField(_("id"), max_length=100, unique=True, editable=False)
    name = models.CharField(_("name"), max_length=200, editable=False)
    data = models.JSONField(editable=False)
    provenance = models.CharField(
        _("provenance"), max_length=10, choices=Provenance, default=Provenance.ADDED, editable=False
    )
    retired = models.BooleanField(_("retired"), default=False, editable=False)
    position = models.PositiveIntegerField(null=True, editable=False)  # in its data file
    version = models.PositiveIntegerField(default=1, editable=False)
    changes = GenericRelation(Change, "entry_id", "table")

    class Meta:
        abstract = True
        ordering = [models.F("position").asc(nulls_last=True), "name", "key"]
        default_permissions = ("add", "change", "view")

    def __str__(self) -> str:
        return self.name or self.key

    @property
    def record(self) -> Any:
        return schema.parse(self.record_type, self.data)

    @property
    def is_new(self) -> bool:
        return self._state.adding

    def take_key(self, name: str) -> str:
        """The entry's id, which a new one gets from its name. A team's has an @, which no public one has."""
        if self.is_new:
            stem, table = slugify(name)[:60] or "entry", type(self)._default_manager
            if getattr(self, "team_id", None):
                stem = f"{stem}@{uuid.uuid4().hex[:12]}"
            self.key = f"{stem}-{uuid.uuid4().hex[:6]}" if table.filter(key=stem).exists() else stem
        return self.key

    def hold(self, record: Any) -> None:
        self.data = schema.dump(record)
        for column in self.indexed:
            setattr(self, column, getattr(record, column))

    @classmethod
    def owned_by(cls, team: Team | None) -> models.QuerySet[Self]:
        """A team's own rows, or without a team the public ones."""
        return cls._default_manager.none() if team else cls._default_manager.all()

    @classmethod
    def current(cls, team: Team | None = None) -> dict[str, Any]:
        """The public records that are not retired, and those of this team, by id."""
        rows = cls.owned_by(None) | cls.owned_by(team) if team else cls.owned_by(None)
        return cls.records(rows.filter(retired=False))

    @classmethod
    def records(cls, rows: models.QuerySet[Self]) -> dict[str, Any]:
        """The records of some rows by id, in one query."""
        texts = rows.values_list("key", Cast("data", models.TextField()))
        return {key: _record(cls.record_type, text) for key, text in texts}


class TeamEntry(Entry):
    """A table in which teams can have rows of their own. Such a row is private, and its id has an @."""

    team = models.ForeignKey(Team, models.CASCADE, null=True, editable=False, related_name="+")

    class Meta(Entry.Meta):
        abstract = True

    @classmethod
    def owned_by(cls, team: Team | None) -> models.QuerySet[Self]:
        return cls._default_manager.filter(team=team)


class MaterialEntry(TeamEntry):
    """A generic material or a product."""

    record_type = materials.Material
    slug = "materials"
    indexed = ("name", "kind", "maker")

    team = models.ForeignKey(Team, models.CASCADE, null=True, editable=False, related_name="materials")
    kind = models.CharField(_("kind"), max_length=20, editable=False)
    maker = models.CharField(_("maker"), max_length=200, editable=False)

    class Meta(Entry.Meta):
        verbose_name = _("material")
        verbose_name_plural = _("materials")
        constraints = [
            models.CheckConstraint(
                name="only_private_material_ids_name_a_team",
                condition=models.Q(team__isnull=False, key__contains="@")
                | (models.Q(team__isnull=True) & ~models.Q(key__contains="@")),
            )
        ]


class TestedEntry(TeamEntry):
    record_type = Buildup
    slug = "buildups"

    class Meta(Entry.Meta):
        verbose_name = _("tested build-up")


class JunctionEntry(TeamEntry):
    record_type = MeasuredJunction
    slug = "junctions"

    class Meta(Entry.Meta):
        verbose_name = _("junction")


class RequirementEntry(Entry):
    record_type = RequirementSet
    slug = "rules"

    class Meta(Entry.Meta):
        verbose_name = _("requirement set")


class OpeningEntry(TeamEntry):
    record_type = OpeningProduct
    slug = "openings"

    class Meta(Entry.Meta):
        verbose_name = _("window, door or vent")
        verbose_name_plural = _("windows, doors and vents")


class WordsEntry(Entry):
    """The search words of one material or assembly, whose id is this entry's."""

    record_type = SearchWords
    slug = "words"
    indexed = ()

    class Meta(Entry.Meta):
        verbose_name = _("search words")
        verbose_name_plural = _("search words")
