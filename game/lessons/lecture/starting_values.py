"""The values at which a lecturer makes the controls of a lesson's step start."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from game.formats.errors import InputError
from game.formats.values import known_name, number_between, quoted, within
from game.lessons.kit import parsing
from game.lessons.kit.course import Course
from game.lessons.kit.lesson import Lesson, Step
from game.lessons.kit.scene import Handle
from game.lessons.kit.show import Show
from game.ui.cards import Buttons, Field, Slider, Toggle
from game.ui.typesetting import without_markup

Control: TypeAlias = Slider | Toggle | Buttons | Field | Handle

FARTHEST_POINT = 100.0  # from the origin, in a scene's units


def with_starting_values(step: Step, values: Mapping[str, Any]) -> Step:
    """Return a step that acts as if the presenter set these controls whenever it starts. The keys are their labels."""

    def describe(show: Show) -> None:
        show.keep(lambda: show.values.update(values), name="starting values")  # `keep` calls this only once
        step.describe(show)

    return step._replace(describe=describe)


def read_starting_values(table: object, lesson: Lesson, indices: Sequence[int]) -> dict[str, Any]:
    """Check a lecture's `values` against the controls of a lesson's steps, and return them by label.

    Raises InputError for an unknown control, or for a value that the control cannot take.
    """
    if not isinstance(table, dict):
        raise InputError(f'must be controls and their values, such as {{ "Angle" = 90 }}, not {quoted(table)}.')
    values: dict[str, Any] = {}
    for typed_name, value in table.items():
        controls = _controls_of(lesson, indices, values)  # one control's value may make another control appear
        if not controls:
            raise InputError("this step has no controls to set.")
        name = known_name(typed_name, controls, "control")
        control = controls[name]
        with within(name):
            values[_label_of(control)] = _checked_value(control, value)
    return values


def _controls_of(lesson: Lesson, indices: Sequence[int], values: Mapping[str, Any]) -> dict[str, Control]:
    """Run the first frame of each step, and return the controls by their names as the screen shows them."""
    controls: list[Control] = []
    for index in indices:
        if not lesson.steps[index].revealed:
            index += 1  # a question has the controls of its answer
        course = Course({"lesson": lesson}, "lesson", index)
        course.values.update(values)
        show = course.advance(0.0)
        controls += [card for card in show.cards if isinstance(card, Slider | Toggle | Buttons | Field)]
        controls += [handle for scene in show.scenes for handle in scene.handles]
    return {without_markup(_label_of(control)): control for control in controls}


def _label_of(control: Control) -> str:
    return control.name if isinstance(control, Handle) else control.label


def _checked_value(control: Control, value: object) -> object:
    """Return the value in the form that the control itself would report."""
    match control:
        case Slider():
            return number_between(value, control.low, control.high)
        case Toggle():
            if not isinstance(value, bool):
                raise InputError(f"must be true or false, not {quoted(value)}.")
            return value
        case Buttons():
            names = {without_markup(name): name for name in control.names}
            return names[known_name(_as_text(value), names, "choice")]
    try:
        if isinstance(control, Field):
            return control.parse(_as_text(value))
        if control.orientation is not None:
            return parsing.quaternion(_as_text(value))
        point = parsing.vector(_as_text(value))
    except ValueError as error:
        raise InputError(str(error)) from None
    if point.length() > FARTHEST_POINT:
        raise InputError(f"must be within {FARTHEST_POINT:g} of the origin, not {quoted(value)}.")
    return point


def _as_text(value: object) -> str:
    """Return a number, a text or a list of numbers as a person would type it into a field."""
    if isinstance(value, list):
        return " ".join(map(str, value))
    return str(value)
