"""Which rooms make a dwelling: by properties and zones, else by names, else by the doors between them."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from acoustics.ifc import uses
from acoustics.ifc.spaces import Draft
from acoustics.language import say
from acoustics.uses import COMMON, HABITABLE

Links = dict[Draft, set[Draft]]

_STATED = re.compile(
    r"(?<![a-z])(apartment|appartement|appt|app|apt|flat|unit|dwelling|house|wohnung|wohneinheit|whg|we|top|haus"
    r"|logement|lgt|maison|woning|bouwnummer|bnr|h(?=-)|w(?=\d))[ ._#-]*(?:n[or°]\.? ?)?"
    r"(\d+[a-z]?(?![a-z])|(?<![a-z])[a-z]\d*(?![a-z]))([._/-]\d+)?",
    re.IGNORECASE,
)
_NO_DWELLING = re.compile(
    r"fire|brand|feu\b|therm|hvac|heat|heiz|luft|vent|light|energ|klima|default|standard"
)
# The part of a room's number that may name its dwelling: 2 in 2.4, B.1 in B.1.03, A in A102, 101 in 101a.
_NUMBERINGS = (
    r"^(\S+)[._/-]\w+(?: |$)",
    r"^([A-Za-z]{1,2}) ?\d+",
    r"^(\d+)[A-Za-z]\b",
    r"^([^._/\s-]+)[._/-]",
)


def stated(room: Draft, *, longer: bool = False) -> str:
    """The dwelling that a room's property or name gives in so many words. `longer` reads 2.1 for 2."""
    found = (_STATED.search(text) for label in room.labels for text in label)
    names = (f"{one[1]} {one[2]}{one[3] if longer and one[3] else ''}" for one in found if one)
    return room.dwelling or next(names, "")


def _count(rooms: Iterable[Draft], use: str) -> int:
    return sum(room.use == use for room in rooms)


def _kitchens(rooms: Iterable[Draft]) -> int:
    """Also those that are part of a living room."""
    return _named(rooms, re.compile("kitchen|kuche|kueche|koch|cuisine|(?<!bij)keuken"))


def _named(rooms: Iterable[Draft], words: re.Pattern[str]) -> int:
    return sum(room.use not in COMMON and bool(words.search(uses.plain(room.full_name))) for room in rooms)


def _is_home(rooms: list[Draft]) -> bool:
    return bool(_count(rooms, "bathroom")) and bool(_kitchens(rooms) or _count(rooms, "living"))


def _is_several(rooms: list[Draft], doors: Links) -> bool:
    private = [room for room in rooms if room.use not in COMMON]
    twice = (
        min(_named(rooms, re.compile("living|wohn(en|zi|raum)|sejour|woonkamer")), _count(rooms, "bathroom"))
        > 1
    )
    return twice or _kitchens(rooms) > 1 or sum(map(_is_home, _parts(private, doors))) > 1


def _parts(rooms: list[Draft], links: Links) -> list[list[Draft]]:
    """The rooms in groups that are linked among themselves."""
    left, found = dict.fromkeys(rooms), []
    while left:
        part = [next(iter(left))]
        del left[part[0]]
        for room in part:
            for other in sorted(links[room] & left.keys(), key=lambda one: one.key):
                del left[other]
                part.append(other)
        found.append(part)
    return found


def _grouped(rooms: list[Draft], names: Callable[[Draft], Iterable[str]]) -> dict[str, list[Draft]]:
    groups = defaultdict(list)
    for room in rooms:
        for name in filter(None, names(room)):
            groups[name].append(room)
    return groups


def _by_zones(rooms: list[Draft], doors: Links) -> dict[str, list[Draft]]:
    """The largest zones that could be one dwelling each."""
    zones = _grouped(rooms, lambda room: dict.fromkeys(room.groups))
    found: dict[str, list[Draft]] = {}
    taken: set[Draft] = set()
    for name, own in sorted(zones.items(), key=lambda zone: (not _STATED.search(zone[0]), -len(zone[1]))):
        is_plausible = not _NO_DWELLING.search(uses.plain(name)) and any(one.use in HABITABLE for one in own)
        is_mixed = len({one.use for one in own}) > 1 or len(_parts(own, doors)) == 1
        is_one = (_STATED.search(name) or (is_plausible and is_mixed)) and not _is_several(own, doors)
        if is_one and taken.isdisjoint(own):
            found[name] = own
            taken.update(own)
    return found


