"""The search over a whole project. What it promises is checked on a design file read afresh."""

import json
import random
from dataclasses import replace

import pytest

from acoustics import InputError, Opening, evaluate
from acoustics.design.file import load_design, to_document
from acoustics.language import speaking
from acoustics.search.moves import Freedom
from acoustics.search.options import for_all, for_pair
from acoustics.search.project import changes, options
from acoustics.search.project.space import State
from cltweb.cli import main
from tests.acoustics.search.plans import BARE, BLOCK, random_plan, two_flats
from tests.designs import FAILING
from tests.random_designs import random_design

BANDS = (100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150)


def verdicts(design):
    results = evaluate(design)
    return {key: one.verdict for key, one in (results.pairs | results.facades).items()}


def not_passing(design):
    return {key for key, verdict in verdicts(design).items() if verdict not in ("pass", "no-requirement")}


def named(option):
    return {key for one in option.unfixed for key in one.keys}


@pytest.fixture
def as_file(tmp_path):
    def write(document):
        (tmp_path / "design.json").write_text(json.dumps(document), "utf-8")
        return str(tmp_path / "design.json")

    return write


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setattr(options, "_MOST_WORK", 0)
    monkeypatch.setattr(options, "_LEAST_WORK", 1000)


def without_one_change(before, after):
    """The option with one build-up, or one kind of junction, as it was."""
    for key in (key for key, one in after.buildups.items() if one != before.buildups[key]):
        yield after.with_record("buildups", key, before.buildups[key])
    for kind in after.floorplan.details:
        details = {key: one for key, one in after.floorplan.details.items() if key != kind}
        yield after.changed(floorplan=replace(after.floorplan, details=details))


@pytest.mark.parametrize(("seed", "country"), [(9, "DE"), (4, "CH"), (1, "SE"), (12, "NO")])
def test_on_a_random_plan_nothing_fails_afterwards_and_the_unknown_are_named(seed, country, as_file):
    design = random_plan(seed, country, columns=2)
    before, outcome = verdicts(design), for_all(design)
    assert "fail" in before.values()
    assert {"Fewest changes", "Thinnest", "Lightest"} <= {
        label for o in outcome.options for label in o.labels
    }
    for option in outcome.options:
        changed = load_design(as_file(to_document(option.design)))
        after = verdicts(changed)
        assert not {"fail", "tight"} & set(after.values())
        assert named(option) == {key for key, verdict in after.items() if verdict == "unknown"}
        assert all(after[key] == "pass" for key, verdict in before.items() if verdict == "pass")
        assert not changed.pairs
        assert not changed.facades


@pytest.mark.parametrize("seed", [2, 3, 10])
def test_the_fast_model_gives_the_verdicts_of_a_fresh_evaluation(seed):
    search, chance = (
        options.ProjectSearch(random_plan(seed), Freedom(), None, float("inf")),
        random.Random(seed),
    )
    space, goals, agreed = search.space, search.goals, []
    for _ in range(4):
        state = State()
        for step in chance.sample(range(len(space.steps)), 25):
            state = (
                state if space.vector(space.with_step(state, step)) is None else space.with_step(state, step)
            )
        short = goals.shortfalls(goals.every, space.vector(state)[None])[0]
        for key, judged in evaluate(changes.design_of(space, space.vector(state))).pairs.items():
            if judged.verdict in ("pass", "tight", "fail"):
                assert (short[goals.item_of["pairs", key], 0] == 0) == (judged.verdict == "pass"), key
                agreed.append(judged.verdict)
    assert len(agreed) > 40


def test_bare_timber_gets_options_that_live_up_to_their_names_and_have_no_needless_change():
    design = two_flats().changed(buildups=BARE)
    found = for_all(design).options
    by_label = {label: option for option in found for label in option.labels}
    assert len(by_label["Fewest changes"].changes) == min(len(one.changes) for one in found)
    assert by_label["Thinnest"].thickness_mm < by_label["Lightest"].thickness_mm
    assert by_label["Lightest"].mass_kg_m2 < by_label["Thinnest"].mass_kg_m2
    timber = next(option for label, option in by_label.items() if "timber" in label)
    assert timber.design.buildups["floor"].layers[-1].material == "clt"
    for option in found:
        assert not not_passing(option.design)
        assert all(not_passing(less) for less in without_one_change(design, option.design))


def test_the_example_block_passes_and_only_the_doors_that_need_it_change():
    option = for_all(BLOCK).options[0]
    assert not_passing(BLOCK)
    assert not not_passing(option.design)
    assert for_all(option.design).already_passes
    plan = option.design.floorplan
    for key, room in plan.storeys["ground"].rooms.items():
        old = BLOCK.floorplan.storeys["ground"].rooms[key]
        if room != old:
            assert not_passing(option.design.changed(floorplan=plan.with_room("ground", key, old)))


def test_where_junctions_alone_will_do_another_option_changes_buildups_instead():
    thinnest = next(one for one in for_all(BLOCK).options if "Thinnest" in one.labels).design
    details = {kind: one for kind, one in thinnest.floorplan.details.items() if kind != "slab-inner"}
    design = thinnest.changed(floorplan=replace(thinnest.floorplan, details=details))
    first, other = for_all(design).options
    assert first.design.buildups == design.buildups != other.design.buildups
    assert other.labels == ("Junctions as they are",)
    assert other.design.floorplan.details == details
    assert not not_passing(other.design)
    with speaking("de"):
        stages = list(options.searching(design))
    assert not any("Searching" in stage.text for stage in stages)
    assert [stage.share for stage in stages] == sorted(stage.share for stage in stages)


