"""Limits of comfort and sizes that several parts of the camera share."""

import math

from game.rig.view import CLEARANCE

MAX_ARM_SPEED = 7.2  # metres a second at which the camera may come closer. Faster feels like a lurch
MAX_TURN_SPEED = math.radians(150)  # radians a second that avoiding walls may add. Faster feels like a whip pan
FLICK_SPEED = math.radians(1200)  # radians a second. So fast a rotation looks like a cut, and cannot be forecast
PATIENCE = 0.3  # seconds to wait before undoing a correction. Sooner looks like dithering
CLOSE_DISTANCE = 0.9  # metres. From any closer, the character fills the picture and starts to fade
BODY_RADIUS = 0.3  # metres that the character keeps from walls
ENOUGH_ROOM = 2.1  # metres of arm. From this far, the character is seen from the knees up
KNEE_HEIGHT = 0.5  # metres. At rest, the character should show from here up
WALL_MARGIN = 0.25  # metres between the camera and a wall behind it, so that the two seldom touch
CAMERA_RADIUS = CLEARANCE + 0.015  # metres: a sphere that holds the near plane, with a margin
STILL_STATES = ("idle", "hang", "roll")  # in these the character may be at rest. An about-face rolls on the spot
