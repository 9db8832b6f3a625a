"""Starting a pair, and reading a measured spectrum for one of its flanks."""

import dataclasses
import math
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from acoustics.building.defaults import default_flanks
from acoustics.building.facade import Opening
from acoustics.building.geometry import layout
from acoustics.building.rooms import Arrangement, Flank, Pair
from acoustics.design.demands import same_dwelling
from acoustics.design.design import Design
from acoustics.files import MAX_TABLE_BYTES, Series, read_spectra
from acoustics.schema import InputError

ARRANGEMENTS = {"stacked": gettext_lazy("One above the other"), "side-by-side": gettext_lazy("Side by side")}
# What a new door measures until the user types its own size.
STARTING_DOOR_M2 = 2.0
MEASURED = {
    "K_dB.Ff": gettext_lazy("Kij along the flank (Ff)"),
    "K_dB.Fd": gettext_lazy("Kij into the separating element (Fd)"),
    "K_dB.Df": gettext_lazy("Kij out of the separating element (Df)"),
    "Dnf_dB": gettext_lazy("Dn,f along the flank"),
}


def buildup_choices(design: Design, *, horizontal: bool) -> list[tuple[str, str]]:
    return [
        (key, design.title("buildups", key))
        for key, buildup in design.buildups.items()
        if buildup.horizontal == horizontal
    ]


def separating_choices(design: Design, arrangement: Arrangement) -> list[tuple[str, str]]:
    """The likeliest first: the wall between two homes is as a rule the thickest of the internal ones."""
    found = buildup_choices(design, horizontal=arrangement == "stacked")
    if arrangement == "stacked":
        return sorted(found, key=lambda floor: design.buildups[floor[0]].use != "floor")
    return sorted(
        found,
        key=lambda wall: (design.buildups[wall[0]].use != "wall", -design.buildups[wall[0]].thickness_mm),
    )


def room_choices(design: Design) -> list[tuple[str, str]]:
    """With the dwelling, as several flats have a bedroom."""
    return [
        (key, design.title("rooms", key) + (f" ({room.dwelling})" if room.dwelling else ""))
        for key, room in design.rooms.items()
    ]


def guessed_flanks(design: Design, arrangement: Arrangement, separating: str) -> tuple[Flank, ...]:
    """The usual four. Raises `InputError` if the project lacks build-ups for them."""
    party_walls = {
        pair.separating
        for pair in design.pairs.values()
        if not same_dwelling(pair, design.rooms[pair.source], design.rooms[pair.receiver])
    }
    flanks = default_flanks(arrangement, separating, design.buildups, party_walls)
    return tuple(dataclasses.replace(flank, guessed=True) for flank in flanks)


def new_door(design: Design, pair: Pair) -> Opening:
    """One without a rating, no larger than what is left of the wall."""
    left = layout(pair, design.rooms).area - sum(opening.total_area_m2 for opening in pair.openings)
    return Opening(kind="door", area_m2=max(min(STARTING_DOOR_M2, math.floor(left * 100) / 100), 0.01))


class NewPairForm(forms.Form):
    arrangement = forms.ChoiceField(choices=ARRANGEMENTS, initial="stacked")
    source = forms.ChoiceField(
        label=gettext_lazy("Source room"),
        help_text=gettext_lazy("Of stacked rooms, the upper."),
    )
    receiver = forms.ChoiceField(
        label=gettext_lazy("Receiving room"),
        help_text=gettext_lazy("Sound is judged both ways, so side by side the order does not matter."),
    )
    floor = forms.ChoiceField(label=gettext_lazy("Floor between them"), required=False)
    wall = forms.ChoiceField(label=gettext_lazy("Wall between them"), required=False)
    door = forms.BooleanField(label=gettext_lazy("The wall has a door"), required=False)

    def __init__(self, design: Design, data: Any = None) -> None:
        rooms = room_choices(design)
        floors, walls = separating_choices(design, "stacked"), separating_choices(design, "side-by-side")
        super().__init__(
            data, initial=dict(zip(("source", "receiver"), list(design.rooms)[-2:], strict=False))
        )
        self.design = design
        for name, choices in {"source": rooms, "receiver": rooms, "floor": floors, "wall": walls}.items():
            self.fields[name].choices = choices  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors:
            if data["source"] == data["receiver"]:
                self.add_error("receiver", _("A room cannot be paired with itself."))
            element = "floor" if data["arrangement"] == "stacked" else "wall"
            data["separating"] = data[element]
            if not data["separating"]:
                self.add_error(element, _("Choose what lies between the rooms."))
        return data

    def pair(self) -> Pair:
        """With the usual four flanks. Raises `InputError` if the project lacks build-ups for them."""
        given = {
            name: self.cleaned_data[name] for name in ("source", "receiver", "arrangement", "separating")
        }
        pair = Pair(**given, flanks=guessed_flanks(self.design, given["arrangement"], given["separating"]))
        if self.cleaned_data["door"] and pair.arrangement == "side-by-side":
            return dataclasses.replace(pair, openings=(new_door(self.design, pair),))
        return pair


class SpectrumForm(forms.Form):
    value = forms.ChoiceField(label=gettext_lazy("What was measured"), choices=MEASURED)
    pasted = forms.CharField(
        label=gettext_lazy("Paste the bands and their values"),
        help_text=gettext_lazy("One-third octaves, at least 100 to 3150 Hz, down or across."),
        widget=forms.Textarea(attrs={"rows": 4}),
        required=False,
        strip=False,
    )
    file = forms.FileField(label=gettext_lazy("Or choose a CSV, text or xlsx file"), required=False)

    found: tuple[Series, ...] = ()

    def clean(self) -> dict[str, Any]:
        file, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "")
        if not self.errors:
            if not file and not pasted.strip():
                raise forms.ValidationError(_("Paste a spectrum or choose a file."))
            try:
                self.found = read_spectra(file.read(MAX_TABLE_BYTES + 1) if file else pasted.encode())
            except InputError as error:
                self.add_error("file" if file else "pasted", str(error))
        return self.cleaned_data
