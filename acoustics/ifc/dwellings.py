"""Which rooms make a dwelling: by properties and zones, else by names, else by the doors between them."""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator

from acoustics.ifc import uses
from acoustics.ifc.spaces import RoomDraft
from acoustics.language import say
from acoustics.uses import COMMON, HABITABLE

Links = dict[RoomDraft, set[RoomDraft]]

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


def stated(room: RoomDraft, *, longer: bool = False) -> str:
    """The dwelling that a room's property or name gives in so many words. `longer` reads 2.1 for 2."""
    found = (_STATED.search(text) for label in room.labels for text in label)
    names = (f"{match[1]} {match[2]}{match[3] if longer and match[3] else ''}" for match in found if match)
    return room.dwelling or next(names, "")


def _count(rooms: Iterable[RoomDraft], use: str) -> int:
    return sum(room.use == use for room in rooms)


def _kitchens(rooms: Iterable[RoomDraft]) -> int:
    """The number of kitchens, also of those that are part of a living room."""
    return _count_named(rooms, re.compile("kitchen|kuche|kueche|koch|cuisine|(?<!bij)keuken"))


def _count_named(rooms: Iterable[RoomDraft], words: re.Pattern[str]) -> int:
    return sum(room.use not in COMMON and bool(words.search(uses.plain(room.full_name))) for room in rooms)


def _is_home(rooms: list[RoomDraft]) -> bool:
    return bool(_count(rooms, "bathroom")) and bool(_kitchens(rooms) or _count(rooms, "living"))


def _is_several_homes(rooms: list[RoomDraft], doors: Links) -> bool:
    private = [room for room in rooms if room.use not in COMMON]
    twice = (
        min(
            _count_named(rooms, re.compile("living|wohn(en|zi|raum)|sejour|woonkamer")),
            _count(rooms, "bathroom"),
        )
        > 1
    )
    return twice or _kitchens(rooms) > 1 or sum(map(_is_home, _linked_groups(private, doors))) > 1


def _linked_groups(rooms: list[RoomDraft], links: Links) -> list[list[RoomDraft]]:
    """The rooms in groups that are linked among themselves."""
    left, found = dict.fromkeys(rooms), []
    while left:
        group = [next(iter(left))]
        del left[group[0]]
        for room in group:
            for other in sorted(links[room] & left.keys(), key=lambda linked: linked.key):
                del left[other]
                group.append(other)
        found.append(group)
    return found


def _grouped(
    rooms: list[RoomDraft], names: Callable[[RoomDraft], Iterable[str]]
) -> dict[str, list[RoomDraft]]:
    groups = defaultdict(list)
    for room in rooms:
        for name in filter(None, names(room)):
            groups[name].append(room)
    return groups


def _by_zones(rooms: list[RoomDraft], doors: Links) -> dict[str, list[RoomDraft]]:
    """The largest zones that could be one dwelling each."""
    zones = _grouped(rooms, lambda room: dict.fromkeys(room.groups))
    found: dict[str, list[RoomDraft]] = {}
    taken: set[RoomDraft] = set()
    for name, own in sorted(zones.items(), key=lambda zone: (not _STATED.search(zone[0]), -len(zone[1]))):
        is_plausible = not _NO_DWELLING.search(uses.plain(name)) and any(
            room.use in HABITABLE for room in own
        )
        is_mixed = len({room.use for room in own}) > 1 or len(_linked_groups(own, doors)) == 1
        is_one = (_STATED.search(name) or (is_plausible and is_mixed)) and not _is_several_homes(own, doors)
        if is_one and taken.isdisjoint(own):
            found[name] = own
            taken.update(own)
    return found


def _by_numbers(rooms: list[RoomDraft], doors: Links) -> dict[str, list[RoomDraft]]:
    """The dwellings that the rooms' numbers give.

    Numbers often count by storey. So their groups must be homes, and no door may join two of them.
    """
    for pattern in _NUMBERINGS:
        number = {
            room: found[1]
            for room in rooms
            for name, _ in room.labels[:1]
            if (found := re.match(pattern, name))
        }
        groups = _grouped(list(number), lambda room: [number[room]])  # noqa: B023
        lived = {name: own for name, own in groups.items() if any(room.use in HABITABLE for room in own)}
        homes = [own for own in lived.values() if _is_home(own) and not _is_several_homes(own, doors)]
        if len(homes) > 1 and len(homes) >= 0.7 * len(lived):
            return {name: own for name, own in lived.items() if not _is_several_homes(own, doors)}
    return {}


def _by_doors(rooms: list[RoomDraft], doors: Links, under: Links) -> list[list[RoomDraft]]:
    """The homes that doors make of these rooms. A hall that leads to several becomes a corridor."""
    private = [room for room in rooms if room.use not in COMMON]
    if _is_single_home(private, doors):
        return [private]
    private = _without_shared_halls(private, doors)
    groups = [group for group in _linked_groups(private, doors) if len(group) > 1]
    homes = _with_bedroom_storeys(groups, under)
    return [home for home in homes if any(room.use in HABITABLE for room in home)]


