import html
import re
from xml.etree import ElementTree

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from acoustics.bands import BANDS
from acoustics.design.design import Design
from cltweb.accounts.models import Role
from cltweb.catalogue.models import JunctionEntry
from cltweb.projects import store
from tests.helpers import figures, hidden_fields, post_live, saved


def address(project, key="vertical", name=""):
    return project.record_url("pairs", key, name)


def create(client, project, **fields):
    given = {
        "arrangement": "stacked",
        "source": "upper",
        "receiver": "lower",
        "floor": "floor",
        "wall": "party",
    }
    return client.post(reverse("pairs:new", args=[project.pk]), given | fields)


def edit_room(client, project, key, fields):
    page = client.get(reverse("pairs:list", args=[project.pk])).text
    state = re.search(
        rf'id="room-{project.record_id("rooms", key)}-state" name="state" value="([^"]*)"', page
    )
    data = {"state": html.unescape(state[1])} | fields
    return client.post(project.record_url("rooms", key, "pairs:room"), data, headers={"HX-Request": "true"})


@pytest.mark.parametrize("key", ["vertical", "horizontal"])
def test_the_pair_page_has_the_answer_four_ratings_and_each_paths_share(owner_client, project, key):
    page = owner_client.get(address(project, key))
    assert "Austria" in page.text
    assert page.text.count('class="rating"') == 4
    assert figures(page)
    charts = re.findall(r'<ol class="shares".*?</ol>', page.text, re.DOTALL)
    assert len(charts) == 2
    for chart in charts:
        bars = [float(width) for width in re.findall(r"width:([\d.]+)%", chart)]
        assert bars == sorted(bars, reverse=True)
        assert 50 < sum(bars) <= 100.3


@pytest.mark.parametrize(
    ("arrangement", "separating", "positions"),
    [("stacked", "floor", ["wall"] * 4), ("side-by-side", "party", ["floor", "ceiling", "wall", "wall"])],
)
def test_a_new_pair_gets_four_flanks_that_follow_its_rooms(
    owner_client, project, arrangement, separating, positions
):
    reply = create(owner_client, project, arrangement=arrangement)
    pair = saved(project).pairs["pair"]
    assert reply.url == address(project, "pair")
    assert (pair.separating, [flank.position for flank in pair.flanks]) == (separating, positions)
    post_live(owner_client, reply.url, {"number:flanks.1.length_m": "3,5"})
    for room in ("upper", "lower"):
        edit_room(owner_client, project, room, {"number:length_m": "6,25", "number:width_m": "3,6"})
    lengths = re.findall(r"· ([\d.]+) m</span>", owner_client.get(reply.url).text)
    assert lengths[:2] == ["6.25", "3.5"]


def test_a_room_is_not_paired_with_itself(owner_client, project):
    assert "cannot be paired with itself" in create(owner_client, project, receiver="upper").text
    assert "Select a valid choice" in create(owner_client, project, floor="party").text
    assert list(saved(project).pairs) == ["vertical", "horizontal"]


def test_an_empty_project_says_what_to_add_first(owner_client, team, owner):
    project = store.create(team, owner, Design(name="Empty"))
    new = reverse("pairs:new", args=[project.pk])
    assert "No pairs yet" in owner_client.get(reverse("pairs:list", args=[project.pk])).text
    assert "needs two rooms" in owner_client.get(new).text
    for _ in range(2):
        owner_client.post(reverse("pairs:add-room", args=[project.pk]))
    assert [room.name for room in saved(project).rooms.values()] == ["Room 1", "Room 2"]
    assert "needs a build-up of each" in owner_client.get(new).text


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"number:area_m2": "80"}, "more than these rooms allow"),
        ({"number:flanks.0.length_m": "0"}, "at least 0.1"),
        ({"number:flanks.0.K_dB.Ff": "high"}, "ust be a number"),
        ({"choice:receiver": "upper"}, "paired with itself"),
        ({"choice:separating": "party"}, "stacked rooms need a floor"),
    ],
)
def test_an_impossible_edit_is_explained_at_its_field_and_not_saved(owner_client, project, fields, message):
    before = saved(project)
    reply = post_live(owner_client, address(project), fields)
    assert re.search(rf'<p class="error"[^>]*>[^<]*{message}', reply.text)
    assert saved(project) == before


def test_a_room_cannot_shrink_below_the_area_that_a_pair_states(owner_client, project):
    reply = edit_room(owner_client, project, "next-door", {"number:length_m": "4"})
    assert "more than these rooms allow" in reply.text
    assert saved(project).rooms["next-door"].length_m == 7.01


def test_picking_a_junction_sets_its_shape_and_what_runs_through(owner_client, project):
    reply = post_live(owner_client, address(project), action="junction:flanks.0:X:flank")
    flank = saved(project).pairs["vertical"].flanks[0]
    assert (flank.junction, flank.through) == ("X", "flank")
    assert 'data-action="junction:flanks.0:X:flank" aria-pressed="true"' in reply.text
    assert post_live(owner_client, address(project), action="junction:flanks.9:X:flank").status_code == 400
    assert "notice error" in post_live(owner_client, address(project), action="junction:flanks.0:Y:").text


