"""What the editor's buttons do to a build-up's JSON data."""

import dataclasses

from django.core.exceptions import BadRequest
from django.http import HttpRequest
from django.utils.translation import gettext as _

from acoustics.elements.buildup import Buildup
from acoustics.materials import CAVITY, KINDS, Material
from acoustics.schema import InputError, dump
from cltweb.accounts.models import Team
from cltweb.buildups import starting_points, updates
from cltweb.catalogue import materials
from cltweb.projects import changes, fields
from cltweb.projects.fields import Action, Data

NEW_CAVITY_MM = 50


def _new_layer(material: Material | None, thickness_mm: float | None = None) -> Data:
    """A layer of this material, or with None a cavity, in a usual thickness unless one is given."""
    if material is None:
        return {"material": CAVITY, "thickness_mm": thickness_mm or NEW_CAVITY_MM}
    usual = sorted(material.thicknesses_mm) or [20]
    thickness_mm = thickness_mm or usual[(len(usual) - 1) // 3]
    return {"material": material.generic, "thickness_mm": thickness_mm, "product": dump(material)}


def _index(text: str, layers: list[Data]) -> int:
    return min(int(text), len(layers)) if text.isdecimal() and len(text) < 5 else len(layers)


class LayerActions:
    """The actions of one request, with the materials that its team may use."""

    def __init__(self, request: HttpRequest, team: Team | None) -> None:
        self.request, self.team = request, team

    def by_name(self) -> dict[str, Action]:
        names = ("add", "material", "move", "template", "update")
        return {name: getattr(self, name) for name in names}

    def _material(self, id: str) -> Material | None:
        material = materials.find(self.team, id)
        if material is None and id != CAVITY:
            raise InputError(_("that material is not in the catalogue"))
        return material

    def add(self, data: Data, material_id: str) -> str:
        index = _index(self.request.POST.get("insert_at", ""), data["layers"])
        data["layers"].insert(index, _new_layer(self._material(material_id)))
        return f"layers.{index}.thickness_mm"

    def material(self, data: Data, argument: str) -> str:
        """Change a layer, fill or interlayer. Its size stays if its kind does; its stated values go."""
        path, _colon, material_id = argument.partition(":")
        material, old = self._material(material_id), fields.at(data, path)
        above, _dot, step = path.rpartition(".")
        holder = fields.at(data, above)
        if isinstance(old, dict) and old.get("material") in KINDS:
            if material is None and old["material"] == CAVITY:
                return f"{path}.thickness_mm"
            alike = material is not None and material.kind == KINDS[old["material"]]
            new = _new_layer(material, old["thickness_mm"] if alike else None)
            new["count"] = old["count"] if alike else 1
            old.clear()
            old.update(new)
        elif isinstance(holder, dict) and step in ("fill", "interlayer"):
            holder[step] = _new_layer(material, holder.get("thickness_mm") if step == "fill" else None)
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
        named_by_user = data["name"] not in {known.name for known in starting_points.templates().values()}
        name = data["name"] if named_by_user else template.name
        data.clear()
        data.update(changes.as_data(template), name=name)

    def update(self, data: Data, _argument: str) -> None:
        buildup = changes.parse_record("buildups", "", data)
        if found := updates.find(buildup, materials.available(self.team)):
            data.update(changes.as_data(found.buildup))


def keep_honest(before: Buildup, after: Buildup) -> Buildup:
    """Once its layers change, a build-up stops counting as measured."""
    if after.layers == before.layers or after.measured != before.measured:
        return after
    edited = before.with_layers(after.layers)
    return dataclasses.replace(after, measured=edited.measured, reference=None)