def test_a_guess_is_never_confirmed_or_counted_as_fixed():
    design = two_flats().changed(buildups=BARE | {"party": replace(BARE["party"], guessed=True)})
    option = for_all(design).options[0]
    assert option.design.buildups["party"].guessed
    assert {one.verdict for one in option.unfixed} == {"unknown"}
    assert "is a guess" in option.unfixed[0].reason
    assert "does not fix everything" in option.summary


def test_a_hopeless_pair_is_named_and_the_rest_is_fixed():
    wall, floor = FAILING["bare wall"], two_flats().changed(buildups=BARE, country="AT")
    # Known by its test alone, this wall has no layers to change.
    tested = {"use": "wall", "measured": {"R": dict.fromkeys(map(str, BANDS), 30), "bare": True}}
    buildups = wall.buildups | floor.buildups | {"between": tested}
    rooms = {f"typed-{key}": room for key, room in wall.rooms.items()}
    pairs = {"pair": replace(wall.pairs["pair"], source="typed-a", receiver="typed-b")}
    design = floor.changed(buildups=buildups, rooms=rooms, pairs=pairs)
    outcome = for_all(design)
    assert outcome.options
    for option in outcome.options:
        assert not_passing(option.design) == named(option) == {"pair"}
    assert "No change on offer is enough" in outcome.unfixed[0].reason


@pytest.mark.parametrize("name", FAILING)
def test_typed_pairs_pass_wherever_the_search_for_one_pair_finds_a_way(name):
    design = FAILING[name].with_record("pairs", "other", FAILING[name].pairs["pair"])
    outcome = for_all(design)
    assert outcome.options
    assert all(not not_passing(option.design) for option in outcome.options)


def test_a_room_that_may_run_on_at_either_end_needs_no_more_changes_than_for_the_pair_alone(as_file):
    design = load_design(as_file(random_design(8)))
    alone = for_pair(design, next(iter(design.pairs)), budget=20_000).options
    assert len(for_all(design).options[0].changes) <= min(len(option.changes) for option in alone)


def test_a_window_without_a_rating_gets_the_least_that_will_do():
    # 10 m² of wall with 60 dB and 2 m² of window, for 38 + 2 dB: 10 lg(2 / (12e-4 − 10e-6)) = 32.3 dB.
    facade = {"area_m2": 12, "wall_Rw": 60, "required_dB": 38, "openings": [Opening(area_m2=2)]}
    (option,) = for_all(
        BLOCK.changed(floorplan=None, country=None, least_chance=None, facades={"f": facade})
    ).options
    assert option.design.facades["f"].openings[0].Rw == 35


def test_locks_visible_timber_and_caps_hold():
    design = two_flats().changed(buildups=BARE)
    freedom = Freedom(
        locked=frozenset({("floor", 0)}), visible=frozenset({("floor", "last")}), max_thickness_mm=380
    )
    found = for_all(design, freedom).options
    assert found
    for option in found:
        assert option.design.buildups["floor"].layers[-1] == BARE["floor"].layers[0]
        assert max(option.design.buildups[key].thickness_mm for key in ("floor", "party")) <= 380


def test_a_found_pair_is_fixed_in_the_plan_without_a_copy_or_harm():
    before = verdicts(BLOCK)
    key = next(key for key in BLOCK.found.pairs if before[key] != "pass")
    outcome = for_pair(BLOCK, key)
    assert outcome.options
    for option in outcome.options:
        after = verdicts(option.design)
        assert after[key] == "pass"
        assert not option.design.pairs
        assert all(after[one] == "pass" for one, verdict in before.items() if verdict == "pass")


def test_a_found_pair_that_passes_is_told_what_to_leave_out():
    design = two_flats().changed(country="IT")
    key = next(key for key, pair in design.found.pairs.items() if pair.arrangement == "stacked")
    outcome = for_pair(design, key, budget=2000)
    assert outcome.saving
    assert outcome.options
    assert all(verdicts(one.design)[key] == "pass" and one.design.floorplan for one in outcome.options)


def test_a_search_is_refused_past_its_limits_and_without_a_requirement(monkeypatch):
    with pytest.raises(InputError, match="no pair or façade has a requirement"):
        for_all(two_flats().changed(country=None))
    with pytest.raises(InputError, match="took too long"):
        options.finished(options.searching(two_flats(), seconds=-1))
    monkeypatch.setattr(options, "MAX_ROOMS", 3)
    with pytest.raises(InputError, match="takes 3 rooms in the floor plan, and this has 4"):
        for_all(two_flats())


def test_the_largest_margin_adds_little_to_the_simplest_option():
    found = for_pair(FAILING["bare floor"], "pair", budget=20_000).options
    by_label = {label: option for option in found for label in option.labels}
    assert by_label["Largest margin"].thickness_mm <= by_label["Fewest changes"].thickness_mm + 60


def test_the_command_prints_whole_designs_and_says_what_stays_unfixed(as_file, capsys):
    design = two_flats().changed(buildups=BARE | {"party": replace(BARE["party"], guessed=True)})
    assert main(["suggest", as_file(to_document(design)), "--all", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["searched"] > 0
    option = found["options"][0]
    assert option["all_pass"] is False
    assert {key for one in option["unfixed"] for key in one["keys"]} == not_passing(
        load_design(as_file(option["design"]))
    )


@pytest.mark.parametrize("what", [["--all"], ["--pair", "a|b"]])
def test_the_command_refuses_a_plan_with_errors(what, as_file, capsys):
    document = to_document(two_flats())
    document["floorplan"]["storeys"]["ground"]["rooms"]["b"]["outline_m"] = [[2, 0], [8, 0], [8, 4], [2, 4]]
    assert main(["suggest", as_file(document), *what]) == 2
    assert "overlap" in capsys.readouterr().err
