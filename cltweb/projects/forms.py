"""The forms that start a project: new, imported or copied."""

import itertools
import re
from collections.abc import Collection
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from acoustics.design.design import Design, Section
from acoustics.design.file import read_design
from acoustics.schema import InputError
from cltweb.accounts.models import Role, Team, User
from cltweb.accounts.teams import teams_of
from cltweb.projects.access import projects_of
from cltweb.ui.languages import countries

_PROBLEMS_SHOWN = 20

STARTING_LEAST_CHANCE = 0.8


class TeamForm(forms.Form):
    """Asks which team the project is for, unless there is only one."""

    team = forms.ModelChoiceField(Team.objects.none(), label=_("Team"), empty_label=None)

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["team"] = self.fields.pop("team")
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = teams = teams_of(user, Role.EDITOR)
        self.has_team = bool(teams)
        if len(teams) == 1:
            field.widget, field.initial = forms.HiddenInput(), teams[0]

    def design(self) -> Design:
        raise NotImplementedError


class NewForm(TeamForm):
    name = forms.CharField(label=_("Name"), max_length=200, widget=forms.TextInput({"autofocus": True}))
    country = forms.ChoiceField(
        label=_("Country"),
        choices=lambda: [("", _("Choose…")), *countries()],
        help_text=_("Its requirement leads every verdict; the other countries stay one click away."),
    )
    building = forms.ChoiceField(
        label=_("Building"), choices=[("flats", _("Flats")), ("terraced", _("Terraced houses"))]
    )

    def design(self) -> Design:
        return Design(least_chance=STARTING_LEAST_CHANCE).changed(
            **{key: self.cleaned_data[key] for key in ("name", "country", "building")}
        )


class ImportForm(TeamForm):
    file = forms.FileField(
        label=_("Design file"),
        help_text=_("A JSON file exported from cltweb, or written for it."),
        widget=forms.FileInput({"accept": ".json,application/json"}),
    )

    def clean_file(self) -> Design:
        upload: UploadedFile = self.cleaned_data["file"]
        try:
            design = read_design(upload.read())
        except InputError as error:
            raise forms.ValidationError(
                [str(problem) for problem in error.problems[:_PROBLEMS_SHOWN]]
            ) from None
        return design if design.name else design.changed(name=(upload.name or "").removesuffix(".json")[:200])

    def design(self) -> Design:
        return self.cleaned_data["file"]


class CopyForm(TeamForm):
    name = forms.CharField(label=_("Name of the copy"), max_length=200)

    def __init__(self, original: Design, user: User, *args: Any, **kwargs: Any) -> None:
        taken = set(projects_of(user).values_list("name", flat=True))
        super().__init__(user, *args, initial={"name": copy_name(original.name, taken)}, **kwargs)
        self.original = original

    def design(self) -> Design:
        return self.original.changed(name=self.cleaned_data["name"])


def copy_name(name: str, taken: Collection[str] = ()) -> str:
    """A name for a copy that is none of those `taken`.

    >>> copy_name("Wall"), copy_name("Wall (copy)", ["Wall (copy)", "Wall (copy 2)"])
    ('Wall (copy)', 'Wall (copy 3)')
    """
    word = str(_("copy"))
    stem = re.sub(rf" \({word}( \d+)?\)$", "", name)[:180]
    numbered = (f"{stem} ({word} {number})" for number in itertools.count(2))
    candidates = itertools.chain([f"{stem} ({word})"], numbered)
    return next(candidate for candidate in candidates if candidate != name and candidate not in taken)


def own_name(name: str, design: Design, section: Section) -> str:
    """The name for a new record: as wanted, unless another has it."""
    taken = {design.title(section, key) for key in getattr(design, section)}
    return copy_name(name, taken) if name in taken else name
