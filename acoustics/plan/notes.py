"""What is wrong with a plan, and what no verdict covers, so that silence never reads as a pass."""

from collections import defaultdict
from collections.abc import Iterator

from acoustics.language import mark, say
from acoustics.plan.choices import Choices
from acoustics.plan.found import Found, Note
from acoustics.plan.located import Located
from acoustics.plan.records import ROLES
from acoustics.plan.survey import LEAST_AREA_M2, Survey
from acoustics.uses import DOMESTIC, HABITABLE

# What a list calls all the notes of one kind.
TITLES = {
    "outline": mark("Outlines that cannot be used"),
    "overlap": mark("Rooms that overlap"),
    "element": mark("Build-ups that are still to be chosen"),
    "alone": mark("Rooms that touch nothing"),
    "no-dwelling": mark("Rooms without a dwelling"),
    "opening": mark("Doors and windows that do not fit"),
    "override": mark("Exceptions that apply nowhere"),
    "guessed": mark("Rooms that are not confirmed"),
    "diagonal": mark("Diagonal neighbours, and others that share less than 1 m²"),
    "flights": mark("Flights and landings of stairs"),
    "entrance": mark("Entrance doors that are not drawn"),
    "inside": mark("Walls and floors inside a dwelling"),
    "overhang": mark("Floors over the open air, or over what is not drawn"),
    "terrace": mark("Steps on a roof beside a storey"),
    "noise": mark("Façades without an outdoor level"),
}


_PARTS = {
    "wall": mark("a wall"),
    "floor": mark("a floor"),
    "roof": mark("a roof"),
    "foot": mark("a wall’s foot"),
    "head": mark("a wall’s head"),
    "end": mark("a wall’s end"),
}


def _faults(survey: Survey) -> Iterator[Note]:
    said = set()
    for first, second in survey.overlaps:
        if (stored := (first.own, second.own)) not in said:
            said.add(stored)
            text = say(
                "“{first}” ({first_id}) and “{second}” ({second_id}) overlap.",
                first=first.title,
                first_id=first.key,
                second=second.title,
                second_id=second.key,
            )
            if first.storey != second.storey:
                text += " " + say("Check the levels and heights of their storeys.")
            yield Note("error", "overlap", text, (first.key, second.key))
    overlapping = {room for both in survey.overlaps for room in both}
    for room in survey.rooms if len(survey.rooms) > 1 else ():
        beside = any(contact.other is not room for contact in survey.contacts[room])
        stacked = any(s.upper.own != s.lower.own for s in survey.above[room] + survey.below[room])
        if not (beside or stacked or room in overlapping) and room.key == room.own:
            text = say(
                "“{room}” touches no other room. Rooms share a wall across at most 0.75 m.", room=room.title
            )
            yield Note("warning", "alone", text, (room.key,))


def _of_records(choices: Choices) -> Iterator[Note]:
    for role in choices.missing:
        yield Note(
            "error",
            "element",
            say("No build-up is chosen for “{title}” (elements.{role}).", title=say(ROLES[role]), role=role),
        )
    for room in (room for room in choices.survey.rooms if room.key == room.own):
        if room.record.guessed:
            text = say(
                "The use and dwelling of “{room}” are a guess, so nothing passes on it.", room=room.title
            )
            yield Note("warning", "guessed", text, (room.key,))
        if room.record.use in DOMESTIC and not room.dwelling:
            text = say("“{room}” has no dwelling, so it counts as one of its own.", room=room.title)
            yield Note("warning", "no-dwelling", text, (room.key,))
        for override in room.record.overrides:
            if id(override) not in choices.applied and (
                override.buildup or override.detail or override.faces
            ):
                text = say(
                    "“{room}” has an exception for {place} that is not there.",
                    room=room.title,
                    place=say(_PARTS[override.part]),
                )
                yield Note("warning", "override", text, (room.key,))


def _of_dwellings(survey: Survey, found: Found) -> Iterator[Note]:
    dwellings: dict[str, list[Located]] = defaultdict(list)
    for room in survey.rooms:
        if room.dwelling:
            dwellings[room.dwelling].append(room)
    doored, entered = set(), set()
    for pair in found.pairs.values():
        for own, other in ((pair.source, pair.receiver), (pair.receiver, pair.source)):
            common = found.rooms[other].is_common and found.rooms[other].use in ("stair", "corridor")
            if common and pair.arrangement == "side-by-side":
                entered.add(found.rooms[own].dwelling)
                doored |= {found.rooms[own].dwelling} if pair.openings else set()
    for name, rooms in dwellings.items():
        keys = tuple(room.key for room in rooms)
        if name in entered - doored:
            text = say(
                "“{dwelling}” has no door to its stair or corridor, so that wall is judged as closed.",
                dwelling=name,
            )
            yield Note("unjudged", "entrance", text, keys)
        if any(room.lives_with(stack.lower) for room in rooms for stack in survey.below[room]):
            text = say(
                "“{dwelling}” is on several storeys, so the floors between its rooms are inside one "
                "dwelling. If these are different flats, give them different names.",
                dwelling=name,
            )
            yield Note("unjudged", "inside", text, keys)


def _of_rooms(survey: Survey) -> Iterator[Note]:
    lowest = min((room.level for room in survey.rooms), default=0)
    for room in survey.rooms:
        if room.record.use == "stair" and room.key == room.own:
            text = say(
                "Steps on the flights of “{room}” are not modelled. State their L'n,w on its pairs.",
                room=room.title,
            )
            yield Note("unjudged", "flights", text, (room.key,))
        if room.record.use not in HABITABLE:
            continue
        if room.level > lowest + 2 and (area := survey.ground(room).area):
            text = say(
                "{area:.1f} m² of “{room}” have no room below. Noise from there is not judged.",
                area=area,
                room=room.title,
            )
            yield Note("unjudged", "overhang", text, (room.key,))
    highest = max((room.level for room in survey.rooms), default=0)
    for room in survey.rooms:
        if room.record.use in HABITABLE and room.top <= highest:
            decks = sum(stack.shared.area for stack in survey.above[room] if stack.upper.outdoors)
            if (area := survey.roof(room).area - decks) >= 2 * LEAST_AREA_M2:
                text = say(
                    "If {area:.1f} m² of roof over “{room}” are walked on, draw a balcony there.",
                    area=area,
                    room=room.title,
                )
                yield Note("unjudged", "terrace", text, (room.key,))


def notes(choices: Choices, found: Found, inside: int) -> Iterator[Note]:
    """Every note on a plan. `inside` counts the pairs within a dwelling that were left out."""
    survey = choices.survey
    yield from _faults(survey)
    yield from _of_records(choices)
    for first, second in survey.near:
        if not first.lives_with(second) and (first.record.use in DOMESTIC or second.record.use in DOMESTIC):
            yield Note(
                "unjudged",
                "diagonal",
                say("“{first}” and “{second}”.", first=first.title, second=second.title),
                (first.key, second.key),
            )
    if inside:
        yield Note(
            "unjudged",
            "inside",
            say("No limit covers {count} walls and floors inside dwellings.", count=inside),
        )
    yield from _of_dwellings(survey, found)
    yield from _of_rooms(survey)
