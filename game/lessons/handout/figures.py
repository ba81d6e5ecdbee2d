"""A picture inside the page, with its caption and its alt text."""

from __future__ import annotations

import base64
import io
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from game.lessons.handout.markup import literal, rich, spoken, tag
from game.lessons.kit.scene import Scene
from game.ui.cards import Plot
from game.ui.theme import Ink

PICTURE = 676, 520  # twice as many pixels as a phone's page is wide
QUALITY = 80


class Figure(NamedTuple):
    pixels: NDArray[np.uint8]
    alt: str
    title: str = ""
    colour: Ink = "text"
    note: str = ""

    def html(self, subject: str) -> str:
        """`subject` is what the step is about, for someone who cannot see the picture."""
        image, file = Image.fromarray(self.pixels), io.BytesIO()
        image.save(file, "WEBP", quality=QUALITY)
        source = "data:image/webp;base64," + base64.b64encode(file.getvalue()).decode()
        alt = literal(f"{self.alt} It illustrates: {subject}")
        caption = tag("figcaption", tag("b", rich(self.title), self.colour) + tag("span", rich(self.note)))
        return tag("figure", f'<img alt="{alt}" width="{image.width}" height="{image.height}" src="{source}">{caption}')


def scene_figure(scene: Scene, pixels: NDArray[np.uint8]) -> Figure:
    alt = _sentences(("A 3D view", scene.title), ("Labels", ", ".join(label.text for label in scene.labels)))
    return Figure(pixels, alt, scene.title, scene.colour, scene.note)


def plot_figure(plot: Plot, pixels: NDArray[np.uint8]) -> Figure:
    curves = ", ".join(curve.label for curve in plot.curves if curve.label)
    return Figure(pixels, _sentences(("A graph", plot.title), ("Across", plot.x_label), ("Curves", curves)), plot.title)


def _sentences(first: tuple[str, str], *others: tuple[str, str]) -> str:
    parts = [first, *(each for each in others if each[1])]
    return spoken(" ".join(": ".join(filter(None, part)) + "." for part in parts))
