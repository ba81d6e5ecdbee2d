"""The surface shader's lighting inputs: constants for a level, and an array of uniforms for each view."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.render.dissolve_zone import BODY_AXIS, BODY_FADE, CAMERA_FADE, DissolveZone
from game.render.shadows import ShadowMap
from game.render.viewpoint import Viewpoint
from game.vec3 import UP
from game.world.atmosphere import Atmosphere

# The rows of the array `frame` in shaders/frame.glsl.
FRAME_ROWS = 9
VECTOR_ROWS = slice(0, 4)  # x, y and z of the direction to the sun, up, the sun's bearing and the character's feet
FEET_ROW = 3
SCALAR_ROWS = slice(0, 5)  # the w of each holds one number
SHADOW_MATRIX_ROWS = slice(5, 9)


class Lighting:
    """Prepares the light, haze and shadow values of one level for the surface shader."""

    def __init__(self, atmosphere: Atmosphere, shadows: ShadowMap | None) -> None:
        self._atmosphere = atmosphere
        self._shadows = shadows
        sun_bearing = atmosphere.to_sun.flat().normalised()
        # VECTOR_ROWS in world space. Directions have w = 0, and the feet, which are a point, have w = 1.
        self._world_vectors = np.array(
            [(*atmosphere.to_sun, 0.0), (*UP, 0.0), (*sun_bearing, 0.0), (0.0, 0.0, 0.0, 1.0)], np.float32
        )
        self._frame = np.zeros((FRAME_ROWS, 4), np.float32)

    def level_constants(self, shadow_taps: int) -> tuple[str, ...]:
        """Return the #defines that stay the same throughout the level, each as "NAME value"."""
        atmosphere = self._atmosphere
        constants = [
            f"SUN_COLOUR {_glsl_vector(atmosphere.sun)}",
            f"SKY_COLOUR {_glsl_vector(atmosphere.skylight)}",
            f"BOUNCE_COLOUR {_glsl_vector(atmosphere.bounce)}",
            f"HAZE_COLOUR {_glsl_vector(atmosphere.haze)}",
            f"ZENITH_COLOUR {_glsl_vector(atmosphere.zenith)}",
            f"HAS_SKY {float(not atmosphere.is_indoors)}",
            f"CAMERA_FADE {_glsl_vector(CAMERA_FADE)}",
            f"BODY_FADE {_glsl_vector(BODY_FADE)}",
            f"BODY_AXIS {_glsl_vector(BODY_AXIS)}",
            f"HAZE_PER_METRE {atmosphere.haze_per_metre:.8f}",
        ]
        if self._shadows:
            constants.append("HAS_SHADOW_MAP 1")
            constants.append(f"SHADOW_TEXEL {1 / self._shadows.size:.10f}")
        if shadow_taps == 1:
            constants.append("ONE_SHADOW_TAP 1")
        return tuple(constants)

    def frame_uniforms(self, viewpoint: Viewpoint, time: float, samples: int, zone: DissolveZone) -> bytes:
        """Return the array `frame` of shaders/frame.glsl for one view, at `time` seconds."""
        frame = self._frame
        self._world_vectors[FEET_ROW, :3] = zone.feet
        frame[VECTOR_ROWS] = self._world_vectors.dot(viewpoint.world_to_camera)
        normal_offset = 0.0
        if self._shadows:
            normal_offset = self._shadows.normal_offset
            frame[SHADOW_MATRIX_ROWS] = viewpoint.camera_to_world.dot(self._shadows.world_to_map.T)
        frame[SCALAR_ROWS, 3] = (_flicker(time), normal_offset, time, zone.strength, max(samples, 1))
        return frame.tobytes()


def _flicker(time: float) -> float:
    """The brightness of lamplight, near 1. Two waves with unrelated frequencies look irregular."""
    return 1.0 + 0.05 * math.sin(time * 11.0) + 0.04 * math.sin(time * 17.3)


def _glsl_vector(components: Sequence[float]) -> str:
    numbers = ", ".join(f"{component:.6f}" for component in components)
    return f"vec{len(components)}({numbers})"
