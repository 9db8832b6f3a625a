"""The forms of catalogue entries. Each makes an `acoustics` record, which decides what is valid."""

import json
import uuid
from typing import Any

from django import forms
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from acoustics.files import read_json
from acoustics.materials import MATERIALS
from acoustics.schema import InputError, parse
from cltweb.catalogue import columns
from cltweb.catalogue.models import Entry
from cltweb.ui.numbers import short

_ORIGINS = [("assumed", _("Assumed")), ("declared", _("Declared by the maker")), ("measured", _("Measured"))]
_TYPICAL = _("Leave it empty for the generic material’s value.")


class EntryForm(forms.ModelForm):
    """After validation, `record` is what the entry is to hold."""

    withdrawn = forms.BooleanField(
        label=_("Retired"),
        required=False,
        help_text=_("It is no longer offered. Designs that use it keep their copy."),
    )
    seen_version = forms.IntegerField(widget=forms.HiddenInput, required=False)
    record: Any

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_new = self.instance._state.adding
        self.initial.update(withdrawn=self.instance.retired, seen_version=self.instance.version)
        if not self.is_new:
            self.initial.update(self.shown())

    def shown(self) -> dict[str, Any]:
        raise NotImplementedError

    def build(self) -> Any:
        raise NotImplementedError

    def take_key(self, name: str) -> str:
        """A new entry gets an id made from its name. A team's has an @, which no public one has."""
        if self.is_new:
            stem, table = slugify(name)[:60] or "entry", type(self.instance)._default_manager
            if getattr(self.instance, "team_id", None):
                stem = f"{stem}@{uuid.uuid4().hex[:12]}"
            self.instance.key = f"{stem}-{uuid.uuid4().hex[:6]}" if table.filter(key=stem).exists() else stem
        return self.instance.key

    def clean(self) -> None:
        entry: Entry = self.instance
        if self.cleaned_data.get("seen_version") not in (None, entry.version):
            last = entry.changes.first()
            self.data = {**dict(self.data.items()), "seen_version": entry.version}
            raise forms.ValidationError(
                _(
                    "%(who)s changed this entry while you were editing. Look at its history; "
                    "saving again overwrites their change."
                )
                % {"who": (last and last.user) or _("An upgrade")}
            )
        if not self.errors:
            try:
                self.record = self.build()
            except InputError as error:
                self.report(error)

    def report(self, error: InputError) -> None:
        raise NotImplementedError


class MaterialForm(EntryForm):
    title = forms.CharField(label=_("Name"), max_length=200)
    made_by = forms.CharField(label=_("Maker"), max_length=200, required=False)
    generic = forms.ChoiceField(
        label=_("Behaves like"),
        choices=[("", _("Choose…")), *((id, f"{m.name} ({m.kind})") for id, m in MATERIALS.items())],
        help_text=_("Decides its kind and how the model treats it."),
    )
    thicknesses_mm = forms.CharField(
        label=_("Thicknesses, mm"), required=False, help_text=_("Such as 20; 30; 40.")
    )
    dynamic_stiffnesses_MN_m3 = forms.CharField(
        label=_("Dynamic stiffness s′, MN/m³"),
        required=False,
        help_text=_("Of a resilient material: one for each thickness."),
    )
    dynamic_stiffness_is = forms.ChoiceField(label=_("The stiffness is"), choices=_ORIGINS)
    density_kg_m3 = forms.CharField(label=_("Density, kg/m³"), required=False, help_text=_TYPICAL)
    density_is = forms.ChoiceField(label=_("The density is"), choices=_ORIGINS)
    youngs_modulus_GPa = forms.CharField(label=_("Young’s modulus, GPa"), required=False, help_text=_TYPICAL)
    youngs_modulus_is = forms.ChoiceField(label=_("The modulus is"), choices=_ORIGINS)
    loss_factor = forms.CharField(label=_("Loss factor"), required=False, help_text=_TYPICAL)
    loss_factor_is = forms.ChoiceField(label=_("The loss factor is"), choices=_ORIGINS)
    source = forms.CharField(label=_("Source"), required=False, widget=forms.Textarea({"rows": 2}))

    # The table has read-only columns of these names.
    _FIELD_OF = {"name": "title", "maker": "made_by"}

    def shown(self) -> dict[str, Any]:
        row = columns.row_of(self.instance.record)
        row |= {name: short(row[name], 12) for name in columns.NUMBERS}
        return {self._FIELD_OF.get(name, name): value for name, value in row.items()}

    def build(self) -> Any:
        row = {name: self.cleaned_data.get(self._FIELD_OF.get(name, name), "") for name in columns.COLUMNS}
        return columns.material_of(row | {"id": self.take_key(row["name"])})

    def report(self, error: InputError) -> None:
        for problem in error.problems:
            name = self._FIELD_OF.get(str(problem.path[0]), str(problem.path[0]))
            self.add_error(name if name in self.fields else None, problem.message)


class RecordForm(EntryForm):
    """For entries with lists inside: the record as the design file writes it."""

    text = forms.CharField(
        label=_("Data"), widget=forms.Textarea({"rows": 24, "cols": 100, "spellcheck": "false"})
    )
    field_order = ["text"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.is_new:
            self.initial["text"] = json.dumps(self.instance.blank, indent=2)

    def shown(self) -> dict[str, Any]:
        data = {key: value for key, value in self.instance.data.items() if key != "id"}
        return {"text": json.dumps(data, indent=2, ensure_ascii=False)}

    def build(self) -> Any:
        data = read_json(self.cleaned_data["text"].encode())
        if not isinstance(data, dict) or not isinstance(data.get("name"), str) or not data["name"]:
            raise InputError(str(_("is required")), "name")
        key = self.take_key(data["name"])
        if "reference" in self.instance.blank and not (
            isinstance(data.get("reference"), dict) and data["reference"].get("source")
        ):
            raise InputError(str(_("is required")), "reference", "source")
        return parse(
            self.instance.record_type, data | ({"id": key} if "limits" in self.instance.blank else {})
        )

    def report(self, error: InputError) -> None:
        self.add_error("text", forms.ValidationError([str(problem) for problem in error.problems]))
