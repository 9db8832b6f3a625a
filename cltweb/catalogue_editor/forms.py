"""The forms of junctions, openings and search words."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from acoustics.building.measured_junction import MeasuredJunction
from acoustics.files import choose, parse_number, read_spectra
from acoustics.files.vocabulary import Kind
from acoustics.language import say
from acoustics.schema import InputError, Spectrum, parse
from cltweb.buildups.assemblies import ASSEMBLIES
from cltweb.catalogue import materials, search
from cltweb.catalogue.forms import ORIGINS, EntryForm
from cltweb.catalogue.models import WordsEntry
from cltweb.catalogue.records import OpeningProduct, SearchWords
from cltweb.ui import charts
from cltweb.ui.numbers import short

_PATHS = ("Ff", "Fd", "Df")
_MAX_PASTED = 20_000


def _pasted(label: Any, help: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": 3, "spellcheck": "false"})
    return forms.CharField(label=label, help_text=help, required=False, max_length=_MAX_PASTED, widget=widget)


def _number(label: Any, help: Any = "") -> forms.CharField:
    widget = forms.TextInput({"inputmode": "decimal"})
    return forms.CharField(label=label, help_text=help, required=False, widget=widget)


def _as_text(value: float | Spectrum | None) -> str:
    if isinstance(value, Spectrum):
        return "\n".join(f"{band}\t{short(level, 12)}" for band, level in value.mapping().items())
    return "" if value is None else short(value, 12)


class LevelsForm(EntryForm):
    """A form with fields for levels. `notes` tells the user how a spectrum was read."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.notes: list[str] = []

    def number(self, name: str) -> float | None:
        text = re.sub(r"\s*(dB|m²|m2)$", "", self.cleaned_data[name])
        try:
            return parse_number(text) if text else None
        except InputError as error:
            raise InputError(str(error), name) from None

    def spectrum(self, name: str, kind: Kind, *, or_octaves: bool = False) -> dict[Any, float] | None:
        text = self.cleaned_data[name].replace("\r\n", "\n")
        if not text:
            return None
        if text == self.initial.get(name):
            return {
                band: parse_number(level, below_thousand=True)
                for band, level in map(str.split, text.splitlines())
            }
        try:
            found = read_spectra(text.encode())
            try:
                series = choose(found)
            except InputError:
                raise InputError(gettext("paste the bands with just one column of values")) from None
            series = series.taken_as(kind)
            self.notes += series.notes
            return dict(series.levels) if or_octaves and series.in_octaves else series.spectrum().mapping()
        except InputError as error:
            raise InputError(str(error), name) from None

    def spectra(self) -> dict[str, Any]:
        """What the saved entry has by band, among other values."""
        raise NotImplementedError

    def chart(self) -> charts.Chart | None:
        curves = [
            charts.Curve(label, value.given, colour)
            for (label, value), colour in zip(self.spectra().items(), charts.PALETTE, strict=False)
            if isinstance(value, Spectrum)
        ]
        return charts.spectra("chart-saved", gettext("As saved, by frequency"), curves) if curves else None


class JunctionForm(LevelsForm):
    title = forms.CharField(
        label=_("Name"), max_length=200, help_text=_("Say what meets, and how it is fixed or separated.")
    )
    Ff = _pasted(
        _("Kij along the flank (Ff), dB"),
        _("One number, or paste one-third-octave bands from 100 to 3150 Hz with their values."),
    )
    Fd = _pasted(_("Kij into the separating element (Fd), dB"), _("An empty path keeps its usual value."))
    Df = _pasted(_("Kij out of the separating element (Df), dB"), "")
    source = forms.CharField(
        label=_("Source"), help_text=_("The test report."), widget=forms.Textarea({"rows": 2})
    )

    def spectra(self) -> dict[str, Any]:
        return {path: getattr(self.instance.record.K_dB, path) for path in _PATHS}

    def shown(self) -> dict[str, Any]:
        values = {path: _as_text(value) for path, value in self.spectra().items()}
        return values | {"title": self.instance.record.name, "source": self.instance.record.source}

    def build(self) -> MeasuredJunction:
        data = self.cleaned_data
        values = {p: self.spectrum(p, "Kij") if len(data[p].split()) > 2 else self.number(p) for p in _PATHS}
        self.instance.take_key(data["title"])
        return parse(MeasuredJunction, {"name": data["title"], "K_dB": values, "source": data["source"]})


