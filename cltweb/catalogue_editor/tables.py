"""The catalogue's tables as its pages show them, and who may edit which."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import Promise
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from acoustics.building.measured_junction import MeasuredJunction
from acoustics.elements.buildup import Buildup
from acoustics.language import say
from acoustics.materials import Material
from acoustics.requirements.countries import ALL_COUNTRIES
from acoustics.requirements.limits import RequirementSet
from acoustics.schema import Spectrum
from cltweb.accounts.models import Role, Team
from cltweb.accounts.teams import teams_of
from cltweb.catalogue import models
from cltweb.catalogue.models import Entry, TeamEntry
from cltweb.library.nearest import ratings_in_words
from cltweb.ui.numbers import short


def _buildup_summary(buildup: Buildup) -> str:
    untested = gettext("with its project’s measurement") if buildup.measured else gettext("not tested")
    ratings = ratings_in_words(buildup) or untested
    return f"{short(buildup.thickness_mm)} mm · {ratings}" if buildup.layers else ratings


def _junction_summary(junction: MeasuredJunction) -> str:
    return ", ".join(
        f"{path} {gettext('by band') if isinstance(value, Spectrum) else f'{short(value)} dB'}"
        for path in ("Ff", "Fd", "Df")
        if (value := getattr(junction.K_dB, path)) is not None
    )


def _rule_summary(rule: RequirementSet) -> str:
    count = len(rule.limits) + len(rule.facade_limits)
    limits = ngettext("%(count)d limit", "%(count)d limits", count) % {"count": count}
    return " · ".join(filter(None, (say(ALL_COUNTRIES.get(rule.country or "", "")), say(rule.date), limits)))


def _material_summary(material: Material) -> str:
    return " · ".join(
        filter(None, (material.maker, gettext(material.kind), f"{short(material.density_kg_m3)} kg/m³"))
    )


@dataclass(frozen=True)
class Table:
    """A kind of entry, with the texts of its list. `summary` gives a record's line there."""

    model: type[Entry]
    title: str | Promise
    add: str | Promise
    about: str | Promise
    summary: Callable[[Any], str]


TABLES = {
    table.model.slug: table
    for table in (
        Table(
            models.TestedEntry,
            _("Build-ups"),
            _("Add a build-up"),
            _("Walls, floors and roofs with their test results. A design can start from any of them."),
            _buildup_summary,
        ),
        Table(
            models.MaterialEntry,
            _("Materials"),
            _("Add a material"),
            _("What the layer editor offers."),
            _material_summary,
        ),
        Table(
            models.OpeningEntry,
            _("Windows, doors, vents"),
            _("Add a window, door or vent"),
            _("Façades and pairs of rooms pick from these."),
            lambda product: " · ".join(filter(None, (product.maker, product.rating))),
        ),
        Table(
            models.JunctionEntry,
            _("Junctions"),
            _("Add a junction"),
            _("Measured Kij, which a flank can take in place of the usual values."),
            _junction_summary,
        ),
        Table(
            models.RequirementEntry,
            _("Rules"),
            _("Add a rule"),
            _("National rules and classes. A project chooses one on its page of requirements."),
            _rule_summary,
        ),
        Table(
            models.WordsEntry,
            _("Search words"),
            _("Add words"),
            _("What people type to find a material, in any language: trade names, short forms, slang."),
            lambda entry: ", ".join(entry.words),
        ),
    )
}


def _is_permitted(request: HttpRequest, model: type[Entry], action: str) -> bool:
    user = request.user
    return user.is_staff and user.has_perm(f"catalogue.{action}_{model._meta.model_name}")


def open_to(request: HttpRequest, team: Team | None) -> list[str]:
    """The tables that a team has, or those of the public catalogue that this user may edit."""
    return [
        name
        for name, table in TABLES.items()
        if (issubclass(table.model, TeamEntry) if team else _is_permitted(request, table.model, "change"))
    ]


@dataclass(frozen=True)
class Collection:
    """One table of the public catalogue, or of a team's library."""

    request: HttpRequest
    name: str
    team: Team | None

    @classmethod
    def of(
        cls, request: HttpRequest, name: str, team_id: UUID | None, *, to_add: bool = False
    ) -> "Collection":
        """Whoever is not in a team learns nothing of its library, not even that it exists.

        `to_add` a public material takes only the permission to add one, as in Django's admin.
        """
        team = get_object_or_404(teams_of(request.user), pk=team_id) if team_id else None
        collection = cls(request, name, team)
        if name in open_to(request, team) or (to_add and name == "materials" and collection.can_add):
            return collection
        raise Http404 if team or name not in TABLES else PermissionDenied

    @property
    def table(self) -> Table:
        return TABLES[self.name]

    @property
    def can_edit(self) -> bool:
        if not self.team:
            return _is_permitted(self.request, self.table.model, "change")
        return teams_of(self.request.user, Role.EDITOR).filter(pk=self.team.pk).exists()

    @property
    def can_add(self) -> bool:
        return self.can_edit if self.team else _is_permitted(self.request, self.table.model, "add")

    def entry(self, id: UUID | None) -> Entry:
        """The entry that is to be edited, or a new one."""
        model = self.table.model
        if id:
            entry = get_object_or_404(model.owned_by(self.team), pk=id)
        else:
            entry = model(**{"team": self.team}) if self.team else model()
        if not (self.can_edit if id else self.can_add):
            raise PermissionDenied
        return entry

    def _url(self, page: str, *arguments: object) -> str:
        if self.team:
            return reverse(f"catalogue_editor:team-{page}", args=[self.team.pk, self.name, *arguments])
        return reverse(f"catalogue_editor:{page}", args=[self.name, *arguments])

    @property
    def url(self) -> str:
        return self._url("list")

    @property
    def new_url(self) -> str:
        return self._url("new")

    def url_of(self, entry: Entry) -> str:
        return self.new_url if entry.is_new else self._url("edit", entry.pk)

    @property
    def neighbours(self) -> list["Collection"]:
        return [Collection(self.request, name, self.team) for name in open_to(self.request, self.team)]
