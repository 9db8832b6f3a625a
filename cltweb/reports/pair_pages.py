"""The page of a pair of rooms."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from acoustics.building import wording
from acoustics.building.doors import is_door, opening_title
from acoustics.building.flanking import PairResult
from acoustics.building.junctions import AT_500_HZ
from acoustics.design.demands import SOUNDS
from acoustics.design.design import Design
from acoustics.design.judgement import Judgement
from acoustics.language import say
from acoustics.ratings import Sound
from cltweb.pairs import charts, junction_drawing
from cltweb.reports import blocks, openings, plots
from cltweb.reports.blocks import Block, Cell
from cltweb.reports.buildup_pages import by_band, by_frequency
from cltweb.reports.check_pages import answer, checks, room_text
from cltweb.ui.numbers import figure, short
from cltweb.verdicts import phrases
from cltweb.verdicts.rows import Row

PATHS_LISTED = 4
# A pair with more flanks and warnings than this runs on to a second page instead of shrinking.
_ROWS_ON_ONE_PAGE = 12


def _flank(judgement: Judgement, index: int) -> list[Cell]:
    design, result, pair = judgement.design, judgement.result, judgement.result.pair
    flank, span = pair.flanks[index], result.layout.spans[index]
    buildups = " / ".join(
        design.title("buildups", key) for key in (flank.buildup, flank.receiver_buildup) if key
    )
    K = " / ".join(figure(p.K[AT_500_HZ]) for p in result.paths if p.index == index and p.K is not None)
    source = _("given") if flank.K_dB else say(result.junction_source(index) or "") or _("cautious stand-in")
    words = wording.junction(pair, index, span.runs_on)
    built, values = [buildups], [f"Kij {K} dB: {source}"]
    if flank.flip:
        built.append(_("turned round"))
    if flank.guessed:
        built.append(_("a guess"))
    if flank.Dnf_dB is not None:
        values.append(_("Dn,f given"))
    return [
        blocks.picture(junction_drawing.junction(pair, flank, span.runs_on), words, 8),
        blocks.stack(wording.flank_name(pair, index), blocks.text(", ".join(built), "small")),
        blocks.stack(words, blocks.text("; ".join(values), "small")),
        figure(span.length, 2),
        *(charts.percent(judgement.heard(sound).shares_by_element(sound)[index]) for sound in SOUNDS),
    ]


def _paths(result: PairResult, sound: Sound) -> Block:
    name = _("Airborne sound") if sound == "airborne" else _("Impact sound")
    title = blocks.text(name, "strong")
    if not (ranked := result.ranked(sound)):
        why = (
            _("Not modelled.")
            if sound == "impact" and result.impact_is_unmodelled
            else _("Cannot be computed from what is given.")
        )
        return blocks.stack(title, blocks.text(why, "muted"), gap_pt=6)
    rows: list[list[Cell]] = [
        [
            charts.named(path),
            charts.rating_alone(path, sound),
            blocks.bar(path.share(sound), charts.colour(path.index)),
            charts.percent(path.share(sound)),
        ]
        for path in ranked[:PATHS_LISTED]
    ]
    chart = blocks.picture(plots.spectra(charts.curves(result, sound), height=115), by_frequency(name))
    return blocks.stack(
        title, chart, blocks.table([_("Largest paths"), "dB", "", _("Share")], rows, "wrlr"), gap_pt=6
    )


def _ratings(judgement: Judgement, sound: Sound) -> Block:
    caption, ratings = phrases.ratings(judgement, sound)
    if not ratings:
        return blocks.text("")
    caption += f". {phrases.second_opinion(judgement)}" if sound == "impact" else ". "
    shown = blocks.columns([blocks.rating(symbol, quantity) for symbol, quantity in ratings.items()])
    return blocks.stack(shown, blocks.text(caption, "small"), gap_pt=6)


def page(design: Design, row: Row) -> list[Block]:
    judgement = row.judged
    assert isinstance(judgement, Judgement)
    result = judgement.result
    pair = result.pair
    between = [f"{design.title('buildups', pair.separating)}, {figure(result.area_m2, 1)} m²"]
    for index, door in enumerate(pair.openings):
        size = f"{short(door.total_area_m2)} m², " if is_door(door) else ""
        between.append(f"{opening_title(pair.openings, index)}, {size}{openings.given(door)}")
    if pair.arrangement == "stacked":
        words = _("%(source)s above %(receiver)s. Between them: %(between)s.")
    else:
        words = _("%(source)s beside %(receiver)s. Between them: %(between)s.")
    rooms = {"source": room_text(design, pair.source), "receiver": room_text(design, pair.receiver)}
    said = [words % (rooms | {"between": "; ".join(between)})]
    if pair.in_situ_correction:
        said.append(_("With the in-situ correction."))
    body = [
        blocks.opening(_("Pair of rooms"), row.title, " ".join(said)),
        *_results(judgement),
    ]
    fits = len(pair.flanks) + len(judgement.warnings) <= _ROWS_ON_ONE_PAGE
    return [blocks.NEW_PAGE, blocks.fitted(body)] if fits else [blocks.NEW_PAGE, *body]


def _results(judgement: Judgement) -> Iterator[Block]:
    result, pair = judgement.result, judgement.result.pair
    yield answer(judgement)
    yield blocks.text(" ".join(filter(None, (judgement.basis, judgement.door_advice, judgement.weakest))))
    yield blocks.columns([_ratings(judgement, sound) for sound in SOUNDS])
    yield from checks(judgement, compared=True)
    yield from blocks.notes(_("Warnings"), judgement.warnings, warning=True)
    if pair.flanks:
        head = [
            "",
            _("Flank"),
            _("Junction, and Kij of Ff / Fd / Df at 500 Hz"),
            "m",
            _("Airborne"),
            _("Impact"),
        ]
        yield blocks.table(head, [_flank(judgement, index) for index in range(len(pair.flanks))], "lwxrrr")
    yield blocks.columns([_paths(judgement.heard(sound), sound) for sound in SOUNDS])
    air, impact = judgement.heard("airborne"), judgement.heard("impact")
    spectra = {"R'": air.R_apparent, "DnT": air.DnT, "L'n": impact.Ln_apparent, "L'nT": impact.LnT}
    yield by_band({symbol: quantity for symbol, quantity in spectra.items() if quantity})
    advised: dict[str, list[str]] = {}
    for advice in result.advice:
        if not advice.followed:
            advised.setdefault(advice.text, []).append(wording.flank_name(pair, advice.index))
    lines = [f"{', '.join(names)}: {text}" for text, names in advised.items()]
    yield from blocks.notes(_("Advice on elastic strips, after annex B of Stora Enso’s guide"), lines)
