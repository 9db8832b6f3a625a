"""Site results beside predictions for a typical geometry: the table in docs/flanking.md.

The sources do not give rooms, flanks or junctions, so this checks plausibility and validates nothing.
Run it as ``python -m scripts.compare_field``.
"""

import dataclasses
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

from acoustics.building.defaults import default_flanks
from acoustics.building.flanking import PairResult, evaluate_pair
from acoustics.building.rooms import Arrangement, Flank, Pair, Room
from acoustics.design.file import read_design
from acoustics.elements.buildup import Buildup
from acoustics.ratings import weighted
from acoustics.schema import parse

ROOM = Room(length_m=5, width_m=4, height_m=2.6)
SITE_RATINGS = {"Rw_apparent": ("R'w", "R_apparent"), "DnTw": ("DnT,w", "DnT"), "LnTw": ("L'nT,w", "LnT")}

Row = tuple[str, str, str, int]


def buildup(use: str, *layers: tuple[str, float] | dict[str, Any]) -> Buildup:
    given = [
        layer if isinstance(layer, dict) else {"material": layer[0], "thickness_mm": layer[1]}
        for layer in layers
    ]
    return parse(Buildup, {"use": use, "layers": given})


def screeded_floor(screed_mm: float, chippings_mm: float, timber_mm: float) -> Buildup:
    mat = {"material": "mineral-wool-impact-board", "thickness_mm": 40, "dynamic_stiffness_MN_m3": 6}
    return buildup(
        "floor", ("cement-screed", screed_mm), mat, ("chippings-loose", chippings_mm), ("clt", timber_mm)
    )


def typical(separating: Buildup) -> PairResult:
    """With the usual four flanks of boarded 100 mm CLT, and in stacked rooms a strip above the floor."""
    board = ("gypsum-board", 12.5)
    buildups = {"wall": buildup("wall", board, ("clt", 100), board), "floor": screeded_floor(60, 85, 160)}
    arrangement: Arrangement = "stacked" if separating.horizontal else "side-by-side"
    flanks = default_flanks(arrangement, "separating", buildups)
    if separating.horizontal:
        flanks = tuple(dataclasses.replace(flank, bearing="above") for flank in flanks)
    pair = Pair(source="a", receiver="b", arrangement=arrangement, separating="separating", flanks=flanks)
    return evaluate_pair(pair, {"a": ROOM, "b": ROOM}, buildups | {"separating": separating})


def field_rows() -> Iterator[Row]:
    tested = read_design(files("acoustics").joinpath("data/tested.json").read_bytes())
    for key, row in tested.buildups.items():
        if row.reference and row.reference.setting == "field":
            result = typical(row)
            for name, (symbol, quantity) in SITE_RATINGS.items():
                if name in row.reference.ratings:
                    yield key, symbol, f"{row.reference.ratings[name]:g}", getattr(result, quantity).weighted


def binderholz_rows() -> Iterator[Row]:
    """Binderholz's Solid Timber Manual 2.0: the range of three site tests, and one flank on a test rig."""
    for name, floor in (("lightest", screeded_floor(60, 85, 100)), ("heaviest", screeded_floor(80, 90, 200))):
        result = typical(floor)
        assert result.R_apparent
        assert result.Ln_apparent
        yield f"Binderholz, {name} floor", "R'w", "59 to 66", result.R_apparent.weighted
        yield f"Binderholz, {name} floor", "L'n,w", "43 to 45", result.Ln_apparent.weighted
    bare = buildup("floor", ("clt", 150))
    for name, floor, through, measured in (
        ("bare, continuous", bare, "flank", 44),
        ("bare, cut", bare, "none", 49),
        ("continuous, with a screed above", screeded_floor(60, 60, 150), "flank", 61),
    ):
        flank = parse(
            Flank, {"buildup": "floor", "position": "ceiling", "along": "length", "through": through}
        )
        pair = Pair(source="a", receiver="b", arrangement="side-by-side", separating="wall", flanks=(flank,))
        buildups = {"floor": floor, "wall": buildup("wall", ("clt", 80))}
        straight = evaluate_pair(pair, {"a": ROOM, "b": ROOM}, buildups).paths[1].R
        assert straight is not None
        yield (
            f"Binderholz, ceiling as a flank, {name}",
            "RFf,w",
            str(measured),
            int(weighted(straight, "airborne")),
        )


if __name__ == "__main__":
    print("| Case | Rating | Measured, dB | Predicted, dB |\n|---|---|---|---|")
    for row in (*field_rows(), *binderholz_rows()):
        print("| " + " | ".join(map(str, row)) + " |")
