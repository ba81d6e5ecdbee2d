"""Controls such as buttons and sliders. Each is drawn in a given rectangle, inside a `Brush.region`."""

from __future__ import annotations

import math

from game.ui.brush import Brush
from game.ui.cards import Ballot, Buttons, Field, Slider, Toggle, number
from game.ui.library import imgui
from game.ui.rect import Rect
from game.ui.theme import Ink

LETTERS = "ABCDEFGH"  # the labels of a ballot's choices
BUTTON_GAP = 4  # in the pen's units

# As multiples of the text height.
BUTTON_TEXT = 0.9
LABEL_TEXT = 0.92
FIELD_TEXT = 0.95
CHOICE_TEXT = 1.05
LETTER_TEXT = 1.15
KNOB_RADIUS = 0.42
LETTER_WIDTH = 1.8
TICK_WIDTH = 1.6


def button(brush: Brush, rect: Rect, text: str, chosen: bool = False, name: str = "") -> bool:
    """Draw a button, and return whether it was clicked. Give a `name` if the text is not unique."""
    clicked = brush.clicked(name or text, rect)
    label = rect.inset(4, 0)
    if chosen:
        brush.fill(rect, "accent")
        brush.write(label, text, BUTTON_TEXT, "page", "bold", align=0.5)
    else:
        brush.fill(rect, "faint", 1.0 if imgui.is_item_hovered() else 0.6)
        brush.write(label, text, BUTTON_TEXT, "text", align=0.5)
    return clicked


def track(brush: Brush, rect: Rect, name: str, fraction: float) -> float | None:
    """Draw a bar with a knob at `fraction`. Return the mouse's position from 0 to 1 while it drags, or else None."""
    brush.clicked(name, rect)
    radius = min(rect.height / 2, KNOB_RADIUS * brush.em)
    bar = rect.inset(radius, rect.height / 2 - 3)
    dragged_to = None
    if imgui.is_item_active():
        mouse_x, _ = brush.mouse
        dragged_to = _clamp((mouse_x - bar.x) / max(1.0, bar.width), 0.0, 1.0)
        fraction = dragged_to

    filled = bar._replace(width=bar.width * _clamp(fraction, 0.0, 1.0))
    brush.fill(bar, "faint")
    brush.fill(filled, "accent")
    _, middle_y = rect.centre
    knob_colour: Ink = "text" if imgui.is_item_hovered() else "accent"
    brush.pen.disc((filled.right, middle_y), radius, brush.theme[knob_colour])
    return dragged_to


def _clamp(value: float, low: float, high: float) -> float:
    return min(high, max(low, value))


def slider(brush: Brush, rect: Rect, card: Slider) -> float | None:
    """Draw a slider with its label and value. Return the new value while it is dragged, or else None."""
    text_row, bar = rect.cut_top(brush.em)
    value_text = number(card.value, card.places) + card.unit
    value, label = text_row.cut_right(brush.measure(value_text, font="bold").width, gap=8)
    brush.write(label, card.label, LABEL_TEXT)
    brush.write(value, value_text, font="bold", align=1)

    span = card.high - card.low
    fraction = track(brush, bar, card.label, (card.value - card.low) / span)
    if fraction is None:
        return None
    return _clamp(round(card.low + fraction * span, card.places), card.low, card.high)


def toggle(brush: Brush, rect: Rect, card: Toggle) -> bool | None:
    """Draw a check box with its label. Return the new value if it was clicked, or else None."""
    clicked = brush.clicked(card.label, rect)
    box, label = rect.cut_left(rect.height, 8)
    box = box.inset(2)
    brush.outline(box, "text" if imgui.is_item_hovered() else "dim")
    if card.value:
        brush.fill(box, "accent")
        tick(brush, box, "page")
    brush.write(label, card.label, LABEL_TEXT)
    return not card.value if clicked else None


def tick(brush: Brush, box: Rect, colour: Ink) -> None:
    """Draw a check mark inside `box`."""
    corners = (0.22, 0.52), (0.42, 0.73), (0.8, 0.27)
    brush.stroke([(box.x + x * box.width, box.y + y * box.height) for x, y in corners], colour, box.height / 7)