def _is_single_home(rooms: list[RoomDraft], doors: Links) -> bool:
    """Whether all these rooms are one home, as in a house, whatever doors the model has."""
    living_rooms = _count(rooms, "living")
    has_one_hearth = 1 in (_kitchens(rooms), living_rooms) and living_rooms < 3
    return has_one_hearth and _is_home(rooms) and not _is_several_homes(rooms, doors)


def _without_shared_halls(rooms: list[RoomDraft], doors: Links) -> list[RoomDraft]:
    """The rooms without each hall that leads to several homes, whose use is changed to corridor."""
    private = list(rooms)
    for hall in sorted((room for room in rooms if room.use == "hall"), key=lambda room: -room.shape.area):
        around = next(group for group in _linked_groups(private, doors) if hall in group)
        if sum(map(_is_home, _linked_groups([room for room in around if room is not hall], doors))) > 1:
            hall.use = "corridor"
            private.remove(hall)
    return private


def _with_bedroom_storeys(groups: list[list[RoomDraft]], under: Links) -> list[list[RoomDraft]]:
    """The groups as homes. A storey of bedrooms joins the one home under it, if that has none."""
    homes = [group for group in groups if not _is_bedroom_storey(group)]
    for storey in sorted(filter(_is_bedroom_storey, groups), key=lambda group: group[0].level):
        below = [home for home in homes if any(not under[room].isdisjoint(home) for room in storey)]
        if len(below) == 1 and not _count(below[0], "bedroom"):
            below[0] += storey
        else:
            homes.append(storey)
    return homes


def _is_bedroom_storey(rooms: list[RoomDraft]) -> bool:
    return bool(_count(rooms, "bedroom")) and not (_kitchens(rooms) or _count(rooms, "living"))


def _by_statements(rooms: list[RoomDraft], doors: Links, touching: Links) -> None:
    """Set the dwellings that names and properties state, where each could be one home.

    “House A” may be a whole block, and the 1 in “Flat 1.03” a storey.
    """
    names: dict[RoomDraft, str] = {}
    for longer in (False, True):
        left = [room for room in rooms if room not in names]
        for name, own in _grouped(left, lambda room: [stated(room, longer=longer)]).items():  # noqa: B023
            if not _is_several_homes(max(_linked_groups(own, touching), key=len), doors):
                names |= dict.fromkeys(own, name)
    for room in rooms:
        room.dwelling = names.get(room, "")


def _mend_strays(rooms: list[RoomDraft], doors: Links, touching: Links) -> None:
    """Rooms that were copied with their names, and so lie apart from their dwelling, go by their doors."""
    for own in _grouped(rooms, lambda room: [room.dwelling]).values():
        for group in sorted(_linked_groups(own, touching), key=len)[:-1]:
            reached = Counter(other.dwelling for room in group for other in doors[room] if other not in group)
            if len(reached) == 1 and not _is_home(group):
                for room in group:
                    room.dwelling = next(iter(reached)) or room.dwelling


def propose(rooms: list[RoomDraft], doors: Links, touching: Links, under: Links) -> None:
    """Set each room's `dwelling`. `doors` link rooms by doors and open passages, `touching` by any border."""
    _by_statements(rooms, doors, touching)
    for find in (_by_zones, _by_numbers):
        for name, home in find(_unassigned(rooms), doors).items():
            _assign(home, name)
    _mend_strays(rooms, doors, touching)
    named = {room.dwelling for room in rooms} - {""}
    free_names = _free_names(named)
    for home in _by_doors(_unassigned(rooms), doors, under):
        if not named or _is_home(home):
            _assign(home, next(free_names))
    reached = {room: {other.dwelling for other in doors[room]} - {""} for room in rooms}
    for room in rooms:
        _settle_by_neighbours(room, reached[room], len(doors[room]), model_names_dwellings=bool(named))


def _unassigned(rooms: list[RoomDraft]) -> list[RoomDraft]:
    return [room for room in rooms if not room.dwelling]


def _assign(rooms: list[RoomDraft], dwelling: str) -> None:
    for room in rooms:
        room.dwelling = dwelling


def _free_names(taken: set[str]) -> Iterator[str]:
    names = (say("Dwelling {number}", number=number) for number in itertools.count(1))
    return (name for name in names if name not in taken)


def _settle_by_neighbours(
    room: RoomDraft, reached: set[str], door_count: int, *, model_names_dwellings: bool
) -> None:
    """Settle a common room, or one that is left over, by the dwellings that its doors have `reached`."""
    if room.use in COMMON:
        if len(reached) > 1 or room.use in ("corridor", "business"):
            room.dwelling = ""
        return
    if room.dwelling:
        return
    if room.use == "hall" and (len(reached) > 1 or (model_names_dwellings and not reached)):
        room.use = "corridor" if door_count > 1 else "common-room"
    elif len(reached) == 1 and door_count == 1:
        room.dwelling = next(iter(reached))
