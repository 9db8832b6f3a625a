"""Each path's share, ranked and by band."""

from typing import Any

from acoustics.bands import decibels, energy
from acoustics.building.flanking import PairResult, Path
from acoustics.building.wording import flank_name, separating_noun
from acoustics.design.demands import SOUNDS
from acoustics.design.judgement import Judgement
from acoustics.elements.uncertainty import sigma_by_band
from acoustics.language import capitalised, say
from acoustics.ratings import Sound, weighted
from cltweb.ui import charts, site_values
from cltweb.ui.charts import INK, PALETTE, Chart, Curve
from cltweb.ui.numbers import figure

BARS = 4
TOTALS = {"airborne": ("R'", "R'w"), "impact": ("L'n", "L'n,w")}


def colour(index: int | None) -> str:
    """Of the direct path (None) or of a flank, the same in every chart and drawing."""
    return PALETTE[0 if index is None else 1 + index % (len(PALETTE) - 1)]


def percent(share: float) -> str:
    """
    >>> percent(0.483), percent(0.001), percent(0)
    ('48\\xa0%', '<1\\xa0%', '–')
    """
    if share == 0:
        return "–"
    return f"{figure(100 * share) if share >= 0.005 else '<1'}\u00a0%"


def sentence(path: Path) -> str:
    return capitalised(path.route)


def named(path: Path) -> str:
    """With its name in ISO 12354, if it has one."""
    return sentence(path) if path.path in ("door", "air") else f"{sentence(path)} ({path.path})"


def rating_alone(path: Path, sound: Sound) -> str:
    spectrum = path.spectrum(sound)
    return site_values.rating(None if spectrum is None else float(weighted(spectrum, sound)), sound)


def shares(result: PairResult, sound: Sound) -> list[dict[str, Any]]:
    """Every path, the largest first. The first few are `drawn` as bars."""
    return [
        {
            "route": sentence(path),
            "named": named(path),
            "alone": rating_alone(path, sound),
            "percent": percent(path.share(sound)),
            "width": f"{100 * path.share(sound):.1f}%",
            "colour": colour(path.index),
            "drawn": place < BARS and path.share(sound) >= 0.005,
        }
        for place, path in enumerate(result.ranked(sound))
    ]


def curves(result: PairResult, sound: Sound) -> list[Curve]:
    """The total, the direct path, and each flank's paths together, as far as a test could find them."""
    total = result.R_apparent if sound == "airborne" else result.Ln_apparent
    assert total is not None
    sign = -1 if sound == "airborne" else 1
    drawn = [
        Curve(
            say("All paths, {symbol}", symbol=TOTALS[sound][0]),
            site_values.curve(total.spectrum, sound),
            INK,
            width=2.5,
            sigma_dB=sigma_by_band(total),
        )
    ]
    for index in result.shares_by_element(sound):
        own = [
            found
            for path in result.paths
            if path.index == index and (found := path.spectrum(sound)) is not None
        ]
        if own:
            name = (
                say("Through the {noun}", noun=separating_noun(result.pair))
                if index is None
                else flank_name(result.pair, index)
            )
            summed = sign * decibels(sum(energy(sign * spectrum) for spectrum in own))
            drawn.append(Curve(name, site_values.curve(summed, sound), colour(index), width=1.4))
    return drawn


def spectra(result: PairResult, sound: Sound) -> Chart:
    title = (
        say("The airborne sound by band and element")
        if sound == "airborne"
        else say("The impact sound by band and element")
    )
    return charts.spectra(f"spectra-{sound}", title, curves(result, sound), height=320)


def of_pair(judged: Judgement) -> dict[str, Chart]:
    """Each sound that can be computed, in the direction that decides it."""
    heard = {sound: judged.heard(sound) for sound in SOUNDS}
    return {sound: spectra(result, sound) for sound, result in heard.items() if result.ranked(sound)}
