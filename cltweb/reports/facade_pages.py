"""The page of a façade."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from acoustics.design.design import Design
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.facade_terms import CIRCUMSTANCES, PERIODS
from acoustics.language import say
from cltweb.pairs import charts
from cltweb.reports import blocks, plots
from cltweb.reports.blocks import Block, Cell
from cltweb.reports.buildup_pages import by_band, by_frequency
from cltweb.reports.verdict_pages import answer, limits_head, room_text
from cltweb.ui.charts import ACCENT, rated_curves
from cltweb.ui.numbers import chance, figure, short


def checks(judged: FacadeJudgement) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [
            check.source,
            (_("%(limit)s, whole room") if check.with_others else "%(limit)s") % {"limit": check.requirement},
            figure(check.value, 1),
            figure(check.surplus_dB, 1, signed=True),
            chance(check.chance),
            blocks.verdict(check.verdict),
        ]
        for check in judged.checks
    ]
    if rows:
        yield blocks.table(limits_head(), rows, "wxrrrr")


def facade_page(design: Design, key: str, judged: FacadeJudgement) -> Iterator[Block]:
    result, leading, difference = judged.result, judged.leading, judged.difference
    facade = result.facade
    facts = [f"{short(round(result.area_m2, 2))} m²"]
    facts += [room_text(design, facade.room)] if facade.room else []
    if facade.wall:
        facts.append(_("wall: %(name)s") % {"name": design.title("buildups", facade.wall)})
    facts += [_("the wall is a guess")] * facade.guessed
    if facade.flanking_dB:
        facts.append(_("%(loss)s dB taken off the wall for flanking") % {"loss": short(facade.flanking_dB)})
    if facade.outdoor_dB is not None and facade.indoor_dB is not None:
        levels = {"outdoor": short(facade.outdoor_dB), "indoor": short(facade.indoor_dB)}
        facts.append(_("%(outdoor)s dB outdoors, at most %(indoor)s dB indoors") % levels)
    facts += [
        f"{symbol} {short(level)} dB"
        for period, (symbol, _words) in PERIODS.items()
        if (level := facade.noise.level(period)) is not None
    ]
    facts += [say(words) for circumstance, words in CIRCUMSTANCES.items() if facade.noise.holds(circumstance)]
    yield blocks.opening(_("Façade"), design.title("facades", key), " · ".join(facts))
    yield answer(judged)
    yield blocks.text(" ".join(judged.advice))
    values = {
        "R'res,w": result.Rw_resulting,
        "D2m,nT,w": difference.D2mnTw,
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
        shown.append(
            blocks.stack(
                blocks.text(_("Chance of passing"), "muted"),
                blocks.text(chance(judged.chance), "figure"),
                gap_pt=5,
            )
        )
    yield blocks.columns([*shown, *[""] * (4 - len(shown))])
    yield from checks(judged)
    rows: list[list[Cell]] = [
        [
            part.name + " (Dn,e,w)" * part.is_vent,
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
