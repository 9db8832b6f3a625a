"""Made-up certificates, laid out as they arrive when copied from a PDF."""

from acoustics.bands import BANDS, RATED

# ISO 717-1, annex C: Rw (C; Ctr) = 30 (-2; -3) dB.
AIRBORNE = [20.4, 16.3, 17.7, 22.6, 22.4, 22.7, 24.8, 26.6, 28.0, 30.5, 31.8, 32.5, 33.4, 33.0, 31.0, 25.5]
# The reference curve at 50 dB, a tenth lower at 500 Hz: 16 deviations of 2 dB are allowed, so it rates 48.
IMPACT = [52, 52, 52, 52, 52, 52, 51, 49.9, 49, 48, 47, 44, 41, 38, 35, 32]


def table(levels, row="{band} {level}"):
    lines = (row.format(band=band, level=f"{dB:.1f}") for band, dB in zip(BANDS[RATED], levels, strict=True))
    return "\n".join(lines) + "\n"


def by_band(levels):
    return dict(zip(BANDS[RATED], levels, strict=True))


GERMAN_DNT = f"""Standard-Schallpegeldifferenz nach ISO 16283-1
Messung der Luftschalldämmung zwischen Räumen in Gebäuden
Auftraggeber: Bauherr Datum: 12.03.2024
Aufbau: 60 mm Estrich, Trittschalldämmung,
160 mm Brettsperrholz
Fläche des Trennbauteils: 20,0 m²
Volumen des Senderaums: 60,0 m³ Volumen des Empfangsraums: 31,25 m³
Frequenz D nT
f Terzband
Hz dB
50 --
63 --
80 --
{table(AIRBORNE).replace(".", ",")}63 125 250 500 1000 2000 4000
80 70 60 50 40 30
Bewertung nach ISO 717-1
DnT,w (C; Ctr) = 30 (-2; -3) dB C50-3150 = -- dB
"""
ENGLISH_LNT = f"""Standardized impact sound pressure levels according to ISO 16283-2
Field measurements of impact sound insulation of floors
Receiving room volume V = 62.5 m3
Frequency L2 T L’nT
[Hz] [dB] [s] [dB]
{table(IMPACT, "{band} {level} 0.50 {level}")}Rating according to ISO 717-2: L’nT,w (CI) = 48 (-1) dB
"""
