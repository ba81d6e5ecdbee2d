"""What happens to a relic after it is collected: the character holds it up, and in the end sets it on the altar.

Like the gestures in `handling.py`, all of this is computed from the world's record of events and the time.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from game.animation.gesture import Hold, mirrored
from game.maths.damping import smoothstep
from game.maths.directions import wrap_angle, yaw_of, yaw_quat
from game.maths.transform import Transform
from game.play.session import Session
from game.pose import Pose
from game.quat import slerp
from game.vec3 import UP, Vec3
from game.world.level import Marker
from game.world.machines import Relic
from game.world.quest import Happening

# From the left shoulder to its wrist, in arm lengths.
REACHING = Vec3(0.06, 0.0, 0.92)
RAISED = Vec3(0.04, 0.84, 0.48)
AT_THE_CHEST = Vec3(-0.1, -0.42, 0.48)

# Seconds after a relic is collected. The camera shows the character for the first 1.6.
GRASPED = 0.3
LIFTED = 0.75
LOWERING = 1.5
PUT_AWAY = 1.9
PICK_UP_SECONDS = 2.2

# Setting the relics on the altar.
APPROACH_SECONDS = 0.4  # before the first relic appears
SECONDS_PER_RELIC = 1.2
MAX_OFFERING_SECONDS = 5.0  # for all of the relics together
RETURN_SECONDS = 0.5  # for the arms to drop afterwards
ROW_HEIGHT = 1.4  # metres above the finish marker
ROW_SPACING = 0.8  # metres
MAX_ROW_WIDTH = 3.0  # metres
OFFERING_DISTANCES = (3.0, 4.5)  # metres. The gesture fades out as the character moves this far from the altar

HELD_RADIUS = 0.25  # metres. A larger relic shrinks to this size
ABOVE_THE_WRISTS = 0.5  # the height of a held relic's centre, as a fraction of HELD_RADIUS
MIN_SCALE = 0.01  # a relic that is smaller than this is not drawn


class Carried(NamedTuple):
    """A relic that is in the character's hands, or somewhere between them and a place in the world."""

    marker: Marker
    place: Transform  # in the world
    in_hands: float  # 0 at `place`, and 1 in the hands
    size: float  # in the hands: 1 when it is held, and 0 when it has been put away

    def pose(self, between_hands: Vec3, body: Transform) -> Transform | None:
        """Return the relic's pose in the world, or None if it is too small to see."""
        held_position = between_hands + UP * (ABOVE_THE_WRISTS * HELD_RADIUS * self.size)
        position = self.place.translation.lerp(held_position, self.in_hands)
        rotation = slerp(self.place.rotation, body.rotation, self.in_hands)
        scale = self.place.scale.x + (_held_scale(self.marker) * self.size - self.place.scale.x) * self.in_hands
        return Transform(position, rotation, Vec3(scale, scale, scale)) if scale > MIN_SCALE else None


class Carrying(NamedTuple):
    """The collected relics that can be seen, and the gesture that goes with them."""

    hold: Hold | None
    relics: list[Carried]


def carrying_of(session: Session) -> Carrying:
    """Return what the character is doing with the relics now."""
    quest = session.world.quest
    time = session.world_time
    pick_ups = [each for each in quest.happenings if each.kind == "relic" and each.time <= time]
    if pick_ups and time - pick_ups[-1].time < PICK_UP_SECONDS:
        relic = next(each for each in quest.relics if each.marker is pick_ups[-1].marker)
        return _pick_up(relic, session.pose, time - pick_ups[-1].time)
    if quest.finished_at is None or not quest.relics:
        return Carrying(None, [])
    ending = next((each for each in quest.happenings if each.kind == "ending"), None)
    start = max([quest.finished_at, *(each.time + PICK_UP_SECONDS for each in pick_ups)])
    return _offer(session, ending, time - start) if ending else Carrying(None, [])


def _pick_up(relic: Relic, pose: Pose, age: float) -> Carrying:
    """Take the relic in both hands, turn to the camera, hold it up, and put it away."""
    lift = smoothstep(age, GRASPED, LIFTED)
    lowering = smoothstep(age, LOWERING, PUT_AWAY)
    hand = REACHING.lerp(RAISED, lift).lerp(AT_THE_CHEST, lowering)
    weight = smoothstep(age, 0.0, GRASPED) - smoothstep(age, PUT_AWAY, PICK_UP_SECONDS)
    camera = relic.marker.point("eye")
    turn = _turn_toward(camera, pose) if camera else 0.0
    turn *= lift - smoothstep(age, LOWERING, PICK_UP_SECONDS)
    hold = Hold(weight, hand, mirrored(hand), look=hand, turn=turn)

    place = Transform(relic.pose.translation, relic.pose.rotation)  # it stopped there when it was collected
    return Carrying(hold, [Carried(relic.marker, place, smoothstep(age, 0.0, GRASPED), size=1.0 - lowering)])


def _offer(session: Session, ending: Happening, age: float) -> Carrying:
    """Take out each relic in turn, and hold it out to the altar. They stay there in a row, facing the way in."""
    finishes = session.world.level.all("finish")
    arrival = ending.position
    if not finishes or arrival is None:
        return Carrying(None, [])
    altar = min((marker.position for marker in finishes), key=lambda position: math.dist(position, arrival))
    relics = sorted(session.world.quest.relics, key=lambda relic: relic.label)
    seconds_each = min(SECONDS_PER_RELIC, MAX_OFFERING_SECONDS / len(relics))
    spacing = min(ROW_SPACING, MAX_ROW_WIDTH / len(relics))
    facing = yaw_quat(yaw_of(arrival - altar))

    carried = []
    hand = AT_THE_CHEST
    for index, relic in enumerate(relics):
        progress = (age - APPROACH_SECONDS) / seconds_each - index  # from 0 to 1 while this relic is being set down
        if progress <= 0.0:
            break
        along_the_row = spacing * (index - (len(relics) - 1) / 2)
        position = altar + facing.rotate((along_the_row, ROW_HEIGHT, 0.0))
        scale = _held_scale(relic.marker)
        place = Transform(position, facing, Vec3(scale, scale, scale))
        in_hands = 1.0 - smoothstep(progress, 0.5, 1.0)
        carried.append(Carried(relic.marker, place, in_hands, size=smoothstep(progress, 0.0, 0.25)))
        hand = AT_THE_CHEST.lerp(REACHING, smoothstep(progress, 0.1, 0.55) - smoothstep(progress, 0.7, 1.0))

    end = APPROACH_SECONDS + seconds_each * len(relics)
    weight = smoothstep(age, 0.0, APPROACH_SECONDS) - smoothstep(age, end, end + RETURN_SECONDS)
    weight *= 1.0 - smoothstep(math.dist(session.pose.position, altar), *OFFERING_DISTANCES)
    if weight <= 0.0:
        return Carrying(None, [each._replace(in_hands=0.0) for each in carried])
    hold = Hold(weight, hand, mirrored(hand), look=REACHING, turn=_turn_toward(altar, session.pose) * weight)
    return Carrying(hold, carried)


def _turn_toward(point: Vec3, pose: Pose) -> float:
    return wrap_angle(yaw_of(point - pose.position) - pose.yaw)


def _held_scale(relic: Marker) -> float:
    """Return the scale at which a relic fits between the hands."""
    radius = max((float(abs(primitive.positions).max()) for primitive in relic.primitives), default=0.0)
    return HELD_RADIUS / max(radius, HELD_RADIUS)
