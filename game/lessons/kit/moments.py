"""For each of the rig's rules, a few blocks and a few seconds of play that go wrong without it."""

from __future__ import annotations

from game.lessons.kit.takes import Block, Mark, Moment
from game.vec3 import Vec3

BACK_TO_A_WALL = Moment(
    [Block((-1.6, 1.6), (-2.5, -2))],
    [Mark(0, 0, 3), Mark(0.3, 0, 3), Mark(2.3, 0, 0), Mark(3, 0, 0)],
    still=2.8, middle=(0, 1.7, -0.5), radius=2.3, is_side_on=True,
)  # fmt: skip

ALONG_A_WALL = Moment(
    [Block((0.8, 1.4), (-6, 6))],
    [Mark(0, 0, 1), Mark(0.4, 0, 1), Mark(1.6, 0, 1, -20), Mark(3, 0, 1, -20)],
    still=2.8, middle=(0.3, 1.5, -0.6), radius=1.9,
)  # fmt: skip

TURN_BY_A_CORNER = Moment(
    [Block((-5, -1.8), (-0.8, 2.2))],
    [Mark(0, 0, 0), Mark(0.6, 0, 0), Mark(0.62, 0, 0, 90), Mark(2.5, 0, 0, 90)],
    still=1.15, middle=(-1.7, 1.5, -1.4), radius=2.4,
)  # fmt: skip

PAST_PIERS = Moment(
    [Block((-2.4, -1.6), (z, z + 1.6)) for z in (-4.6, -0.8, 3.0)],
    [Mark(0, 0, -7, 90), Mark(0.3, 0, -7, 90), Mark(3.5, 0, 6, 90), Mark(4.5, 0, 6, 90)],
    still=3.3, middle=(-1.9, 1.5, 1.8), radius=3.6,
)  # fmt: skip

ROUND_A_WALLS_END = Moment(
    [Block((0.6, 0.9), (-8, 0))],
    [
        Mark(0, 0, -2), Mark(0.4, 0, -2), Mark(1, 0, 0.5), Mark(1.02, 0, 0.5, 90), Mark(1.33, 1.4, 0.5, 90),
        Mark(1.35, 1.4, 0.5, 180), Mark(2.7, 1.4, -5.5, 180), Mark(3.6, 1.4, -5.5, 180),
    ],
    still=3.2, middle=(0.5, 1.5, -2.7), radius=2.3,
)  # fmt: skip

UNDER_A_ROOF = Moment(
    [Block((-1.8, 1.8), (-2, 6), (2.05, 2.6)), *(Block((1.3, 1.8), (z, z + 0.5), (0, 2.05)) for z in (-2, 1.7, 5.5))],
    [Mark(0, 0, -3), Mark(0.3, 0, -3), Mark(2.5, 0, 3.5), Mark(3.5, 0, 3.5)],
    still=3.2, middle=(0, 1.5, 1.0), radius=2.3, is_side_on=True,
)  # fmt: skip

LOOKING_UP = Moment(
    [Block((-1.2, 1.2), (4, 6), (0, 7))],
    [Mark(0, 0, 0), Mark(3, 0, 0)],
    still=2.8, middle=(0, 1.4, -1.0), radius=1.9, is_side_on=True, looks_up=42,
)  # fmt: skip

HARD_AGAINST_A_WALL = Moment(
    [Block((-5, 5), (-2.6, -2))],
    [Mark(0, 0, 1.5), Mark(0.3, 0, 1.5), Mark(2.3, 0, -1.25), Mark(4, 0, -1.25)],
    still=3.8, middle=(-1.0, 1.5, -1.2), radius=3.3,
)  # fmt: skip

AT_AN_EDGE = Moment(
    [Block((-3, 3), (-9, 0), (0, 3))],
    [Mark(0, 0, -3, y=3), Mark(0.3, 0, -3, y=3), Mark(2, 0, -0.3, y=3), Mark(3.5, 0, -0.3, y=3)],
    still=3.3, middle=(0, 3.8, -0.5), radius=4.4, is_side_on=True, landmark=Vec3(1.6, 0.1, 3.2),
)  # fmt: skip

ABOUT_FACE_IN_A_PASSAGE = Moment(
    [Block((-1.4, -0.9), (-7, 7)), Block((0.9, 1.4), (-7, 7))],
    [Mark(0, 0, 0), Mark(0.5, 0, 0), Mark(0.52, 0, 0, 179), Mark(2.5, 0, 0, 179)],
    still=0.85, middle=(0, 1.5, 0), radius=2.2,
)  # fmt: skip

A_GATE_FALLS = Moment(
    [Block((-6, -1.2), (0, 0.4)), Block((1.2, 6), (0, 0.4))],
    [Mark(0, 0, -1), Mark(0.3, 0, -1), Mark(1.1, 0, 2.2), Mark(3.5, 0, 2.2)],
    still=3.0, middle=(0, 1.5, -0.8), radius=2.5, gate=Block((-1.2, 1.2), (0.1, 0.3)), gate_falls=(1.4, 1.7),
)  # fmt: skip
