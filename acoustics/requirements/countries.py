"""The 35 countries of Rasmussen and Machimbarrena's table (COST Action TU0901), cell for cell as printed."""

import csv
import json
from importlib.resources import files
from typing import Any

_DATA = files("acoustics") / "data"
_TEXT = (_DATA / "requirements-2013.csv").read_text("utf-8")
RULE_FILES: list[dict[str, Any]] = [
    json.loads(file.read_text("utf-8"))
    for file in sorted((_DATA / "rules").iterdir(), key=str)
    if file.name.endswith(".json")
]

PRINTED: dict[str, dict[str, str]] = {row["code"]: row for row in csv.DictReader(_TEXT.splitlines())}
COUNTRIES: dict[str, str] = {code: row["country"] for code, row in PRINTED.items()}
# Those that are not in the table, but have a newer rule.
_FURTHER = {file["code"]: file["name"] for file in RULE_FILES if "name" in file}
ALL_COUNTRIES: dict[str, str] = dict(sorted((COUNTRIES | _FURTHER).items(), key=lambda entry: entry[1]))
