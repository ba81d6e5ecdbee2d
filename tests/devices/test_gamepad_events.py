"""pyglet's own Controller and ControllerManager, over devices that exist only here."""

import math
import os
import plistlib
import subprocess
import sys
from unittest.mock import Mock

import pyglet
import pytest
from hypothesis import given
from hypothesis import strategies as st
from window_driver import wait_for

from game.app.gamepad import BUTTON_NAMES, Gamepad
from game.app.loop import TURNS_FOR_INPUT
from game.formats.events import Look, Press, Release, Stick

pyglet.options.shadow_window = False
base = pytest.importorskip("pyglet.input.base", reason="pyglet.input needs X11's libraries", exc_type=ImportError)
Relation = pytest.importorskip("pyglet.input.controller").Relation

ACTIONS = {
    "a": "jump",
    "b": "about_face",
    "x": "use",
    "y": "switch_controls",
    "leftshoulder": "walk",
    "rightshoulder": "swap_shoulder",
    "rightstick": "recentre",
    "dpup": "forward",
    "dpdown": "back",
    "dpleft": "turn_left",
    "dpright": "turn_right",
    "start": "pause",
}
TRIGGERS = {"lefttrigger": "look_mode", "righttrigger": "lock_on"}


class Device(base.Device):
    """Raw sticks run from -100 to 100 with y downwards, as USB pads report them."""

    def __init__(self):
        super().__init__(None, "stand-in")
        buttons = [base.Button(name) for name in [*ACTIONS, "guide"]]
        axes = [base.AbsoluteAxis(name, -100, 100) for name in ("leftx", "lefty", "rightx", "righty")]
        axes += [base.AbsoluteAxis(name, 0, 100) for name in TRIGGERS]
        self.controls = {control.name: control for control in buttons + axes}
        mapping = {control.name: Relation("button", n) for n, control in enumerate(buttons)}
        mapping |= {control.name: Relation("axis", n) for n, control in enumerate(axes)}
        self.controller = base.Controller(self, mapping)

    def get_controls(self):
        return list(self.controls.values())

    def move(self, **values):
        for name, value in values.items():
            self.controls[name].value = value


class Manager(base.ControllerManager):
    def __init__(self, devices):
        self.devices = devices

    def get_controllers(self):
        return [device.controller for device in self.devices]


def start(*devices):
    manager = Manager(devices)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pyglet.input.ControllerManager", lambda: manager)
        return Gamepad(), manager


@pytest.fixture
def device():
    return Device()


@pytest.fixture
def pad(device):
    return start(device)[0]


@pytest.mark.parametrize(("control", "action"), (ACTIONS | TRIGGERS).items())
def test_a_tap_within_one_frame_is_not_lost(device, pad, control, action):
    device.move(**{control: 100})
    device.move(**{control: 0})
    assert pad.poll(0.1) == [Press(action), Release(action)]
    assert pad.poll(0.1) == []
    assert action in BUTTON_NAMES


def test_an_unbound_button_and_a_resting_stick_say_nothing(device, pad):
    device.move(guide=1, leftx=12, lefty=-12, rightx=-15)
    assert pad.poll(0.1) == []


def test_a_trembling_trigger_is_one_press(device, pad):
    for value in (38, 42, 37, 43, 35):
        device.move(lefttrigger=value)
    assert pad.poll(0.1) == [Press("look_mode")]


def test_the_left_stick_is_rescaled_with_up_positive_and_told_once(device, pad):
    device.move(leftx=36, lefty=-48)  # tilted 0.6: half way from the dead zone to the rim
    assert pad.poll(0.1) == [Stick(0.3, 0.4)]
    device.move(leftx=36.1)
    assert pad.poll(0.1) == []


@given(st.integers(-100, 100), st.integers(-100, 100))
def test_the_stick_keeps_its_direction_within_the_unit_circle(x, y):
    device = Device()
    pad, _ = start(device)
    device.move(leftx=x, lefty=y)
    (stick,) = pad.poll(0.1) or [Stick(0, 0)]
    tilt = math.hypot(x, y) / 100
    assert math.hypot(stick.right, stick.up) == pytest.approx(min(max((tilt - 0.2) / 0.8, 0), 1), abs=0.008)
    assert stick.right * -y - stick.up * x == pytest.approx(0, abs=1.01)


@pytest.mark.parametrize("fps", [30, 144])
@pytest.mark.parametrize(("x", "y", "degrees"), [(100, 0, (180, 0)), (0, -60, (0, 45)), (-36, 48, (-27, -36))])
def test_a_second_of_looking_is_squared_at_any_frame_rate(device, pad, fps, x, y, degrees):
    device.move(rightx=x, righty=y)
    looks = [event for _ in range(fps) for event in pad.poll(1 / fps)]
    assert all(isinstance(look, Look) for look in looks)
    total = sum(look.right_degrees for look in looks), sum(look.up_degrees for look in looks)
    assert total == pytest.approx(degrees, abs=1e-9)


