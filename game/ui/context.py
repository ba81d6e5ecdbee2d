"""Dear ImGui, set up for an OpenGL 2.1 window that it knows nothing about."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from game.ui.library import imgui, require_imgui
from game.ui.pen import Fonts, Pen

# Roboto has the Greek letters, and Inconsolata the arrows, the subscripts and the raised minus.
FALLBACKS = ("Roboto/Roboto-Regular.ttf", "Inconsolata-Medium.ttf")


class Interface:
    def __init__(self) -> None:
        require_imgui()
        self._context = imgui.create_context()
        self.io = imgui.get_io()
        self.io.set_ini_filename("")  # or it writes imgui.ini wherever the game was started
        files = "Roboto/Roboto-Regular.ttf", "Roboto/Roboto-Bold.ttf", "Roboto/Roboto-BoldItalic.ttf"
        self._fonts = Fonts(*(self._load(name) for name in (*files, "Inconsolata-Medium.ttf")))
        imgui.backends.opengl2_init()

    @contextmanager
    def frame(self, size: tuple[int, int], elapsed: float) -> Iterator[Pen]:
        self.io.display_size = imgui.ImVec2(*size)
        self.io.delta_time = max(elapsed, 1e-4)
        imgui.backends.opengl2_new_frame()
        imgui.new_frame()
        yield Pen(self._fonts, size)
        imgui.render()
        imgui.backends.opengl2_render_draw_data(imgui.get_draw_data())

    def close(self) -> None:
        imgui.backends.opengl2_shutdown()
        imgui.destroy_context(self._context)

    def _load(self, name: str) -> imgui.ImFont:
        folder = Path(sys.modules["imgui_bundle"].__path__[0], "assets", "fonts")
        font = self.io.fonts.add_font_from_file_ttf(str(folder / name), 18.0)
        merged = imgui.ImFontConfig()
        merged.merge_mode = True
        for other in FALLBACKS:
            if other != name and (folder / other).exists():
                self.io.fonts.add_font_from_file_ttf(str(folder / other), 18.0, merged)
        return font
