"""Zeros that stand for unmeasured bands are kept in the design, and nothing passes on them."""

import json
from importlib.resources import files

import numpy as np
import pytest

from acoustics.bands import BANDS
from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document, to_document
from acoustics.design.results import to_json
from acoustics.elements.buildup import Buildup, Measured, Reference
from acoustics.elements.layer import Layer
from acoustics.schema import InputError, Spectrum, dump, parse
from acoustics.validation import compare_spectra

GOOD = {
    "R": {str(b): 60.0 + i for i, b in enumerate(BANDS)},
    "Ln": {str(b): 40.0 - i for i, b in enumerate(BANDS)},
}


def results(measured):
    document = json.loads((files("acoustics") / "data/example.json").read_bytes()) | {"country": "SE"}
    document["buildups"]["floor"]["measured"] = measured
    design = from_document(document)
    assert to_document(design)["buildups"]["floor"]["measured"] == measured
    found = to_json(evaluate(design))
    return found["pairs"]["vertical"]["verdict"], " ".join(found["buildups"]["floor"]["warnings"])


@pytest.mark.parametrize("name", GOOD)
@pytest.mark.parametrize("bands", [("50", "63", "80"), ("100",), ("500",), tuple(GOOD["R"])])
def test_zeros_leave_the_verdict_unknown(name, bands):
    assert results(GOOD)[0] in ("pass", "tight")
    verdict, warnings = results(GOOD | {name: GOOD[name] | dict.fromkeys(bands, 0)})
    assert verdict == "unknown"
    assert f"measured {name} has zeros at {bands[0]}" in warnings


def test_a_zero_that_the_curve_runs_into_is_a_value():
    spectrum = Spectrum.of({band: index - 2 for index, band in enumerate(BANDS)})
    assert (spectrum.unmeasured, spectrum.array[2]) == ((), 0)
    assert not Spectrum.of(dict.fromkeys(BANDS, 0)).given.any()


def test_a_reference_takes_the_bands_of_an_astm_test_but_a_measurement_does_not():
    levels = {str(band): 33.0 for band in BANDS[4:20]} | {"50": 0.0}
    reference = parse(Reference, {"R": levels})
    assert dump(reference) == {"R": levels}
    panel = Buildup(use="wall", layers=(Layer(material="clt", thickness_mm=100),), reference=reference)
    (compared,) = compare_spectra({"panel": panel})
    assert np.isfinite(compared.error).tolist() == [125 <= band <= 4000 for band in BANDS]
    with pytest.raises(InputError, match="no value at 100 Hz"):
        parse(Measured, {"R": reference.R})


def test_a_count_may_be_written_with_a_point():
    layer = {"material": "osb", "thickness_mm": 15}
    assert repr(parse(Layer, layer | {"count": 2.0}).count) == "2"
    for count, message in ((2.5, "whole number"), (True, "whole number"), (0.0, "at least 1")):
        with pytest.raises(InputError, match=message):
            parse(Layer, layer | {"count": count})


def test_zeros_are_values_in_a_kij_and_unknown_in_a_dnf():
    def verdict(**flank):
        document = json.loads((files("acoustics") / "data/example.json").read_bytes())
        document["pairs"]["vertical"]["flanks"][0] |= flank
        return to_json(evaluate(from_document(document)))["pairs"]["vertical"]

    zeros = verdict(K_dB={"Ff": dict.fromkeys(GOOD["R"], 0)})
    assert zeros["DnT"]["spectrum"] == verdict(K_dB={"Ff": 0})["DnT"]["spectrum"]
    assert verdict(Dnf_dB=GOOD["R"] | {"100": 0})["verdict"] == "unknown"


@pytest.mark.parametrize("part", ["wall", "window"])
def test_a_facade_does_not_pass_on_zeros(part):
    def verdict(**spectra):
        wall = {"use": "external-wall", "measured": {"R": spectra.get("wall", GOOD["R"])}}
        window = {"area_m2": 2, "R": spectra.get("window", GOOD["R"])}
        facade = {"wall": "w", "area_m2": 10, "required_dB": 20, "openings": [window]}
        document = {"format": "cltweb-design/1", "buildups": {"w": wall}, "facades": {"f": facade}}
        return to_json(evaluate(from_document(document)))["facades"]["f"]["verdict"]

    assert (verdict(), verdict(**{part: GOOD["R"] | {"100": 0}})) == ("pass", "unknown")
