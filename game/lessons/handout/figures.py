"""A picture that is embedded in the page, with its caption and its alt text."""

from __future__ import annotations

import base64
import io
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from game.formats.slides import Slides
from game.lessons.handout.markup import literal, rich, spoken, tag
from game.lessons.kit.scene import Scene
from game.lessons.kit.show import Show
from game.lessons.lecture import PlayStep
from game.ui.cards import Plot
from game.ui.theme import Ink

PICTURE = (676, 520)  # pixels. This is twice the width of the page on a phone
SLIDE = (1200, 1200)  # pixels. The most that a lecturer's own page may take
QUALITY = 85  # out of 100. Pictures are JPEGs, because a browser that prints to PDF keeps only those compressed
LONGEST_ALT = 2000  # characters


class Figure(NamedTuple):
    """A picture and its captions."""

    pixels: NDArray[np.uint8]
    alt: str  # a description for readers who cannot see the picture
    title: str = ""
    colour: Ink = "text"  # of the title
    note: str = ""

    def html(self, subject: str) -> str:
        """Return a <figure> element. `subject` is what the step is about, and is added to the alt text."""
        image = Image.fromarray(self.pixels)
        file = io.BytesIO()
        image.save(file, "JPEG", quality=QUALITY, subsampling="4:4:4", optimize=True)
        source = "data:image/jpeg;base64," + base64.b64encode(file.getvalue()).decode()
        alt = literal(f"{self.alt} It illustrates: {subject}" if subject else self.alt)
        caption = tag("figcaption", tag("b", rich(self.title), self.colour) + tag("span", rich(self.note)))
        return tag("figure", f'<img alt="{alt}" width="{image.width}" height="{image.height}" src="{source}">{caption}')


class Artists(NamedTuple):
    """The functions that draw the pictures. Only these need OpenGL."""

    lesson: Callable[[Show], Sequence[Figure]]  # a step's scenes and plots
    glimpse: Callable[[PlayStep], Figure]  # the start of a period of play
    fault: Callable[[PlayStep], Sequence[Figure]]  # the correct camera and the faulty one


def pictures(figures: Sequence[Figure], subject: str) -> str:
    """Return a row of figures."""
    return tag("div", "".join(figure.html(subject) for figure in figures), "pictures")


def slide_figure(slides: Slides, page: int, name: str) -> Figure:
    """Return a page of a lecturer's own slides, with the page's words as alt text."""
    words = " ".join(slides.text(page).split())[:LONGEST_ALT]
    return Figure(np.asarray(slides.render(page, SLIDE)), f"{name}. {words}".strip())


def scene_figure(scene: Scene, pixels: NDArray[np.uint8]) -> Figure:
    """Return a scene's picture, with alt text that lists its labels."""
    labels = ", ".join(label.text for label in scene.labels)
    alt = _alt_text("A 3D view", scene.title, {"Labels": labels})
    return Figure(pixels, alt, scene.title, scene.colour, scene.note)


def plot_figure(plot: Plot, pixels: NDArray[np.uint8]) -> Figure:
    """Return a plot's picture, with alt text that lists its curves."""
    curves = ", ".join(curve.label for curve in plot.curves if curve.label)
    alt = _alt_text("A graph", plot.title, {"Across": plot.x_label, "Curves": curves})
    return Figure(pixels, alt, plot.title)


def _alt_text(kind: str, title: str, details: dict[str, str]) -> str:
    """Return sentences such as "A graph: Speed. Across: seconds.". Empty details are omitted."""
    sentences = [f"{kind}: {title}." if title else f"{kind}."]
    sentences += [f"{name}: {text}." for name, text in details.items() if text]
    return spoken(" ".join(sentences))
