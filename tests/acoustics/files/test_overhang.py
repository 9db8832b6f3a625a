import pytest

from acoustics.bands import BANDS
from acoustics.files import read_spectra
from acoustics.schema import InputError


@pytest.mark.parametrize("separator", ["\t", ";", ","])
def test_a_label_that_would_shift_the_values_by_a_band_is_refused(separator):
    bands, values = separator.join(map(str, BANDS)), separator.join(["R", *map(str, range(20, 41))])
    with pytest.raises(InputError, match="row 2 has a label under the first band"):
        read_spectra(f"{bands}\n{values}".encode())
    (series,) = read_spectra(f"{separator}{bands}\n{values}".encode())
    assert series.levels[50] == 20
