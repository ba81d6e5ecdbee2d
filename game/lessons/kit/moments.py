"""For each stage of the rig, a few blocks and a few seconds of play in which the camera fails without that stage.

A block has a range of x, a range of z and an optional range of y, in metres. A mark gives a time in seconds, and the
character's x, z and yaw at that time.
"""

from __future__ import annotations

from game.lessons.kit.takes import Block, Mark, Moment
from game.vec3 import Vec3

BACK_TO_A_WALL = Moment(
    blocks=[Block(x=(-1.6, 1.6), z=(-2.5, -2))],
    marks=[Mark(0, 0, 3), Mark(0.3, 0, 3), Mark(2.3, 0, 0), Mark(3, 0, 0)],
    still=2.8,
    middle=(0, 1.7, -0.5),
    radius=2.3,
    is_side_on=True,
)

ALONG_A_WALL = Moment(
    blocks=[Block(x=(0.8, 1.4), z=(-6, 6))],
    marks=[Mark(0, 0, 1), Mark(0.4, 0, 1), Mark(1.6, 0, 1, degrees=-20), Mark(3, 0, 1, degrees=-20)],
    still=2.8,
    middle=(0.3, 1.5, -0.6),
    radius=1.9,
)

TURN_BY_A_CORNER = Moment(
    blocks=[Block(x=(-5, -1.8), z=(-0.8, 2.2))],
    marks=[Mark(0, 0, 0), Mark(0.6, 0, 0), Mark(0.62, 0, 0, degrees=90), Mark(2.5, 0, 0, degrees=90)],
    still=1.15,
    middle=(-1.7, 1.5, -1.4),
    radius=2.4,
)

PAST_PIERS = Moment(
    blocks=[Block(x=(-2.4, -1.6), z=(z, z + 1.6)) for z in (-4.6, -0.8, 3.0)],
    marks=[
        Mark(0, 0, -7, degrees=90),
        Mark(0.3, 0, -7, degrees=90),
        Mark(3.5, 0, 6, degrees=90),
        Mark(4.5, 0, 6, degrees=90),
    ],
    still=3.3,
    middle=(-1.9, 1.5, 1.8),
    radius=3.6,
)

ROUND_A_WALLS_END = Moment(
    blocks=[Block(x=(0.6, 0.9), z=(-8, 0))],
    marks=[
        Mark(0, 0, -2),
        Mark(0.4, 0, -2),
        Mark(1, 0, 0.5),
        Mark(1.02, 0, 0.5, degrees=90),
        Mark(1.33, 1.4, 0.5, degrees=90),
        Mark(1.35, 1.4, 0.5, degrees=180),
        Mark(2.7, 1.4, -5.5, degrees=180),
        Mark(3.6, 1.4, -5.5, degrees=180),
    ],
    still=3.2,
    middle=(0.5, 1.5, -2.7),
    radius=2.3,
)

_ROOF = Block(x=(-1.8, 1.8), z=(-2, 6), y=(2.05, 2.6))
_POSTS = [Block(x=(1.3, 1.8), z=(z, z + 0.5), y=(0, 2.05)) for z in (-2, 1.7, 5.5)]

UNDER_A_ROOF = Moment(
    blocks=[_ROOF, *_POSTS],
    marks=[Mark(0, 0, -3), Mark(0.3, 0, -3), Mark(2.5, 0, 3.5), Mark(3.5, 0, 3.5)],
    still=3.2,
    middle=(0, 1.5, 1.0),
    radius=2.3,
    is_side_on=True,
)

LOOKING_UP = Moment(
    blocks=[Block(x=(-1.2, 1.2), z=(4, 6), y=(0, 7))],
    marks=[Mark(0, 0, 0), Mark(3, 0, 0)],
    still=2.8,
    middle=(0, 1.4, -1.0),
    radius=1.9,
    is_side_on=True,
    looks_up=42,
)

HARD_AGAINST_A_WALL = Moment(
    blocks=[Block(x=(-5, 5), z=(-2.6, -2))],
    marks=[Mark(0, 0, 1.5), Mark(0.3, 0, 1.5), Mark(2.3, 0, -1.25), Mark(4, 0, -1.25)],
    still=3.8,
    middle=(-1.0, 1.5, -1.2),
    radius=3.3,
)

AT_AN_EDGE = Moment(
    blocks=[Block(x=(-3, 3), z=(-9, 0), y=(0, 3))],
    marks=[Mark(0, 0, -3, y=3), Mark(0.3, 0, -3, y=3), Mark(2, 0, -0.3, y=3), Mark(3.5, 0, -0.3, y=3)],
    still=3.3,
    middle=(0, 3.8, -0.5),
    radius=4.4,
    is_side_on=True,
    landmark=Vec3(1.6, 0.1, 3.2),
)

ABOUT_FACE_IN_A_PASSAGE = Moment(
    blocks=[Block(x=(-1.4, -0.9), y=(0, 4.5), z=(-7, 7)), Block(x=(0.9, 1.4), y=(0, 4.5), z=(-7, 7))],
    marks=[Mark(0, 0, 0), Mark(0.5, 0, 0), Mark(0.52, 0, 0, degrees=179), Mark(2.5, 0, 0, degrees=179)],
    still=0.85,
    middle=(0, 1.5, 0),
    radius=2.2,
)

A_GATE_FALLS = Moment(
    blocks=[Block(x=(-6, -1.2), z=(0, 0.4)), Block(x=(1.2, 6), z=(0, 0.4))],
    marks=[Mark(0, 0, -1), Mark(0.3, 0, -1), Mark(1.1, 0, 2.2), Mark(3.5, 0, 2.2)],
    still=3.0,
    middle=(0, 1.5, -0.8),
    radius=2.5,
    gate=Block(x=(-1.2, 1.2), z=(0.1, 0.3)),
    gate_falls=(1.4, 1.7),
)
