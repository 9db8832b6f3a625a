"""A pair's verdict in words: the answer, what it was judged by, and what the reader must know."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from acoustics._uses import NOUNS
from acoustics.building import _doors
from acoustics.design import _checks, _demands
from acoustics.requirements import sets
from acoustics.requirements.verdicts import Check

if TYPE_CHECKING:
    from acoustics.design.judgement import Judgement, Ruling

_FLIGHTS = "a stair’s flights are"


def direction(judged: "Judgement", check: Check) -> str:
    if check.either_way:
        return "both ways"
    source, receiver = (judged.design.title("rooms", key) for key in judged.rooms_of(check))
    return f"from “{source}” to “{receiver}”"


def _named(ruling: "Ruling", check: Check) -> str:
    stand_in = ", as a stand-in" * check.stand_in
    if ruling.role == "targets":
        return f"your target {check.requirement}"
    if ruling.rule.date == sets.TABLE_DATE:
        return f"{ruling.rule.name}’s {check.requirement}" + " (as a stand-in)" * check.stand_in
    return f"{check.requirement} ({ruling.rule.name}{', unconfirmed' * ruling.rule.unconfirmed}{stand_in})"


def _unmodelled(judged: "Judgement", check: Check) -> bool:
    result = judged.result.reverse if check.reverse else judged.result
    return check.sound == "impact" and _checks.is_unmodelled(result)


def _not_modelled(judged: "Judgement", check: Check) -> str:
    source = judged.design.rooms[judged.rooms_of(check)[0]]
    return _FLIGHTS if source.use == "stair" else "impact sound from the room below is"


def _without_limits(judged: "Judgement") -> str:
    if judged.setting.case.same_dwelling:
        return "These rooms are in one dwelling, so no legal requirement applies."
    return "No requirement is set for this pair." if judged.rules else "Choose a country to get a verdict."


def _undecided(judged: "Judgement") -> str:
    if judged.result.obstacles and any(check.verdict == "unknown" for _, check in judged.binding):
        return f"No verdict yet: {judged.result.obstacles[0]}."
    if any(check.verdict == "unknown" and check.value is not None for _, check in judged.binding):
        name = judged.design.title("buildups", judged.result.pair.separating)
        return (
            f"No verdict yet: “{name}” is known only by its test, and the result depends on its structure. "
            "Give its layers, or say that it is bare."
        )
    blind = [check for _, check in judged.binding if check.value is None]
    if other := next((check for check in blind if not _unmodelled(judged, check)), None):
        return f"No verdict: {other.symbol} cannot be computed from what is given."
    rest = [entry for entry in judged.binding if entry[1].value is not None]
    known = f" {_decided(judged, *rest[0]).replace('every limit', 'every other limit')}" if rest else ""
    if judged.result.pair.stated_Lnw is not None:
        return f"No verdict: {blind[0].symbol} cannot be computed from the stated L'n,w alone.{known}"
    return f"No verdict on impact sound: {_not_modelled(judged, blind[0])} not modelled.{known}"


def _decided(judged: "Judgement", ruling: "Ruling", check: Check) -> str:
    what, (bound, _, surplus) = _named(ruling, check), check.shown
    way = f", {direction(judged, check)}" if check.reverse and not check.either_way else ""
    if check.verdict == "fail":
        return f"Misses {what} by {-(check.surplus_dB or 0):g} dB{way}."
    spare = f"{'over ' * bool(bound)}{surplus:g} dB" if surplus else "nothing"
    if (check.surplus_dB or 0) >= check.margin_dB:
        met = f"Meets every limit; the nearest is {what}, with {spare} to spare{way}."
        if "tight" not in (check.verdict, judged.verdict):
            return met
        chance, least = (
            100 * (one or 0) for one in (judged.chance or check.chance, judged.design.least_chance)
        )
        return (
            f"{met} But the chance of passing is {chance:.0f}\u00a0%, under the {least:g}\u00a0% asked for."
        )
    in_hand = _demands.margin_dB(check.limit, _demands.reading_of(ruling.rule), 0)
    if (check.surplus_dB or 0) < in_hand:
        return f"Meets {what} with {spare} to spare{way}, but the rule accepts only {in_hand:g} dB or more."
    return f"Meets {what} with {spare} to spare{way}, inside the {check.margin_dB:g} dB margin."


def headline(judged: "Judgement") -> str:
    if not judged.binding:
        return _without_limits(judged)
    return _undecided(judged) if judged.verdict == "unknown" else _decided(judged, *judged.binding[0])


def basis(judged: "Judgement") -> str:
    if not judged.binding:
        return ""
    check = next((check for _, check in judged.binding if check.value is not None), judged.binding[0][1])
    source, receiver = (NOUNS[judged.design.rooms[key].use] for key in judged.rooms_of(check))
    case, both = (
        judged.setting.case,
        {test.demand.reverse for test in judged.tests if test.demand.limit.sound == check.sound},
    )
    rooms = f"{source} → {receiver}" + " of one dwelling" * case.same_dwelling + ", with a door" * case.door
    way = direction(judged, check)
    if check.either_way:
        return f"Judged as {rooms}. {check.symbol} is the same both ways."
    return f"Judged as {rooms}, " + (f"in the worse direction: {way}." if len(both) > 1 else f"{way}.")


def _of_stand_ins(judged: "Judgement") -> Iterator[str]:
    case, situations = judged.setting.case, []
    for demand, _reading in judged.tests:
        if demand.stand_in:
            source, receiver = (
                (case.receiver, case.source) if demand.reverse else (case.source, case.receiver)
            )
            door = " with a door" * (case.door and demand.limit.sound == "airborne")
            situations.append(f"{demand.limit.sound} sound, {NOUNS[source]} → {NOUNS[receiver]}{door}")
    if situations:
        yield (
            f"The rule’s own limit is not known for: {'; '.join(dict.fromkeys(situations))}. "
            "The limit between dwellings is a stand-in. Check the rule."
        )


def _of_unmodelled(judged: "Judgement") -> Iterator[str]:
    case, level = judged.setting.case, judged.result.pair.stated_Lnw
    judged_by = {_not_modelled(judged, check) for _, check in judged.binding if _unmodelled(judged, check)}
    for what in sorted(judged_by | ({_FLIGHTS} if "stair" in (case.source, case.receiver) else set())):
        said = f"{what.capitalize()} not modelled, and no floor’s build-up stands in."
        if what in judged_by and level is None:
            said += " Get the L'n,w from the maker or a specialist, and state it."
        elif what in judged_by:
            said += f" L'n,w {level:g} dB is taken as stated."
        yield said
    if level is not None and not judged_by:
        yield "The stated L'n,w is not used: it counts only for a limit on impact sound that is not modelled."


def _of_readings(judged: "Judgement") -> Iterator[str]:
    result, rooms = judged.result, (judged.result.layout.receiver, judged.result.layout.source)
    if any(check.uncovered for _, check in judged.binding):
        yield "The rule counts no soft or loose-laid floor covering, so impact sound is judged without it."
    if any(
        _demands.as_read(one.limit, reading, result.area_m2) != one.limit for one, reading in judged.tests
    ):
        yield f"The separating area is only {result.area_m2:.3g} m², so the rule takes Dn,w in place of R'w."
    steps = (reading.stricter_dB(rooms[one.reverse].volume) for one, reading in judged.tests)
    if stricter := max(steps, default=0):
        yield f"The rule is {stricter:g} dB stricter for a room this large."


def notes(judged: "Judgement") -> Iterator[str]:
    yield from (*_of_stand_ins(judged), *_of_unmodelled(judged), *_of_readings(judged))
    if judged.result.pair.same_dwelling and not judged.setting.case.same_dwelling:
        yield "The pair is marked as one dwelling, but its rooms say otherwise, and they decide."


def door_advice(judged: "Judgement") -> str:
    if not judged.door_needs:
        return ""
    bare, safe = judged.door_needs
    several = sum(one.count for one in judged.result.pair.openings if _doors.is_door(one)) > 1
    if bare is None:
        return "No door can do it: too much comes through the wall and its flanks. Improve those first."
    need = f"The {'doors need' if several else 'door needs'} Rw ≥ {bare} dB"
    own = [test for test in judged.tests if test.demand.limit.part == "door" and test.margin_dB(0)]
    if test := next((one for one in own if one.demand.limit.limit_dB + one.margin_dB(0) == bare), None):
        need += f" in the laboratory, which includes the {test.margin_dB(0):g} dB that the rule wants in hand"
    if safe is None:
        return f"{need}; no door can also give the margin."
    return f"{need}." if safe == bare else f"{need}, or {safe} dB with the margin."
