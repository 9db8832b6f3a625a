import pytest
from django.urls import reverse

from acoustics.schema import InputError
from cltweb.plans.pasted import read_rooms

KITCHEN = ("Küche 1", "kitchen", "Top 1", ((1.5, 2), (5.7, 2), (5.7, 5), (1.5, 5)))


def read(text, encoding="utf-8"):
    return [(r.name, r.use, r.dwelling, r.outline_m) for r in read_rooms(text.encode(encoding)).rooms]


@pytest.mark.parametrize(
    "text",
    [
        "Küche 1\tkitchen\tTop 1\t1.5\t2\t4.2\t3",
        "Küche 1\tKitchen\tTop 1\t1,5\t2\t4,200\t3 m\r\n\t\t\r\n",
        "Rooms of block A\n\nDepth;Width;Flat;Use;Room;x, m;Y [m]\n3;4,2;Top 1;KITCHEN;Küche 1;1,5;2",
        "Raum;Nutzung;Top;x;y;Breite (cm);Länge in mm\nKüche 1;Küche;Top 1;1,5;2;420;3000",
        'name,use,dwelling,corners\nKüche 1,kitchen,Top 1,"1.5 2; 5.7 2; 5.7 5; 1.5 5"',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_rows_read_alike_however_they_were_saved(text, encoding):
    assert read(text, encoding) == [KITCHEN]


def test_a_schedules_rows_of_units_and_sums_are_no_rooms():
    (room,) = read_rooms(
        "Name;Width;Depth;Area\n-;[cm];m;m²\nBedroom;400;3;12\nTotal:;400;3;12".encode()
    ).rooms
    assert room.outline_m == ((0, 0), (4, 0), (4, 3), (0, 3))


def test_rooms_without_a_position_touch_nothing_and_without_a_use_are_guessed():
    pasted = read_rooms(b"Name\tWidth\tDepth\tArea\nBedroom 2\t4\t3\t12\nStudio\t2\t3\t6", free_x=10)
    assert [(room.use, room.guessed, room.outline_m[0]) for room in pasted.rooms] == [
        ("bedroom", True, (10, 0)),
        ("other", True, (15, 0)),
    ]
    assert (pasted.unread, pasted.placed) == (["Area"], False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name\tWidth\tDepth\nA\t4\t3\nB\twide\t3", "row 3, width: must be a number, not 'wide'"),
        ("Name\tWidth\tDepth\nA\t4200\t3", "row 2, width: .* Is it in metres"),
        ("Name\tWidth\nA\t4", "row 2, depth: is required"),
        ("Use\tWidth\tDepth\nbedrom\t4\t3", "row 2, use: .*did you mean 'bedroom'"),
        ("x\tWidth\tDepth\n1\t4\t3", "row 2, y: give both"),
        ("Name\tCorners\nA\t0 0; 4", "row 2, outline: write each corner"),
        ("Storey\tWidth\tDepth\n1\t4\t3\n2\t4\t3", "several storeys"),
        ("Name\tWidth\tDepth", "between 1 and 3000 rows"),
        (" ", "empty"),
    ],
)
def test_a_fault_is_named_with_its_row(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_pasting_proposes_rooms_and_saves_nothing(owner_client, project):
    rows = {"rows": "Den\tliving\tA\t\t\t4\t3", "free_x": "23.125"}
    (room,) = owner_client.post(reverse("plans:paste", args=[project.pk]), rows).json()["rooms"]
    assert (room["outline_m"][0], project.revisions.count()) == ([23.125, 0], 1)
