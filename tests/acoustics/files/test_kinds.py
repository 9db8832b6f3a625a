"""A spectrum is read as what it is, and is never used as something else."""

import io

import openpyxl
import pytest

from acoustics.bands import BANDS, RATED
from acoustics.design import other_ratings
from acoustics.design.rated_file import rate_series
from acoustics.files import choose, decode, parse_number, read_spectra
from acoustics.ratings import rate
from acoustics.schema import InputError
from tests.certificates import AIRBORNE, ENGLISH_LNT, GERMAN_DNT, IMPACT, by_band, table


def read(text, column=None):
    return choose(read_spectra(text.encode()), column)


def rated(text, **options):
    return rate_series(read_spectra(text.encode()), **options)


HEADINGS = {
    "R": ["R", "R [dB]", "TL", "Schalldämm-Maß", "Indice d'affaiblissement acoustique",
          "Sound reduction index"],
    "R'": ["R'", "R´ in dB", "R’ (dB)", "Bau-Schalldämm-Maß", "Apparent sound reduction index", "ATL"],
    "Dn": ["Dn", "Norm-Schallpegeldifferenz", "Isolement acoustique normalisé"],
    "DnT": ["DnT", "D_nT", "DNT", "Dn,T", "Standard-Schallpegeldifferenz",
            "Isolement acoustique standardisé"],
    "Dn,e": ["Dn,e", "Dne"],
    "Dn,f": ["Dn,f", "Norm-Flankenpegeldifferenz"],
    "D2m,nT": ["D2m,nT", "Dls,2m,nT"],
    "Ln": ["Ln", "Lₙ", "Norm-Trittschallpegel", "Niveau de bruit de choc normalisé", "Trittschall",
           "Stegljudsnivå"],
    "L'n": ["L'n", "L′n,w", "ANISPL", "L' n"],
    "L'nT": ["L'nT", "LnT", "L`nT", "Standard-Trittschallpegel", "Niveau de bruit de choc standardisé"],
    "ΔL": ["ΔL", "∆L", "Delta L", "dL", "?L", "Trittschallminderung", "Réduction du niveau de bruit de choc",
           "Impact sound reduction", "Improvement of impact sound insulation"],
    "ΔR": ["ΔR", "delta R", "Sound reduction improvement index", "Luftschallverbesserungsmaß"],
    "level": ["LZeq", "LAFmax", "Leq", "L2", "SPL", "Schalldruckpegel", "Bruit de fond"],
    "Kij": ["Kij", "K_Ff", "Stoßstellendämm-Maß"],
    "Dv": ["Dv", "Dv,ij"],
}  # fmt: skip


@pytest.mark.parametrize("separator", ["\t", " "])
@pytest.mark.parametrize(("kind", "heading"), [(k, h) for k, headings in HEADINGS.items() for h in headings])
def test_a_heading_names_the_kind_whatever_the_curve(kind, heading, separator):
    text = f"Hz{separator}{heading}\n" + table([40] * 16, f"{{band}}{separator}{{level}}")
    assert read(text).kind == kind


@pytest.mark.parametrize(
    ("title", "heading", "footer", "levels", "kind", "guessed"),
    [
        ("", "", "L'nT,w (CI) = 48 (-1) dB", IMPACT, "L'nT", False),
        ("Bau-Schalldämm-Maß nach ISO 16283-1", "Hz dB", "", AIRBORNE, "R'", False),
        ("", "f R", "R'w = 30 dB", AIRBORNE, "R'", False),
        ("Floor with an underlay of ΔLw 20 dB", "Hz dB", "Ln,w = 48 dB", IMPACT, "Ln", False),
        ("", "Hz dB", "DnT,w = 30 dB, R'w = 29 dB", AIRBORNE, "DnT", True),
        ("Field measurement of impact sound", "", "", IMPACT, "L'nT", True),
        ("Wall with Rw 60", "", "", IMPACT, "Ln", True),
        ("", "Hz Room R 12", "", IMPACT, "Ln", True),
        ("", "", "", IMPACT, "Ln", True),
        ("", "", "", AIRBORNE, "R", True),
    ],
)
def test_without_a_heading_the_text_or_the_curve_decides(title, heading, footer, levels, kind, guessed):
    found = rated(f"{title}\n\n{heading}\n{table(levels)}{footer}")
    assert (found["kind"], found["guessed"]) == (kind, guessed)
    assert any("is a guess" in note for note in found["notes"]) == guessed


def test_a_certificate_is_read_whole():
    found = rated(GERMAN_DNT)
    assert (found["symbol"], found["ratings"]["weighted"], found["notes"]) == ("DnT,w", 30, [])
    assert read(GERMAN_DNT).levels == by_band(AIRBORNE)
    found = rated(ENGLISH_LNT)
    assert (found["symbol"], found["ratings"]["weighted"], found["guessed"]) == ("L'nT,w", 48, False)


def test_a_rating_that_differs_from_the_printed_one_is_pointed_out():
    assert "states DnT,w = 35 dB" in rated(GERMAN_DNT.replace("= 30", "= 35"))["notes"][0]


