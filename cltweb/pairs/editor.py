"""What the pair page shows."""

import dataclasses
from typing import Any, get_args

from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from acoustics.building import wording
from acoustics.building.doors import opening_title
from acoustics.building.flanking import PairResult
from acoustics.building.geometry import suits
from acoustics.building.junctions import AT_500_HZ, laboratory_length
from acoustics.building.rooms import Bearing, Flank, Pair, RunsOn, Shape, Through
from acoustics.design.demands import SOUNDS, demands_of
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.judgement import Judgement
from acoustics.design.pair_checks import is_modelled
from acoustics.language import capitalised, say
from acoustics.ratings import Sound
from acoustics.uses import CONDITIONS, Condition
from cltweb.pairs import charts, junction_detail, junction_drawing, rooms_drawing
from cltweb.pairs.forms import ARRANGEMENTS, MEASURED, buildup_choices, room_choices
from cltweb.projects import fields
from cltweb.projects.live import LiveForm
from cltweb.ui import site_values
from cltweb.ui.languages import label_of
from cltweb.ui.numbers import figure, short
from cltweb.verdicts import phrases


def _drawing(pair: Pair, flank: Flank, runs_on: RunsOn, **changed: Any) -> str:
    return mark_safe(junction_drawing.junction(pair, dataclasses.replace(flank, **changed), runs_on))


def _junction_choices(pair: Pair, flank: Flank) -> list[dict[str, Any]]:
    return [
        {
            "argument": f"{shape}:{through}",
            "shape": shape,
            "words": capitalised(wording.through(pair, flank, through).removeprefix("the ")),
            "drawing": _drawing(pair, flank, "neither", junction=shape, through=through, bearing="none"),
            "chosen": (shape, through) == (flank.junction, flank.through),
        }
        for shape in get_args(Shape)
        for through in get_args(Through)
    ]


def _strip_choices(pair: Pair, index: int, runs_on: RunsOn) -> list[dict[str, Any]]:
    """One choice for each different thing that a strip can mean at this junction."""
    flank = pair.flanks[index]
    bearings: dict[str, Bearing] = {}
    for bearing in get_args(Bearing):
        words = wording.strips(pair, index, bearing)
        if words not in bearings or bearing == flank.bearing:
            bearings[words] = bearing
    return [
        {"value": bearing, "words": words, "drawing": _drawing(pair, flank, runs_on, bearing=bearing)}
        for words, bearing in bearings.items()
    ]


def _measured(form: LiveForm, result: PairResult, index: int) -> list[dict[str, Any]]:
    in_use = {f"K_dB.{p.path}": p.K[AT_500_HZ] for p in result.paths if p.index == index and p.K is not None}
    return [
        {
            "path": f"flanks.{index}.{path}",
            "label": label,
            "by_band": isinstance(fields.at(form.data, f"flanks.{index}.{path}"), dict),
            "in_use": figure(in_use[path]) if path in in_use else "",
        }
        for path, label in MEASURED.items()
    ]


def _flank(form: LiveForm, judgement: Judgement, index: int) -> dict[str, Any]:
    result = judgement.result
    design, pair = form.design, result.pair
    flank, span = pair.flanks[index], result.layout.spans[index]
    path = f"flanks.{index}"
    stacked = pair.arrangement == "stacked"
    return {
        "path": path,
        "index": index,
        "flank": flank,
        "name": wording.flank_name(pair, index),
        "buildup": design.title("buildups", flank.buildup),
        "buildups": [
            (key, design.title("buildups", key))
            for key, buildup in design.buildups.items()
            if suits(buildup, flank)
        ],
        "length": short(round(span.length, 2)),
        "alongs": [("length", _("length")), ("width", _("width")) if stacked else ("height", _("height"))],
        "colour": charts.colour(index),
        "airborne": charts.percent(result.shares_by_element("airborne")[index]),
        "impact": charts.percent(judgement.heard("impact").shares_by_element("impact")[index]),
        "words": wording.junction(pair, index, span.runs_on),
        "drawing": mark_safe(junction_detail.detail(design, result, index)),
        "view": _("Plan") if flank.position == "wall" and not stacked else _("Section"),
        "junctions": _junction_choices(pair, flank) if span.runs_on == "neither" else [],
        "strips": _strip_choices(pair, index, span.runs_on),
        "source": result.junction_source(index),
        "advice": next((advice for advice in result.advice if advice.index == index), None),
        "measured": _measured(form, result, index),
        "laboratory_length": laboratory_length(pair, flank),
        "is_measured": flank.K_dB is not None or flank.Dnf_dB is not None,
        "open": form.focus == f"{path}.name" or any(place.startswith(f"{path}.") for place in form.errors),
    }


