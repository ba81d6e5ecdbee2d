"""One frame of a step: the inputs that the step can read, and the things that it puts on the screen."""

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

PART_COLOURS: tuple[Ink, ...] = ("x", "y", "z", "accent")  # for a quaternion's x, y, z and w

ease = smoothstep  # the name that the lessons use


@dataclass
class Show:
    """One frame of a step, which the step's function fills with 3D scenes and with cards for the side column.

    A control, such as a slider, returns the value that it is given until the presenter moves it. So a step can
    animate a control, and the presenter can take it over.
    """

    time: float = 0.0  # seconds on the step's clock
    progress: float = 0.0  # the time as a fraction of the step's length, from 0 to 1
    dt: float = 0.0  # seconds on the step's clock since the last frame, which is 0 when paused
    revealed: bool = True  # False while the step's question is still open
    held: Collection[str] = ()  # the keys that are down, out of the capitals W A S D Q E I J K L U O
    values: dict[str, Any] = field(default_factory=dict)  # what the presenter has set, by label. A step may write here

    # These three start as the step's own. The step's function may replace them.
    formula: str = ""
    caption: str = ""
    code: Code | None = None

    scenes: list[Scene] = field(default_factory=list)
    cards: list[Card] = field(default_factory=list)

    def keep(self, make: Callable[[], T], name: str = "state") -> T:
        """Return state that lasts until the step is left or reset. `make` creates it on the first call."""
        if name not in self.values:
            self.values[name] = make()
        return cast(T, self.values[name])

    def key_axis(self, negative: str, positive: str) -> float:
        """Return -1 or 1 if only the `negative` or only the `positive` key is held, and otherwise 0."""
        axis = 0.0
        if positive in self.held:
            axis += 1.0
        if negative in self.held:
            axis -= 1.0
        return axis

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
        """Add a 3D viewport beside any others, and return its scene.

        The viewport frames a sphere of `radius` about `target`. The mouse orbits it, unless a fixed `view` is given.
        """
        scene = Scene(
            values=self.values,
            title=title,
            colour=colour,
            note=note,
            radius=radius,
            target=Vec3(*target),
            yaw=math.radians(yaw_degrees),
            tilt=math.radians(tilt_degrees),
            view=view,
        )
        self.scenes.append(scene)
        return scene

    def note(self, text: str, colour: Ink = "text", size: float = 1.0) -> None:
        """Add a paragraph. `size` is a multiple of the ordinary text height."""
        self.cards.append(Note(text, colour, size))

    def table(
        self,
        title: str,
        rows: Sequence[Sequence[float | str]],
        header: Sequence[str] = (),
        colours: Sequence[Ink] = (),
        places: int = 3,
    ) -> None:
        """Add a table, with one of `colours` for each column, and numbers to `places` decimal places."""
        self.cards.append(Table(title, rows, header, colours, places))

    def matrix(self, title: str, matrix: ArrayLike, places: int = 3, header: Sequence[str] = ()) -> None:
        """Add a matrix, given as [row][column] or as 16 numbers in OpenGL's order. Columns have the axes' colours."""
        cells = np.asarray(matrix, dtype=float)
        if cells.ndim == 1:
            cells = cells.reshape(4, 4).T
        self.cards.append(Table(title, cells.tolist(), header, ("x", "y", "z", "text"), places, brackets=True))

    def meter(
        self, label: str, value: float, low: float = -1.0, high: float = 1.0, colour: Ink = "accent", text: str = ""
    ) -> None:
        """Add a bar from zero to `value`, on a scale from `low` to `high`. Any `text` replaces the number."""
        self.cards.append(Meter(label, value, low, high, colour, text))

    def quaternion(self, title: str, q: Quat, limit: float = 1.0) -> None:
        """Add a bar for each component of `q`, on a scale from -limit to limit."""
        if title:
            self.note(title)
        for letter, value, colour in zip("xyzw", q, PART_COLOURS, strict=True):
            self.meter(letter, value, -limit, limit, colour)

    def quaternions(self, named: Mapping[str, Quat], title: str = "") -> None:
        """Add a table with a row for each quaternion, so that they can be compared."""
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
        """Add a line graph. A range that is not given fits the curves. `cursor` marks one value of x."""
        self.cards.append(Plot(title, curves, x_label, x_range, y_range, cursor))

    def slider(self, label: str, value: float, low: float, high: float, unit: str = "", places: int = 0) -> float:
        """Add a slider, and return its value. It moves in steps of its last decimal place."""
        value = float(self.values.get(label, value))
        self.cards.append(Slider(label, value, low, high, unit, places))
        return value

    def toggle(self, label: str, value: bool = False) -> bool:
        """Add a switch, and return whether it is on."""
        value = bool(self.values.get(label, value))
        self.cards.append(Toggle(label, value))
        return value

    def choice(self, label: str, names: Sequence[str], chosen: str | None = None) -> str:
        """Add a row of radio buttons, and return the chosen name, by default the first. The label is not drawn."""
        name: str = self.values.get(label, chosen or names[0])
        self.cards.append(Buttons(label, names, name))
        return name

    def buttons(self, label: str, names: Sequence[str]) -> str | None:
        """Add a row of buttons, and return the name of one that has just been clicked. The label is not drawn."""
        self.cards.append(Buttons(label, names))
        return cast("str | None", self.values.pop(label, None))

    def text_field(self, label: str, text: str, parse: Callable[[str], T], example: str = "") -> T | None:
        """Add a text field, and return the parsed text if it has just been entered.

        If `parse` raises ValueError, the message is shown as a hint.
        """
        self.cards.append(Field(label, text, parse, example))
        return cast("T | None", self.values.pop(label, None))
