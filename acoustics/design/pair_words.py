"""A pair's verdict in words: the answer, what it was judged by, and what the reader must know."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from acoustics.building.doors import given_rating, is_door
from acoustics.building.opening import Opening
from acoustics.building.rooms import Pair
from acoustics.design.demands import margin_of, reading_of
from acoustics.design.judged import CheckRow, Figure, Standing
from acoustics.language import capitalised, lowered, mark, numeral, say, say_counted
from acoustics.requirements import sets
from acoustics.requirements.descriptors import ratings_of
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
        return say("{limit} ({rule}, as a stand-in)", limit=limit, rule=rule.title)
    return f"{limit} ({rule.title})"


def _unmodelled(judged: "Judgement", check: Check) -> bool:
    result = judged.result.reverse if check.reverse else judged.result
    return check.sound == "impact" and result.impact_is_unmodelled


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
    unknown = [check for _, check in judged.binding if check.verdict == "unknown"]
    if judged.result.obstacles:
        return say("No verdict yet: {reason}.", reason=judged.result.obstacles[0])
    if any(check.value is not None for check in unknown):
        name = judged.design.title("buildups", judged.result.pair.separating)
        return say(
            "No verdict yet: “{name}” is known only by its test, and the result depends on its "
            "structure. Give its layers, or say that it is bare.",
            name=name,
        )
    for check in unknown:
        if not _unmodelled(judged, check):
            return say("No verdict: {symbol} cannot be computed from what is given.", symbol=check.symbol)
    return _without_impact(judged, unknown[0])


def _without_impact(judged: "Judgement", check: Check) -> str:
    """Why impact sound that is not modelled has no verdict, and how the other limits stand."""
    if judged.result.pair.stated_Lnw is None:
        said = say("No verdict on impact sound: {reason}.", reason=say(_not_modelled(judged, check)))
    else:
        said = say(
            "No verdict: {symbol} cannot be computed from the stated L'n,w alone.", symbol=check.symbol
        )
    rest = [(ruling, other) for ruling, other in judged.binding if other.value is not None]
    return f"{said} {_decided(judged, *rest[0], of_the_rest=True)}" if rest else said


def unlikely(chance: float | None, least: float | None) -> str:
    return say(
        "But the chance of passing is {chance:.0f}\u00a0%, under the {least:g}\u00a0% asked for.",
        chance=100 * (chance or 0),
        least=100 * (least or 0),
    )


def _to_spare(check: Check) -> str:
    bound, _, surplus = check.shown
    if not surplus:
        return say("nothing to spare")
    if bound:
        return say("over {surplus:g} dB to spare", surplus=surplus)
    return say("{surplus:g} dB to spare", surplus=surplus)


def _decided(judged: "Judgement", ruling: "Ruling", check: Check, *, of_the_rest: bool = False) -> str:
    what = _named(ruling, check)
    way = f", {direction(judged, check)}" if check.reverse and not check.either_way else ""
    if check.verdict == "fail":
        return say(
            "Misses {limit} by {missed:g} dB{way}.", limit=what, missed=-(check.surplus_dB or 0), way=way
        )
    spare = _to_spare(check)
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
        {test.demand.reverse for test in judged.tests if test.limit.sound == check.sound},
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
    if any(test.for_area(result.area_m2) != test for test in judged.tests):
        yield say(
            "The separating area is only {area:.3g} m², so the rule takes Dn,w in place of R'w.",
            area=result.area_m2,
        )
    steps = (reading.stricter_dB(rooms[demand.reverse].volume) for demand, reading in judged.tests)
    if stricter := max(steps, default=0):
        yield say("The rule is {stricter:g} dB stricter for a room this large.", stricter=stricter)


def notes(judged: "Judgement") -> Iterator[str]:
    yield from (*_of_stand_ins(judged), *_of_unmodelled(judged), *_of_readings(judged))
    if judged.result.pair.same_dwelling and not judged.setting.case.same_dwelling:
        yield say("The pair is marked as one dwelling, but its rooms say otherwise, and they decide.")


def safe_rating(need: str, bare: int, safe: int, for_the_chance: bool) -> str:
    """Ends a sentence on the rating that just meets the limits with the one that passes."""
    if safe <= bare:
        return f"{need}."
    if for_the_chance:
        return say("{need}, or {safe} dB with the margin and the least chance.", need=need, safe=safe)
    return say("{need}, or {safe} dB with the margin.", need=need, safe=safe)


def _bare_door(judged: "Judgement", doors: Sequence[Opening], bare: int) -> str:
    count = sum(door.count for door in doors)
    need = say_counted(
        "The door needs Rw ≥ {rating} dB", "The doors need Rw ≥ {rating} dB", count, rating=bare
    )
    for test in judged.tests:
        in_hand = test.margin_dB(0)
        if test.limit.part == "door" and in_hand and test.limit.limit_dB + in_hand == bare:
            return say(
                "{need} in the laboratory, which includes the {in_hand:g} dB that the rule wants in hand",
                need=need,
                in_hand=in_hand,
            )
    return need


def door_advice(judged: "Judgement") -> str:
    if not judged.door_ratings:
        return ""
    bare, safe, for_the_chance = judged.door_ratings
    doors = [opening for opening in judged.result.pair.openings if is_door(opening)]
    if bare is None:
        return say("No door can do it: too much comes through the wall and its flanks. Improve those first.")
    if judged.verdict == "pass" and any(safe is None or (given_rating(door) or 0) < safe for door in doors):
        return say_counted(
            "The door passes as it is. Another would need Rw ≥ {rating} dB to meet the limit.",
            "The doors pass as they are. Others, all of one rating, would need Rw ≥ {rating} dB "
            "to meet the limit.",
            sum(door.count for door in doors),
            rating=bare,
        )
    need = _bare_door(judged, doors, bare)
    if safe is not None:
        return safe_rating(need, bare, safe, for_the_chance)
    if for_the_chance:
        return say("{need}; no door can also give the margin and the least chance.", need=need)
    return say("{need}; no door can also give the margin.", need=need)


def stated_values(pair: Pair) -> list[str]:
    if pair.stated_Lnw is None:
        return []
    rating = f"L'n,w ≤ {numeral(pair.stated_Lnw)} dB"
    if pair.stated_CI is not None:
        rating += f", CI ≤ {numeral(pair.stated_CI)} dB".replace("-", "−")
    return [say("Impact sound on site: {rating}", rating=rating)]


def about(judged: "Judgement", check: Check) -> str:
    """The situation that a limit is for, and the direction in which it was taken."""
    limit = check.limit
    parts = [limit.where]
    if check.stand_in:
        parts = [say("Stand-in: {where}", where=lowered(limit.where[0]) + limit.where[1:])]
    if limit.part != "door":
        parts.append(direction(judged, check))
    if check.uncovered:
        parts.append(say("without the soft covering"))
    return f"{'; '.join(parts)}. {say(limit.note)}".strip()


def figures(check: Check) -> tuple[Figure, Figure]:
    """Its value and its surplus, held to what a site test can find."""
    bound, value, surplus = check.shown
    return Figure(value, bound=bound), Figure(surplus, bound=">" if bound else "")


def _source(ruling: "Ruling") -> str:
    source = f"{say(ruling.rule.name)}, {say(ruling.rule.date)}"
    if ruling.rule.unconfirmed:
        source += say(", unconfirmed")
    if ruling.role == "beside":
        source += say(" (for comparison)")
    return source


def _standing(judged: "Judgement", ruling: "Ruling") -> Standing:
    if ruling.role != "beside":
        return "deciding"
    return "compared" if ruling in judged.compared else "background"


def rows(judged: "Judgement") -> list[CheckRow]:
    scopes = {"whole": "", "wall": say("For the wall."), "door": say("For the door.")}
    return [
        CheckRow(
            source=_source(ruling),
            requirement=check.requirement,
            descriptor=check.limit.descriptor,
            limit=check.limit.limit_dB,
            value=figures(check)[0],
            surplus=figures(check)[1],
            chance=check.chance,
            verdict=check.verdict,
            rule=ruling.rule,
            standing=_standing(judged, ruling),
            advisory=check.limit.advisory,
            unit=ratings_of(check.symbol)[0].unit,
            about=about(judged, check),
            scope=scopes[check.limit.part],
        )
        for ruling in judged.rulings
        for check in ruling.checks
    ]
