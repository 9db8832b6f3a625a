"""The forms of catalogue entries. Each makes an `acoustics` record, which decides what is valid."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from acoustics.language import decimal_sign, say
from acoustics.materials import MATERIALS
from acoustics.schema import InputError
from cltweb.catalogue import columns, store
from cltweb.catalogue.materials import KIND_WORDS
from cltweb.ui.numbers import short

ORIGINS = [("assumed", _("Assumed")), ("declared", _("Declared by the maker")), ("measured", _("Measured"))]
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
    # By the record's name for it. The table has read-only columns called name and maker.
    field_of = {"name": "title", "maker": "made_by"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_new = self.instance.is_new
        self.initial.update(withdrawn=self.instance.retired, seen_version=self.instance.version)
        if self.is_new:
            self.fields["withdrawn"].widget = forms.HiddenInput()
        else:
            self.initial.update(self.shown())
        self.order_fields([name for name in self.fields if name != "withdrawn"])

    def shown(self) -> dict[str, Any]:
        raise NotImplementedError

    def build(self) -> Any:
        raise NotImplementedError

    def clean(self) -> None:
        if refusal := store.refusal(self.instance, self.cleaned_data.get("seen_version")):
            self.data = {**dict(self.data.items()), "seen_version": self.instance.version}
            raise forms.ValidationError(refusal)
        if not self.errors:
            try:
                self.record = self.build()
            except InputError as error:
                for problem in error.problems:
                    step = str(problem.path[-1]) if problem.path else ""
                    name = self.field_of.get(step, step)
                    self.add_error(name if name in self.fields else None, problem.message)


class MaterialForm(EntryForm):
    title = forms.CharField(label=_("Name"), max_length=200)
    made_by = forms.CharField(label=_("Maker"), max_length=200, required=False)
    generic = forms.ChoiceField(
        label=_("Behaves like"),
        choices=lambda: [
            ("", _("Choose…")),
            *((id, f"{say(m.name)} ({KIND_WORDS[m.kind]})") for id, m in MATERIALS.items()),
        ],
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
    dynamic_stiffness_is = forms.ChoiceField(label=_("The stiffness is"), choices=ORIGINS)
    density_kg_m3 = forms.CharField(label=_("Density, kg/m³"), required=False, help_text=_TYPICAL)
    density_is = forms.ChoiceField(label=_("The density is"), choices=ORIGINS)
    youngs_modulus_GPa = forms.CharField(label=_("Young’s modulus, GPa"), required=False, help_text=_TYPICAL)
    youngs_modulus_is = forms.ChoiceField(label=_("The modulus is"), choices=ORIGINS)
    loss_factor = forms.CharField(label=_("Loss factor"), required=False, help_text=_TYPICAL)
    loss_factor_is = forms.ChoiceField(label=_("The loss factor is"), choices=ORIGINS)
    source = forms.CharField(label=_("Source"), required=False, widget=forms.Textarea({"rows": 2}))

    def shown(self) -> dict[str, Any]:
        row = columns.row_of(self.instance.record)
        row |= {name: short(row[name], 12) for name in columns.NUMBERS}
        row |= {name: row[name].replace(".", decimal_sign()) for name in columns.LISTS}
        return {self.field_of.get(name, name): value for name, value in row.items()}

    def build(self) -> Any:
        row = {name: self.cleaned_data.get(self.field_of.get(name, name), "") for name in columns.COLUMNS}
        return columns.material_of(row | {"id": self.instance.take_key(row["name"])})
