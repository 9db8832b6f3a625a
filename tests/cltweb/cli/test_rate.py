"""The airborne spectrum is that of ISO 717-1, annex C: Rw (C; Ctr) = 30 (-2; -3) dB."""

import json

import pytest

from acoustics.bands import BANDS, RATED
from cltweb.cli import main

R = [20.4, 16.3, 17.7, 22.6, 22.4, 22.7, 24.8, 26.6, 28.0, 30.5, 31.8, 32.5, 33.4, 33.0, 31.0, 25.5]
ROWS = list(zip(BANDS[RATED], R, strict=True))


@pytest.fixture
def rate(tmp_path, capsys):
    def run(lines, *options, status=0):
        file = tmp_path / "wall.csv"
        file.write_text("\n".join(lines), "utf-8")
        assert main(["rate", str(file), *options]) == status
        return capsys.readouterr()[bool(status)]

    return run


def test_a_spectrum_is_rated_in_words_and_as_json(rate):
    lines = ["Hz;R", *(f"{band};{level}".replace(".", ",") for band, level in ROWS)]
    assert rate(lines).startswith("Rw (C; Ctr) = 30 (-2; -3) dB\n")
    found = json.loads(rate(lines, "--json"))
    assert (found["basis"], found["spectrum"]["125"], found["ratings"]["C50_3150"]) == (
        "measured",
        16.3,
        None,
    )


def test_of_several_columns_one_is_chosen_by_quantity_or_by_name(rate):
    lines = ["Hz,R,Ln", *(f"{band},{level},60" for band, level in ROWS)]
    assert "choose one of 1: 'R', 2: 'Ln'" in rate(lines, status=2)
    assert rate(lines, "--quantity=R").startswith("Rw (C; Ctr) = 30")
    # By hand: the curve at 66 dB lies under a flat 60 dB by 3 + 6 + 9 + 12 = 30 dB, at 65 dB by 35 dB.
    assert rate(lines, "--column=2").startswith("Ln,w (CI) = 66 (-9) dB")


def test_octaves_are_rated_as_octaves_and_said_to_be(rate):
    # The octave reference curve itself: five deviations of 2 dB are allowed, so 52 + 2.
    output = rate(["Hz,R", "125,36", "250,45", "500,52", "1000,55", "2000,56"])
    assert "= 54 (" in output
    assert "octave bands" in output


def test_a_missing_band_is_named_with_the_file(rate):
    message = rate([f"{band},{level}" for band, level in ROWS if band != 400], status=2)
    assert "wall.csv: no value at 400 Hz" in message