class OpeningForm(LevelsForm):
    title = forms.CharField(label=_("Name"), max_length=100)
    made_by = forms.CharField(label=_("Maker"), max_length=80, required=False)
    kind = forms.ChoiceField(
        label=_("Kind"), choices=[("window", _("Window")), ("door", _("Door")), ("vent", _("Vent"))]
    )
    rating = _number(
        _("Rating, dB"),
        _("Rw of the whole window or door, with frame and seals. Of a vent, Dn,e,w when open."),
    )
    Ctr = _number(_("Ctr, dB"), _("Such as −5. Rules for traffic noise need it."))
    bands = _pasted(
        _("Or paste its spectrum"), _("In thirds or octaves. The rating and Ctr then follow from it.")
    )
    area_m2 = _number(_("Usual size, m²"), _("Of a window or door. Each design gives its own."))
    origin = forms.ChoiceField(label=_("The rating is"), choices=ORIGINS, initial="declared")
    source = forms.CharField(
        label=_("Source"),
        help_text=_("The data sheet or test report."),
        required=False,
        widget=forms.Textarea({"rows": 2}),
    )

    field_of = EntryForm.field_of | {"Rw": "rating", "Dnew": "rating", "R": "bands", "Dne": "bands"}
    # The size in which windows are usually tested, 1.23 × 1.48 m.
    _USUAL_AREA_M2 = 1.82

    def spectra(self) -> dict[str, Any]:
        opening = self.instance.record.opening
        return {"R": opening.R, "Dn,e": opening.Dne}

    def shown(self) -> dict[str, Any]:
        product = self.instance.record
        opening = product.opening
        levels = {"rating": opening.Dnew if opening.kind == "vent" else opening.Rw, "Ctr": opening.Ctr}
        levels |= {"bands": opening.spectrum, "area_m2": opening.area_m2}
        return {name: _as_text(value) for name, value in levels.items()} | {
            "title": product.name,
            "made_by": product.maker,
            "kind": opening.kind,
            "origin": product.origin,
            "source": product.source,
        }

    def build(self) -> OpeningProduct:
        data, area = self.cleaned_data, self.number("area_m2")
        is_vent = data["kind"] == "vent"
        if area is None:
            area = self._USUAL_AREA_M2
        opening = {
            "kind": data["kind"],
            "area_m2": None if is_vent else area,
            "Dnew" if is_vent else "Rw": self.number("rating"),
            "Ctr": self.number("Ctr"),
            "Dne" if is_vent else "R": self.spectrum("bands", "Dn,e" if is_vent else "R", or_octaves=True),
        }
        self.instance.take_key(f"{data['made_by']} {data['title']}")
        about = {"name": data["title"], "maker": data["made_by"], "origin": data["origin"]}
        return parse(OpeningProduct, about | {"opening": opening, "source": data["source"]})


def findable() -> dict[str, str]:
    """By id, the names of all that the layer editor's search offers to everyone."""
    names = {
        material.id: f"{material.maker} {say(material.name)}".strip()
        for material in materials.available(None)
    }
    return names | {id: str(assembly.name) for id, assembly in ASSEMBLIES.items()}


class WordsForm(EntryForm):
    """The search words of a material. New ones are added to those that it has already."""

    finds = forms.ChoiceField(label=_("They find"))
    words = forms.CharField(
        label=_("Words"),
        help_text=_("Part them by commas. Case, accents and plurals do not matter."),
        max_length=_MAX_PASTED,
        widget=forms.Textarea({"rows": 4}),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.is_new:
            choices = sorted(findable().items(), key=lambda entry: entry[1].casefold())
            self.fields["finds"].choices = [("", _("Choose…")), *choices]  # type: ignore[attr-defined]
        else:
            del self.fields["finds"]

    def shown(self) -> dict[str, Any]:
        return {"words": ", ".join(self.instance.record.words)}

    def build(self) -> SearchWords:
        words = re.split(r"[,;\n]", self.cleaned_data["words"])
        if self.is_new:
            self.instance.key = self.cleaned_data["finds"]
            if known := WordsEntry.objects.select_for_update().filter(key=self.instance.key).first():
                self.instance, words = known, [*known.record.words, *words]
        distinct: dict[str, str] = {}
        for word in words:
            distinct.setdefault(search.folded(word), word.strip())
        return parse(SearchWords, {"words": [word for folded, word in distinct.items() if folded]})
