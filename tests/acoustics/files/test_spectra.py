"""One spectrum, that of ISO 717-1 annex C, as people save it."""

import io
import zipfile

import openpyxl
import pytest

from acoustics.bands import BANDS, RATED
from acoustics.files import MAX_TABLE_BYTES, choose, read_spectra
from acoustics.files.tables import MAX_UNPACKED_BYTES
from acoustics.schema import InputError

R = [20.4, 16.3, 17.7, 22.6, 22.4, 22.7, 24.8, 26.6, 28.0, 30.5, 31.8, 32.5, 33.4, 33.0, 31.0, 25.5]
LEVELS = dict(zip(BANDS[RATED], R, strict=True))


def down(separator=",", band=str, level=str, head=("Hz", "R")):
    return "\n".join(
        separator.join(row) for row in [head, *((band(b), level(dB)) for b, dB in LEVELS.items())]
    )


def comma(level):
    return str(level).replace(".", ",")


def kilo(band, space=""):
    return (
        f"{band / 1000:g}{space}k{'Hz' * bool(space)}"
        if band >= 1000
        else f"{band}{space}{'Hz' * bool(space)}"
    )


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


FILES = {
    "clean": down().encode(),
    "byte-order mark and CRLF": down().replace("\n", "\r\n").encode("utf-8-sig"),
    "German Excel": (
        "Prüfstand Süd;\n\n"
        + down(";", lambda band: f"{band:,}".replace(",", "."), comma, ("Frequenz", "Schalldämmmaß"))
        + "\n\nRw;30"
    ).encode("cp1252"),
    "quoted decimal commas": down(level=lambda level: f'"{comma(level)}"').encode(),
    "clipboard": down("\t", kilo, comma).encode(),
    "spaces and units": down("  ", lambda band: kilo(band, " "), lambda level: f"{level} dB").encode(),
    "across in UTF-16": (
        "\t".join(["Band", *map(kilo, LEVELS)]) + "\n" + "\t".join(["R", *map(str, R)])
    ).encode("utf-16"),
    "extra bands": (down(head=("31.5", "12.0")) + "\n6300,40.1\n8000,42.0").encode(),
    "xlsx down": workbook([["Test report"], [], ["Hz", "R"], *LEVELS.items()]),
    "xlsx across as text": workbook([["Hz", *map(kilo, LEVELS)], ["R", *map(comma, R)]]),
}


@pytest.mark.parametrize("name", FILES)
def test_however_it_is_saved_it_reads_the_same(name):
    assert choose(read_spectra(FILES[name])).levels == LEVELS


def test_a_limit_of_the_facility_is_read_and_flagged():
    series = choose(read_spectra(down().replace("33.4", "≥ 33.4").encode()))
    assert (series.levels, series.bounds) == (LEVELS, {1600: "≥"})
    assert "1600 Hz are marked ≥" in series.notes[0]


@pytest.mark.parametrize("cell", ["", "n/a", "nan", "1e999"])
def test_a_band_without_a_usable_value_is_named(cell):
    with pytest.raises(InputError, match="no value at 400 Hz"):
        choose(read_spectra(down().replace("24.8", cell).encode())).spectrum()


def test_octaves_are_refused_by_name_where_thirds_are_needed():
    with pytest.raises(InputError, match="octave bands"):
        choose(read_spectra(b"125,36\n250,45\n500,52\n1000,55\n2000,56")).spectrum()


def test_an_oversized_file_or_one_that_unpacks_to_too_much_is_refused_with_the_limit():
    with pytest.raises(InputError, match="5 MB"):
        read_spectra(b"1" * (MAX_TABLE_BYTES + 1))
    file = io.BytesIO(FILES["xlsx down"])
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings2.xml", b" " * (MAX_UNPACKED_BYTES + 1))
    with pytest.raises(InputError, match="20 MB"):
        read_spectra(file.getvalue())