def test_site_figures_are_converted_with_the_certificates_sizes_or_the_users():
    # R' = DnT + 10 lg(20 / (0.32 · 31.25)) = DnT + 3; L'n = L'nT + 10 lg(0.032 · 62.5) = L'nT + 3.
    assert read(GERMAN_DNT).taken_as("R").levels[500] == 29.6
    assert read(GERMAN_DNT).taken_as("R", area_m2=5).levels[500] == 23.6
    assert read(ENGLISH_LNT).taken_as("Ln").levels[100] == 55
    assert read("Hz Dn\n" + table(AIRBORNE)).taken_as("R", area_m2=5).levels[500] == 23.6
    assert "cautious stand-in" in read("Hz R'\n" + table(AIRBORNE)).taken_as("R").notes[0]
    with pytest.raises(InputError, match="volume must be from 2 to 5000"):
        read(GERMAN_DNT).taken_as("R", volume_m3=0)


@pytest.mark.parametrize(
    ("heading", "levels", "wanted"),
    [
        *((heading, AIRBORNE, "R") for heading in ("Ln", "DnT", "Dn", "ΔR", "LZeq", "Dn,e", "D2m,nT", "Kij")),
        *((heading, IMPACT, "Ln") for heading in ("R", "L'nT", "ΔL", "L2", "Ln,f")),
        ("", IMPACT, "R"),
        ("", IMPACT, "Dn,f"),
        ("", AIRBORNE, "Ln"),
        ("Dv", AIRBORNE, "Kij"),
    ],
)
def test_a_wrong_kind_is_refused(heading, levels, wanted):
    with pytest.raises(InputError, match=f"not (like )?{wanted}"):
        read(f"Hz {heading}\n{table(levels)}").taken_as(wanted)


def test_improvements_and_levels_have_ratings_of_their_own():
    floor, wall = rate(other_ratings.HEAVY_FLOOR, "impact"), rate(other_ratings.HEAVY_WALL, "airborne")
    assert (floor["weighted"], floor["CI"], wall["weighted"], wall["C"], wall["Ctr"]) == (78, -11, 53, -1, -5)
    for heading, symbol in (("ΔL", "ΔLw"), ("ΔR", "ΔRw")):
        for gain in (0, 7):
            found = rated(f"Hz {heading}\n{table([gain] * 16)}")
            assert (found["symbol"], found["ratings"]["weighted"]) == (symbol, gain)
    # 16 bands of 40 dB: 40 + 10 lg 16.
    assert rated("Hz LAeq\n" + table([40] * 16))["ratings"] == {"weighted": None, "LA": 52}
    assert "but are rated as R" in rated("Hz LAeq\n" + table([40] * 16), quantity="R")["notes"][0]


@pytest.mark.parametrize("separator", ["\t", ";", " "])
@pytest.mark.parametrize(
    "row",
    ["50*|61", "50 Hz*|61", "50 Hz *|61", "*50|61", "(50)|61", "[50 Hz]|61", "50¹|61", "50 1)|61",
     "50 (a)|61",
     "50†|61", "50|61*", "50|(61.0)", "50|61.0 *", "50|61.0 ¹⁾", "50|61.0 dB 2)", "50|61.0b", "50|[61,0]",
     "50|≤ 61.0", "50|61.0 ≤", "50|(<61.0)", "50|<= 61"],
)  # fmt: skip
def test_a_marked_band_is_read_and_noted(row, separator):
    series = read(f"Hz|Ln\n{row}\n63|60\n80|59\n{table(IMPACT, '{band}|{level}')}".replace("|", separator))
    assert series.levels == {50: 61, 63: 60, 80: 59} | by_band(IMPACT)
    assert "50 Hz" in series.notes[0]


@pytest.mark.parametrize("filler", ["0", "0,0", "-99"])
def test_zeros_for_unmeasured_bands_are_left_out_but_not_of_a_kij(filler):
    text = f"Hz;R\n50;{filler}\n63;{filler}\n80;{filler}\n" + table(AIRBORNE, "{band};{level}")
    assert read(text).levels == by_band(AIRBORNE)
    assert rated(text)["ratings"]["C50_3150"] is None
    assert read(text.replace("Hz;R", "")).taken_as("Kij").levels[50] == parse_number(filler)
    with pytest.raises(InputError, match=r"no value at 100 Hz \(a zero"):
        read(text.replace("20.4", filler)).spectrum()


def test_an_astm_spectrum_has_its_class_alone():
    # The contour of STC 40 itself: 16 deficiencies of 2 dB are allowed.
    contour = zip(BANDS[4:20], [24, 27, 30, 33, 36, 39, 40, 41, 42, 43, 44, 44, 44, 44, 44, 44], strict=True)
    ratings = rated("Hz,TL\n" + "\n".join(f"{band},{level}" for band, level in contour))["ratings"]
    assert (ratings["STC"], ratings["weighted"]) == (42, None)


