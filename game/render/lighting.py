"""What the surface shader is told: constants for a level, and one array for each view. See shaders/frame.glsl."""

from __future__ import annotations

import math

import numpy as np

from game.render.clearing import AXIS, BODY, LENS, Clearing
from game.render.shadows import ShadowMap
from game.render.sight import Viewpoint
from game.vec3 import UP
from game.world.atmosphere import Atmosphere


class Lighting:
    def __init__(self, air: Atmosphere, shadows: ShadowMap | None) -> None:
        self._air, self._shadows = air, shadows
        directions = air.to_sun, UP, air.to_sun.flat().normalised()
        self._in_the_world = np.array([*((*each, 0.0) for each in directions), (0.0, 0.0, 0.0, 1.0)], np.float32)
        self._frame = np.zeros((9, 4), np.float32)

    def constants(self, taps: int) -> tuple[str, ...]:
        air = self._air
        colours = {
            "SUN_COLOUR": air.sun,
            "SKY_COLOUR": air.skylight,
            "BOUNCE_COLOUR": air.bounce,
            "HAZE_COLOUR": air.haze,
        }
        vectors = *colours.items(), ("LENS_FADE", LENS), ("BODY_FADE", BODY), ("BODY_AXIS", AXIS)
        lines = [f"{name} vec{len(parts)}({', '.join(f'{x:.6f}' for x in parts)})" for name, parts in vectors]
        lines.append(f"HAZE_PER_METRE {air.haze_per_metre:.8f}")
        if self._shadows:
            lines += f"SHADOW_TAPS {taps}", f"SHADOW_TEXEL {1 / self._shadows.size:.10f}"
        return tuple(lines)

    def frame(self, viewpoint: Viewpoint, time: float, samples: int, clearing: Clearing) -> bytes:
        frame, shadows = self._frame, self._shadows
        self._in_the_world[3, :3] = clearing.feet
        self._in_the_world.dot(viewpoint.to_eye, out=frame[:4])
        flicker = 1.0 + 0.05 * math.sin(time * 11.0) + 0.04 * math.sin(time * 17.3)
        frame[:5, 3] = flicker, shadows.offset if shadows else 0.0, time, clearing.strength, samples or 1
        if shadows:
            frame[5:] = viewpoint.to_world.dot(shadows.from_world.T)
        return frame.tobytes()