def button_grid(brush: Brush, width: float, card: Buttons) -> tuple[int, int]:
    """Return the numbers of columns and rows that the buttons need. The rows are filled as evenly as possible."""
    button_width = max(brush.measure(name, BUTTON_TEXT, "bold").width for name in card.names) + 12
    most_columns = max(1, int((width + BUTTON_GAP) // button_width))
    rows = math.ceil(len(card.names) / most_columns)
    columns = math.ceil(len(card.names) / rows)
    return columns, rows


def buttons(brush: Brush, rect: Rect, card: Buttons) -> str | None:
    """Draw a grid of buttons. Return the name of the one that was clicked, or None."""
    columns, rows = button_grid(brush, rect.width, card)
    clicked = None
    for name, cell in zip(card.names, rect.grid(columns, rows, BUTTON_GAP), strict=False):
        if button(brush, cell, name, chosen=name == card.chosen, name=f"{card.label}/{name}"):
            clicked = name
    return clicked


def ballot_heights(brush: Brush, width: float, card: Ballot) -> list[float]:
    """Return the height that each choice needs, in the pen's units."""
    text_width = width - (LETTER_WIDTH + TICK_WIDTH) * brush.em
    padding = 0.8 * brush.em
    return [brush.measure(choice, CHOICE_TEXT, wrap=text_width).height + padding for choice in card.choices]


def ballot(brush: Brush, rect: Rect, card: Ballot) -> int | None:
    """Draw the choices of a question. Return the index of the one that was clicked, or None."""
    picked = None
    for index, height in enumerate(ballot_heights(brush, rect.width, card)):
        row, rect = rect.cut_top(height)
        row = row.inset(0, 3)
        if brush.clicked(f"{card.label}/{LETTERS[index]}", row):
            picked = index
        _draw_choice(brush, row, card, index)
    return picked


def _draw_choice(brush: Brush, row: Rect, card: Ballot, index: int) -> None:
    is_revealed = card.right is not None
    is_correct = index == card.right
    is_wrong = is_revealed and not is_correct
    brush.fill(row, "green" if is_correct else "faint", 0.25 if is_revealed else 0.55)
    if is_correct or index == card.picked or imgui.is_item_hovered():
        brush.outline(row, "green" if is_correct else "accent")

    letter_box, rest = row.cut_left(LETTER_WIDTH * brush.em)
    tick_box, text = rest.cut_right(TICK_WIDTH * brush.em)
    brush.write(letter_box, LETTERS[index], LETTER_TEXT, "dim" if is_wrong else "accent", "bold", align=0.5)
    brush.write(text, card.choices[index], CHOICE_TEXT, "dim" if is_wrong else "text", wrap=True)
    if is_correct:
        tick(brush, tick_box.inset(0.1 * brush.em, tick_box.height / 2 - 0.7 * brush.em), "green")


def text_box(brush: Brush, rect: Rect, card: Field, text: str) -> tuple[str, bool]:
    """Draw a text box that holds `text`. Return its text now, and whether the user has just finished editing it."""
    brush.targets[card.label] = rect
    brush.fill(rect, "page")
    scale = brush.pen.scale
    padding = 6.0
    text_width = max(1.0, brush.measure(card.text, FIELD_TEXT).width)
    size = FIELD_TEXT * min(1.0, (rect.width - 3 * padding) / text_width)
    font_pixels = max(1, round(size * brush.em * scale))
    frame_padding = imgui.ImVec2(padding * scale, (rect.height * scale - font_pixels) / 2)

    imgui.push_font(brush.pen.font("plain"), font_pixels)
    imgui.push_style_var(imgui.StyleVar_.frame_padding, frame_padding)
    colours = {
        imgui.Col_.frame_bg: (0.0, 0.0, 0.0, 0.0),
        imgui.Col_.text: brush.theme["text"],
        imgui.Col_.input_text_cursor: brush.theme["text"],
        imgui.Col_.text_disabled: brush.theme["dim"],
        imgui.Col_.text_selected_bg: brush.theme["faint"],
    }
    for part, colour in colours.items():
        imgui.push_style_color(part, imgui.ImVec4(*colour))
    imgui.set_cursor_screen_pos(brush.pixels(rect.top_left))
    imgui.set_next_item_width(max(1.0, rect.width * scale))
    _, text = imgui.input_text_with_hint(f"##{card.label}", card.example, text, imgui.InputTextFlags_.auto_select_all)
    brush.outline(rect, "accent" if imgui.is_item_active() else "faint")
    imgui.pop_style_color(len(colours))
    imgui.pop_style_var()
    imgui.pop_font()
    return text, imgui.is_item_deactivated_after_edit()


def is_being_edited() -> bool:
    """Return whether the text box that was just drawn has the keyboard focus."""
    return imgui.is_item_active()
