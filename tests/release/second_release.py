"""The runs and samples that pin release b3b4f9c. The tests and remake_second_fixtures.py share them."""

import json
import random
import shutil

from release_names import KIT, VIEW, A, B, C, U, cone, extent, given
from release_replays import IN_THE_TEMPLE, IN_THE_YARD, hold, look, replay, stick, tap, turn
from release_runs import FIXTURES, YARD, columns, trace

from game.lessons.kit import Show

SECOND_FIXTURES = FIXTURES / "b3b4f9c"
SCHEMES = ("classic", "modern")
LEVELS = ("temple", "crypt")
CHARACTER_COLUMNS = ("time", "x", "y", "z")
CAMERA_COLUMNS = ("cam_x", "cam_y", "cam_z", "cam_qx", "cam_qy", "cam_qz", "cam_qw", "fov_y_degrees")

# The replays of the first release, which are played again here as version 2.
REPLAYS = IN_THE_YARD | IN_THE_TEMPLE
del REPLAYS["no version"]

CAMERA_REPLAYS = (
    "mouse while running",
    "standing after a look",
    "look mode",
    "zoom and shoulder",
    "spring",
    "cuts",
    "running back to the camera",
    "lock on in view",
    "through a zone",
    "a tracking zone",
    "free camera",
    "random play",
)

SAMPLES = {
    "game.maths.averaging.mean": given([A, B, C], [1.0, 2.0, 0.5]),
    "game.maths.swing_twist.swing_twist": given(A, U),
    "game.maths.swing_twist.twist_angle": given(A, U),
    "game.maths.swing_twist.limit_twist": given(A, U, 0.2),
    "game.quat.Quat.normalized": given(A * 2.0),
    "game.vec3.Vec3.normalised": given(U),
    "game.vec3.Vec3.normalized": given(U),
    f"{KIT}.shapes.closed": lambda closed: extent(closed(cone())),
    f"{KIT}.scene.Scene.camera": lambda camera: camera(Show().scene(), VIEW, scale=0.5),
    f"{KIT}.scene.Scene.label": lambda label: label(Show().scene(), U, "Label", side="above"),
}


def random_play():
    """A replay of about 20 seconds. It uses only random(), whose sequence is the same in every version of Python."""
    generator = random.Random(20)

    def between(low, high):
        return round(low + (high - low) * generator.random(), 2)

    def one_of(*options):
        return options[int(generator.random() * len(options))]

    moves = []
    for _ in range(30):
        moves.append(hold(one_of("forward", "forward", "back", "turn_left", "turn_right"), between(0.1, 0.8)))
        moves.append(
            one_of(
                look(between(-90, 90), between(-20, 20)),
                turn(between(-180, 180)),
                tap(one_of("jump", "about_face", "recentre", "lock_on")),
                [stick(between(-1, 1), between(-1, 1), 0.4), stick(0, 0, 0.1)],
            )
        )
    return replay(*moves)


REPLAYS["random play"] = random_play()


def version_2_options(name, scheme, folder):
    """Write a replay as version 2 with the given control scheme, and return the options that play it."""
    original = REPLAYS[name]
    settings = original["settings"] | {"controls": {"scheme": scheme}}
    file = folder / "replay.json"
    file.write_text(json.dumps(original | {"version": 2, "settings": settings}), encoding="utf-8")
    level = "temple" if name in IN_THE_TEMPLE else YARD
    return "--replay", file, "--level", level


def character_path(folder, *options):
    return [columns(row, *CHARACTER_COLUMNS) for row in trace(folder, *options)]


def modern_path(name, folder):
    """The character's path under modern controls, where it depends on the camera's heading."""
    return character_path(folder, *version_2_options(name, "modern", folder), "--fps", 2)


def paths_without_collision(name, scheme, folder):
    """The character's columns and then the camera's, twice a second, with the camera's collision off."""
    options = version_2_options(name, scheme, folder)
    rows = trace(folder, *options, "--fps", 20, "--set", "camera.collision=false")
    return [columns(row, *CHARACTER_COLUMNS, *CAMERA_COLUMNS) for row in rows[::10]]


def crypt_path(folder):
    walkthrough = SECOND_FIXTURES / "crypt-walkthrough.json"
    return character_path(folder, "--level", "crypt", "--replay", walkthrough, "--fps", 1)


def resumed_path(level, saves_folder, folder):
    """The path of a short run from the release's saved game in a level."""
    saves_folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(SECOND_FIXTURES / f"{level}-save.json", saves_folder / f"{level}.json")
    file = folder / "replay.json"
    file.write_text(json.dumps({"version": 2, "seconds": 2, "events": [{"t": 0, "press": "forward"}]}))
    return character_path(folder, "--level", level, "--continue", "--replay", file, "--fps", 2)
