"""What the surface shader is told: constants for a level, and one array for each view. See shaders/frame.glsl."""

from __future__ import annotations

import math
import struct

import numpy as np

from game.formats.gltf.model import Floats
from game.render.clearing import AXIS, BODY, LENS, Clearing
from game.render.shadows import ShadowMap
from game.vec3 import UP
from game.world.atmosphere import Atmosphere


def constants(air: Atmosphere, taps: int, shadows: ShadowMap | None) -> tuple[str, ...]:
    vectors = {"SUN_COLOUR": air.sun, "SKY_COLOUR": air.skylight, "BOUNCE_COLOUR": air.bounce, "HAZE_COLOUR": air.haze}
    vectors |= {"LENS_FADE": LENS, "BODY_FADE": BODY, "BODY_AXIS": AXIS}  # type: ignore[dict-item]
    lines = [f"{name} vec{len(parts)}({', '.join(f'{x:.6f}' for x in parts)})" for name, parts in vectors.items()]
    lines.append(f"HAZE_PER_METRE {air.haze_per_metre:.8f}")
    if shadows:
        lines += f"SHADOW_TAPS {taps}", f"SHADOW_TEXEL {1 / shadows.size:.10f}"
    return tuple(lines)


def frame_array(
    air: Atmosphere, to_eye: Floats, time: float, samples: int, shadows: ShadowMap | None, clearing: Clearing
) -> bytes:
    """`to_eye` is the view's matrix, which a student's functions may have made."""
    flicker = 1.0 + 0.05 * math.sin(time * 11.0) + 0.04 * math.sin(time * 17.3)
    matrix = to_eye.reshape(4, 4).astype(np.float64)  # read in rows it is the transpose, so vectors go on the left
    vectors = (*air.to_sun, 0.0), (*UP, 0.0), (*air.to_sun.flat().normalised(), 0.0), (*clearing.feet, 1.0)
    sun, up, bearing, feet = (np.array(vectors) @ matrix[:, :3]).tolist()
    offset = shadows.offset if shadows else 0.0
    rows = *sun, flicker, *up, offset, *bearing, time, *feet, clearing.strength, max(1, samples), 0.0, 0.0, 0.0
    to_shadow = np.linalg.solve(matrix, shadows.from_world.T) if shadows else matrix
    return struct.pack("20f", *rows) + to_shadow.astype(np.float32).tobytes()
