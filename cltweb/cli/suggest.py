"""``cltweb suggest``: changes that make a pair of rooms pass."""

import argparse
import json
from typing import Any

from acoustics.design.evaluate import evaluate
from acoustics.design.file import load_design, to_document
from acoustics.search.moves import Freedom
from acoustics.search.options import Option, for_pair


def _size(text: str) -> float:
    if not 0 < (value := float(text)) < 1e6:
        raise argparse.ArgumentTypeError("must be a number above zero")
    return value


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a design file")
    parser.add_argument("--pair", required=True, metavar="ID", help="the pair's id in the file")
    parser.add_argument("--json", action="store_true", help="print each option with its whole design file")
    parser.add_argument("--max-thickness", type=_size, metavar="MM", help="of the separating element")
    parser.add_argument("--max-mass", type=_size, metavar="KG_M2", help="of the separating element")
    parser.add_argument("--thinner-panel", action="store_true", help="allow a thinner structural panel")


def _described(option: Option, key: str) -> dict[str, Any]:
    judged = evaluate(option.design).pair(key)
    return {
        "labels": option.labels,
        "changes": option.changes,
        "added_thickness_mm": round(option.thickness_mm, 1),
        "added_mass_kg_m2": round(option.mass_kg_m2, 1),
        "margin_dB": option.surplus_dB,
        "far_outside_tested": option.far_outside,
        "warnings": option.doubts,
        "summary": f"{judged.headline} {judged.weakest}",
        "design": to_document(option.design),
    }


def run(arguments: argparse.Namespace) -> int:
    freedom = Freedom(
        max_thickness_mm=arguments.max_thickness,
        max_mass_kg_m2=arguments.max_mass,
        thinner_panel=arguments.thinner_panel,
    )
    outcome = for_pair(load_design(arguments.file), arguments.pair, freedom)
    options = [_described(option, arguments.pair) for option in outcome.options]
    nearest = _described(outcome.nearest, arguments.pair) if outcome.nearest else None
    if arguments.json:
        found = {
            "searched": outcome.searched,
            "already_passes": outcome.saving,
            "options": options,
            "nearest": nearest,
        }
        print(json.dumps(found, indent=1))
        return 0
    print(f"Searched {outcome.searched:,} candidates. {outcome.headline}")
    for option in options or filter(None, [nearest]):
        print(
            f"\n{', '.join(option['labels'])}: {option['added_thickness_mm']:+g} mm, "
            f"{option['added_mass_kg_m2']:+g} kg/m²"
        )
        print(*(f"  - {change}" for change in option["changes"]), f"  {option['summary']}", sep="\n")
        for warning in option["warnings"]:
            print(f"  Warning: {warning}")
    return 0
