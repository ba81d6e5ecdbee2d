"""Each part of the camera on trial: a moment filmed without it and with it, and a measure of the difference."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from game.camera import FollowCamera
from game.lessons.kit import moments
from game.lessons.kit.takes import SWITCHES, CameraClass, Frame, Moment, RayArm, film, longest, off_centre, up_to
from game.pose import NECK


class Gauge(NamedTuple):
    """A quantity to plot, and the range of its axis."""

    title: str
    read: Callable[[Frame], float]
    low: float
    high: float


class Trial(NamedTuple):
    """Two takes of one moment, with different switches on. A take is a list of frames."""

    moment: Moment
    without: frozenset[str]
    with_it: frozenset[str]
    gauge: Gauge
    verdict: Callable[[Sequence[Frame]], str]  # a few words on a whole take
    titles: tuple[str, str] = ("Without", "With")
    kind_without: CameraClass = FollowCamera

    def takes(self) -> tuple[list[Frame], list[Frame]]:
        """The take without the part, and the take with it."""
        return film(self.moment, self.without, self.kind_without), film(self.moment, self.with_it)


@lru_cache(maxsize=4)
def results_of(trial: Trial) -> tuple[list[list[float]], list[str]]:
    """The gauge's readings in each take, and the verdict on each."""
    takes = trial.takes()
    readings = [[trial.gauge.read(frame) for frame in take] for take in takes]
    verdicts = [trial.verdict(take) for take in takes]
    return readings, verdicts


def biggest_jump(frames: Sequence[Frame]) -> float:
    """The largest move toward the character or away from it in one frame, in metres."""
    return max(abs(a.distance - b.distance) for a, b in pairwise(frames))


def seconds_hidden(frames: Sequence[Frame]) -> float:
    """The longest time for which the character is behind something."""
    return longest(frames, lambda frame: frame.is_hidden)


def seconds_off_screen(frames: Sequence[Frame]) -> float:
    """The longest time for which the head is outside the picture."""
    return longest(frames, lambda frame: _head_off_centre(frame) > 100.0)


def gap_to_the_wall(frame: Frame) -> float:
    """Centimetres from the camera to the wall, in the moment ALONG_A_WALL."""
    return 100 * moments.ALONG_A_WALL.blocks[0].distance_to(frame.view.position)


def sees_the_landing(frame: Frame) -> bool:
    """Whether the landing place of the moment AT_AN_EDGE is in the picture, and not hidden by the edge."""
    spot = moments.AT_AN_EDGE.landmark
    ledge = moments.AT_AN_EDGE.blocks[0]
    camera = frame.view.position
    assert spot is not None
    over_the_edge = camera.lerp(spot, (ledge.z[1] - camera.z) / (spot.z - camera.z))
    return off_centre(frame.view, spot) < 100.0 and over_the_edge.y > ledge.y[1]


def _head_off_centre(frame: Frame) -> float:
    return off_centre(frame.view, frame.pose.position + NECK)


def _jumps(frames: Sequence[Frame]) -> str:
    return f"At most {biggest_jump(frames):.2f} m in a frame"


def _hidden(frames: Sequence[Frame]) -> str:
    if frames[-1].is_hidden:
        return "Still hidden at the end"
    seconds = seconds_hidden(frames)
    return f"Hidden for {seconds:.1f} s" if seconds else "Never hidden"


def _off_screen(frames: Sequence[Frame]) -> str:
    seconds = seconds_off_screen(frames)
    return f"Off screen for {seconds:.2f} s" if seconds else "Never off screen"


def _ends(frames: Sequence[Frame]) -> str:
    return f"Ends {frames[-1].distance:.1f} m from the character"


def _adding(switch: str, moment: Moment, gauge: Gauge, verdict: Callable[[Sequence[Frame]], str]) -> Trial:
    return Trial(moment, up_to(switch) - {switch}, up_to(switch), gauge, verdict)


DISTANCE = Gauge("Metres from camera to chest", lambda frame: frame.distance, 0, 5)
HIDDEN = Gauge("Hidden (1) or in sight (0)", lambda frame: float(frame.is_hidden), 0, 1)
_GAP = Gauge("Centimetres from the wall", gap_to_the_wall, 0, 80)
_HEIGHT = Gauge("The camera's height, in metres", lambda frame: frame.view.position.y, 0, 3)
_TILT = Gauge("Degrees of tilt", lambda frame: -math.degrees(math.asin(frame.view.forward.y)), 0, 40)
_OFF_CENTRE = Gauge("Off centre: 100 is the edge", _head_off_centre, 0, 200)

# Sets of switches.
NOTHING = frozenset[str]()
SPRING_ARM = up_to("collision")
ALL_STAGES = up_to(SWITCHES[-1])

TRIALS = {
    "spring arm": Trial(
        moments.BACK_TO_A_WALL, NOTHING, SPRING_ARM, DISTANCE, _hidden, ("A fixed arm", "A spring arm")
    ),
    "collider": Trial(
        moments.ALONG_A_WALL,
        NOTHING,
        SPRING_ARM,
        _GAP,
        lambda frames: f"{gap_to_the_wall(frames[-1]):.0f} cm from the wall",
        ("A ray", "A ball"),
        RayArm,
    ),
    "whiskers": Trial(moments.TURN_BY_A_CORNER, SPRING_ARM, up_to("whiskers"), DISTANCE, _jumps),
    "damping": _adding("damping", moments.PAST_PIERS, DISTANCE, _jumps),
    "deoccluder": _adding("deoccluder", moments.ROUND_A_WALLS_END, HIDDEN, _hidden),
    "dodge": _adding("dodge", moments.UNDER_A_ROOF, DISTANCE, _ends),
    "hips": _adding(
        "hips", moments.LOOKING_UP, _HEIGHT, lambda frames: f"Ends {frames[-1].view.position.y:.1f} m high"
    ),
    "sidestep": _adding("sidestep", moments.HARD_AGAINST_A_WALL, DISTANCE, _ends),
    "overlook": _adding(
        "framing",
        moments.AT_AN_EDGE,
        _TILT,
        lambda frames: "The landing is seen" if sees_the_landing(frames[-1]) else "The landing is not seen",
    ),
    "composer": _adding("composer", moments.ABOUT_FACE_IN_A_PASSAGE, _OFF_CENTRE, _off_screen),
    "failsafe": _adding("failsafe", moments.A_GATE_FALLS, HIDDEN, _hidden),
}