def test_a_removed_flank_takes_the_pass_away_and_add_brings_its_kind_back(owner_client, project):
    page = address(project, "horizontal")
    reply = post_live(owner_client, page, action="remove:flanks.0")
    assert "No flanking floor" in reply.text
    assert re.search(r'class="lead"><span class="verdict (unknown|fail)"', reply.text)
    post_live(owner_client, page, action="add:")
    assert saved(project).pairs["horizontal"].flanks[-1].position == "floor"
    post_live(owner_client, page, action="usual:")
    assert [flank.along for flank in saved(project).pairs["horizontal"].flanks] == ["length"] * 2 + [
        "height"
    ] * 2


def test_a_wall_moved_to_the_floor_takes_a_floor_build_up(owner_client, project):
    post_live(owner_client, address(project, "horizontal"), {"choice:flanks.3.position": "floor"})
    flank = saved(project).pairs["horizontal"].flanks[3]
    assert (flank.position, flank.buildup) == ("floor", "floor")


def test_a_spectrum_is_shown_before_it_is_saved_and_survives_other_edits(owner_client, project):
    table = "Hz;Kij\n" + "\n".join(f"{band};12,5" for band in BANDS)
    dialog = address(project, name="pairs:measured") + "?flank=1"
    read = owner_client.post(
        dialog, {"value": "K_dB.Fd", "file": SimpleUploadedFile("k.csv", table.encode("utf-16"))}
    )
    assert figures(read)[0].data[0].y == (12.5,) * 21
    assert saved(project).pairs["vertical"].flanks[1].K_dB is None
    action = html.unescape(re.search(r'data-action="([^"]*)"', read.text)[1])
    reply = post_live(owner_client, address(project), action=action)
    post_live(owner_client, address(project), {"number:flanks.1.K_dB.Ff": "20"}, after=reply)
    values = saved(project).pairs["vertical"].flanks[1].K_dB
    assert (values.Ff, values.Fd.levels) == (20, (12.5,) * 21)
    gap = owner_client.post(dialog, {"value": "K_dB.Ff", "pasted": table.replace("\n400;12,5", "")})
    assert "400 Hz" in gap.text
    assert "data-action" not in gap.text


def test_a_flank_takes_its_own_copy_of_a_catalogue_junction(owner_client, project):
    data = {"name": "Bracket on a strip", "K_dB": {"Ff": 30}, "source": "Made up for this test"}
    entry = JunctionEntry.objects.create(key="bracket", data=data)
    assert "Bracket on a strip" in owner_client.get(address(project, name="pairs:measured")).text
    post_live(owner_client, address(project), action="catalogue:flanks.0:bracket")
    JunctionEntry.objects.filter(pk=entry.pk).update(retired=True)
    assert saved(project).pairs["vertical"].flanks[0].K_dB.Ff == 30
    reply = post_live(owner_client, address(project), action="catalogue:flanks.1:bracket")
    assert "no longer in the catalogue" in reply.text


def test_a_flanks_name_stays_text_in_the_page_the_drawing_and_the_charts(owner_client, project):
    reply = post_live(owner_client, address(project), {"text:flanks.2.name": "<b>&x</b>"})
    assert "<b>&x" not in reply.text
    drawings = [ElementTree.fromstring(svg) for svg in re.findall(r"<svg xmlns.*?</svg>", reply.text)]
    assert any("<b>&x</b> ·" in "".join(drawing.itertext()) for drawing in drawings)
    assert all("<b>&x" not in figure.to_json() for figure in figures(reply))


def test_a_viewer_sees_the_pair_but_cannot_change_it(client, member, project):
    client.force_login(member("Viewer", Role.VIEWER))
    page = client.get(address(project))
    assert "Read-only" in page.text
    assert client.post(address(project), hidden_fields(page) | {"action": "usual:"}).status_code == 403


def test_what_a_plan_gave_a_flank_or_a_room_can_be_seen_and_changed(owner_client, project):
    address = project.record_url("pairs", "vertical")
    given = {
        "number:flanks.0.offset_m": "30 cm",
        "flag:flanks.0.receiver_flip": "on",
        "flag:flanks.0.jointed": "on",
    }
    page = post_live(owner_client, address, given).text
    assert all(f'name="{name}"' in page for name in given)
    post_live(owner_client, address, action="clear:flanks.0.receiver_flip")
    flank = saved(project).pairs["vertical"].flanks[0]
    assert (flank.offset_m, flank.receiver_flip, flank.jointed) == (0.3, None, True)

    room = project.record_url("rooms", "upper", "pairs:room")
    listing = owner_client.get(reverse("pairs:list", args=[project.pk]))
    guessed = post_live(owner_client, room, {"flag:guessed": "on"}, after=listing)
    assert "Confirm this room" in guessed.text
    post_live(owner_client, room, action="clear:guessed", after=guessed)
    assert not saved(project).rooms["upper"].guessed
