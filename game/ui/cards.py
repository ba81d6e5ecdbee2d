"""Cards: descriptions of the items that a panel can hold. game.ui.column draws them.

Any text may colour a part of itself, as in "rotate by {orange:θ}", and may use superscripts and subscripts. Some cards
are controls. When the user changes one, `Column.draw` reports its new value under its label.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from game.ui.theme import Ink


class Note(NamedTuple):
    """A paragraph of text."""

    text: str
    colour: Ink = "text"
    size: float = 1.0  # as a multiple of the ordinary text height


class Table(NamedTuple):
    """Numbers and words in columns. A matrix is a table in brackets."""

    title: str
    rows: Sequence[Sequence[float | str]]
    header: Sequence[str] = ()
    colours: Sequence[Ink] = ()  # one for each column
    places: int = 3  # decimal places
    brackets: bool = False


class Meter(NamedTuple):
    """A number as a bar that grows from zero."""

    label: str
    value: float
    low: float = -1.0
    high: float = 1.0
    colour: Ink = "accent"
    text: str = ""  # shown instead of the number


class Curve(NamedTuple):
    """One line of a plot, through the points (xs[i], ys[i])."""

    label: str
    xs: Sequence[float]
    ys: Sequence[float]
    colour: Ink = "accent"


class Plot(NamedTuple):
    """A line graph. Each curve has its own marker shape, so that colour is not the only way to tell them apart."""

    title: str
    curves: Sequence[Curve]
    x_label: str = ""
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    cursor: float | None = None  # the x value of the current moment


class Slider(NamedTuple):
    """A control that chooses a number from `low` to `high`."""

    label: str
    value: float
    low: float
    high: float
    unit: str = ""
    places: int = 0  # the value moves in steps of the last decimal place


class Toggle(NamedTuple):
    """A check box."""

    label: str
    value: bool


class Buttons(NamedTuple):
    """A row of buttons, which reports the name that was clicked. The label identifies the row, and is not drawn."""

    label: str
    names: Sequence[str]
    chosen: str | None = None


class Field(NamedTuple):
    """A text box, which reports `parse(text)` on Enter. If that raises ValueError, the message is shown as a hint."""

    label: str
    text: str
    parse: Callable[[str], object]
    example: str = ""


class Ballot(NamedTuple):
    """The lettered choices of a question. It reports the index of the choice that was clicked."""

    label: str
    choices: Sequence[str]
    picked: int | None = None
    right: int | None = None  # the correct choice, or None until it is revealed


Card: TypeAlias = Note | Table | Meter | Plot | Slider | Toggle | Buttons | Field | Ballot


def number(value: float, places: int = 3) -> str:
    """Format a number with a true minus sign, and never as minus zero. A million or more uses scientific notation."""
    text = f"{value:z.{places}f}" if abs(value) < 1e6 else f"{value:.1e}"
    return text.replace("-", "−")
