"""What is wrong with a plan, and what no verdict covers, so that silence never reads as a pass."""

from collections import defaultdict
from collections.abc import Iterator

from acoustics._plan.choices import Choices
from acoustics._plan.found import Found, Note
from acoustics._plan.located import Located
from acoustics._plan.records import ROLES
from acoustics._plan.survey import LEAST_AREA_M2, Survey
from acoustics._uses import DOMESTIC, HABITABLE

# What a list calls all the notes of one kind.
TITLES = {
    "outline": "Outlines that cannot be used",
    "overlap": "Rooms that overlap",
    "element": "Build-ups that are still to be chosen",
    "alone": "Rooms that touch nothing",
    "no-dwelling": "Rooms without a dwelling",
    "opening": "Doors and windows that do not fit",
    "override": "Exceptions that apply nowhere",
    "guessed": "Rooms that are not confirmed",
    "diagonal": "Diagonal neighbours, and others that share less than 1 m²",
    "flights": "Flights and landings of stairs",
    "entrance": "Entrance doors that are not drawn",
    "inside": "Walls and floors inside a dwelling",
    "overhang": "Floors over the open air, or over what is not drawn",
    "terrace": "Steps on a roof beside a storey",
    "noise": "Façades without an outdoor level",
}


def _faults(survey: Survey) -> Iterator[Note]:
    said = set()
    for first, second in survey.overlaps:
        if (stored := (first.own, second.own)) not in said:
            said.add(stored)
            text = f"“{first.title}” ({first.key}) and “{second.title}” ({second.key}) overlap."
            if first.storey != second.storey:
                text += " Check the levels and heights of their storeys."
            yield Note("error", "overlap", text, (first.key, second.key))
    overlapping = {room for both in survey.overlaps for room in both}
    for room in survey.rooms if len(survey.rooms) > 1 else ():
        beside = any(contact.other is not room for contact in survey.contacts[room])
        stacked = any(s.upper.own != s.lower.own for s in survey.above[room] + survey.below[room])
        if not (beside or stacked or room in overlapping) and room.key == room.own:
            text = f"“{room.title}” touches no other room. Rooms share a wall across at most 0.75 m."
            yield Note("warning", "alone", text, (room.key,))


def _of_records(choices: Choices) -> Iterator[Note]:
    for role in choices.missing:
        yield Note("error", "element", f"No build-up is chosen for “{ROLES[role]}” (elements.{role}).")
    for room in (room for room in choices.survey.rooms if room.key == room.own):
        if room.record.guessed:
            text = f"The use and dwelling of “{room.title}” are a guess, so nothing passes on it."
            yield Note("warning", "guessed", text, (room.key,))
        if room.record.use in DOMESTIC and not room.dwelling:
            text = f"“{room.title}” has no dwelling, so it counts as one of its own."
            yield Note("warning", "no-dwelling", text, (room.key,))
        for one in room.record.overrides:
            if id(one) not in choices.applied and (one.buildup or one.detail or one.faces):
                place = {"foot": "a wall’s foot", "head": "a wall’s head", "end": "a wall’s end"}.get(
                    one.part
                )
                text = f"“{room.title}” has an exception for {place or 'a ' + one.part} that is not there."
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
            text = f"“{name}” has no door to its stair or corridor, so that wall is judged as closed."
            yield Note("unjudged", "entrance", text, keys)
        if any(room.lives_with(stack.lower) for room in rooms for stack in survey.below[room]):
            text = (
                f"“{name}” is on several storeys, so the floors between its rooms are inside one dwelling. "
                "If these are different flats, give them different names."
            )
            yield Note("unjudged", "inside", text, keys)


def _of_rooms(survey: Survey) -> Iterator[Note]:
    lowest = min((room.level for room in survey.rooms), default=0)
    for room in survey.rooms:
        if room.record.use == "stair" and room.key == room.own:
            text = f"Steps on the flights of “{room.title}” are not modelled. State their L'n,w on its pairs."
            yield Note("unjudged", "flights", text, (room.key,))
        if room.record.use not in HABITABLE:
            continue
        if room.level > lowest + 2 and (area := survey.ground(room).area):
            text = f"{area:.1f} m² of “{room.title}” have no room below. Noise from there is not judged."
            yield Note("unjudged", "overhang", text, (room.key,))
    highest = max((room.level for room in survey.rooms), default=0)
    for room in survey.rooms:
        if room.record.use in HABITABLE and room.top <= highest:
            decks = sum(stack.shared.area for stack in survey.above[room] if stack.upper.outdoors)
            if (area := survey.roof(room).area - decks) >= 2 * LEAST_AREA_M2:
                text = f"If {area:.1f} m² of roof over “{room.title}” are walked on, draw a balcony there."
                yield Note("unjudged", "terrace", text, (room.key,))


def notes(choices: Choices, found: Found, inside: int) -> Iterator[Note]:
    """`inside` counts the pairs within a dwelling that were left out."""
    survey = choices.survey
    yield from _faults(survey)
    yield from _of_records(choices)
    for first, second in survey.near:
        if not first.lives_with(second) and (first.record.use in DOMESTIC or second.record.use in DOMESTIC):
            yield Note(
                "unjudged", "diagonal", f"“{first.title}” and “{second.title}”.", (first.key, second.key)
            )
    if inside:
        yield Note("unjudged", "inside", f"No limit covers {inside} walls and floors inside dwellings.")
    yield from _of_dwellings(survey, found)
    yield from _of_rooms(survey)
