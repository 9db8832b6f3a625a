import pytest

from acoustics.ifc.uses import use_of
from tests.ifc_models import Model, box

HOME = ("Living", "Hall", "Bath")


@pytest.mark.parametrize(
    ("use", "names"),
    {
        "living": "Living Room; Wohnen/Kochen; Séjour; Woonkamer; Eetkamer; Salle à manger",
        "bedroom": "Master Bedroom; Kind 1; Schlafzimmer; Chambre 2; Slaapkamer",
        "kitchen": "Kitchen; Küche; KUECHE; Cuisine; Keuken",
        "bathroom": "En-suite; Bad/WC; Gäste-WC; Elternbad; Salle de bains; Badkamer",
        "hall": "Hallway; Flur; Wohnungsflur; Abstellraum; Entrée; Overloop; Berging",
        "stair": "Stair 1; Treppenhaus; Stiegenhaus; Cage d'escalier; Trappenhuis",
        "corridor": "Common corridor; Laubengang; Circulation commune; Galerij",
        "balcony": "Roof terrace; Dachterrasse; Balcon; Balkon",
        "plant": "Plant room; Haustechnik; Local technique; Liftschacht",
        "garage": "Tiefgarage; Parking",
        "no-room": "Roof; Installationsschacht; Jardin; BGF",
        "other": "Study; Dachzimmer; Garden room; Roof studio",
        None: "Room; 2.04; Badminton",
    }.items(),
)
def test_uses_are_read_from_names(use, names):
    assert {name: use_of(name) for name in names.split("; ")} == dict.fromkeys(names.split("; "), use)


def row(names, doors=True, corridor=None):
    """Two flats of three rooms in a row. With `doors` each hall leads to its rooms, and to the corridor."""
    model, spaces = Model(), []
    front = model.wall("Front", (0, -0.1), (25, -0.1), [("CLT", 100)])
    for index, name in enumerate(names):
        x = 4.1 * index
        spaces.append(model.space(name, box(x, 0, x + 4, 4), key=str(index), LongName=HOME[index % 3]))
        wall = model.wall(f"Wall {index}", (x + 4.1, 0), (x + 4.1, 4), [("CLT", 100)])
        if doors and index % 3 < 2:
            model.opening(f"Door {index}", wall, box(x + 4, 1, x + 4.1, 2), 0, 2, "IfcDoor")
        if corridor and index % 3 == 1:
            model.opening(f"Entrance {index}", front, box(x + 1, -0.1, x + 2, 0), 0, 2, "IfcDoor")
    if corridor:
        model.space(corridor, box(0, -2, 25, -0.1))
    return model, spaces


def dwellings(reading):
    return [
        read_room.room.dwelling
        for read_room in sorted(
            reading.rooms.values(), key=lambda read_room: min((y, x) for x, y in read_room.room.outline_m)
        )
    ]


@pytest.mark.parametrize(
    ("names", "first", "second"),
    [
        ("A101 A102 A103 B101 B102 B103", "A", "B"),
        ("2.1 2.2 2.10 3.1 3.2 3.3", "2", "3"),
        ("1.A.1 1.A.2 1.A.3 1.B.1 1.B.2 1.B.3", "1.A", "1.B"),
        ("R-1-H-1 R-2-H-1 R-3-H-1 R-1-H-2 R-2-H-2 R-3-H-2", "H 1", "H 2"),
        ("WE01_1 WE01_2 WE01_3 WE02_1 WE02_2 WE02_3", "WE 01", "WE 02"),
        ("Apt.A.1.1 Apt.A.1.2 Apt.A.1.3 Apt.A.2.1 Apt.A.2.2 Apt.A.2.3", "Apt A.1", "Apt A.2"),
    ],
)
def test_dwellings_are_read_from_numbers(read, names, first, second):
    assert dwellings(read(row(names.split(), doors=False)[0])) == [first] * 3 + [second] * 3


@pytest.mark.parametrize("start", ["1.0", "Haus A "])
def test_names_that_tell_only_the_storey_or_block_give_way_to_the_doors(read, start):
    reading = read(row([f"{start}{n}" for n in range(6)], corridor="Flur")[0])
    assert dwellings(reading) == ["", *["Dwelling 1"] * 3, *["Dwelling 2"] * 3]
    assert [read_room.room.use for read_room in reading.rooms.values() if not read_room.room.dwelling] == [
        "corridor"
    ]


def test_zones_name_dwellings_unless_they_are_for_something_else(read):
    model, spaces = row("abcdef")
    model.zone("Whole storey", spaces)
    model.zone("Fire compartment", spaces[1:5])
    model.zone("North", spaces[:3])
    model.zone("South", spaces[3:])
    assert dwellings(read(model)) == ["North"] * 3 + ["South"] * 3


def test_a_property_names_the_dwelling(read):
    model, spaces = row("abcdef", doors=False)
    for value, own in (("7", spaces[:3]), ("8", spaces[3:])):
        number = model.new("IfcPropertySingleValue", "Wohnungsnummer", None, model.new("IfcLabel", value))
        properties = model.root("IfcPropertySet", f"Own {value}", HasProperties=[number])
        model.root("IfcRelDefinesByProperties", RelatedObjects=own, RelatingPropertyDefinition=properties)
    assert dwellings(read(model)) == list("777888")


def test_rooms_that_nothing_groups_are_each_a_dwelling_of_their_own(read):
    assert dwellings(read(row("abcdef", doors=False)[0])) == [""] * 6
