"""Sound insulation of timber buildings, from layers to verdicts. No Django, no database, no HTML.

What the manual shows is imported from here. Data flows through the packages in this order:

    bands, schema   the 21 bands; checked value types and `InputError`
    files           spectra, tables and JSON as people save them
    ratings         a spectrum to its single numbers
    materials       the generic materials and makers' products
    elements        layers to R(f) and Ln(f)
    building        build-ups, rooms and junctions to what is heard on site
    requirements    limits and rules, and a result against one limit
    plan            a floor plan to its pairs and façades
    design          a whole project: its file, `evaluate` and the verdicts
    search          what to change; `validation` compares predictions with tests
"""

from acoustics import released
from acoustics.bands import BANDS
from acoustics.building.defaults import default_flanks
from acoustics.building.facade import Facade, Opening
from acoustics.building.rooms import Conditions, Flank, Pair, Room
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document, load_design, to_document
from acoustics.design.results import to_json
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup, Measured
from acoustics.elements.layer import Layer
from acoustics.elements.predict import predict_variants
from acoustics.materials import MATERIALS, Material
from acoustics.plan.details import Detail
from acoustics.plan.records import FloorPlan, Override, PlanOpening, PlanRoom, Side, Storey
from acoustics.ratings import Quantity, rate, weighted
from acoustics.requirements.limits import Limit, RequirementSet
from acoustics.schema import InputError, parse
from acoustics.search.moves import Freedom
from acoustics.search.options import for_all, for_pair

__all__ = [
    "BANDS",
    "MATERIALS",
    "Buildup",
    "Conditions",
    "Design",
    "Detail",
    "Facade",
    "Flank",
    "FloorPlan",
    "Freedom",
    "InputError",
    "Layer",
    "Limit",
    "Material",
    "Measured",
    "Opening",
    "Override",
    "Pair",
    "PlanOpening",
    "PlanRoom",
    "Quantity",
    "RequirementSet",
    "Room",
    "Side",
    "Storey",
    "assess",
    "default_flanks",
    "evaluate",
    "for_all",
    "for_pair",
    "from_document",
    "load_design",
    "parse",
    "predict_variants",
    "rate",
    "to_document",
    "to_json",
    "weighted",
]

released.restore_old_paths()