def _sound(judgement: Judgement, sound: Sound, title: str) -> dict[str, Any]:
    result, (caption, ratings) = judgement.heard(sound), phrases.ratings(judgement, sound)
    found = {"id": sound, "title": title, "caption": caption, "ratings": ratings}
    if not result.ranked(sound):
        return found
    return found | {
        "sentence": result.weakest(sound),
        "negligible": all(site_values.is_beyond(quantity) for quantity in ratings.values()),
        "second_opinion": phrases.second_opinion(judgement) if sound == "impact" else "",
        "views": [mark_safe(view) for view in rooms_drawing.rooms(result, sound)],
        "shares": charts.shares(result, sound),
        "total": charts.TOTALS[sound][1],
        "spectra": charts.spectra(result, sound),
    }


def _conditions(judgement: Judgement) -> list[tuple[str, str]]:
    """Those that are ticked, or would change this pair's limits."""
    setting = judgement.setting

    def matters(name: Condition) -> bool:
        ticked = setting._replace(case=setting.case._replace(conditions=setting.case.conditions ^ {name}))
        return name in setting.case.conditions or any(
            demands_of(rule, ticked) != demands_of(rule, setting) for _role, rule in judgement.rules
        )

    return [(f"conditions.{name}", label_of(words)) for name, words in CONDITIONS.items() if matters(name)]


def _asks_for_level(judgement: Judgement) -> bool:
    """Whether a stated impact level is given, or could count: from a stair, or from the room below."""
    result = judgement.result
    if result.pair.stated_Lnw is not None or "stair" in (
        result.layout.source.use,
        result.layout.receiver.use,
    ):
        return True
    return not all(is_modelled(result, test) for test in judgement.tests)


def _warnings(judgement: Judgement) -> list[str]:
    """Those that the headline does not say already. The page has its own notice for guessed flanks."""
    guessed = say("the build-ups of {which} are guesses. Check and confirm them").rpartition("}")[2]
    return [
        text
        for text in dict.fromkeys((*judgement.result.warnings, *judgement.remarks))
        if text.rstrip(".")[1:] not in judgement.headline and guessed not in text
    ]


def _guesses(design: Design, pair: Pair) -> list[tuple[str, str]]:
    """The name and the build-up of each flank that is a guess."""
    return [
        (wording.flank_name(pair, index), design.title("buildups", flank.buildup))
        for index, flank in enumerate(pair.flanks)
        if flank.guessed
    ]


def context(form: LiveForm) -> dict[str, Any]:
    design: Design = form.design
    judgement = evaluate(design).pair(form.key)
    result, pair = judgement.result, judgement.result.pair
    stacked = pair.arrangement == "stacked"
    rooms = result.layout.source, result.layout.receiver
    return {
        "project": form.project,
        "form": form,
        "title": design.title("pairs", form.key),
        "pair": pair,
        "stacked": stacked,
        "arrangements": ARRANGEMENTS.items(),
        "rooms": room_choices(design),
        "dwellings_known": all(room.dwelling.strip() or room.is_common for room in rooms)
        and not pair.same_dwelling,
        "conditions": _conditions(judgement),
        "asks_for_level": _asks_for_level(judgement),
        "asks_for_term": pair.stated_CI is not None
        or any(" + CI" in test.limit.descriptor for test in judgement.tests),
        "doors": [
            {"opening": opening, "title": opening_title(pair.openings, index)}
            for index, opening in enumerate(pair.openings)
        ],
        "guesses": _guesses(design, pair),
        "warnings": _warnings(judgement),
        "judgement": judgement,
        "result": result,
        "running": [phrases.deciding(judgement, sound) for sound in SOUNDS],
        "sizes": {
            name: short(round(getattr(result.layout, name), 2)) for name in ("area", "length", "across")
        },
        "separating": buildup_choices(design, horizontal=stacked),
        "shared_walls": [("length", _("length")), ("width", _("width"))],
        "positions": [
            ("wall", _("Wall")),
            ("floor", pgettext("of a room", "Floor")),
            ("ceiling", _("Ceiling")),
        ],
        "runs_on": [
            ("neither", _("Neither room")),
            ("source", _("Source room")),
            ("receiver", _("Receiving room")),
        ],
        "flanks": [_flank(form, judgement, index) for index in range(len(pair.flanks))],
        "sizes_in_view": bool(pair.overlap_length_m or pair.overlap_width_m or pair.area_m2 or form.errors),
        "sounds": [
            _sound(judgement, "airborne", _("Voices and music")),
            _sound(judgement, "impact", _("Footsteps")),
        ],
    }
