"""A graded dome with the sun's glare and slow clouds. Below it, the haze that the picture is cleared to shows."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from game.formats.cache import cached
from game.formats.gltf.model import Floats, Texture
from game.render.buffers import Buffers, draw_triangles
from game.render.program import Program
from game.render.sight import Sight, boxes_of
from game.render.textures import upload_texture
from game.world.atmosphere import Atmosphere

AROUND = 32
ELEVATIONS = np.radians([-4, 0, 2, 4, 7, 11, 16, 22, 29, 37, 46, 56, 67, 78, 90])
CLOUD_SIZE = 256
FAR = 1e5  # metres: as good as infinity, for culling


class Sky:
    def __init__(self, atmosphere: Atmosphere) -> None:
        self._program = Program("sky")
        (pixels,) = cached(_clouds, Path(__file__).parent, ["clouds"])
        self._clouds = upload_texture(Texture(pixels), smooth=False, is_opaque=False)
        GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR)  # they fade before they shrink
        elevation, azimuth = np.meshgrid(ELEVATIONS, np.linspace(0, 2 * np.pi, AROUND + 1), indexing="ij")
        level = np.cos(elevation)
        directions = np.stack([level * np.sin(azimuth), np.sin(elevation), level * np.cos(azimuth)], -1).reshape(-1, 3)
        self._directions = directions
        corner = np.arange(len(directions)).reshape(-1, AROUND + 1)[:-1, :-1].reshape(-1, 1)
        self._panes = (corner + np.array([0, AROUND + 1, 1, 1, AROUND + 1, AROUND + 2])).astype(np.uint32)
        corners = FAR * directions[self._panes].T
        self._boxes = boxes_of(corners.min(axis=1), corners.max(axis=1))
        self._buffers, self._count = Buffers(self._vertices(atmosphere), self._panes), 2 * len(self._panes)

    def look(self, sight: Sight) -> None:
        """Keep the panes that may be seen. Even a hidden pixel costs a software renderer something."""
        boxes = self._boxes + np.array([*sight.eye, 0, 0, 0, 0], np.float32)[:, None]
        picks = sight.sees(boxes)
        self._buffers.refill_triangles(self._panes.take(picks, axis=0).tobytes())
        self._count = 2 * len(picks)

    def recolour(self, atmosphere: Atmosphere) -> None:
        self._buffers.refill(self._vertices(atmosphere))

    def _vertices(self, atmosphere: Atmosphere) -> Floats:
        directions = self._directions
        return np.hstack([directions, np.zeros((len(directions), 5)), _colours(directions, atmosphere)])

    def draw(self, time: float) -> None:
        GL.glUseProgram(self._program.id)
        GL.glUniform1f(self._program["time"], time)
        GL.glBindTexture(GL.GL_TEXTURE_2D, self._clouds)
        self._buffers.bind()
        draw_triangles(0, self._count)


def _colours(directions: Floats, atmosphere: Atmosphere) -> Floats:
    """The sky's colour, and as alpha how clearly clouds show."""
    height = np.maximum(directions[:, 1:2], 0.0)
    pale = np.array(atmosphere.zenith.lerp((0.75, 0.88, 0.95), 0.7))
    sky = pale + (np.array(atmosphere.zenith) - pale) * (1 - np.exp(-2.8 * height))
    sky += (np.array(atmosphere.haze) - sky) * np.exp(-9.0 * height)
    glare = np.maximum(directions @ atmosphere.to_sun, 0.0)[:, None]
    sky += ((1.0, 0.96, 0.85) - sky) * (0.3 * glare**6 + 0.7 * glare**60) * (directions[:, 1:2] >= 0.0)
    return np.hstack([sky, np.minimum(height * 6.0, 0.85)])


def _clouds() -> list[NDArray[np.uint8]]:
    """Noise shaped in frequency, which makes it tile."""
    across, down = np.meshgrid(np.fft.rfftfreq(CLOUD_SIZE) * CLOUD_SIZE, np.fft.fftfreq(CLOUD_SIZE) * CLOUD_SIZE)
    strength = (9.0 + across**2 + (0.6 * down) ** 2) ** -0.95
    phases = np.random.default_rng(1843).uniform(0, 2 * np.pi, strength.shape)
    noise = np.fft.irfft2(strength * (np.cos(phases) + 1j * np.sin(phases)))  # Wine 8 has no complex exp
    thickness = np.clip(((noise - noise.mean()) / noise.std() - 0.35) / 1.1, 0.0, 1.0)[..., None]
    colour = (1.0, 0.97, 0.92) - thickness**3 * np.array([0.06, 0.08, 0.06])
    return [(np.dstack([colour, thickness * thickness * (3 - 2 * thickness)]) * 255).astype(np.uint8)]
