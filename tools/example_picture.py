"""`python -m tools.example_picture FILE` pictures an about-face in examples/minimal.py, left to right."""

from __future__ import annotations

import os
import runpy
import sys
from pathlib import Path
from unittest.mock import patch

from PIL import Image

EXAMPLE = Path(__file__).resolve().parent.parent / "examples" / "minimal.py"
SECONDS_BETWEEN = (0.04, 0.36, 1.0)  # from the key to the first panel, and from each panel to the next
PANEL = (420, 315)


def main(path: str) -> None:
    if sys.platform.startswith("linux"):  # no display is needed. pyglet and PyOpenGL read these when first imported
        os.environ.update(PYGLET_HEADLESS="1", PYOPENGL_PLATFORM="egl")
    os.environ["PYGLET_SHADOW_WINDOW"] = "0"
    with patch("pyglet.app.run"):
        example = runpy.run_path(str(EXAMPLE))
    game, gl = example["game"], example["GL"]
    width, height = game.get_framebuffer_size()
    margin = (width - height * PANEL[0] / PANEL[1]) / 2
    gl.glViewport(0, 0, width, height)
    game.on_key_press(example["key"].Q, 0)
    row = Image.new("RGB", (PANEL[0] * len(SECONDS_BETWEEN), PANEL[1]))
    for index, seconds in enumerate(SECONDS_BETWEEN):
        game.on_refresh(seconds)
        frame = Image.frombytes(
            "RGBA", (width, height), gl.glReadPixels(0, 0, width, height, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE)
        )
        panel = frame.convert("RGB").resize(PANEL, Image.Resampling.LANCZOS, (margin, 0, width - margin, height))
        row.paste(panel.transpose(Image.Transpose.FLIP_TOP_BOTTOM), (index * PANEL[0], 0))
    for index in range(1, len(SECONDS_BETWEEN)):
        row.paste("white", (index * PANEL[0] - 2, 0, index * PANEL[0] + 2, PANEL[1]))
    row.save(path, quality=85)


if __name__ == "__main__":
    main(sys.argv[1])
