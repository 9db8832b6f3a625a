"""What the editor's buttons do to a build-up's JSON data."""

import dataclasses
import math

from django.core.exceptions import BadRequest
from django.http import HttpRequest
from django.utils.translation import gettext as _

from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.elements.parts import DEFAULT_INTERLAYER, WET
from acoustics.elements.stack import FRAMING
from acoustics.materials import CAVITY, KINDS, MATERIALS, Material
from acoustics.schema import InputError, dump, parse
from cltweb.accounts.models import Team
from cltweb.buildups import order, starting_points, updates
from cltweb.buildups.assemblies import ASSEMBLIES
from cltweb.catalogue import materials
from cltweb.projects import changes, fields
from cltweb.projects.fields import Action, Data


def _new_layer(material: Material, thickness_mm: float | None = None) -> Data:
    """A layer of this material, in a usual thickness unless one is given."""
    usual = sorted(material.thicknesses_mm) or [20]
    thickness_mm = thickness_mm or usual[(len(usual) - 1) // 3]
    return {"material": material.generic, "thickness_mm": thickness_mm, "product": dump(material)}


def _keeps_depth(old: Data, connection: str) -> bool:
    """Whether a cavity's depth suits its new members."""
    if "resilient-channels" in (old.get("connection"), connection):  # they come in one depth
        return False
    return connection != "multilayer-studs" or old["thickness_mm"] > DEFAULT_INTERLAYER.thickness_mm


def _member_sizes_kept(old: Data, new: Data) -> list[str]:
    """Which of the old members' width and spacing suit the new members."""
    before, after = old.get("connection", "none"), new["connection"]
    if before != after and not {before, after} <= FRAMING:
        return []
    # A width must be less than its spacing, so the two stay or go together.
    same_members = before == after or "steel-studs" not in (before, after)
    if same_members and old.get("width_mm") and new.get("width_mm"):
        return ["width_mm", "spacing_mm"]
    if old.get("spacing_mm", 0) > new.get("width_mm", 0):
        return ["spacing_mm"]
    return []


def _refitted(old: Data, new: Data) -> Data:
    """A cavity with other members. It keeps its depth and what is in it, as far as they suit those."""
    before, after = old.get("connection", "none"), new["connection"]
    kept = ["fill", "ventilated"]
    if _keeps_depth(old, after):
        kept.append("thickness_mm")
    if before == after == "multilayer-studs":
        kept.append("interlayer")
    if {before, after} <= {"joists", "studs"}:
        kept.append("ballast_kg_m2")
    kept += _member_sizes_kept(old, new)
    cavity = dict(new)
    if "width_mm" in kept:  # with the old spacing, even where that was left to be assumed
        cavity.pop("spacing_mm", None)
    cavity |= {key: old[key] for key in kept if key in old}
    if "fill" in cavity and cavity["thickness_mm"] < old["thickness_mm"]:
        depth = min(cavity["fill"]["thickness_mm"], cavity["thickness_mm"])
        cavity["fill"] = cavity["fill"] | {"thickness_mm": depth, "count": 1}
    return cavity


def _index(text: str, layers: list[Data]) -> int:
    """The layer's index in `text`, or the end of the list if it gives none."""
    return min(int(text), len(layers)) if text.isdecimal() and len(text) < 5 else len(layers)


def _fill_depth_mm(cavity: Data) -> float | None:
    """The depth that ballast leaves for a fill."""
    taken = math.ceil(cavity.get("ballast_kg_m2", 0) / MATERIALS["chippings-loose"].density_kg_m3 * 1000)
    return max(cavity.get("thickness_mm", 0) - taken, 0) or None


def _layers_of(assembly_id: str) -> list[Data]:
    return [changes.as_data(layer) for layer in ASSEMBLIES[assembly_id].layers]


def _assemble(data: Data, path: str, assembly_id: str) -> str:
    """Put an assembly in a layer's place. A cavity that becomes a box has its skins already."""
    above, _dot, step = path.rpartition(".")
    old = fields.at(data, path)
    if above != "layers" or not isinstance(old, dict):
        raise BadRequest("no such layer")
    new, index = _layers_of(assembly_id), int(step)
    if old["material"] == CAVITY and (cavities := [layer for layer in new if layer["material"] == CAVITY]):
        new = [_refitted(old, cavities[0])]
    data["layers"][index : index + 1] = new
    return f"{path}.thickness_mm"


class LayerActions:
    """The actions of one request, with the materials that its team may use."""

    def __init__(self, request: HttpRequest, team: Team | None) -> None:
        self.request, self.team = request, team

    def by_name(self) -> dict[str, Action]:
        names = ("add", "material", "move", "settle", "template", "update", "confirm")
        return {name: getattr(self, name) for name in names}

    def _material(self, id: str) -> Material:
        material = materials.find(self.team, id)
        if material is None:
            raise InputError(_("that material is not in the catalogue"))
        return material

    def add(self, data: Data, choice: str) -> str:
        """Add where the user has said, or else where it belongs: for a fill, that is in an empty cavity."""
        new = _layers_of(choice) if choice in ASSEMBLIES else [_new_layer(self._material(choice))]
        if asked := self.request.POST.get("insert_at", ""):
            index = _index(asked, data["layers"])
        else:
            layers, deciding = parse(Buildup, data).layers, parse(Layer, new[len(new) // 2])
            if deciding.kind == "fill" and (cavity := order.empty_cavity(layers)) is not None:
                return self.material(data, f"layers.{cavity}.fill:{choice}")
            index = order.usual_index(deciding, layers, data["use"])
        data["layers"][index:index] = new
        return f"layers.{index}.thickness_mm"

    def settle(self, data: Data, argument: str) -> str:
        """Move a layer to where it belongs."""
        layers = list(parse(Buildup, data).layers)
        if (source := _index(argument, data["layers"])) == len(layers):
            raise BadRequest("no such layer")
        index = order.usual_index(layers.pop(source), layers, data["use"])
        data["layers"].insert(index, data["layers"].pop(source))
        return f"layers.{index}.thickness_mm"

    def confirm(self, data: Data, _argument: str) -> None:
        data["guessed"] = False

    def material(self, data: Data, argument: str) -> str:
        """Change a layer, fill or interlayer. Its size stays if its kind does; its stated values go."""
        path, _colon, choice = argument.partition(":")
        if choice in ASSEMBLIES:
            return _assemble(data, path, choice)
        material, old = self._material(choice), fields.at(data, path)
        above, _dot, step = path.rpartition(".")
        holder = fields.at(data, above)
        if isinstance(old, dict) and old.get("material") in KINDS:
            alike = material.kind == KINDS[old["material"]]
            new = _new_layer(material, old["thickness_mm"] if alike else None)
            new["count"] = old["count"] if alike else 1
            new["bonded"] = bool(old.get("bonded")) and material.generic in WET
            old.clear()
            old.update(new)
        elif isinstance(holder, dict) and step in ("fill", "interlayer"):
            holder[step] = _new_layer(material, _fill_depth_mm(holder) if step == "fill" else None)
        else:
            raise BadRequest("no such layer")
        return f"{path}.thickness_mm"

    def move(self, data: Data, argument: str) -> None:
        layers = data["layers"]
        source, _colon, target = argument.partition(":")
        if _index(source, layers) < len(layers):
            layers.insert(_index(target, layers), layers.pop(_index(source, layers)))

    def template(self, data: Data, template_id: str) -> None:
        template = starting_points.templates().get(template_id)
        if template is None:
            raise BadRequest("no such template")
        name = template.name if starting_points.is_template_name(data["name"]) else data["name"]
        data.clear()
        data.update(changes.as_data(template), name=name)

    def update(self, data: Data, _argument: str) -> None:
        buildup = changes.parse_record("buildups", "", data)
        if found := updates.find(buildup, materials.available(self.team)):
            data.update(changes.as_data(found.buildup))


def without_stale_measurement(before: Buildup, after: Buildup) -> Buildup:
    """The edited build-up, which stops counting as measured once its layers change."""
    if after.layers == before.layers or after.measured != before.measured:
        return after
    edited = before.with_layers(after.layers)
    return dataclasses.replace(after, measured=edited.measured, reference=None)
