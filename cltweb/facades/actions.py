"""A new façade, and what the buttons of its page do."""

from collections import Counter
from dataclasses import replace

from django.core.exceptions import BadRequest
from django.http import HttpRequest
from django.utils.translation import gettext as _

from acoustics.building.facade import Facade, Opening
from acoustics.design.design import Design
from acoustics.files import choose, read_spectra
from acoustics.uses import HABITABLE
from cltweb.projects import fields
from cltweb.projects.fields import Action, Data

# What a new field holds until the user types their own value. Nothing passes on them unconfirmed.
STARTING_WALL_RW, STARTING_OUTDOOR_DB, STARTING_INDOOR_DB = 45, 60, 30
_STARTING_AREA_M2 = 12


def walls(design: Design) -> list[str]:
    keys = [key for key, buildup in design.buildups.items() if buildup.use != "floor"]
    return sorted(keys, key=lambda key: design.buildups[key].use != "external-wall")


def new_facade(design: Design) -> Facade:
    """For a habitable room that has none yet, if there is one, since a room's façades count together."""
    rooms, has = design.rooms, Counter(facade.room for facade in design.facades.values())
    room = min(rooms, key=lambda key: (rooms[key].use not in HABITABLE, has[key]), default=None)
    wall, turned, area = next(iter(walls(design)), None), has[room] % 2, float(_STARTING_AREA_M2)
    if room:
        area = (rooms[room].width_m if turned else rooms[room].length_m) * rooms[room].height_m
    return Facade(
        name=_("Façade %(number)d") % {"number": len(design.facades) + 1},
        room=room,
        area_m2=None if room else area,
        along="width" if room and turned else "length",
        wall=wall,
        wall_Rw=None if wall else STARTING_WALL_RW,
        guessed=True,
        openings=(Opening(area_m2=max(round(area / 4, 1), 0.01)),),
    )


def adjust(before: Facade, after: Facade) -> Facade:
    """What the user has chosen or typed is no longer a guess."""
    same_kind = (before.wall is None) == (after.wall is None)
    if same_kind and (before.wall, before.wall_Rw) != (after.wall, after.wall_Rw):
        after = replace(after, guessed=False)
    typed = (before.outdoor_dB, before.indoor_dB) != (after.outdoor_dB, after.indoor_dB)
    if typed and after.outdoor_dB != STARTING_OUTDOOR_DB and after.indoor_dB != STARTING_INDOOR_DB:
        after = replace(after, levels_guessed=False)
    return after


def actions(request: HttpRequest, design: Design, notes: list[str]) -> dict[str, Action]:
    """`notes` receives what the user should know about how a pasted spectrum was read."""

    def add(data: Data, kind: str) -> str:
        data["openings"].append({"kind": kind} | ({} if kind == "vent" else {"area_m2": 1}))
        return f"openings.{len(data['openings']) - 1}.{'Dnew' if kind == 'vent' else 'area_m2'}"

    def wall(data: Data, _argument: str) -> None:
        by_rating = data.pop("wall", None) is not None
        data.pop("wall_Ctr", None)
        data["wall_Rw"] = STARTING_WALL_RW if by_rating else None
        data["wall"] = None if by_rating else next(iter(walls(design)), None)
        data["guessed"] = True

    def levels(data: Data, _argument: str) -> None:
        derive = "outdoor_dB" not in data
        data.update(required_dB=None, outdoor_dB=None, indoor_dB=None, levels_guessed=derive)
        if derive:
            data.update(outdoor_dB=STARTING_OUTDOOR_DB, indoor_dB=STARTING_INDOOR_DB)

    def confirm(data: Data, what: str) -> None:
        data["guessed" if what == "wall" else "levels_guessed"] = False

    def spectrum(data: Data, path: str) -> None:
        if not isinstance(opening := fields.at(data, path), dict) or "kind" not in opening:
            raise BadRequest("no such opening")
        is_vent = opening["kind"] == "vent"
        series = choose(read_spectra(request.POST.get(f"pasted-{path}", "").encode()))
        series = series.taken_as("Dn,e" if is_vent else "R")
        given = series.levels if series.in_octaves else series.spectrum().mapping()
        opening.update(Rw=None, Dnew=None, Ctr=None)
        opening["Dne" if is_vent else "R"] = given
        notes.extend(series.notes)

    return {"add": add, "wall": wall, "levels": levels, "confirm": confirm, "spectrum": spectrum}
