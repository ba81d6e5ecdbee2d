"""Sets up Dear ImGui, and renders its frames into the current OpenGL 2.1 context."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from game.render.sticker import Sticker, Triangles
from game.ui.fonts import BOLD, FALLBACKS, ITALIC, MONO, PLAIN, font_files, symbol_font_files
from game.ui.library import imgui, require_imgui
from game.ui.pen import Fonts, Pen

_DEFAULT_FONT_PIXELS = 18.0  # ImGui needs a size when a font is loaded, but the pen chooses its own for each text.
_SYMBOL_SCALE = 0.9  # so that mathematical symbols are about as tall as Roboto's capitals
_SYMBOL_DARKENING = 1.5  # their strokes are much thinner than Roboto's
_SHORTEST_FRAME = 1e-4  # seconds. ImGui refuses a frame time of zero.


class _CachedSticker(NamedTuple):
    content: object  # everything that the drawing depends on
    sticker: Sticker


class Interface:
    """Owns the ImGui context and its fonts. The constructor raises InputError if ImGui is missing."""

    def __init__(self) -> None:
        require_imgui()
        self._context = imgui.create_context()
        self.io = imgui.get_io()
        self.io.set_ini_filename("")  # Otherwise ImGui writes imgui.ini in the current folder.
        self._fonts = Fonts(
            plain=_load_font(PLAIN),
            bold=_load_font(BOLD),
            italic=_load_font(ITALIC),
            mono=_load_font(MONO),
        )
        imgui.backends.opengl2_init()
        self._stickers: dict[str, _CachedSticker] = {}
        self._atlas_id = 0  # identifies the font atlas, which is the texture that holds the letters

    @contextmanager
    def frame(self, size: tuple[int, int], elapsed: float) -> Iterator[Pen]:
        """Yield a pen, and render what it drew when the block ends. `size` is in pixels and `elapsed` in seconds."""
        self._begin(size, elapsed)
        yield Pen(self._fonts, size)
        self._end(imgui.backends.opengl2_render_draw_data)

    def sticker(
        self, name: str, size: tuple[int, int], draw: Callable[..., None], *arguments: object, is_fixed: bool = False
    ) -> Sticker:
        """Return a sticker: a cached copy of what `draw(pen, *arguments)` draws, which can be shown in later frames.

        `draw` is called only if it, the size or the arguments have changed. It must not use clipping. Pass `is_fixed`
        if the sticker will always be shown in the same place.
        """
        content = (size, draw, arguments)
        cached = self._stickers.get(name)
        if cached is not None and cached.content == content:
            return cached.sticker

        self._begin(size, 0.0)
        draw(Pen(self._fonts, size), *arguments)
        self._end(_upload_atlas)
        if name in self._stickers:  # `_end` may have deleted it already.
            self._stickers[name].sticker.delete()
        sticker = Sticker(_batches(imgui.get_draw_data()), size, is_fixed)
        self._stickers[name] = _CachedSticker(content, sticker)
        return sticker

    def read_input(self, size: tuple[int, int], elapsed: float) -> None:
        """Run an empty frame. ImGui processes its queue of input events only at the start of a frame."""
        self._begin(size, elapsed)
        imgui.end_frame()

    def close(self) -> None:
        """Release the stickers and the ImGui context."""
        self._drop_stickers()
        imgui.backends.opengl2_shutdown()
        imgui.destroy_context(self._context)

    def _begin(self, size: tuple[int, int], elapsed: float) -> None:
        self.io.display_size = imgui.ImVec2(*size)
        self.io.delta_time = max(elapsed, _SHORTEST_FRAME)
        imgui.backends.opengl2_new_frame()
        imgui.new_frame()

    def _end(self, render: Callable[[imgui.ImDrawData], None]) -> None:
        imgui.render()
        render(imgui.get_draw_data())
        atlas_id = self.io.fonts.tex_data.unique_id
        if atlas_id != self._atlas_id:  # The letters have moved to a new texture, so the stickers are out of date.
            self._atlas_id = atlas_id
            self._drop_stickers()

    def _drop_stickers(self) -> None:
        for cached in self._stickers.values():
            cached.sticker.delete()
        self._stickers.clear()


def _load_font(name: str) -> imgui.ImFont:
    """Load a font. Any characters that it lacks are taken from the FALLBACKS, and then from the font of symbols."""
    atlas = imgui.get_io().fonts
    own_file, *other_files = font_files(dict.fromkeys([name, *FALLBACKS]))
    font = atlas.add_font_from_file_ttf(str(own_file), _DEFAULT_FONT_PIXELS)
    merged = imgui.ImFontConfig()
    merged.merge_mode = True
    for path in other_files:
        atlas.add_font_from_file_ttf(str(path), _DEFAULT_FONT_PIXELS, merged)
    merged.rasterizer_multiply = _SYMBOL_DARKENING
    for path in symbol_font_files():
        atlas.add_font_from_file_ttf(str(path), _SYMBOL_SCALE * _DEFAULT_FONT_PIXELS, merged)
    return font


def _upload_atlas(data: imgui.ImDrawData) -> None:
    """Upload new letters to the font atlas. ImGui does that only when it renders, so render with everything clipped."""
    if any(texture.status != imgui.ImTextureStatus.ok for texture in _items(data.textures)):
        data.scale_clip_rects((0.0, 0.0))
        imgui.backends.opengl2_render_draw_data(data)


def _batches(data: imgui.ImDrawData) -> list[Triangles]:
    """Return one batch of triangles for each of ImGui's draw commands."""
    return [
        Triangles(
            command.get_tex_id(),
            draw_list.vtx_buffer.data_address(),
            draw_list.idx_buffer.data_address() + command.idx_offset * imgui.INDEX_SIZE,
            command.elem_count,
            imgui.INDEX_SIZE,
        )
        for draw_list in _items(data.cmd_lists)
        for command in _items(draw_list.cmd_buffer)
        if command.elem_count
    ]


def _items(vector: Any) -> list[Any]:
    """Copy an ImGui vector by index. In imgui-bundle's Windows build, iterators can yield items of the wrong type."""
    return [vector[index] for index in range(len(vector))]
