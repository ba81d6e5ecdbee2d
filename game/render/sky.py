"""The sky: a dome with a colour gradient, the sun's glare and drifting clouds.

Below the dome the background shows, which is cleared to the colour of the haze.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from game.formats.cache import cached
from game.formats.gltf.model import Floats, Indices, Texture
from game.render.batching import COLOUR, POSITION
from game.render.boxes import CENTRE, boxes_between
from game.render.buffers import Buffers, draw_triangles
from game.render.program import Program
from game.render.sight import Culler
from game.render.textures import upload_texture
from game.world.atmosphere import Atmosphere

SEGMENTS = 32  # around the horizon
ELEVATIONS = np.radians([-4, 0, 2, 4, 7, 11, 16, 22, 29, 37, 46, 56, 67, 78, 90])  # of the dome's rings
CULLING_RADIUS = 1e5  # metres. The dome is infinitely far away, but culling needs a distance
CLOUD_TEXTURE_SIZE = 256
CLOUD_SEED = 1843

PALE_BLUE = (0.75, 0.88, 0.95)
GLARE_COLOUR = (1.0, 0.96, 0.85)
CLOUD_COLOUR = (1.0, 0.97, 0.92)
THICK_CLOUD_SHADING = np.array([0.06, 0.08, 0.06])


class Sky:
    """Draws the sky behind everything else."""

    def __init__(self, atmosphere: Atmosphere) -> None:
        self._program = Program("sky")
        self._cloud_texture = _upload_clouds()
        self._directions = _dome_directions()  # one for each vertex
        self._quads = _dome_quads()
        corners = CULLING_RADIUS * self._directions[self._quads].T
        self._boxes = boxes_between(corners.min(axis=1), corners.max(axis=1))  # for each quad, relative to the camera
        self._buffers = Buffers(self._vertices(atmosphere), self._quads)
        self._triangle_count = 2 * len(self._quads)

    def recolour(self, atmosphere: Atmosphere) -> None:
        """Use the colours and the sun of another level."""
        self._buffers.set_vertices(self._vertices(atmosphere))

    def cull(self, culler: Culler) -> None:
        """Keep only the quads that may be visible. Even a hidden pixel costs a software renderer some time."""
        boxes = self._boxes.copy()
        boxes[CENTRE] += np.array(culler.camera, np.float32)[:, None]
        visible = culler.visible(boxes)
        self._buffers.set_triangles(self._quads.take(visible, axis=0).tobytes())
        self._triangle_count = 2 * len(visible)

    def draw(self, time: float) -> None:
        """Draw the sky as it is at `time` seconds. The view matrix must be loaded."""
        GL.glUseProgram(self._program.id)
        GL.glUniform1f(self._program["time"], time)
        GL.glBindTexture(GL.GL_TEXTURE_2D, self._cloud_texture)
        self._buffers.bind()
        draw_triangles(0, self._triangle_count)

    def _vertices(self, atmosphere: Atmosphere) -> Floats:
        vertices = np.zeros((len(self._directions), COLOUR.stop))
        vertices[:, POSITION] = self._directions
        vertices[:, COLOUR] = _sky_colours(self._directions, atmosphere)
        return vertices


def _dome_directions() -> Floats:
    """(n, 3) unit vectors, ring by ring. Each ring ends by repeating its first direction."""
    elevation, azimuth = np.meshgrid(ELEVATIONS, np.linspace(0, 2 * np.pi, SEGMENTS + 1), indexing="ij")
    ring_radius = np.cos(elevation)
    directions = np.stack([ring_radius * np.sin(azimuth), np.sin(elevation), ring_radius * np.cos(azimuth)], axis=-1)
    return directions.reshape(-1, 3)


def _dome_quads() -> Indices:
    """(n, 6) vertex indices: two triangles for each quad."""
    ring = SEGMENTS + 1
    grid = np.arange(len(ELEVATIONS) * ring).reshape(-1, ring)
    first_corners = grid[:-1, :-1].reshape(-1, 1)
    quads: Indices = (first_corners + np.array([0, ring, 1, 1, ring, ring + 1])).astype(np.uint32)
    return quads


def _sky_colours(directions: Floats, atmosphere: Atmosphere) -> Floats:
    """The sky's colour in each direction, with the clouds' opacity as alpha. The numbers were chosen for their look."""
    y = directions[:, 1:2]
    height = np.maximum(y, 0.0)
    pale = np.array(atmosphere.zenith.lerp(PALE_BLUE, 0.7))
    colours = pale + (np.array(atmosphere.zenith) - pale) * (1 - np.exp(-2.8 * height))  # deeper blue higher up
    colours += (np.array(atmosphere.haze) - colours) * np.exp(-9.0 * height)  # haze at the horizon

    cosine_to_sun = np.maximum(directions @ atmosphere.to_sun, 0.0)[:, None]
    glare = 0.3 * cosine_to_sun**6 + 0.7 * cosine_to_sun**60  # a wide faint glow and a narrow bright one
    colours += (GLARE_COLOUR - colours) * np.where(y >= 0.0, glare, 0.0)

    cloud_opacity = np.minimum(height * 6.0, 0.85)  # clouds fade out towards the horizon
    return np.hstack([colours, cloud_opacity])


def _upload_clouds() -> int:
    (pixels,) = cached(lambda: [_cloud_pixels()], Path(__file__).parent, ["clouds"])
    texture = upload_texture(Texture(pixels), smooth=False, is_opaque=False)
    # Clouds fade out before they are small enough to need mipmaps.
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR)
    return texture


def _cloud_pixels() -> NDArray[np.uint8]:
    """An RGBA picture of clouds. It is a sum of waves with random phases, so it tiles with no seam."""
    size = CLOUD_TEXTURE_SIZE
    x_frequency, y_frequency = np.meshgrid(np.fft.rfftfreq(size) * size, np.fft.fftfreq(size) * size)
    amplitudes = (9.0 + x_frequency**2 + (0.6 * y_frequency) ** 2) ** -0.95  # long waves are the strongest
    phases = np.random.default_rng(CLOUD_SEED).uniform(0, 2 * np.pi, amplitudes.shape)
    noise = np.fft.irfft2(amplitudes * (np.cos(phases) + 1j * np.sin(phases)))  # Wine 8 has no complex exp

    deviations = (noise - noise.mean()) / noise.std()
    thickness = np.clip((deviations - 0.35) / 1.1, 0.0, 1.0)[..., None]  # about a third of the sky has some cloud
    colour = CLOUD_COLOUR - thickness**3 * THICK_CLOUD_SHADING
    alpha = thickness * thickness * (3 - 2 * thickness)  # smoothstep
    pixels: NDArray[np.uint8] = (np.dstack([colour, alpha]) * 255).astype(np.uint8)
    return pixels
