"""Files dragged from another program, by the messages that X11's file managers send (XDND, version 5)."""

import ctypes
import sys

import pytest
from window_driver import wait_for

from benchmarks.shapes import floor, model_of
from game.formats.gltf import write_glb

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs X11")
FILES, ATOM = "text/uri-list", 4


class FileManager:
    def __init__(self, running):
        from pyglet.libs.x11 import xlib

        self.x, self.running = xlib, running
        self.display = xlib.XOpenDisplay(running.desktop.environment["DISPLAY"].encode())
        self.window = xlib.XCreateSimpleWindow(self.display, xlib.XDefaultRootWindow(self.display), 0, 0, 1, 1, 0, 0, 0)
        xlib.XSetSelectionOwner(self.display, self.atom("XdndSelection"), self.window, 0)

    def atom(self, name):
        return self.x.XInternAtom(self.display, name.encode(), False)

    def drop(self, *types):
        """Up to three types go in the first message, and more in a property."""
        atoms, is_long = [self.atom(each) for each in types], len(types) > 3
        if is_long:
            self._put(self.window, self.atom("XdndTypeList"), ATOM, (ctypes.c_long * len(atoms))(*atoms), 32)
        self._tell("XdndEnter", 5 << 24 | is_long, *atoms[:3])
        self._tell("XdndPosition", 0, 600 << 16 | 400, 0, self.atom("XdndActionCopy"))
        self._tell("XdndDrop")

    def hand_over(self, path):
        event = self.x.XEvent()
        wait_for(lambda: self.x.XCheckTypedEvent(self.display, self.x.SelectionRequest, event), "a request")
        asked, answer = event.xselectionrequest, self.x.XEvent(type=self.x.SelectionNotify)
        self._put(asked.requestor, asked.property, asked.target, f"{path.as_uri()}\r\n".encode(), 8)
        for name in ("requestor", "selection", "target", "property"):
            setattr(answer.xselection, name, getattr(asked, name))
        self._send(answer)

    def _put(self, window, name, kind, items, bits):
        data = ctypes.cast(items, ctypes.POINTER(ctypes.c_ubyte))
        self.x.XChangeProperty(self.display, window, name, kind, bits, 0, data, len(items))

    def _tell(self, message, *numbers):
        event = self.x.XEvent(type=self.x.ClientMessage)
        said = event.xclient
        said.window, said.message_type, said.format = self.running.window, self.atom(message), 32
        said.data.l[: len(numbers) + 1] = self.window, *numbers
        self._send(event)

    def _send(self, event):
        self.x.XSendEvent(self.display, self.running.window, False, 0, event)
        self.x.XSync(self.display, False)
        self.running.settle()


def test_a_file_opens_however_many_types_come_with_it_and_dragged_text_does_nothing(desktop, tmp_path):
    paths = [tmp_path / f"Zoë's yard {number}.glb" for number in range(4)]
    for path in paths:
        path.write_bytes(write_glb(model_of(floor(20))))
    offers = [FILES], ["a/a", "b/b", FILES], ["a/a", "b/b", "c/c", FILES]
    with desktop.start("--level", paths[0], "--size", "320x200") as running:
        manager = FileManager(running)
        try:
            manager.drop("text/plain")
            for path, types in zip(paths[1:], offers, strict=True):
                manager.drop(*types)
                manager.hand_over(path)
                running.until(f"game.session.world.level.name == {str(path)!r}")
        finally:
            manager.x.XCloseDisplay(manager.display)


def test_an_obj_level_and_a_folder_with_a_character_open(desktop, tmp_path):
    pytest.importorskip("ufbx")
    (tmp_path / "start.glb").write_bytes(write_glb(model_of(floor(20))))
    (tmp_path / "yard.obj").write_text("v -9 0 -9\nv -9 0 9\nv 9 0 9\nv 9 0 -9\nf 1 2 3 4\n")
    (tmp_path / "hero").mkdir()
    (tmp_path / "hero/cone.obj").write_text("v 0 2 0\nv 0 0 1\nv 1 0 0\nv -1 0 0\nf 1 2 3\nf 1 3 4\nf 1 4 2\n")
    results = {
        "yard.obj": "game.session.world.level.model.file_name == 'yard.obj'",
        "hero": "game.screen.viewer.character.file_name == 'cone.obj'",
    }
    with desktop.start("--level", tmp_path / "start.glb", "--size", "320x200") as running:
        manager = FileManager(running)
        try:
            for name, result in results.items():
                manager.drop(FILES)
                manager.hand_over(tmp_path / name)
                running.until(result)
        finally:
            manager.x.XCloseDisplay(manager.display)
