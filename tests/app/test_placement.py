"""The choice of monitor, on a desktop that moves no window by itself, as Windows and macOS may not."""

from game.app.monitors import Monitor, Placement
from game.ui.rect import Rect

LAPTOP = Monitor("laptop", "", Rect(0, 0, 1920, 1080))
PROJECTOR = Monitor("projector", "", Rect(1920, 0, 1024, 768))


class Desktop:
    def __init__(self, *connected):
        self.connected = list(connected)
        self.ordinary_area = Rect(100, 100, 1280, 720)
        self.filled = None

    @property
    def is_fullscreen(self):
        return self.filled is not None

    def monitors(self):
        return self.connected

    def window_area(self):
        return self.filled.area if self.filled else self.ordinary_area

    def move_window(self, area):
        self.ordinary_area = area

    def fill(self, monitor):
        self.filled = monitor

    def leave_fullscreen(self):
        self.filled = None


def start(screen, fullscreen, connected=(LAPTOP, PROJECTOR)):
    desktop = Desktop(*connected)
    placement = Placement(desktop)
    placement.start_on(screen, fullscreen)

    def connect(*monitors):
        desktop.connected = list(monitors)
        placement.check()
        return desktop.filled

    return desktop, placement, connect


def test_full_screen_follows_the_projector_out_and_back_in_at_another_socket():
    _, _, connect = start(2, fullscreen=True)
    larger = PROJECTOR._replace(area=Rect(1920, 0, 1280, 800))
    other_socket = PROJECTOR._replace(identity="second socket")
    assert connect(LAPTOP, larger) == larger
    assert connect() == larger
    assert connect(LAPTOP) == LAPTOP
    assert connect(LAPTOP, other_socket) == other_socket


def test_plugging_in_a_projector_does_not_take_a_game_from_the_laptop():
    _, _, connect = start(None, fullscreen=True, connected=[LAPTOP])
    moved = LAPTOP._replace(area=Rect(1024, 0, 1920, 1080))
    assert connect(moved, PROJECTOR._replace(area=Rect(0, 0, 1024, 768))) == moved


def test_an_ordinary_window_is_fitted_to_the_projector_and_brought_back_from_it():
    desktop, _, connect = start(2, fullscreen=False)
    assert PROJECTOR.area.holds(desktop.ordinary_area)
    connect(LAPTOP)
    assert LAPTOP.area.holds(desktop.ordinary_area)


def test_leaving_full_screen_does_not_return_the_window_to_an_unplugged_projector():
    desktop, placement, connect = start(2, fullscreen=True)
    connect(LAPTOP)
    placement.toggle_fullscreen()
    placement.check()
    assert LAPTOP.area.holds(desktop.ordinary_area)
