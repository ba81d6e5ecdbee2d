"""A third-person camera, a character controller and a level loader for your own game. It imports no graphics library.

    level = slerpcam.load_level("temple")
    hero = slerpcam.Character(level.scene, level.start)
    camera = slerpcam.FollowCamera(slerpcam.CameraSettings(), level.scene, hero.pose)

    # In each frame:
    pose = hero.update(camera.steer(right, forward), dt)
    view = camera.update(pose, dt)  # draw with view.matrix() and view.projection(aspect)

docs/library.md is the guide, and docs/reference.md lists every name. The code is in game/library/.
"""

from slerpcam._loading import our_game_package

with our_game_package():
    from game.library import level as _level
    from game.library.camera import CameraSettings, FollowCamera
    from game.library.character import Character
    from game.library.level import Level
    from game.library.scene import Scene, TriangleMesh
    from game.library.values import Pose, View, euler_to_quat, matrix_to_quat, quat_to_matrix, slerp
    from game.quat import Quat
    from game.vec3 import Vec3

load_level = our_game_package()(_level.load_level)  # it imports some file readers only when a file needs them

__all__ = [
    "CameraSettings",
    "Character",
    "FollowCamera",
    "Level",
    "Pose",
    "Quat",
    "Scene",
    "TriangleMesh",
    "Vec3",
    "View",
    "euler_to_quat",
    "load_level",
    "matrix_to_quat",
    "quat_to_matrix",
    "slerp",
]
