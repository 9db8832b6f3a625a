"""The page of a façade."""

from collections.abc import Iterator

from acoustics._facade_terms import CIRCUMSTANCES, PERIODS
from acoustics.design.design import Design
from acoustics.design.facade_judgement import FacadeJudgement
from cltweb.pairs import charts
from cltweb.reports import blocks, plots
from cltweb.reports.blocks import Block, Cell
from cltweb.reports.buildup_pages import by_band
from cltweb.reports.verdict_pages import answer, room_text
from cltweb.ui.charts import ACCENT, rated_curves
from cltweb.ui.numbers import chance, figure, short


def _checks(judged: FacadeJudgement) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [
            check.source,
            check.requirement + ", whole room" * check.with_others,
            figure(check.value, 1),
            figure(check.surplus_dB, 1, signed=True),
            chance(check.chance),
            blocks.verdict(check.verdict),
        ]
        for check in judged.checks
    ]
    if rows:
        yield blocks.table(
            ["Rule", "Requirement", "Result, dB", "To spare, dB", "Chance", "Verdict"], rows, "wwrrrr"
        )


def facade_page(design: Design, key: str, judged: FacadeJudgement) -> Iterator[Block]:
    result, leading, difference = judged.result, judged.leading, judged.difference
    facade = result.facade
    facts = [f"{short(round(result.area_m2, 2))} m²"]
    facts += [room_text(design, facade.room)] if facade.room else []
    facts += [f"wall: {design.title('buildups', facade.wall)}"] if facade.wall else []
    facts += ["the wall is a guess"] * facade.guessed
    facts += [f"{short(facade.flanking_dB)} dB taken off the wall for flanking"] if facade.flanking_dB else []
    if facade.outdoor_dB is not None:
        facts.append(f"{facade.outdoor_dB:g} dB outdoors, at most {facade.indoor_dB:g} dB indoors")
    facts += [
        f"{symbol} {level:g} dB"
        for period, (symbol, _) in PERIODS.items()
        if (level := facade.noise.level(period)) is not None
    ]
    facts += [words for circumstance, words in CIRCUMSTANCES.items() if facade.noise.holds(circumstance)]
    yield blocks.opening("Façade", design.title("facades", key), " · ".join(facts))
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
                blocks.text("Chance of passing", "muted"),
                blocks.text(chance(judged.chance), "figure"),
                gap_pt=5,
            )
        )
    yield blocks.columns([*shown, *[""] * (4 - len(shown))])
    yield from _checks(judged)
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
    yield blocks.table(["Part", "m²", "Rw, dB", "Ctr, dB", "", "Share of the sound"], rows, "wrrrlr")
    if result.R_apparent:
        drawn = plots.spectra(rated_curves("R'", result.R_apparent, "Reference curve"))
        yield blocks.picture(drawn, "R' by frequency", 84)
        yield by_band({"R'": result.R_apparent} | ({"D2m,nT": difference.D2mnT} if difference.D2mnT else {}))
    yield from blocks.notes("Warnings", result.warnings, warning=True)
    yield from blocks.notes("How the rule is read", judged.readings)
