"""What a column of a panel can hold. These are plain descriptions: game.ui.column draws them.

Any text may colour a part of itself, as in "turn by {orange:θ}", and may use superscripts and subscripts.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from game.ui.theme import Ink


class Note(NamedTuple):
    text: str
    colour: Ink = "text"
    size: float = 1.0  # in ordinary text heights


class Table(NamedTuple):
    """Numbers and words in columns. A matrix is a table in brackets."""

    title: str
    rows: Sequence[Sequence[float | str]]
    header: Sequence[str] = ()
    colours: Sequence[Ink] = ()  # one for each column
    places: int = 3
    brackets: bool = False


class Meter(NamedTuple):
    """A number as a bar that grows from zero."""

    label: str
    value: float
    low: float = -1.0
    high: float = 1.0
    colour: Ink = "accent"
    text: str = ""  # in place of the number


class Curve(NamedTuple):
    label: str
    xs: Sequence[float]
    ys: Sequence[float]
    colour: Ink = "accent"


class Plot(NamedTuple):
    """Each curve also gets a marker of its own shape, so that colour is not the only way to tell them apart."""

    title: str
    curves: Sequence[Curve]
    x_label: str = ""
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    cursor: float | None = None  # the x of the present moment


class Slider(NamedTuple):
    label: str
    value: float
    low: float
    high: float
    unit: str = ""
    places: int = 0  # the value moves in steps of the last decimal place


class Toggle(NamedTuple):
    label: str
    value: bool


class Buttons(NamedTuple):
    """Reports the name of the one that is clicked. The label identifies the row, and is not drawn."""

    label: str
    names: Sequence[str]
    chosen: str | None = None


class Field(NamedTuple):
    """On Enter, reports `parse(text)`. If that raises ValueError, its message is shown as a hint."""

    label: str
    text: str
    parse: Callable[[str], object]
    example: str = ""


class Ballot(NamedTuple):
    """Lettered answers to a question. Reports the index of the one that is clicked."""

    label: str
    choices: Sequence[str]
    picked: int | None = None
    right: int | None = None  # None until it is revealed


Card: TypeAlias = Note | Table | Meter | Plot | Slider | Toggle | Buttons | Field | Ballot


def number(value: float, places: int = 3) -> str:
    """With a true minus sign, and never minus zero."""
    return (f"{value:z.{places}f}" if abs(value) < 1e6 else f"{value:.1e}").replace("-", "−")
