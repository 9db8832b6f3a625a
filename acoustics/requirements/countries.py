"""The 35 countries of Rasmussen and Machimbarrena's table (COST Action TU0901), cell for cell as printed."""

import csv
from importlib.resources import files

_TEXT = (files("acoustics") / "data/requirements-2013.csv").read_text("utf-8")

PRINTED: dict[str, dict[str, str]] = {row["code"]: row for row in csv.DictReader(_TEXT.splitlines())}
COUNTRIES: dict[str, str] = {code: row["country"] for code, row in PRINTED.items()}
