"""The parts of the follow camera's pipeline, other than the slerp in game/camera.py.

In the order in which a frame meets them:

    heading/    decides which way to look, and publishes that as a goal
    framing/    chooses the point to look at, the distance and the field of view
    rig.py      runs the list of stages in stages/, which keep the camera out of walls
    view.py     is the result, from which the matrices for OpenGL are made
"""
