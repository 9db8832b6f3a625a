"""Verdicts in short phrases, the same on pages, in the report and on the command line."""

from acoustics.building.doors import opening_insulation
from acoustics.design.judged import Judged
from acoustics.design.judgement import Judgement
from acoustics.language import say
from acoustics.ratings import Quantity, Sound
from cltweb.ui import site_values

_RATINGS: dict[Sound, dict[str, str]] = {
    "airborne": {"R'w": "R_apparent", "DnT,w": "DnT"},
    "impact": {"L'n,w": "Ln_apparent", "L'nT,w": "LnT"},
}


def spare(judged: Judged) -> str:
    """By how much the nearest limit is met or missed, without the unit."""
    return site_values.shown_signed(judged.spare)


def deciding(judgement: Judgement, sound: Sound) -> tuple[str, str]:
    """The descriptor and the value by which one sound is judged. Without a limit, DnT,w or L'nT,w."""
    if check := judgement.deciding(sound):
        parts = {"door": say(", door"), "wall": say(", wall"), "whole": ""}
        part = parts[check.limit.part] if judgement.result.pair.openings else ""
        return check.symbol + part, site_values.value(check)
    symbol, name = list(_RATINGS[sound].items())[-1]
    quantity = getattr(judgement.result, name)
    return symbol, site_values.rating(quantity and quantity.weighted, sound)


def ratings(judgement: Judgement, sound: Sound) -> tuple[str, dict[str, Quantity]]:
    """The usual ratings of one sound in the direction that decides, and a caption that says which."""
    heard, check = judgement.heard(sound), judgement.deciding(sound)
    rooms = [judgement.design.title("rooms", key) for key in (heard.pair.source, heard.pair.receiver)]
    caption = " → ".join(rooms[::-1] if heard.is_reverse else rooms)
    if sound == "airborne" and judgement.setting.case.door:
        rated = all(map(opening_insulation, heard.pair.openings))
        caption += say(", with the door") if rated else say(", if the door let nothing through")
    if check and check.uncovered:
        caption += say(", without the soft covering")
    found = {symbol: getattr(heard, name) for symbol, name in _RATINGS[sound].items()}
    return caption, {symbol: quantity for symbol, quantity in found.items() if quantity}


def second_opinion(judgement: Judgement) -> str:
    """The German timber method's result beside ours, if it has one."""
    heard = judgement.heard("impact")
    if heard.german_Lnw is None or heard.Ln_apparent is None:
        return ""
    theirs = site_values.rating(heard.german_Lnw, "impact", decimals=1)
    ours = site_values.rating(heard.Ln_apparent.weighted, "impact")
    return say("German timber method: L'n,w {theirs} dB, beside our {ours} dB.", theirs=theirs, ours=ours)
