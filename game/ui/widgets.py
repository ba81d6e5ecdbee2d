"""Controls, each drawn in a given rectangle inside a `Brush.region`. Each returns its new value, or None."""

from __future__ import annotations

from game.ui.brush import Brush
from game.ui.cards import Ballot, Buttons, Field, Slider, Toggle, number
from game.ui.library import imgui
from game.ui.rect import Rect
from game.ui.theme import Ink

BUTTON_TEXT = 0.9
LETTERS = "ABCDEFGH"


def button(brush: Brush, rect: Rect, text: str, chosen: bool = False, name: str = "") -> bool:
    clicked = brush.clicked(name or text, rect)
    brush.fill(rect, "accent" if chosen else "faint", 1.0 if chosen or imgui.is_item_hovered() else 0.6)
    brush.write(rect.inset(4, 0), text, BUTTON_TEXT, "page" if chosen else "text", "bold" if chosen else "plain", 0.5)
    return clicked


def track(brush: Brush, rect: Rect, name: str, fraction: float) -> float | None:
    """A bar with a knob. While it is held, returns how far along the mouse is, from 0 to 1."""
    brush.clicked(name, rect)
    radius = min(rect.height / 2, 0.42 * brush.em)
    bar = rect.inset(radius, rect.height / 2 - 3)
    held = min(1.0, max(0.0, (brush.mouse[0] - bar.x) / max(1.0, bar.width))) if imgui.is_item_active() else None
    done = bar._replace(width=bar.width * min(1.0, max(0.0, fraction if held is None else held)))
    brush.fill(bar, "faint")
    brush.fill(done, "accent")
    brush.pen.disc((done.right, rect.centre[1]), radius, brush.theme["text" if imgui.is_item_hovered() else "accent"])
    return held


def slider(brush: Brush, rect: Rect, card: Slider) -> float | None:
    words, bar = rect.cut_top(brush.em)
    reading = number(card.value, card.places) + card.unit
    value, label = words.cut_right(brush.measure(reading, font="bold")[0], 8)
    brush.write(label, card.label, 0.92)
    brush.write(value, reading, font="bold", align=1)
    held = track(brush, bar, card.label, (card.value - card.low) / (card.high - card.low))
    if held is None:
        return None
    return min(card.high, max(card.low, round(card.low + held * (card.high - card.low), card.places)))


def toggle(brush: Brush, rect: Rect, card: Toggle) -> bool | None:
    clicked = brush.clicked(card.label, rect)
    box, label = rect.cut_left(rect.height, 8)
    box = box.inset(2)
    brush.outline(box, "text" if imgui.is_item_hovered() else "dim")
    if card.value:
        brush.fill(box, "accent")
        tick(brush, box, "page")
    brush.write(label, card.label, 0.92)
    return not card.value if clicked else None


def tick(brush: Brush, box: Rect, colour: Ink) -> None:
    corners = (0.22, 0.52), (0.42, 0.73), (0.8, 0.27)
    brush.stroke([(box.x + x * box.width, box.y + y * box.height) for x, y in corners], colour, box.height / 7)


def button_grid(brush: Brush, width: float, card: Buttons) -> tuple[int, int]:
    """Columns and rows."""
    widest = max(brush.measure(name, BUTTON_TEXT, "bold")[0] for name in card.names) + 12
    rows = -(-len(card.names) // max(1, int((width + 4) // widest)))
    return -(-len(card.names) // rows), rows


def buttons(brush: Brush, rect: Rect, card: Buttons) -> str | None:
    cells = zip(card.names, rect.grid(*button_grid(brush, rect.width, card), gap=4), strict=False)
    hits = [name for name, cell in cells if button(brush, cell, name, name == card.chosen, f"{card.label}/{name}")]
    return hits[0] if hits else None


def ballot_heights(brush: Brush, width: float, card: Ballot) -> list[float]:
    room = width - 3.4 * brush.em
    return [brush.measure(choice, 1.05, wrap=room)[1] + 0.8 * brush.em for choice in card.choices]


def ballot(brush: Brush, rect: Rect, card: Ballot) -> int | None:
    picked = None
    for index, height in enumerate(ballot_heights(brush, rect.width, card)):
        row, rect = rect.cut_top(height)
        row, letter = row.inset(0, 3), LETTERS[index]
        if brush.clicked(f"{card.label}/{letter}", row):
            picked = index
        right, wrong = index == card.right, card.right not in (None, index)
        brush.fill(row, "green" if right else "faint", 0.25 if right or wrong else 0.55)
        if right or index == card.picked or imgui.is_item_hovered():
            brush.outline(row, "green" if right else "accent")
        badge, words = row.cut_left(1.8 * brush.em)
        mark, words = words.cut_right(1.6 * brush.em)
        brush.write(badge, letter, 1.15, "dim" if wrong else "accent", "bold", 0.5)
        brush.write(words, card.choices[index], 1.05, "dim" if wrong else "text", wrap=True)
        if right:
            tick(brush, mark.inset(0.1 * brush.em, mark.height / 2 - 0.7 * brush.em), "green")
    return picked


def text_box(brush: Brush, rect: Rect, card: Field, text: str) -> tuple[str, bool]:
    """What is in the box now, and whether an edit has just been finished."""
    brush.targets[card.label] = rect
    brush.fill(rect, "page")
    scale, padding = brush.pen.scale, 6.0
    size = 0.95 * min(1.0, (rect.width - 3 * padding) / max(1.0, brush.measure(card.text, 0.95)[0]))
    tall = max(1, round(size * brush.em * scale))
    imgui.push_font(brush.pen._fonts.plain, tall)
    imgui.push_style_var(imgui.StyleVar_.frame_padding, imgui.ImVec2(padding * scale, (rect.height * scale - tall) / 2))
    colours = {
        imgui.Col_.frame_bg: (0.0, 0.0, 0.0, 0.0),
        imgui.Col_.text: brush.theme["text"],
        imgui.Col_.input_text_cursor: brush.theme["text"],
        imgui.Col_.text_disabled: brush.theme["dim"],
        imgui.Col_.text_selected_bg: brush.theme["faint"],
    }
    for part, colour in colours.items():
        imgui.push_style_color(part, imgui.ImVec4(*colour))
    imgui.set_cursor_screen_pos(brush.pixels(rect[:2]))
    imgui.set_next_item_width(max(1.0, rect.width * scale))
    _, text = imgui.input_text_with_hint(f"##{card.label}", card.example, text, imgui.InputTextFlags_.auto_select_all)
    brush.outline(rect, "accent" if imgui.is_item_active() else "faint")
    imgui.pop_style_color(len(colours))
    imgui.pop_style_var()
    imgui.pop_font()
    return text, imgui.is_item_deactivated_after_edit()


def is_being_edited() -> bool:
    """Whether the text box just drawn has the keyboard."""
    return imgui.is_item_active()