def _by_numbers(rooms: list[Draft], doors: Links) -> dict[str, list[Draft]]:
    """Numbers often count by storey. So their groups must be homes, and no door may join two of them."""
    for pattern in _NUMBERINGS:
        number = {
            room: found[1]
            for room in rooms
            for name, _ in room.labels[:1]
            if (found := re.match(pattern, name))
        }
        groups = _grouped(list(number), lambda room: [number[room]])  # noqa: B023
        lived = {name: own for name, own in groups.items() if any(room.use in HABITABLE for room in own)}
        homes = [own for own in lived.values() if _is_home(own) and not _is_several(own, doors)]
        if len(homes) > 1 and len(homes) >= 0.7 * len(lived):
            return {name: own for name, own in lived.items() if not _is_several(own, doors)}
    return {}


def _by_doors(rooms: list[Draft], doors: Links, under: Links) -> list[list[Draft]]:
    """A hall that leads to several homes becomes a corridor. A storey of bedrooms joins the home under it."""
    private = [room for room in rooms if room.use not in COMMON]
    has_one_hearth = 1 in (_kitchens(private), _count(private, "living")) and _count(private, "living") < 3
    if has_one_hearth and _is_home(private) and not _is_several(private, doors):
        return [private]
    for hall in sorted((room for room in private if room.use == "hall"), key=lambda room: -room.shape.area):
        around = next(part for part in _parts(private, doors) if hall in part)
        if sum(map(_is_home, _parts([room for room in around if room is not hall], doors))) > 1:
            hall.use = "corridor"
            private.remove(hall)
    parts = [part for part in _parts(private, doors) if len(part) > 1]
    homes = [
        part for part in parts if _kitchens(part) or _count(part, "living") or not _count(part, "bedroom")
    ]
    for part in sorted((part for part in parts if part not in homes), key=lambda part: part[0].level):
        below = [home for home in homes if any(not under[room].isdisjoint(home) for room in part)]
        if len(below) == 1 and not _count(below[0], "bedroom"):
            below[0] += part
        else:
            homes.append(part)
    return [home for home in homes if any(room.use in HABITABLE for room in home)]


def _by_statements(rooms: list[Draft], doors: Links, touching: Links) -> None:
    """“House A” may be a whole block, and the 1 in “Flat 1.03” a storey."""
    names: dict[Draft, str] = {}
    for longer in (False, True):
        left = [room for room in rooms if room not in names]
        for name, own in _grouped(left, lambda room: [stated(room, longer=longer)]).items():  # noqa: B023
            if not _is_several(max(_parts(own, touching), key=len), doors):
                names |= dict.fromkeys(own, name)
    for room in rooms:
        room.dwelling = names.get(room, "")


def _mend(rooms: list[Draft], doors: Links, touching: Links) -> None:
    """Rooms that were copied with their names, and so lie apart from their dwelling, go by their doors."""
    for own in _grouped(rooms, lambda room: [room.dwelling]).values():
        for part in sorted(_parts(own, touching), key=len)[:-1]:
            reached = Counter(one.dwelling for room in part for one in doors[room] if one not in part)
            if len(reached) == 1 and not _is_home(part):
                for room in part:
                    room.dwelling = next(iter(reached)) or room.dwelling


def propose(rooms: list[Draft], doors: Links, touching: Links, under: Links) -> None:
    """Set each room's `dwelling`. `doors` link rooms by doors and open passages, `touching` by any border."""
    _by_statements(rooms, doors, touching)
    for find in (_by_zones, _by_numbers):
        for name, own in find([room for room in rooms if not room.dwelling], doors).items():
            for room in own:
                room.dwelling = name
    _mend(rooms, doors, touching)
    named = {room.dwelling for room in rooms} - {""}
    numbers = (say("Dwelling {number}", number=n) for n in range(1, 2 * len(rooms) + 2))
    free = (name for name in numbers if name not in named)
    for home in _by_doors([room for room in rooms if not room.dwelling], doors, under):
        if not named or _is_home(home):
            name = next(free)
            for room in home:
                room.dwelling = name
    reached = {room: {one.dwelling for one in doors[room]} - {""} for room in rooms}
    for room in rooms:
        if room.use in COMMON and (len(reached[room]) > 1 or room.use in ("corridor", "business")):
            room.dwelling = ""
        elif (
            not room.dwelling
            and room.use == "hall"
            and (len(reached[room]) > 1 or (named and not reached[room]))
        ):
            room.use = "corridor" if len(doors[room]) > 1 else "common-room"
        elif (
            not room.dwelling and room.use not in COMMON and len(reached[room]) == 1 and len(doors[room]) == 1
        ):
            room.dwelling = next(iter(reached[room]))
