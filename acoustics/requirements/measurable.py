"""What a site test can find. Beyond these bounds a result only says that the sound is negligible.

Background noise hides a quieter level, and no loudspeaker shows a larger difference. All four are assumed.
"""

from acoustics.ratings import Sound

RATING_DB: dict[Sound, int] = {"airborne": 80, "impact": 30}
BAND_DB: dict[Sound, int] = {"airborne": 95, "impact": 15}


def bounded(value: float, sound: Sound, bounds: dict[Sound, int] = RATING_DB) -> tuple[str, float]:
    """A value as it may be shown: with no sign, or as the bound that it lies beyond.

    >>> bounded(10, "impact"), bounded(30, "impact"), bounded(84, "airborne")
    (('<', 30), ('', 30), ('>', 80))
    """
    bound = bounds[sound]
    if sound == "airborne":
        return (">", bound) if value > bound else ("", value)
    return ("<", bound) if value < bound else ("", value)
