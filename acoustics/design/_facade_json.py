"""A façade's results as JSON data."""

from acoustics.design._json import Data, quantity_json, rounded
from acoustics.design.facade_judgement import FacadeJudgement


def facade_json(judged: FacadeJudgement) -> Data:
    result, sizing = judged.result, judged.result.sizing()
    return {
        "Rw_resulting": rounded(result.Rw_resulting),
        "required_opening_Rw": result.required_opening_Rw,
        "max_opening_area_m2": sizing.max_opening_area_m2 if sizing else None,
        "verdict": judged.verdict,
        "descriptor": result.descriptor,
        "limit": result.required_dB,
        "value": rounded(result.value),
        "D2mnTw": rounded(result.D2mnTw),
        "R_apparent": quantity_json(result.R_apparent),
        "D2mnT": quantity_json(result.D2mnT),
        "chance": rounded(judged.chance, 2),
        "summary": " ".join([judged.headline, *judged.advice]),
        "warnings": result.warnings,
    }
