"""What pyglet does on a Mac that would end the process on the spot, with files half written."""

from __future__ import annotations

import signal
from contextlib import suppress
from importlib import import_module

from game.app.interrupts import SIGNALS

TERMINATE_CANCEL = 0


def quit_by_closing_the_window() -> None:
    """Cmd+Q and the Dock's Quit both ask the application's delegate first, on either of pyglet's loops."""
    handlers = {number: signal.getsignal(number) for number in SIGNALS}
    app = import_module("pyglet.app")  # which takes Ctrl-C for itself
    for number, handler in handlers.items():
        signal.signal(number, handler)

    def applicationShouldTerminate_(delegate: object, sender: object) -> int:  # Cocoa finds it by name
        for window in list(app.windows):
            window.dispatch_event("on_close")
        return TERMINATE_CANCEL

    with suppress(AttributeError):  # these are private, so another version of pyglet may lack them
        delegate_class = import_module("pyglet.app.cocoa")._AppDelegate_Implementation._AppDelegate
        encoding = import_module("pyglet.libs.darwin.cocoapy").NSUIntegerEncoding + b"@"
        delegate_class.method(encoding)(applicationShouldTerminate_)
        for delegate in (None, app.platform_event_loop.appdelegate):  # Cocoa may note what a delegate answers to
            app.platform_event_loop.NSApp.setDelegate_(delegate)