def test_rows_keep_their_names_past_numbers_dates_and_low_bands():
    doors = "Type\tmm\t125\t250\t500\t1k\t2k\n" + "".join(
        f"{n}\t22\t26\t29\t31\t33\n" for n in ("A\t44", "B\t44", "B\t54")
    )
    assert [series.label for series in read_spectra(doors.encode())] == ["A", "B 44", "B 54"]
    bands = ["0.8", "1", "1.25", "1.6", "2", "2.5", "3.15", "4", "5", "6.3", "8", "10", *map(str, BANDS)]
    assert read("Hz;LZeq\n" + "".join(f"{band};41.5\n" for band in bands)).label == "LZeq"
    log = ["Time", *(f"{name} {band}Hz" for name in ("LZeq", "LZFmax") for band in BANDS)]
    found = read_spectra((";".join(log) + "\n12:00:01" + ";40" * 21 + ";50" * 21).encode())
    assert [(series.label, series.kind, series.levels[50]) for series in found] == [
        ("LZeq", "level", 40),
        ("LZFmax", "level", 50),
    ]


def test_full_width_digits_and_any_case_of_khz_are_read():
    wide = table(AIRBORNE, "{band},{level}").translate({code: code + 0xFEE0 for code in range(0x21, 0x7F)})
    assert read(wide).levels == by_band(AIRBORNE)
    for unit in ("KHz", "KHZ", "кГц"):
        lines = (
            f"{b / 1000:g} {unit} {dB}" if b >= 1000 else f"{b} Hz {dB}"
            for b, dB in by_band(AIRBORNE).items()
        )
        assert read("\n".join(lines)).levels == by_band(AIRBORNE)


def test_working_sheets_and_formatted_empty_cells_do_not_hide_a_workbooks_result():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [BANDS[RATED], *([30 + step % 9] * 16 for step in range(300))]:
        book.active.append(row)
    result = book.create_sheet("Result")
    for row in [("Hz", "R"), *by_band(AIRBORNE).items()]:
        result.append(row)
    result["B90000"].number_format = result["XFD3"].number_format = "0.0"
    book.save(file)
    series = choose(read_spectra(file.getvalue()), "Result")
    assert series.levels == by_band(AIRBORNE)
    assert "Left out: the sheet 'Sheet'" in series.notes[0]


def test_losses_with_a_minus_sign_are_pointed_out():
    assert "Every value is negative" in read(table([-dB for dB in AIRBORNE])).notes[0]


NAMES = {
    "cp1252": ["Façade Süd", "Gipsplade på træ, Ø12", "Þilplata", "Isolação acústica",
               "Plâtre, chape légère, 30 kg/m³",
               "Dämmung „weich“ – 20 €", "Äänieristyslevy", "Mise en œuvre", "Lana più densità",
               "Tømmer og gulvbræt",
               "Hormigón, baño nº 2", "R´w für Wände", "Bjälklag, gipsskiva på läkt", "Støbt dæk",
               "Système à ossature"],
    "cp1250": ["Płyta ciężka", "Dřevěná deska", "Wełna", "Fűrészáru, kőzetgyapot", "Mavčna plošča",
               "Vată minerală şi plăci",
               "Sádrokartonová příčka", "Ściana"],
    "cp1251": ["Плита", "Гипсокартон 12,5 мм", "Мінеральна вата", "Плита OSB"],
    "cp1253": ["Γυψοσανίδα", "Πλάκα ξύλου"],
    "cp1254": ["Alçı levha, taş yünü, ağır"],
    "cp1257": ["Ģipškartona plāksne", "Medžio plokštė, ąžuolas"],
    "cp850": ["Dämmung für Wände"],
    "mac_roman": ["Dämmung für Wände"],
    "cp866": ["Минеральная вата"],
    "cp932": ["せっこうボード", "石膏ボード"],
    "gb18030": ["石膏板 隔音"],
    "cp949": ["석고보드"],
}  # fmt: skip


@pytest.mark.parametrize(("encoding", "name"), [(e, name) for e, names in NAMES.items() for name in names])
def test_a_code_page_is_told_from_a_name_or_two(encoding, name):
    text = f"name;generic\n{name};osb\n"
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    "text",
    [
        "Frequency\nDnT\n" + table(AIRBORNE, "{band}\n{level}"),
        "Hz DnT " + table(AIRBORNE).replace("\n", " "),
        "Hz\n" + table(AIRBORNE, "{band}") + "DnT\ndB\n" + table(AIRBORNE, "{level}"),
        "Fréquence DnT Courbe de référence\n(Hz) (dB) (dB)\n" + table(AIRBORNE, "{band} {level} 30"),
    ],
)
def test_a_table_is_read_however_a_pdf_gives_it_up(text):
    assert (read(text).kind, read(text).levels) == ("DnT", by_band(AIRBORNE))
    with pytest.raises(InputError):
        read(text.replace("24.8", "")).spectrum()


def test_a_thickness_after_the_name_is_passed_over_among_spaces_too():
    text = "Type mm 125 250 500 1k 2k\nDoor A 44 22 26 29 31 33\nDoor B 54 25 29 33 35 36"
    assert read(text, "Door B").octaves().tolist() == [25, 29, 33, 35, 36]


def test_one_stray_byte_does_not_garble_a_text_in_utf8():
    assert decode("Płyta ciężka, 5 m".encode() + b"\xb2") == "Płyta ciężka, 5 m²"
