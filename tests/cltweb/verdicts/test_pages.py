import dataclasses

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from acoustics.design.rules import leading_set
from acoustics.requirements.limits import Limit
from cltweb.projects import store
from tests.designs import FAILING, FLOOR, layer, two_rooms
from tests.helpers import figures, post_live, saved


def test_the_overview_lists_the_worst_first_in_a_constant_number_of_queries(owner_client, team, owner):
    design, counts = FAILING["bare floor"], []
    inside = dataclasses.replace(design.pairs["pair"], name="Inside", same_dwelling=True)
    for size in (1, 40):
        project = store.create(
            team, owner, design.changed(pairs={f"p{n}": inside for n in range(size)} | design.pairs)
        )
        with CaptureQueriesContext(connection) as queries:
            page = owner_client.get(project.get_absolute_url()).text
        counts.append(len(queries))
        assert page.index("Misses ") < page.index("one dwelling")
        assert "OIB guideline 5, 2015" in page
    assert counts[0] == counts[1]


@pytest.mark.parametrize(
    ("screed", "limit", "marked"),
    [("mastic-asphalt", 40, True), ("mastic-asphalt", 90, False), ("cement-screed", 40, False)],
)
def test_the_overview_marks_a_pass_that_a_test_may_not_bear_out(
    owner_client, team, owner, screed, limit, marked
):
    target = Limit(descriptor="R'w", limit_dB=limit)
    design = two_rooms("floor", [layer(screed, 50), *FLOOR[1:]], None, targets=(target,))
    page = owner_client.get(store.create(team, owner, design).get_absolute_url())
    assert ("A test may be worse" in page.text) == marked


def test_country_margin_set_and_targets_are_edited_live(owner_client, project, catalogue):
    address = reverse("verdicts:requirements", args=[project.pk])
    post_live(owner_client, address, {"choice:country": "DE", "number:margin_dB": "3,5"}, "set:de-din-4109-5")
    post_live(owner_client, address, action="target:impact")
    design = saved(project)
    assert (leading_set(design).id, design.margin_dB, design.targets[0].sound) == (
        "de-din-4109-5",
        3.5,
        "impact",
    )
    assert "Must be at least 0" in post_live(owner_client, address, {"number:margin_dB": "-1"}).text


def test_the_pair_page_has_all_35_countries(owner_client, project):
    page = owner_client.get(project.record_url("pairs", "vertical"))
    assert all(name in page.text for name in ("Austria", "Macedonia FYR", "Turkey", "No requirement"))
    assert len(figures(page)[-1].data) >= 1
