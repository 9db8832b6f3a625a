"""``cltweb suggest``: changes that make a pair of rooms pass, or the whole design."""

import argparse
import json
from dataclasses import asdict
from typing import Any

from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.file import load_design, to_document
from acoustics.search.moves import Freedom
from acoustics.search.options import Option, for_all, for_pair
from acoustics.search.project.options import ProjectOption, refuse_errors


def _size(text: str) -> float:
    if not 0 < (value := float(text)) < 1e6:
        raise argparse.ArgumentTypeError("must be a number above zero")
    return value


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a design file")
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("--pair", metavar="ID", help="the pair's id in the file, or in the results of its plan")
    what.add_argument("--all", action="store_true", help="every pair and façade together")
    parser.add_argument("--json", action="store_true", help="print each option with its whole design file")
    parser.add_argument("--max-thickness", type=_size, metavar="MM", help="of the separating element")
    parser.add_argument("--max-mass", type=_size, metavar="KG_M2", help="of the separating element")
    parser.add_argument("--thinner-panel", action="store_true", help="allow a thinner structural panel")


def _described(option: Option, summary: str) -> dict[str, Any]:
    return {
        "labels": option.labels,
        "changes": option.changes,
        "added_thickness_mm": round(option.thickness_mm, 1),
        "added_mass_kg_m2": round(option.mass_kg_m2, 1),
        "margin_dB": option.surplus_dB,
        "far_outside_tested": option.far_outside,
        "warnings": option.doubts,
        "summary": summary,
        "design": to_document(option.design),
    }


def _of_pair(design: Design, key: str, freedom: Freedom) -> dict[str, Any]:
    def described(option: Option) -> dict[str, Any]:
        judged = evaluate(option.design).pair(key)
        return _described(option, f"{judged.headline} {judged.weakest}")

    outcome = for_pair(design, key, freedom)
    return {
        "searched": outcome.searched,
        "summary": outcome.headline,
        "already_passes": outcome.saving,
        "options": list(map(described, outcome.options)),
        "nearest": outcome.nearest and described(outcome.nearest),
    }


def _of_all(design: Design, freedom: Freedom) -> dict[str, Any]:
    def described(option: ProjectOption) -> dict[str, Any]:
        left = {"all_pass": not option.unfixed, "unfixed": list(map(asdict, option.unfixed))}
        return left | {"visible_timber": option.visible} | _described(option, option.summary)

    outcome = for_all(design, freedom)
    return {
        "searched": outcome.searched,
        "summary": outcome.headline,
        "already_passes": outcome.already_passes,
        "unfixed": list(map(asdict, outcome.unfixed)),
        "options": list(map(described, outcome.options)),
        "nearest": outcome.nearest and described(outcome.nearest),
    }


def run(arguments: argparse.Namespace) -> int:
    freedom = Freedom(
        max_thickness_mm=arguments.max_thickness,
        max_mass_kg_m2=arguments.max_mass,
        thinner_panel=arguments.thinner_panel,
    )
    design = load_design(arguments.file)
    if not arguments.all:  # that search counts the rooms before it looks at them
        refuse_errors(design)
    found = _of_all(design, freedom) if arguments.all else _of_pair(design, arguments.pair, freedom)
    if arguments.json:
        print(json.dumps(found, indent=1))
        return 0
    print(f"Searched {found['searched']:,} candidates. {found['summary']}")
    for option in found["options"] or filter(None, [found["nearest"]]):
        print(
            f"\n{', '.join(option['labels'])}: {option['added_thickness_mm']:+g} mm, "
            f"{option['added_mass_kg_m2']:+g} kg/m²"
        )
        print(*(f"  - {change}" for change in option["changes"]), f"  {option['summary']}", sep="\n")
        for warning in option["warnings"]:
            print(f"  Warning: {warning}")
    if found.get("unfixed"):
        print("\nNot fixed:")
    for one in found.get("unfixed", ()):
        like = f" and {len(one['keys']) - 1} like it" * (len(one["keys"]) > 1)
        print(f"  - {one['title']} ({one['keys'][0]}){like}: {one['reason']}")
    return 0
