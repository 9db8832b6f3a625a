"""Small IFC models, written as exporters write them. Lengths are given in metres, and layers in mm."""

import math
import uuid

import ifcopenshell
import ifcopenshell.guid

PARTY = [("Gipsfaserplatte", 15), ("Brettsperrholz", 100), ("Luftschicht", 70), ("Brettsperrholz", 115)]
OUTER = [("Putz", 10), ("Holzfaserdämmplatte", 190), ("Brettsperrholz", 100)]
SLAB = [("Brettsperrholz", 200)]
FINISH = [("Estrich", 60), ("Trittschalldämmung", 40)]


def guid(name):
    return ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, name).hex)


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


class Model:
    """Each thing's GlobalId follows from its name. The whole can be turned and moved."""

    def __init__(self, schema="IFC4", unit="m", turn_deg=0, shift=(0, 0)):
        self.file = ifcopenshell.file(schema=schema)
        self.metres = {"m": 1, "mm": 0.001, "ft": 0.3048}[unit]
        length = self.new(
            "IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE", Prefix="MILLI" if unit == "mm" else None
        )
        if unit == "ft":
            factor = self.new("IfcMeasureWithUnit", self.new("IfcRatioMeasure", 0.3048), length)
            exponents = self.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            length = self.new("IfcConversionBasedUnit", exponents, "LENGTHUNIT", "FOOT", factor)
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        units = self.new("IfcUnitAssignment", [length])
        self.root("IfcProject", "Project", RepresentationContexts=[self.context], UnitsInContext=units)
        self.site = self.new("IfcLocalPlacement", None, self.axes((*shift, 0), math.radians(turn_deg)))

    def new(self, *args, **fields):
        return self.file.create_entity(*args, **fields)

    def root(self, kind, name=None, key=None, **fields):
        global_id = guid(key or name) if name else ifcopenshell.guid.new()
        return self.new(kind, GlobalId=global_id, Name=name, **fields)

    def point(self, at):
        return self.new("IfcCartesianPoint", [value / self.metres for value in at])

    def axes(self, at=(0, 0, 0), turn=0, up=1):
        directions = (0.0, 0.0, float(up)), (math.cos(turn), math.sin(turn), 0.0)
        return self.new(
            "IfcAxis2Placement3D", self.point(at), *(self.new("IfcDirection", d) for d in directions)
        )

    def loop(self, corners):
        points = [self.point(corner) for corner in corners]
        return self.new("IfcPolyline", [*points, points[0]])

    def prism(self, corners, height, holes=(), position=None):
        profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, self.loop(corners))
        if holes:
            inner = [self.loop(hole) for hole in holes]
            profile = self.new("IfcArbitraryProfileDefWithVoids", "AREA", None, self.loop(corners), inner)
        up = self.new("IfcDirection", (0.0, 0.0, 1.0))
        return self.new("IfcExtrudedAreaSolid", profile, position or self.axes(), up, height / self.metres)

    def product(self, kind, name, at, turn=0, key=None, shapes=None, **fields):
        kinds = {"Body": "SweptSolid", "FootPrint": "Curve2D", "Box": "BoundingBox"}
        made = [
            self.new("IfcShapeRepresentation", self.context, k, kinds[k], [v])
            for k, v in (shapes or {}).items()
        ]
        shape = self.new("IfcProductDefinitionShape", None, None, made) if made else None
        placement = self.new("IfcLocalPlacement", self.site, self.axes(at, turn))
        return self.root(kind, name, key, ObjectPlacement=placement, Representation=shape, **fields)

    def storey(self, name, level):
        return self.product("IfcBuildingStorey", name, (0, 0, level))

    def space(self, name, corners, level=0, height=2.5, key=None, holes=(), **fields):
        shapes = {"Body": self.prism(corners, height, holes)}
        return self.product("IfcSpace", name, (0, 0, level), key=key, shapes=shapes, **fields)

    def zone(self, name, spaces):
        self.root("IfcRelAssignsToGroup", RelatedObjects=spaces, RelatingGroup=self.root("IfcZone", name))

    def material(self, element, material):
        self.root("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=material)

    def layers(self, element, layers, axis, sense="POSITIVE"):
        made = [
            self.new("IfcMaterialLayer", self.new("IfcMaterial", n), mm / 1000 / self.metres)
            for n, mm in layers
        ]
        layer_set = self.new("IfcMaterialLayerSet", made)
        self.material(
            element, self.new("IfcMaterialLayerSetUsage", layer_set, axis, sense, 0.0) if axis else layer_set
        )

    def wall(self, name, start, end, layers, level=0, height=2.5, sense="POSITIVE", kind="IfcWall"):
        """Its layers run from the line to its left, or with the negative sense to its right.

        A thickness in metres in place of layers gives a wall without a material.
        """
        bare = isinstance(layers, float)
        depth = (layers if bare else sum(mm for _, mm in layers) / 1000) * (1 if sense == "POSITIVE" else -1)
        body = self.prism(box(0, min(depth, 0), math.dist(start, end), max(depth, 0)), height)
        turn = math.atan2(end[1] - start[1], end[0] - start[0])
        wall = self.product(kind, name, (*start, level), turn, shapes={"Body": body})
        if not bare:
            self.layers(wall, layers, "AXIS2", sense)
        return wall

    def slab(self, name, corners, top, layers, kind="IfcSlab", upwards=False, axis="AXIS3", holes=()):
        """`layers` run from the top. Revit extrudes them downwards, and other tools upwards."""
        depth = sum(mm for _, mm in layers) / 1000
        mirrored = [[(x, -y) for x, y in ring] for ring in (corners, *holes)]
        body = (
            self.prism(corners, depth, holes)
            if upwards
            else self.prism(mirrored[0], depth, mirrored[1:], self.axes(up=-1))
        )
        slab = self.product(kind, name, (0, 0, top - depth * upwards), shapes={"Body": body})
        self.layers(slab, layers[::-1] if upwards else layers, axis)
        return slab

    def opening(self, name, wall, corners, level, height, filler=None):
        body = self.prism(corners, height)
        opening = self.product("IfcOpeningElement", f"{name} opening", (0, 0, level), shapes={"Body": body})
        self.root("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=opening)
        if filler:
            element = self.product(filler, name, (0, 0, level))
            self.root("IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=element)

    def shell(self, right, top, level=0):
        """Outer walls round (0, 0) to (right, top), and a finished floor. Gives the walls, south first."""
        corners = box(-0.3, -0.3, right + 0.3, top + 0.3)
        self.slab(f"Slab {level}", corners, level - 0.1, SLAB)
        self.slab(f"Finish {level}", corners, level, FINISH, "IfcCovering")
        ends = zip(corners, corners[1:] + corners[:1], strict=True)
        return [self.wall(f"Outer {level} {n}", *both, OUTER, level) for n, both in enumerate(ends)]

    def save(self, folder, name="model.ifc"):
        self.file.write(str(folder / name))
        return folder / name


def flats(party=PARTY, width=4.0, spaces=True, window_at=1.0, key="", **options):
    """Two storeys, each with two flats of one room, 5 × 4 m and `width` × 4 m. The first has a window."""
    model = Model(**options)
    for number, level in enumerate((0, 2.8)):
        model.storey(f"Storey {number}", level)
        south, *_ = model.shell(5.3 + width, 4, level)
        model.opening(
            f"Window {number}", south, box(window_at, -1, window_at + 1.5, 1), level + 0.9, 1.2, "IfcWindow"
        )
        if party:
            model.wall(f"Party {number}", (5, 0), (5, 4), party, level, sense="NEGATIVE")
        for flat, corners in (
            (2 * number + 1, box(0, 0, 5, 4)),
            (2 * number + 2, box(5.3, 0, 5.3 + width, 4)),
        ):
            if spaces:
                model.space(f"Top {flat}", corners, level, key=f"{key}Top {flat}", LongName="Wohnen")
    model.slab("Roof", box(-0.3, -0.3, 5.6 + width, 4.3), 5.5, SLAB)
    return model


def reading_of(model, folder):
    """In this process, which is quicker than a child."""
    from acoustics.ifc import entities, read

    return read.read(entities.load(model.save(folder), lambda *_: None))
