"""What a room is used for, and the other circumstances on which a limit can depend."""

from typing import Literal, get_args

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

NOUNS: dict[RoomUse, str] = {use: use.replace("-", " ") for use in USES} | {
    "living": "living room",
    "other": "other room",
    "plant": "plant room",
}

# The fields of a pair's `conditions`.
Condition = Literal["lowest_storey", "lift", "restaurant", "loud", "late"]
CONDITIONS: dict[Condition, str] = {
    "lowest_storey": "on the lowest storey",
    "lift": "with a lift",
    "restaurant": "a restaurant",
    "loud": "loud or with music",
    "late": "open after 22 h",
}
