"""Dear ImGui, set up for an OpenGL 2.1 window that it knows nothing about."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from game.render.sticker import Sticker, Triangles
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
        self._stickers: dict[str, tuple[object, Sticker]] = {}
        self._atlas = 0

    @contextmanager
    def frame(self, size: tuple[int, int], elapsed: float) -> Iterator[Pen]:
        self._begin(size, elapsed)
        yield Pen(self._fonts, size)
        self._end(imgui.backends.opengl2_render_draw_data)

    def sticker(
        self, name: str, size: tuple[int, int], draw: Callable[..., None], *arguments: object, is_fixed: bool = False
    ) -> Sticker:
        """What `draw(pen, *arguments)` draws, which is called only if they have changed. It may not clip."""
        content, kept = (size, draw, arguments), self._stickers.get(name)
        if kept is None or kept[0] != content:
            self._begin(size, 0.0)
            draw(Pen(self._fonts, size), *arguments)
            self._end(_upload_letters)
            if kept := self._stickers.get(name):
                kept[1].delete()
            kept = self._stickers[name] = content, Sticker(_batches(imgui.get_draw_data()), size, is_fixed)
        return kept[1]

    def read_input(self, size: tuple[int, int], elapsed: float) -> None:
        """Without frames, events would wait for ever."""
        self._begin(size, elapsed)
        imgui.end_frame()

    def close(self) -> None:
        self._drop_stickers()
        imgui.backends.opengl2_shutdown()
        imgui.destroy_context(self._context)

    def _begin(self, size: tuple[int, int], elapsed: float) -> None:
        self.io.display_size = imgui.ImVec2(*size)
        self.io.delta_time = max(elapsed, 1e-4)
        imgui.backends.opengl2_new_frame()
        imgui.new_frame()

    def _end(self, render: Callable[[imgui.ImDrawData], None]) -> None:
        imgui.render()
        render(imgui.get_draw_data())
        if self._atlas != (atlas := self.io.fonts.tex_data.unique_id):  # the letters have moved to a new texture
            self._atlas = atlas
            self._drop_stickers()

    def _drop_stickers(self) -> None:
        while self._stickers:
            self._stickers.popitem()[1][1].delete()

    def _load(self, name: str) -> imgui.ImFont:
        folder = Path(str(sys.modules["imgui_bundle._imgui_bundle"].__file__)).parent / "assets" / "fonts"
        font = self.io.fonts.add_font_from_file_ttf(str(folder / name), 18.0)
        merged = imgui.ImFontConfig()
        merged.merge_mode = True
        for other in FALLBACKS:
            if other != name and (folder / other).exists():
                self.io.fonts.add_font_from_file_ttf(str(folder / other), 18.0, merged)
        return font


def _upload_letters(data: imgui.ImDrawData) -> None:
    """Rendering does that. With nothing inside the clipping rectangles, it does nothing else."""
    if any(texture.status != imgui.ImTextureStatus.ok for texture in _items(data.textures)):
        data.scale_clip_rects((0.0, 0.0))
        imgui.backends.opengl2_render_draw_data(data)


def _batches(data: imgui.ImDrawData) -> list[Triangles]:
    return [
        Triangles(
            command.get_tex_id(),
            each.vtx_buffer.data_address(),
            each.idx_buffer.data_address() + command.idx_offset * imgui.INDEX_SIZE,
            command.elem_count,
            imgui.INDEX_SIZE,
        )
        for each in _items(data.cmd_lists)
        for command in _items(each.cmd_buffer)
        if command.elem_count
    ]


def _items(vector: Any) -> list[Any]:
    """By index. In imgui-bundle's Windows build, every iterator yields the type of the first one that was used."""
    return [vector[index] for index in range(len(vector))]
