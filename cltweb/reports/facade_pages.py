"""The page of a façade."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from acoustics.building.facade_insulation import FacadeResult
from acoustics.design.design import Design
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.facade_terms import CIRCUMSTANCES, PERIODS
from acoustics.language import say
from cltweb.pairs import charts
from cltweb.reports import blocks, plots
from cltweb.reports.blocks import Block, Cell
from cltweb.reports.buildup_pages import by_band, by_frequency
from cltweb.reports.check_pages import answer, checks, room_text
from cltweb.ui.charts import ACCENT, rated_curves
from cltweb.ui.numbers import chance, figure, short
from cltweb.verdicts.rows import Row


def _facts(design: Design, result: FacadeResult) -> Iterator[str]:
    """What was given for a façade."""
    facade = result.facade
    yield f"{short(round(result.area_m2, 2))} m²"
    if facade.room:
        yield room_text(design, facade.room)
    if facade.wall:
        yield _("wall: %(name)s") % {"name": design.title("buildups", facade.wall)}
    if facade.guessed:
        yield _("the wall is a guess")
    if facade.flanking_dB:
        yield _("%(loss)s dB taken off the wall for flanking") % {"loss": short(facade.flanking_dB)}
    if facade.outdoor_dB is not None and facade.indoor_dB is not None:
        levels = {"outdoor": short(facade.outdoor_dB), "indoor": short(facade.indoor_dB)}
        yield _("%(outdoor)s dB outdoors, at most %(indoor)s dB indoors") % levels
    for period, (symbol, _words) in PERIODS.items():
        if (level := facade.noise.level(period)) is not None:
            yield f"{symbol} {short(level)} dB"
    yield from (
        say(words) for circumstance, words in CIRCUMSTANCES.items() if facade.noise.holds(circumstance)
    )


def _figures(judged: FacadeJudgement) -> Block:
    leading = judged.leading
    values = {
        "R'res,w": judged.result.Rw_resulting,
        "D2m,nT,w": judged.difference.D2mnTw,
        leading.descriptor: leading.value,
    }
    sigma = blocks.text(f"± {figure(leading.sigma_dB, 1)} dB", "small")
    shown = [
        blocks.stack(
            blocks.text(symbol, "muted"), blocks.text(f"{figure(value, 1)} dB", "figure"), sigma, gap_pt=5
        )
        for symbol, value in values.items()
        if value is not None
    ]
    if judged.chance is not None:
        label = blocks.text(_("Chance of passing"), "muted")
        shown.append(blocks.stack(label, blocks.text(chance(judged.chance), "figure"), gap_pt=5))
    return blocks.columns([*shown, *[""] * (4 - len(shown))])


def page(design: Design, row: Row) -> list[Block]:
    assert isinstance(row.judged, FacadeJudgement)
    opening = blocks.opening(_("Façade"), row.title, " · ".join(_facts(design, row.judged.result)))
    return [blocks.together(opening, *_results(row.judged))]


def _results(judged: FacadeJudgement) -> Iterator[Block]:
    result, leading, difference = judged.result, judged.leading, judged.difference
    yield answer(judged)
    yield blocks.text(" ".join(judged.advice))
    yield _figures(judged)
    yield from checks(judged)
    rows: list[list[Cell]] = [
        [
            f"{part.name} (Dn,e,w)" if part.is_vent else part.name,
            "–" if part.is_vent else figure(part.area_m2, 2),
            figure(part.Rw, 1),
            figure(part.Ctr),
            blocks.bar(share, ACCENT),
            charts.percent(share),
        ]
        for part, share in zip(result.parts, leading.shares, strict=True)
    ]
    yield blocks.table([_("Part"), "m²", "Rw, dB", "Ctr, dB", "", _("Share of the sound")], rows, "wrrrlr")
    if result.R_apparent:
        drawn = plots.spectra(rated_curves("R'", result.R_apparent, _("Reference curve")))
        yield blocks.picture(drawn, by_frequency("R'"), 84)
        yield by_band({"R'": result.R_apparent} | ({"D2m,nT": difference.D2mnT} if difference.D2mnT else {}))
    yield from blocks.notes(_("Warnings"), result.warnings, warning=True)
    yield from blocks.notes(_("How the rule is read"), judged.readings)