def test_plugging_in_pulling_out_and_plugging_in_again(device):
    pad, manager = start()
    for _ in range(2):
        assert not pad.connected
        manager.post_event("on_connect", device.controller)  # as pyglet's own threads do
        pyglet.app.platform_event_loop.step(0)
        assert pad.poll(0.1) == []
        assert pad.connected
        device.move(a=1, righttrigger=100, lefty=-100, rightx=100)
        assert pad.poll(0.5) == [Press("jump"), Press("lock_on"), Stick(0, 1), Look(90, 0)]
        manager.post_event("on_disconnect", device.controller)
        pyglet.app.platform_event_loop.step(0)
        assert pad.poll(0.1) == [Release("jump"), Release("lock_on"), Stick(0, 0)]
        device.move(a=0, righttrigger=0, lefty=0, rightx=0)


def test_a_device_that_closes_itself_lets_go(device, pad):
    device.move(dpup=1)
    device.close()
    assert pad.poll(0.1) == [Press("forward"), Release("forward")]
    assert not pad.connected


def test_a_device_that_never_says_it_is_open_is_kept(device):
    device.open = lambda *_: None  # as with DirectInput
    pad, _ = start(device)
    device.move(a=1)
    assert pad.poll(0.1) == [Press("jump")]
    assert pad.connected


def test_two_pads_act_as_one():
    first, second = Device(), Device()
    pad, manager = start(first, second)
    first.move(a=1, leftx=5)
    second.move(a=1, leftx=100)
    assert pad.poll(0.1) == [Press("jump"), Stick(1, 0)]
    manager.dispatch_event("on_disconnect", second.controller)
    assert pad.poll(0.1) == [Stick(0, 0)]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux reads pads from device files")
def test_a_tap_read_by_pyglets_loop_between_two_frames_is_kept(device, pad):
    reading, writing = os.pipe()
    device.fileno, device.poll = lambda: reading, lambda: False
    device.select = lambda: device.move(a=os.read(reading, 1)[0])
    files = pyglet.app.platform_event_loop.select_devices
    files.add(device)
    try:
        os.write(writing, bytes([1, 0]))
        for _ in range(TURNS_FOR_INPUT):
            pyglet.app.platform_event_loop.step(0)
        assert pad.poll(0.1) == [Press("jump"), Release("jump")]
    finally:
        files.remove(device)
        os.close(reading)
        os.close(writing)


def test_a_pad_we_may_not_open_is_passed_over(device):
    def refuse(*_):
        raise base.DeviceOpenException("Permission denied")

    device.open = refuse
    assert not start(device)[0].connected
    assert start(device, Device())[0].connected


@pytest.mark.parametrize("error", [FileNotFoundError, PermissionError])
def test_a_machine_without_input_devices_is_silent(monkeypatch, capfd, error):
    def refuse():
        raise error("/dev/input")

    monkeypatch.setattr("pyglet.input.ControllerManager", refuse)
    pad = Gamepad()
    assert (pad.poll(0.1), pad.connected) == ([], False)
    pad.close()
    assert capfd.readouterr() == ("", "")


def test_closing_lets_go_of_the_device_and_the_manager(device):
    pad, manager = start(device)
    assert device.is_open
    pad.close()
    pad.close()
    manager.dispatch_event("on_connect", device.controller)
    assert not device.is_open
    assert not pad.connected


def test_a_mac_has_its_devices_examined_only_once_a_gamepad_is_plugged_in(monkeypatch, device):
    registry = [{"PrimaryUsagePage": 1, "PrimaryUsage": 6}, {"PrimaryUsagePage": 12, "PrimaryUsage": 5}]  # no gamepad
    listings = []

    def ioreg(*arguments, **options):
        listings.append(plistlib.dumps(registry))
        return subprocess.CompletedProcess([], 0, listings[-1])

    manager = Mock(return_value=Manager([device]))
    monkeypatch.setattr("pyglet.input.ControllerManager", manager)
    monkeypatch.setattr("subprocess.run", ioreg)
    monkeypatch.setattr("game.app.mac_gamepads.CHECK_INTERVAL", 0.001)
    with monkeypatch.context() as patch:
        patch.setattr("sys.platform", "darwin")
        pad = Gamepad()
    wait_for(lambda: len(listings) > 1)
    pad.poll(0.1)
    assert not manager.called
    registry.append({"PrimaryUsagePage": 1, "PrimaryUsage": 5})
    wait_for(lambda: pad.poll(0.1) or pad.connected)
    pad.close()
