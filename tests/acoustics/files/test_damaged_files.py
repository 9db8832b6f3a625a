"""Whatever happens to a file, reading it gives a result or an `InputError`, and nothing else."""

import contextlib
import io
import json
import math
import zipfile
from importlib.resources import files

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acoustics.design.evaluate import evaluate
from acoustics.design.file import read_design
from acoustics.design.results import to_json
from acoustics.files import read_spectra
from acoustics.schema import InputError
from cltweb.projects.fields import holders
from tests.acoustics.files.test_spectra import FILES

DESIGN = (files("acoustics") / "data/example.json").read_bytes()
SEEDED = settings(derandomize=True, deadline=None, max_examples=150, database=None)
PIECES = st.binary(max_size=4) | st.sampled_from([b'"', b",", b";", b"\n", b"\0", b"-", b"1e400", b"{", b"<"])
DAMAGE = st.lists(st.tuples(st.integers(0, 10_000), st.integers(0, 12), PIECES), min_size=1, max_size=4)
VALUES = st.sampled_from(
    [None, True, 0, -1, 1e-300, 1e300, 0.5, 199, "", "floor", "cavity", [], [{}], {}, {"a": 1}]
)


def damaged(data, damage):
    for place, length, piece in damage:
        place %= len(data) or 1
        data = data[:place] + piece + data[place + length :]
    return data


def check_spectra(data):
    with contextlib.suppress(InputError):
        for series in read_spectra(data):
            assert all(map(math.isfinite, series.levels.values()))


def check_design(data):
    with contextlib.suppress(InputError):
        assert json.dumps(to_json(evaluate(read_design(data))), allow_nan=False)


@SEEDED
@given(st.sampled_from(list(FILES)), DAMAGE)
def test_a_damaged_spectrum_file(name, damage):
    check_spectra(damaged(FILES[name], damage))


@SEEDED
@given(st.sampled_from(zipfile.ZipFile(io.BytesIO(FILES["xlsx down"])).namelist()), DAMAGE)
def test_a_workbook_with_a_damaged_part(part, damage):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(FILES["xlsx down"])) as whole, zipfile.ZipFile(file, "w") as copy:
        for name in whole.namelist():
            copy.writestr(name, damaged(whole.read(name), damage if name == part else []))
    check_spectra(file.getvalue())


@SEEDED
@given(DAMAGE)
def test_a_damaged_design_file(damage):
    check_design(damaged(DESIGN, damage))


@SEEDED
@given(st.data(), VALUES)
def test_a_design_file_with_one_wrong_value(data, value):
    document = json.loads(DESIGN)
    places = [(holder, key) for _path, holder in holders(document) for key in holder]
    holder, key = places[data.draw(st.integers(0, len(places) - 1))]
    holder[key] = value
    check_design(json.dumps(document).encode())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_design_file_opens_in_the_encodings_that_windows_saves(encoding):
    assert read_design('{"format": "cltweb-design/1", "name": "Façade"}'.encode(encoding)).name == "Façade"
