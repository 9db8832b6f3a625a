"""A pair's verdict in words: the answer, what it was judged by, and what the reader must know."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from acoustics.building.doors import is_door
from acoustics.design import pair_checks
from acoustics.design.demands import as_read, margin_of, reading_of
from acoustics.language import capitalised, mark, say, say_counted
from acoustics.requirements import sets
from acoustics.requirements.verdicts import Check
from acoustics.uses import NOUNS

if TYPE_CHECKING:
    from acoustics.design.judgement import Judgement, Ruling

_FLIGHTS = mark("a stair’s flights are not modelled")


def direction(judged: "Judgement", check: Check) -> str:
    if check.either_way:
        return say("both ways")
    source, receiver = (judged.design.title("rooms", key) for key in judged.rooms_of(check))
    return say("from “{source}” to “{receiver}”", source=source, receiver=receiver)


def _named(ruling: "Ruling", check: Check) -> str:
    limit, rule = check.requirement, ruling.rule
    if ruling.role == "targets":
        return say("your target {limit}", limit=limit)
    if rule.date == sets.TABLE_DATE:
        named = say("{country}’s {limit}", country=say(rule.name), limit=limit)
        return say("{limit} (as a stand-in)", limit=named) if check.stand_in else named
    if check.stand_in:
        return say("{limit} ({rule}, as a stand-in)", limit=limit, rule=rule._title)
    return f"{limit} ({rule._title})"


def _unmodelled(judged: "Judgement", check: Check) -> bool:
    result = judged.result.reverse if check.reverse else judged.result
    return check.sound == "impact" and pair_checks.is_unmodelled(result)


def _not_modelled(judged: "Judgement", check: Check) -> str:
    source = judged.design.rooms[judged.rooms_of(check)[0]]
    return _FLIGHTS if source.use == "stair" else mark("impact sound from the room below is not modelled")


def _without_limits(judged: "Judgement") -> str:
    if judged.setting.case.same_dwelling:
        return say("These rooms are in one dwelling, so no legal requirement applies.")
    return (
        say("No requirement is set for this pair.")
        if judged.rules
        else say("Choose a country to get a verdict.")
    )


def _undecided(judged: "Judgement") -> str:
    if judged.result.obstacles and any(check.verdict == "unknown" for _, check in judged.binding):
        return say("No verdict yet: {reason}.", reason=judged.result.obstacles[0])
    if any(check.verdict == "unknown" and check.value is not None for _, check in judged.binding):
        name = judged.design.title("buildups", judged.result.pair.separating)
        return say(
            "No verdict yet: “{name}” is known only by its test, and the result depends on its "
            "structure. Give its layers, or say that it is bare.",
            name=name,
        )
    blind = [check for _, check in judged.binding if check.value is None]
    if other := next((check for check in blind if not _unmodelled(judged, check)), None):
        return say("No verdict: {symbol} cannot be computed from what is given.", symbol=other.symbol)
    rest = [entry for entry in judged.binding if entry[1].value is not None]
    known = f" {_decided(judged, *rest[0], of_the_rest=True)}" if rest else ""
    if judged.result.pair.stated_Lnw is not None:
        return (
            say(
                "No verdict: {symbol} cannot be computed from the stated L'n,w alone.", symbol=blind[0].symbol
            )
            + known
        )
    return say("No verdict on impact sound: {reason}.", reason=say(_not_modelled(judged, blind[0]))) + known


def unlikely(chance: float | None, least: float | None) -> str:
    return say(
        "But the chance of passing is {chance:.0f}\u00a0%, under the {least:g}\u00a0% asked for.",
        chance=100 * (chance or 0),
        least=100 * (least or 0),
    )


def _decided(judged: "Judgement", ruling: "Ruling", check: Check, *, of_the_rest: bool = False) -> str:
    what, (bound, _, surplus) = _named(ruling, check), check.shown
    way = f", {direction(judged, check)}" if check.reverse and not check.either_way else ""
    if check.verdict == "fail":
        return say(
            "Misses {limit} by {missed:g} dB{way}.", limit=what, missed=-(check.surplus_dB or 0), way=way
        )
    spare = say("nothing to spare")
    if surplus:
        spare = (
            say("over {surplus:g} dB to spare", surplus=surplus)
            if bound
            else say("{surplus:g} dB to spare", surplus=surplus)
        )
    if (check.surplus_dB or 0) >= check.margin_dB:
        said = (
            mark("Meets every other limit; the nearest is {limit}, with {spare}{way}.")
            if of_the_rest
            else mark("Meets every limit; the nearest is {limit}, with {spare}{way}.")
        )
        met = say(said, limit=what, spare=spare, way=way)
        if "tight" not in (check.verdict, judged.verdict):
            return met
        return f"{met} {unlikely(judged.chance or check.chance, judged.design.least_chance)}"
    in_hand = margin_of(check.limit, reading_of(ruling.rule), 0)
    if (check.surplus_dB or 0) < in_hand:
        return say(
            "Meets {limit} with {spare}{way}, but the rule accepts only {least:g} dB or more.",
            limit=what,
            spare=spare,
            way=way,
            least=in_hand,
        )
    return say(
        "Meets {limit} with {spare}{way}, inside the {margin:g} dB margin.",
        limit=what,
        spare=spare,
        way=way,
        margin=check.margin_dB,
    )


def headline(judged: "Judgement") -> str:
    if not judged.binding:
        return _without_limits(judged)
    return _undecided(judged) if judged.verdict == "unknown" else _decided(judged, *judged.binding[0])


def basis(judged: "Judgement") -> str:
    if not judged.binding:
        return ""
    check = next((check for _, check in judged.binding if check.value is not None), judged.binding[0][1])
    source, receiver = (say(NOUNS[judged.design.rooms[key].use]) for key in judged.rooms_of(check))
    case, both = (
        judged.setting.case,
        {test.demand.reverse for test in judged.tests if test.demand.limit.sound == check.sound},
    )
    rooms = f"{source} → {receiver}"
    if case.same_dwelling:
        rooms = say("{rooms} of one dwelling", rooms=rooms)
    if case.door:
        rooms = say("{rooms}, with a door", rooms=rooms)
    way = direction(judged, check)
    if check.either_way:
        return say("Judged as {rooms}. {symbol} is the same both ways.", rooms=rooms, symbol=check.symbol)
    if len(both) > 1:
        return say("Judged as {rooms}, in the worse direction: {way}.", rooms=rooms, way=way)
    return say("Judged as {rooms}, {way}.", rooms=rooms, way=way)


def _of_stand_ins(judged: "Judgement") -> Iterator[str]:
    case, situations = judged.setting.case, []
    for demand, _reading in judged.tests:
        if demand.stand_in:
            source, receiver = (
                (case.receiver, case.source) if demand.reverse else (case.source, case.receiver)
            )
            if demand.limit.sound == "impact":
                said = mark("impact sound, {source} → {receiver}")
            elif case.door:
                said = mark("airborne sound, {source} → {receiver} with a door")
            else:
                said = mark("airborne sound, {source} → {receiver}")
            situations.append(say(said, source=say(NOUNS[source]), receiver=say(NOUNS[receiver])))
    if situations:
        yield (
            say(
                "The rule’s own limit is not known for: {situations}. "
                "The limit between dwellings is a stand-in. Check the rule.",
                situations="; ".join(dict.fromkeys(situations)),
            )
        )


def _of_unmodelled(judged: "Judgement") -> Iterator[str]:
    case, level = judged.setting.case, judged.result.pair.stated_Lnw
    judged_by = {_not_modelled(judged, check) for _, check in judged.binding if _unmodelled(judged, check)}
    for what in sorted(judged_by | ({_FLIGHTS} if "stair" in (case.source, case.receiver) else set())):
        said = say("{not_modelled}, and no floor’s build-up stands in.", not_modelled=capitalised(say(what)))
        if what in judged_by and level is None:
            said += " " + say("Get the L'n,w from the maker or a specialist, and state it.")
        elif what in judged_by:
            said += " " + say("L'n,w {level:g} dB is taken as stated.", level=level)
        yield said
    if level is not None and not judged_by:
        yield say(
            "The stated L'n,w is not used: it counts only for a limit on impact sound that is not modelled."
        )


def _of_readings(judged: "Judgement") -> Iterator[str]:
    result, rooms = judged.result, (judged.result.layout.receiver, judged.result.layout.source)
    if any(check.uncovered for _, check in judged.binding):
        yield say(
            "The rule counts no soft or loose-laid floor covering, so impact sound is judged without it."
        )
    if any(as_read(one.limit, reading, result.area_m2) != one.limit for one, reading in judged.tests):
        yield say(
            "The separating area is only {area:.3g} m², so the rule takes Dn,w in place of R'w.",
            area=result.area_m2,
        )
    steps = (reading.stricter_dB(rooms[one.reverse].volume) for one, reading in judged.tests)
    if stricter := max(steps, default=0):
        yield say("The rule is {stricter:g} dB stricter for a room this large.", stricter=stricter)


def notes(judged: "Judgement") -> Iterator[str]:
    yield from (*_of_stand_ins(judged), *_of_unmodelled(judged), *_of_readings(judged))
    if judged.result.pair.same_dwelling and not judged.setting.case.same_dwelling:
        yield say("The pair is marked as one dwelling, but its rooms say otherwise, and they decide.")


def door_advice(judged: "Judgement") -> str:
    if not judged.door_needs:
        return ""
    bare, safe = judged.door_needs
    doors = sum(one.count for one in judged.result.pair.openings if is_door(one))
    if bare is None:
        return say("No door can do it: too much comes through the wall and its flanks. Improve those first.")
    need = say_counted(
        "The door needs Rw ≥ {rating} dB", "The doors need Rw ≥ {rating} dB", max(doors, 1), rating=bare
    )
    own = [test for test in judged.tests if test.demand.limit.part == "door" and test.margin_dB(0)]
    if test := next((one for one in own if one.demand.limit.limit_dB + one.margin_dB(0) == bare), None):
        need = say(
            "{need} in the laboratory, which includes the {in_hand:g} dB that the rule wants in hand",
            need=need,
            in_hand=test.margin_dB(0),
        )
    if safe is None:
        return say("{need}; no door can also give the margin.", need=need)
    return f"{need}." if safe == bare else say("{need}, or {safe} dB with the margin.", need=need, safe=safe)
