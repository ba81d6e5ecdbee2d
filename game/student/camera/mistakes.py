"""The usual mistakes in a camera, by name, and what to tell a student who has made one."""

ADVICE = {
    # slerp
    "too close": "Put the camera `settings.distance` back from the target, along the camera's own +Z axis.",
    "looks away": (
        "A camera looks along its own -Z axis. So its position is the target plus orientation.rotate((0, 0, 1)) times "
        "the distance. Use the same orientation in the View, and take the target from the latest pose."
    ),
    "in front": "The character faces along +Z, but a camera looks along -Z. Add half a turn to pose.yaw.",
    "no smoothing": (
        "In each frame, slerp from the camera's last orientation towards the goal, by a small t such as 0.05. "
        "If you do that already, check the order of the two ends, and that t is near 0 and not near 1."
    ),
    "does not arrive": (
        "Store the result of each slerp, and start the next one from it. Check the sign of pose.yaw in the goal, and "
        "that t is not too small."
    ),
    # frame_rate
    "fixed t": (
        "The same t in every frame swings faster when there are more frames. After dt seconds, the fraction "
        "0.5 ** (dt / half_life) of the angle should remain. What is t, then?"
    ),
    "t in proportion to dt": (
        "t = speed * dt is only correct for very short frames, because two steps of t cover less than one step of 2t. "
        "After dt seconds, the fraction 0.5 ** (dt / half_life) of the angle should remain."
    ),
    "depends on the frame rate": (
        "Use t = 1 - 0.5 ** (dt / half_life), with the dt that update is given. Use it in a true slerp: a normalised "
        "linear blend does not cover the fraction t of the angle."
    ),
    # horizon
    "order of the product": (
        "a * b applies b first. The tilt is about the camera's own x axis, and the heading is about the world's "
        "y axis, so the orientation is heading * tilt."
    ),
    "rolls while swinging": (
        "Build the orientation from only a rotation about the world's y axis and a tilt about the camera's own x axis. "
        "The shortest rotation between two directions includes some roll."
    ),
    "mouse rotates about its own axis": (
        "Looking to the right must rotate about the world's vertical axis, so multiply that rotation on the left. "
        "Looking up rotates about the camera's own x axis, so multiply that one on the right."
    ),
    "one slerp for heading and tilt": (
        "The shortest path between two level orientations is not level, if their tilts differ. Keep the heading and "
        "the tilt as two quaternions, slerp each, and multiply them afterwards."
    ),
    # short_way
    "long way round": (
        "q and -q are the same rotation, and only one of them is near to the camera's quaternion. If a.dot(b) < 0, "
        "slerp to -b. If you interpolate angles, wrap their difference to between -pi and pi."
    ),
    # walls
    "ignores walls": (
        "Sweep a sphere from the target to where the camera wants to be, with scene.reach(target, wanted, radius), and "
        "put the camera where it stops."
    ),
    "no margin": (
        "The picture starts at the near plane, whose corners are almost 0.15 m from the camera. Sweep a sphere that "
        "holds them, with a radius such as 0.2, and not a ray."
    ),
    "enters a wall": (
        "Shorten the arm at once, and smooth it only as it grows. Start the sweep at the character, which is never in "
        "a wall, and do not move the camera afterwards. The radius must be less than the character's, which is 0.3 m."
    ),
    "stays close": "Sweep to the full distance in every frame, so that the arm grows back when there is room.",
    # in_view
    "behind a wall": "Something is between the camera and the character. Sweep from the character to the camera.",
    "off the screen": (
        "When the arm is short, a camera that aims above the head cannot see the character. Aim at the character: "
        "lower the target as the arm shortens, or tilt down towards the chest, which is 1.3 m above the feet."
    ),
}
