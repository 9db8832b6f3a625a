"""A pair's results as JSON data."""

from acoustics.bands import Array, to_mapping
from acoustics.building.flanking import PairResult
from acoustics.building.path_batch import SITE_SOUNDS
from acoustics.building.wording import flank_name
from acoustics.design.demands import SOUNDS
from acoustics.design.json_values import Data, quantity_json, rounded
from acoustics.design.judgement import Judgement
from acoustics.language import say
from acoustics.ratings import Sound
from acoustics.requirements.countries import PRINTED
from acoustics.requirements.verdicts import Check

SITE_QUANTITIES = tuple(SITE_SOUNDS)
_DIFFER_IN_REVERSE = ("DnT", "Ln_apparent", "LnT")


def _spectrum(spectrum: Array | None) -> dict[str, float] | None:
    return None if spectrum is None else to_mapping(spectrum)


def _check(judged: Judgement, check: Check) -> Data:
    limit, (source, receiver) = check.limit.limit_dB, judged.rooms_of(check)
    return {
        "descriptor": check.limit.descriptor,
        "limit": int(limit) if limit.is_integer() else limit,
        "value": check.value,
        "verdict": check.verdict,
        "rated_as": check.symbol,
        "advisory": check.limit.advisory,
        "margin_dB": check.surplus_dB,
        "chance": rounded(check.chance, 2),
        "direction": "reverse" if check.reverse else "forward",
        "source": source,
        "receiver": receiver,
        "part": check.limit.part,
        "stand_in": check.stand_in,
    }


def _compliance(judged: Judgement, code: str, sound: Sound, check: Check | None) -> Data:
    if check:
        return _check(judged, check)
    printed = PRINTED[code][f"{sound}_descriptor"]
    return {
        "descriptor": None if printed == "N/A" else printed,
        "limit": None,
        "value": None,
        "verdict": "no-requirement",
    }


def _flanks(result: PairResult) -> list[Data]:
    return [
        {
            "name": flank_name(result.pair, index),
            "position": flank.position,
            "buildup": flank.buildup,
            "receiver_buildup": flank.receiver_buildup,
            "length_m": rounded(span.length, 3),
            "junction": flank.junction,
            "through": flank.through,
            "bearing": flank.bearing,
            "flip": flank.flip,
            "receiver_flip": flank.receiver_flip,
            "runs_on": flank.runs_on if flank.offset_m else span.runs_on,
            "offset_m": flank.offset_m,
            "jointed": flank.jointed,
            "guessed": flank.guessed,
        }
        for index, (flank, span) in enumerate(zip(result.pair.flanks, result.layout.spans, strict=True))
    ]


def pair_json(judged: Judgement) -> Data:
    result, pair = judged.result, judged.result.pair
    bare, safe = judged.door_needs or (None, None)
    sentences = (judged.headline, judged.weakest, judged.basis, judged.door_advice)
    return {
        "source": pair.source,
        "receiver": pair.receiver,
        "arrangement": pair.arrangement,
        "separating": pair.separating,
        "flanks": _flanks(result),
        "area_m2": rounded(result.area_m2, 2),
        **{name: quantity_json(getattr(result, name)) for name in SITE_QUANTITIES},
        "reverse": {name: quantity_json(getattr(result.reverse, name)) for name in _DIFFER_IN_REVERSE},
        "german_method_Lnw": result.german_Lnw,
        "required_opening_Rw": bare,
        "required_opening_Rw_with_margin": safe,
        "warnings": list(judged.warnings),
        "advice": [advice.text for advice in result.advice if not advice.followed],
        "paths": [
            {
                "path": path.path,
                "flank": path.flank,
                "R": _spectrum(path.R),
                "Ln": _spectrum(path.Ln),
                "share_R": rounded(path.share_R, 6),
                "share_Ln": rounded(path.share_Ln, 6),
            }
            for path in result.paths
        ],
        "verdict": judged.verdict,
        "summary": " ".join(filter(None, sentences)),
        "chance": rounded(judged.chance, 2),
        "requirements": {
            ruling.rule.id: {
                "name": say(ruling.rule.name),
                "date": say(ruling.rule.date),
                "role": ruling.role,
                "unconfirmed": ruling.rule.unconfirmed,
                "verdict": ruling.verdict,
                "checks": [_check(judged, check) for check in ruling.checks],
            }
            for ruling in judged.rulings
        },
        "compliance": {
            code: {sound: _compliance(judged, code, sound, ruling.of(sound)) for sound in SOUNDS}
            for code, ruling in judged.countries.items()
        },
    }
