"""What a room is used for, and the other circumstances on which a limit can depend."""

from typing import Literal, get_args

from acoustics.language import mark

RoomUse = Literal[
    "living",
    "bedroom",
    "kitchen",
    "bathroom",
    "hall",
    "other",
    "balcony",
    "stair",
    "corridor",
    "business",
    "common-room",
    "shared-terrace",
    "garage",
    "plant",
]
USES: tuple[RoomUse, ...] = get_args(RoomUse)

# Nothing is known of an "other" room, so it gets the protection of one that is lived in.
HABITABLE: tuple[RoomUse, ...] = ("living", "bedroom", "kitchen", "other")
ANCILLARY: tuple[RoomUse, ...] = ("bathroom", "hall")
DOMESTIC = HABITABLE + ANCILLARY
OUTDOORS: tuple[RoomUse, ...] = ("balcony", "shared-terrace")
# These belong to no dwelling unless they are given one.
COMMON = frozenset(USES) - {*DOMESTIC, "balcony"}

NOUNS: dict[RoomUse, str] = {
    "living": mark("living room"),
    "bedroom": mark("bedroom"),
    "kitchen": mark("kitchen"),
    "bathroom": mark("bathroom"),
    "hall": mark("hall"),
    "other": mark("other room"),
    "balcony": mark("balcony"),
    "stair": mark("stair"),
    "corridor": mark("corridor"),
    "business": mark("business"),
    "common-room": mark("common room"),
    "shared-terrace": mark("shared terrace"),
    "garage": mark("garage"),
    "plant": mark("plant room"),
}

# The fields of a pair's `conditions`.
Condition = Literal["lowest_storey", "lift", "restaurant", "loud", "late"]
CONDITIONS: dict[Condition, str] = {
    "lowest_storey": mark("on the lowest storey"),
    "lift": mark("with a lift"),
    "restaurant": mark("a restaurant"),
    "loud": mark("loud or with music"),
    "late": mark("open after 22 h"),
}
