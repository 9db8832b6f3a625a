"""From a floor plan to its rooms, pairs and façades."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping

from acoustics.building.geometry import layout
from acoustics.building.opening import MAX_OPENINGS, Opening
from acoustics.building.rooms import Pair, Room
from acoustics.building.transmission import Transmission
from acoustics.elements.buildup import Buildup
from acoustics.language import say
from acoustics.plan import flanks, notes, shell
from acoustics.plan.beside import beside_segments
from acoustics.plan.choices import Choice, Choices
from acoustics.plan.found import Found, Note, Slab, Wall
from acoustics.plan.located import Located, locate
from acoustics.plan.records import FloorPlan, joined_key
from acoustics.plan.stacked import rectangle, stacked_segments
from acoustics.plan.survey import Piece, Stack, Survey
from acoustics.uses import HABITABLE

# Whether a limit covers a pair, which has no flanks yet, and its source and receiver.
Covered = Callable[[Pair, Room, Room], bool]
_PairAndFlanks = tuple[Pair, flanks.Flanks]


class _Finder:
    def __init__(
        self, plan: FloorPlan, buildups: Mapping[str, Buildup], covered: Covered, taken: Collection[str]
    ) -> None:
        located, faults = locate(plan)
        self.survey = Survey(located.values())
        self.choices = Choices(plan, buildups, self.survey)
        self.covered, self.taken, self.inside = covered, set(taken), 0
        doubtful = {room for both in self.survey.overlaps for room in both}
        self.found = Found(
            located, {k: room.as_room(guessed=room in doubtful) for k, room in located.items()}
        )
        self.found.notes.extend(Note("error", "outline", text, (key,)) for key, text in faults.items())
        self.pair_keys: dict[frozenset[Located], str] = {}
        self.doors: dict[frozenset[Located], list[Opening]] = defaultdict(list)
        self.windows: dict[Located, list[shell.PlacedOpening]] = defaultdict(list)
        # Pairs whose wall may stand either way round.
        self.undecided: dict[str, _PairAndFlanks] = {}

    def _unused_key(self, key: str) -> str:
        free, number = key, 1
        while free in self.taken:
            free = joined_key(key, str(number := number + 1), by="-")
        self.taken.add(free)
        return free

    def _warn(self, kind: str, text: str, *rooms: Located) -> None:
        self.found.notes.append(Note("warning", kind, text, tuple(room.key for room in rooms)))

    def place_openings(self) -> None:
        for room in self.survey.rooms:
            for placed in shell.placed_openings(self.survey, room):
                other = placed.piece.other
                if placed.piece.outer:
                    self.windows[other if room.outdoors and other else room].append(placed)
                if other and other is not room:
                    self.doors[frozenset((room, other))].append(placed.opening.unplaced())

    def _is_wanted(self, pair: Pair, source: Located, receiver: Located) -> bool:
        rooms = self.found.rooms
        wanted = not source.lives_with(receiver) or self.covered(pair, rooms[source.key], rooms[receiver.key])
        self.inside += not wanted
        return wanted

    def _keep(self, key: str, built: _PairAndFlanks) -> None:
        pair, made = built
        self.found.pairs[key] = dataclasses.replace(pair, flanks=made.records)
        self.found.joints[key], self.found.remarks[key] = made.joints, made.remarks

    def add_stacked(self, stack: Stack) -> None:
        upper, lower, shared = stack
        floor, key = self.choices.floor(upper, lower), None
        if floor.buildup:
            length, width = rectangle(shared)
            pair = Pair(
                source=upper.key,
                receiver=lower.key,
                arrangement="stacked",
                separating=floor.buildup,
                area_m2=round(shared.area, 3),
                overlap_length_m=length,
                overlap_width_m=width,
                **self.choices.of_pair(upper, lower, stacked=True),
            )
            if self._is_wanted(pair, upper, lower):
                key = self._unused_key(joined_key(upper.key, lower.key, by="|"))
                self._keep(
                    key, (pair, flanks.flanks_of(self.choices, stacked_segments(self.choices, stack), floor))
                )
        self.found.slabs.append(
            Slab(upper.key, lower.key, shared.rings, floor.role, floor.buildup, floor.overridden, key, None)
        )

    def _walls_between(self, source: Located, receiver: Located) -> list[Choice]:
        contacts = self.survey.between(source, receiver)
        return [self.choices.wall_at(source, c.stretch.edge, receiver, c.opposite.edge) for c in contacts]

    def _without_flanks(self, source: Located, receiver: Located, wall: Choice) -> Pair:
        contacts = self.survey.between(source, receiver)
        doors = self.doors.get(frozenset((source, receiver)), [])
        area = round(sum(contact.stretch.length * contact.height for contact in contacts), 3)
        if len(doors) > MAX_OPENINGS or sum(door.total_area_m2 for door in doors) > area:
            doors = [Opening(name=say("Doors that do not fit"), kind="door", area_m2=area)]
        return Pair(
            source=source.key,
            receiver=receiver.key,
            arrangement="side-by-side",
            separating=wall.buildup or "",
            area_m2=area,
            overlap_length_m=flanks.length_m(sum(contact.stretch.length for contact in contacts)),
            openings=tuple(doors),
            **self.choices.of_pair(source, receiver, stacked=False),
        )

    def _flanks(self, source: Located, receiver: Located, wall: Choice) -> flanks.Flanks:
        parts = beside_segments(self.choices, source, self.survey.between(source, receiver), wall)
        return flanks.flanks_of(self.choices, parts, wall)

    def add_beside(self, source: Located, receiver: Located) -> None:
        walls = self._walls_between(source, receiver)
        wall = self.choices.weakest(walls)
        if wall.buildup is None:
            return
        if wall.faces == "last":  # a pair's wall has its first layer towards the source
            source, receiver, wall = receiver, source, wall._replace(faces="first")
        pair = self._without_flanks(source, receiver, wall)
        if not self._is_wanted(pair, source, receiver):
            return
        both = frozenset((source, receiver))
        key = self.pair_keys[both] = self._unused_key(joined_key(*sorted((source.key, receiver.key)), by="|"))
        self._keep(key, (pair, self._flanks(source, receiver, wall)))
        if list(pair.openings) != self.doors.get(both, []):
            text = say(
                "The doors between “{first}” and “{second}” are larger than that wall.",
                first=source.title,
                second=receiver.title,
            )
            self._warn("opening", text, source, receiver)
        if wall.faces is None and self.choices.weaker_face(wall.buildup):
            self.undecided[key] = (
                self._without_flanks(receiver, source, wall),
                self._flanks(receiver, source, wall),
            )
        if len({choice.buildup for choice in walls}) > 1:
            self.found.remarks[key] += (
                say("The wall has several build-ups. The weakest stands for all of it."),
            )

    def turn_the_worse_way(self) -> None:
        if not self.undecided:
            return
        pairs = [
            either_way
            for key, (pair, made) in self.undecided.items()
            for either_way in (self.found.pairs[key], dataclasses.replace(pair, flanks=made.records))
        ]
        layouts = [layout(pair, self.found.rooms) for pair in pairs]
        levels = Transmission(pairs, layouts, self.choices.buildups).paths.loudness.reshape(-1, 2)
        for (key, turned), (kept, other) in zip(self.undecided.items(), levels.tolist(), strict=True):
            if other > kept + 1e-6:
                remarks = self.found.remarks[key]
                self._keep(key, turned)
                self.found.remarks[key] = remarks

    def add_shell(self, room: Located) -> None:
        keys: dict[Piece, str] = {}
        quiet = False
        faces = shell.faces_of(self.choices, room, self.windows.get(room, []))
        for face, facade in shell.facades(self.choices, room, faces):
            key = self._unused_key(face.key)
            self.found.facades[key] = facade
            keys |= dict.fromkeys(face.pieces, key)
            quiet = quiet or shell.side_of(self.choices.plan, face.line) is None
            if face.line is None:
                roof, rings = face.choice, self.survey.roof(room).rings
                self.found.slabs.append(
                    Slab(None, room.key, rings, "roof", roof.buildup, roof.overridden, None, key)
                )
            elif facade.opening_area_m2 > face.area + 0.001 or facade.guessed:
                self._warn(
                    "opening",
                    say("The windows of “{name}” are larger than that wall.", name=facade.name),
                    room,
                )
        if quiet and room.record.use in HABITABLE and room.key == room.own:
            text = say("“{room}” has a façade on a side for which no noise is given.", room=room.title)
            self.found.notes.append(Note("unjudged", "noise", text, (room.key,)))
        for piece in dict.fromkeys(piece for band in self.survey.bands(room) for piece in band.pieces):
            choice, other = self.choices.wall(piece), piece.other
            pair = self.pair_keys.get(frozenset((room, other))) if other else None
            self.found.walls.append(
                Wall(
                    room.key,
                    piece.line.start,
                    piece.line.end,
                    other.key if other else None,
                    piece.gap,
                    choice.role,
                    choice.buildup,
                    choice.overridden,
                    pair,
                    keys.get(piece),
                )
            )


def find(plan: FloorPlan, buildups: Mapping[str, Buildup], covered: Covered, taken: Collection[str]) -> Found:
    """All that follows from a plan. `taken` are the ids of the typed pairs and façades."""
    finder = _Finder(plan, buildups, covered, taken)
    finder.place_openings()
    for stack in finder.survey.stacks:
        finder.add_stacked(stack)
    for first, second in finder.survey.beside:
        finder.add_beside(first, second)
    finder.turn_the_worse_way()
    for room in finder.survey.rooms:
        if not room.outdoors:
            finder.add_shell(room)
    finder.found.notes.extend(notes.notes(finder.choices, finder.found, finder.inside))
    return finder.found
