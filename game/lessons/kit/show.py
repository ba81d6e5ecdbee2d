"""One frame of a step: what the step may ask, and what it puts on the screen."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from game.lessons.kit.scene import Scene
from game.lessons.kit.source import Code
from game.maths.damping import smoothstep
from game.quat import Quat
from game.rig.view import View
from game.ui.cards import Buttons, Card, Curve, Field, Meter, Note, Plot, Slider, Table, Toggle
from game.ui.theme import Ink
from game.vec3 import ZERO, Vec3, VectorLike

T = TypeVar("T")

PART_COLOURS: tuple[Ink, ...] = "x", "y", "z", "accent"  # of a quaternion's x, y, z and w

ease = smoothstep  # as the lessons know it


@dataclass
class Show:
    """A control returns the value that it is given until someone moves it, so an animated one can be taken over."""

    time: float = 0.0
    progress: float = 0.0  # time as a fraction of the step's seconds
    dt: float = 0.0  # of lesson time: 0 when paused
    revealed: bool = True
    held: Collection[str] = ()  # of the capitals W A S D Q E I J K L U O
    values: dict[str, Any] = field(default_factory=dict)  # what the presenter has set, by label. Writing sets it too
    formula: str = ""  # these three start as the step's own, and it may change them
    caption: str = ""
    code: Code | None = None
    scenes: list[Scene] = field(default_factory=list)
    cards: list[Card] = field(default_factory=list)

    def keep(self, make: Callable[[], T], name: str = "state") -> T:
        """State that lasts until the step is left or reset."""
        if name not in self.values:
            self.values[name] = make()
        return cast(T, self.values[name])

    def key_axis(self, negative: str, positive: str) -> float:
        """-1, 0 or 1, by which of two keys is held."""
        return float((positive in self.held) - (negative in self.held))

    def scene(
        self,
        title: str = "",
        colour: Ink = "text",
        *,
        note: str = "",
        radius: float = 1.7,
        target: VectorLike = ZERO,
        yaw_degrees: float = 35.0,
        tilt_degrees: float = 22.0,
        view: View | None = None,
    ) -> Scene:
        """A viewport beside any others. It frames a ball about `target`, and orbits by mouse unless given a `view`."""
        angles = math.radians(yaw_degrees), math.radians(tilt_degrees)
        self.scenes.append(Scene(self.values, title, colour, note, radius, Vec3(*target), *angles, view))
        return self.scenes[-1]

    def note(self, text: str, colour: Ink = "text", size: float = 1.0) -> None:
        self.cards.append(Note(text, colour, size))

    def table(
        self,
        title: str,
        rows: Sequence[Sequence[float | str]],
        header: Sequence[str] = (),
        colours: Sequence[Ink] = (),
        places: int = 3,
    ) -> None:
        self.cards.append(Table(title, rows, header, colours, places))

    def matrix(self, title: str, matrix: ArrayLike, places: int = 3, header: Sequence[str] = ()) -> None:
        """Nested [row][column], or 16 flat numbers in OpenGL's order. Columns take the colours of the axes."""
        cells = np.asarray(matrix, dtype=float)
        rows = (cells.reshape(4, 4).T if cells.ndim == 1 else cells).tolist()
        self.cards.append(Table(title, rows, header, ("x", "y", "z", "text"), places, brackets=True))

    def meter(
        self, label: str, value: float, low: float = -1.0, high: float = 1.0, colour: Ink = "accent", text: str = ""
    ) -> None:
        self.cards.append(Meter(label, value, low, high, colour, text))

    def quaternion(self, title: str, q: Quat, limit: float = 1.0) -> None:
        """Its four numbers, as bars."""
        if title:
            self.note(title)
        for letter, value, colour in zip("xyzw", q, PART_COLOURS, strict=True):
            self.meter(letter, value, -limit, limit, colour)

    def quaternions(self, named: Mapping[str, Quat], title: str = "") -> None:
        """A row for each, to compare them."""
        rows = [(name, *q) for name, q in named.items()]
        self.table(title, rows, ["", *"xyzw"], ["text", *PART_COLOURS], places=2)

    def plot(
        self,
        title: str,
        curves: Sequence[Curve],
        x_label: str = "",
        x_range: tuple[float, float] | None = None,
        y_range: tuple[float, float] | None = None,
        cursor: float | None = None,
    ) -> None:
        self.cards.append(Plot(title, curves, x_label, x_range, y_range, cursor))

    def slider(self, label: str, value: float, low: float, high: float, unit: str = "", places: int = 0) -> float:
        value = float(self.values.get(label, value))
        self.cards.append(Slider(label, value, low, high, unit, places))
        return value

    def toggle(self, label: str, value: bool = False) -> bool:
        value = bool(self.values.get(label, value))
        self.cards.append(Toggle(label, value))
        return value

    def choice(self, label: str, names: Sequence[str], chosen: str | None = None) -> str:
        """One of a row of buttons, by default the first. The label is not drawn."""
        name: str = self.values.get(label, chosen or names[0])
        self.cards.append(Buttons(label, names, name))
        return name

    def buttons(self, label: str, names: Sequence[str]) -> str | None:
        """The name of the one that has just been clicked. The label is not drawn."""
        self.cards.append(Buttons(label, names))
        return cast("str | None", self.values.pop(label, None))

    def text_field(self, label: str, text: str, parse: Callable[[str], T], example: str = "") -> T | None:
        """What has just been entered, parsed. The message of a ValueError from `parse` is shown as a hint."""
        self.cards.append(Field(label, text, parse, example))
        return cast("T | None", self.values.pop(label, None))
