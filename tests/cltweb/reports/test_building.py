"""The report and the workbook of a design with a floor plan."""

import dataclasses
import io
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

from acoustics import Opening
from acoustics.design.evaluate import evaluate
from cltweb.projects import example
from cltweb.reports import findings, marks, openings, pdf, specification
from cltweb.reports.findings import Findings
from cltweb.reports.plan_drawing import Plans
from cltweb.reports.workbook import workbook
from tests import plans
from tests.cltweb.reports.test_pdf import DAY, changed, lacking, pages
from tests.plans import box, room


def two_flats(door=None, name="", **plan):
    """A hall beside a landing, twice, one over the other."""
    doors = [{"kind": "door", "area_m2": 2, "Rw": door, "at_m": [5, 2], "width_m": 1}] if door else []
    storeys = [
        {
            f"hall-{flat}": room(flat, box(0, 0, 5, 4), name=name, use="hall", openings=doors),
            f"landing-{flat}": room("", box(5.3, 0, 9, 4), use="corridor"),
        }
        for flat in "AB"
    ]
    return plans.design(*storeys, **plan)


def test_a_block_of_twelve_flats_takes_at_most_twenty_pages():
    found = pages(pdf.report(example.block(), DAY))
    assert len(found) <= 20
    assert "does not meet its requirements yet: 12 of" in found[2]  # the entrance doors
    assert "Hall beside corridor, with a door (12×)" in found[2]
    assert not lacking(found[3], "Floor plans", "Ground floor", "First floor; Second floor; Third floor")
    assert not lacking(
        " ".join(found[4:]),
        "Not ready for tender",
        "Used as: Party wall",
        "Slab at the external wall",
        "Assumed, not chosen",
        "Hall, Flat B (every storey) 4",
        "Flights and landings of stairs",
    )


def test_each_verdict_has_its_own_sign_line_and_hatch():
    looks = [marks.LOOKS[verdict] for verdict in ("pass", "tight", "fail", "unknown")]
    assert len({look.shape for look in looks}) == 4
    assert len({(look.dashes, look.line_mm) for look in looks}) == 4
    assert len({look.hatch for look in looks}) == 4


@pytest.mark.parametrize(("door", "fails"), [(20, True), (60, False)])
def test_a_plan_marks_the_wall_that_fails(door, fails):
    drawn = Plans(Findings(two_flats(door))).storey("s0")
    assert (marks.LOOKS["fail"].shape in drawn) == fails


def test_names_on_a_plan_stay_text():
    name = "</text>&#[x]"
    design = two_flats(name=name)
    assert name in ElementTree.fromstring(Plans(Findings(design)).storey("s0")).itertext()
    assert name in pages(pdf.report(design, DAY))[3]


def test_a_door_passes_with_what_it_must_have_and_not_with_less():
    def airborne(design):
        checks = evaluate(design).pair(door.key).binding
        return {check.verdict for _ruling, check in checks if check.sound == "airborne"}

    door = next(openings.schedule(Findings(two_flats(20))))
    need = door.need.plain
    assert airborne(two_flats(need)) == {"pass"}
    assert airborne(two_flats(need - 1)) != {"pass"}


def test_a_window_must_have_what_the_hand_calculation_gives():
    # 38 dB and a margin of 2: −10 lg((18.93·10^−4 − 14.73·10^−5.4) / 4.2) = 33.6 dB.
    (item,) = openings.schedule(Findings(example.design()))
    assert openings.must_have(item.opening, item.need).split() == ["Rw", "≥", "34", "dB"]


def test_a_facade_passes_with_the_window_and_the_vent_that_the_workbook_asks_for():
    design = example.design()
    (window,) = design.facades["north"].openings

    def fitted(Rw, Dnew):
        openings = (dataclasses.replace(window, Rw=Rw), Opening(kind="vent", Dnew=Dnew))
        return changed(design, "facades", "north", openings=openings)

    head, *rows = load_workbook(io.BytesIO(workbook(fitted(None, None))))["Windows and doors"].values
    Rw, Dnew = (row[head.index("Least rating, dB")] for row in rows)
    assert evaluate(fitted(Rw, Dnew)).facade("north").verdict == "pass"
    assert evaluate(fitted(Rw - 1, Dnew - 1)).facade("north").verdict != "pass"


@pytest.mark.parametrize(
    ("change", "outcome"), [({"required_dB": 65}, "none"), ({"guessed": True}, "unknown")]
)
def test_no_window_is_specified_where_none_would_pass(change, outcome):
    (item,) = openings.schedule(Findings(changed(example.design(), "facades", "north", **change)))
    assert item.need == (outcome, None, None)


def test_a_junction_is_assumed_until_its_detail_is_chosen():
    def assumed(design):
        return {one.title: one.assumed for one in specification.junctions(Findings(design))}

    assert set(assumed(two_flats()).values()) == {True}
    chosen = assumed(two_flats(details={"slab-external": {"through": "slab"}}))
    assert [title for title, is_assumed in chosen.items() if not is_assumed] == ["Slab at the external wall"]


def test_many_typed_pairs_are_grouped_but_never_across_verdicts(monkeypatch):
    design = example.design()
    pair = design.pairs["horizontal"]
    for key, separating, flanks in (
        ("b", "party", pair.flanks),
        ("c", "party", ()),
        ("d", "internal", pair.flanks),
    ):
        design = design.with_record(
            "pairs", key, dataclasses.replace(pair, separating=separating, flanks=flanks)
        )
    assert len(Findings(design).groups) == 6
    monkeypatch.setattr(findings, "MAX_TYPED_APART", 5)
    grouped = [(group.judged.verdict, sorted(group.keys)) for group in Findings(design).groups]
    assert grouped[:2] == [("fail", ["d"]), ("unknown", ["c"])]
    assert ("pass", ["b", "horizontal"]) in grouped


def test_the_workbook_follows_the_building():
    book = load_workbook(io.BytesIO(workbook(two_flats(20, name="=1+1"))))

    def rows(name):
        head, *rest = book[name].values
        return [dict(zip(head, row, strict=True)) for row in rest]

    assert [(row["Storey"], row["Fail"]) for row in rows("Storeys")] == [("s0", 1), ("s1", 1)]
    assert [(row["Dwelling"], row["Worst verdict"]) for row in rows("Dwellings")] == [
        ("A", "Fail"),
        ("B", "Fail"),
    ]
    assert (rows("Groups")[0]["Verdict"], rows("Groups")[0]["Number"]) == ("Fail", 2)
    doors = [(row["Storey"], row["Dwelling"], row["Group"]) for row in rows("Windows and doors")]
    assert doors == [("s0", "A", 1), ("s1", "B", 1)]
    screed = next(row for row in rows("Layers") if row["Layer"] == "Cement screed")
    assert (screed["mm"], screed["kg/m²"], screed["Assumed"]) == (60, 132, "kg/m²")
    assert "f" not in {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row}
