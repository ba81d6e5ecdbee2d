"""Each axis of the mouse and the stick can be inverted. It is done before recording, so replays don't depend on it."""

from unittest.mock import Mock

import pyglet
import pytest

from game.formats.events import Look
from game.settings import ControlSettings


@pytest.mark.parametrize("device", ["mouse", "stick"])
@pytest.mark.parametrize(("x", "y"), [(1, 1), (-1, 1), (1, -1), (-1, -1)])
def test_each_axis_is_inverted_by_its_own_setting(monkeypatch, device, x, y):
    monkeypatch.setattr(pyglet.options, "shadow_window", False)  # or the import needs a display
    from game.app import input as module

    for name in ("Commands", "SettingsPages", "PauseMenu", "ImguiInput", "Gamepad"):
        monkeypatch.setattr(module, name, Mock())
    module.Commands.return_value.presenter = None
    module.Gamepad.return_value.poll.return_value = [Look(3, 2)] if device == "stick" else []
    session, screen = Mock(), Mock()
    screen.menu.is_open = False
    session.settings.controls = ControlSettings(sensitivity=1, invert_x=x < 0, invert_y=y < 0)
    person = module.Input(Mock(), screen, session, Mock(replay=None), Mock(presenter=None))
    if device == "mouse":
        person._capture(True)
        person.on_mouse_motion(0, 0, 3, 2)
    person.poll(1 / 60)
    session.send.assert_called_once_with(Look(3 * x, 2 * y))
