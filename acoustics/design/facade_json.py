"""A façade's results as JSON data."""

from acoustics.design.facade_checks import FacadeCheck
from acoustics.design.facade_judgement import FacadeJudgement
from acoustics.design.json_values import Data, quantity_json, rounded
from acoustics.language import say


def _check(check: FacadeCheck) -> Data:
    return {
        "rule": check.rule.id if check.rule else None,
        "unconfirmed": bool(check.rule and check.rule.unconfirmed),
        "descriptor": check.descriptor if check.limit is None else check.limit.descriptor,
        "limit": check.required_dB,
        "value": rounded(check.value),
        "margin_dB": check.surplus_dB,
        "chance": rounded(check.chance, 2),
        "verdict": check.verdict,
        "with_other_facades": check.with_others,
        "missing": list(check.gaps),
        "note": say(check.limit.note) if check.limit else "",
    }


def facade_json(judged: FacadeJudgement) -> Data:
    result = judged.result
    asked = judged.leading if result.required_dB is None else result
    return {
        "Rw_resulting": rounded(result.Rw_resulting),
        "required_opening_Rw": judged.leading.required_opening_Rw,
        "max_opening_area_m2": judged.max_opening_area_m2(),
        "verdict": judged.verdict,
        "descriptor": asked.descriptor,
        "limit": asked.required_dB,
        "value": rounded(asked.value),
        "D2mnTw": rounded(judged.difference.D2mnTw),
        "R_apparent": quantity_json(result.R_apparent),
        "D2mnT": quantity_json(judged.difference.D2mnT),
        "chance": rounded(judged.chance, 2),
        "summary": " ".join([judged.headline, *judged.advice]),
        "warnings": result.warnings,
        "room": result.facade.room,
        "wall": result.facade.wall,
        "area_m2": rounded(result.area_m2, 2),
        "checks": [_check(check) for check in judged.checks],
    }
