import math

import numpy as np
import pytest
from animation_stage import FLOOR, explorer, play, scene_of, stairs

from game.moves.move import Intent
from game.vec3 import Vec3


def knee_angles(posed):
    """Degrees from straight, from where the skin's matrices carry each leg's joints."""
    figure = explorer()
    standing = figure.skeleton.matrices(figure.standing)
    palette, slots = figure.skin.palette(standing), list(figure.skin.joints)

    def place(joint):
        slot = slots.index(joint)
        return posed.palette[slot] @ np.linalg.solve(np.vstack([palette[slot], (0, 0, 0, 1)]), standing[joint][:, 3])

    bones = [np.diff([place(joint) for joint in leg[:3]], axis=0) for leg in figure.anatomy.legs]
    return [math.degrees(math.atan2(np.linalg.norm(np.cross(thigh, shin)), thigh @ shin)) for thigh, shin in bones]


@pytest.mark.parametrize(("rise", "tread"), [(0.2, 0.35), (0.25, 0.45), (0.15, 0.3)])
@pytest.mark.parametrize(("walk", "down"), [(True, False), (True, True), (False, False), (False, True)])
def test_no_knee_snaps_on_stairs(rise, tread, walk, down):
    """On the flat, a run moves a knee by 18° in a frame."""
    start = Vec3(0, 10 * rise, 1.3 + 9 * tread) if down else Vec3(0, 0, 0)
    script = [(2.0 if walk else 1.0, Intent(ahead=1, walk=walk))]
    frames = list(play(scene_of(FLOOR, *stairs(rise, tread, 10)), script, start=start, yaw=math.pi * down))
    assert np.ptp([pose.position.y for pose, _ in frames]) > 3 * rise
    assert np.abs(np.diff([knee_angles(posed) for _, posed in frames[10:]], axis=0)).max() < 30
