"""The report's first page, with every verdict, and its last, with the methods."""

from collections.abc import Iterator

from acoustics.design._demands import reading_of
from acoustics.design.design import Design
from acoustics.design.evaluate import Results
from acoustics.design.judgement import Judgement, caveats, rules
from acoustics.requirements.countries import ALL_COUNTRIES
from cltweb.reports import blocks
from cltweb.reports.blocks import Block, Cell
from cltweb.ui.numbers import chance, figure, short
from cltweb.ui.symbols import MEANINGS
from cltweb.verdicts import groups, phrases
from cltweb.verdicts.groups import Group

DISCLAIMER = "A design aid, not a certificate: only a test on site shows compliance."

_COUNTED = {
    "fail": "failing",
    "unknown": "without a verdict",
    "tight": "inside the margin",
    "pass": "passing",
    "no-requirement": "without a requirement",
}
_METHODS = {
    "Ratings": "ISO 717-1 and ISO 717-2; STC and IIC by ASTM E413 and E989.",
    "Build-ups": (
        "One model of leaves and gaps, by one-third-octave band from 50 to 5000 Hz, calibrated on laboratory "
        "tests and assessments. Where a measurement is given, it replaces or anchors the prediction."
    ),
    "Rooms": (
        "ISO 12354-1 and -2, as applied to CLT by Speranza et al., “Direct and "
        "flanking transmission in CLT buildings”, with the further impact path DFf from the screed’s edge. "
        "Dd is the direct path; F and f are the flank, and D and d the separating element, in the source "
        "room and the receiving room. Each limit is checked in the worse direction. A result beyond what a "
        "site test can find is printed as a bound, with < or >."
    ),
    "Junctions": (
        "Kij of ISO 12354-1 annex F, Binderholz’s Solid Timber Manual 2.0 and VBAcoustic (TH Rosenheim). "
        "An elastic strip adds 5 dB to each path that crosses it, provided that the fasteners are decoupled."
    ),
    "Façades": "ISO 12354-3; window sizing by section 3.6 of Stora Enso’s guide “Soundproofing for CLT”.",
    "Uncertainty": (
        "± is one standard deviation of the rating. For a build-up it comes from the model’s errors on tests "
        "left out of its calibration. A pair adds assumed values for its junctions and for workmanship. "
        "The chance of passing takes the error as normally distributed."
    ),
}
_SYMBOLS = (
    "Rw",
    "R'w",
    "DnT,w",
    "Ln,w",
    "L'n,w",
    "L'nT,w",
    "R'res,w",
    "D2m,nT,w",
    "C",
    "Ctr",
    "CI",
    "Kij",
    "s'",
)


def _verdict_row(group: Group) -> list[Cell]:
    judged, title = group.judged, group.title
    warnings = len(judged.warnings if isinstance(judged, Judgement) else judged.result.warnings)
    said = judged.headline + (f" See its warning{'s' * (warnings > 1)}." if warnings else "")
    if len(group.members) > 1:
        title += f", {len(group.members)} times"
        said = f"The worst is “{group.design.title(group.section, group.key)}”. {said}"
    about = blocks.stack(blocks.text(title, "strong"), blocks.text(said, "muted"))
    return [about, phrases.spare(judged), chance(judged.chance), blocks.verdict(judged.verdict)]


def _plan_notes(design: Design, title: str, *levels: str) -> list[Block]:
    lines = [
        f"{kind}: {notes[0].text}" + f" And {len(notes) - 1} more." * (len(notes) > 1)
        for kind, notes in groups.notes_by_kind(design, *levels)
    ]
    return blocks.notes(title, lines, warning=True)


def summary(results: Results, found: list[Group], title: str, dateline: str) -> Iterator[Block]:
    design = results.design
    yield blocks.text("Sound insulation report", "kicker")
    yield blocks.text(title, "title")
    building = "flats" if design.building == "flats" else "terraced houses"
    yield blocks.text(
        f"{ALL_COUNTRIES.get(design.country or '', 'No country')}, {building} · {dateline}", "muted"
    )
    yield blocks.heading("Verdicts")
    counts = groups.counted(found)
    least = design.least_chance
    unlikely = f", or has a chance under {100 * least:g} %" if least else ""
    counted = ", ".join(f"{count} {_COUNTED[verdict]}" for verdict, count in counts)
    yield blocks.text(
        f"Checked: {counted}. A pass meets its limit with the margin of {design.margin_dB:g} dB to spare; "
        f"a tight result meets it with less{unlikely}."
        if counts
        else "The design has no pairs of rooms and no façades yet."
    )
    head = ["To spare, dB", "Chance", "Verdict"]
    yield from _plan_notes(design, "To check in the floor plan", "error", "warning")
    for section, noun in (("pairs", "Pair of rooms"), ("facades", "Façade")):
        if rows := [_verdict_row(group) for group in found if group.section == section]:
            yield blocks.table([noun, *head], rows, "wrrr")
    yield from _plan_notes(design, "Not judged", "unjudged")
    if design.pairs:
        yield from _requirements(results)
    if results.buildups:
        yield from _buildups(results)
    yield blocks.text(DISCLAIMER, "muted")


def _requirements(results: Results) -> Iterator[Block]:
    yield blocks.heading("Requirements")
    for role, rule in rules(results.design):
        source = f" Source: {rule.source.rstrip('.')}." if rule.source else ""
        reading = "".join(f" {sentence}" for sentence in reading_of(rule).sentences if role == "leading")
        standing = ", for comparison only" * (role == "beside")
        yield blocks.text(f"{rule.name}, {rule.date}{standing}.{reading}{source}")
    yield from blocks.notes("Before relying on a verdict", caveats(results.design), warning=True)


def _buildups(results: Results) -> Iterator[Block]:
    rows = [
        [
            results.design.title("buildups", key),
            short(one.buildup.thickness_mm) if one.buildup.layers else "–",
            figure(one.buildup.mass_kg_m2 or None),
            *(
                f"{figure(q.weighted)} ± {figure(q.sigma_dB, 1)}, {q.basis}" if q else "–"
                for q in (one.R, one.Ln)
            ),
        ]
        for key, one in results.buildups.items()
    ]
    yield blocks.heading("Build-ups")
    yield blocks.table(["Build-up", "mm", "kg/m²", "Rw, dB", "Ln,w, dB"], rows, "wrrrr")


def methods(results: Results, software: str) -> Iterator[Block]:
    yield blocks.opening("Appendix", "Methods and sources", f"Calculated with {software}. {DISCLAIMER}")
    checks = {
        check.title: check.source for one in results.buildups.values() for check in one.published_in_range
    }
    rows = [*_METHODS.items(), *(("Cross-check", f"{title}: {source}") for title, source in checks.items())]
    yield blocks.table(["Subject", "Method"], rows, "lw")
    yield blocks.heading("Symbols")
    yield blocks.table(["Symbol", "Meaning"], [(symbol, MEANINGS[symbol]) for symbol in _SYMBOLS], "lw")
