"""A build-up's spectra."""

from acoustics.elements.assess import Assessment
from acoustics.language import say
from cltweb.ui.charts import PALETTE, Chart, Curve, rated_curves, spectra


def of_buildup(result: Assessment) -> dict[str, Chart]:
    height = 236 if result.Ln else 400
    curves = rated_curves("R", result.R, say("Reference curve"))
    curves += [
        Curve(check.title, check.spectrum, colour, "dot", 1.5)
        for check, colour in zip(result.published_in_range, PALETTE[2:], strict=False)
        if check.spectrum is not None
    ]
    title = say("Sound reduction index by frequency")
    drawn = {"airborne": spectra("chart-R", title, curves, result.marks, height)}
    if result.Ln:
        curves = rated_curves("Ln", result.Ln, say("Reference curve"))
        drawn["impact"] = spectra("chart-Ln", say("Impact sound level by frequency"), curves, (), height)
    return drawn
