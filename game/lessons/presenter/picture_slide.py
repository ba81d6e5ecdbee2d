"""The slide for a page of a lecturer's own PDF, or for a picture."""

from __future__ import annotations

from functools import partial

from game.lessons.lecture import SlidesStep
from game.render.flat_picture import FlatPicture
from game.ui.brush import Brush
from game.ui.library import imgui
from game.ui.rect import Rect
from game.ui.typesetting import as_typed

CAPTION_SIZE = 1.5  # in ems
CAPTION_SHARE = 0.2  # the most of the height that the caption may take
CAPTION_MARGIN = 12.0  # screen units


class PictureSlide:
    """Draws pages with one pixel of the page for each pixel of the window. It keeps the latest page as a texture."""

    def __init__(self) -> None:
        self._picture: FlatPicture | None = None
        self._picture_key: object = None  # everything that the picture depends on

    def draw(self, brush: Brush, rect: Rect, step: SlidesStep, page: int) -> None:
        """Draw a page of the step's file, as large as fits in `rect`. `page` counts from 0."""
        if step.caption:
            caption = as_typed(step.caption)
            height = brush.measure(caption, CAPTION_SIZE, wrap=rect.width - 2 * CAPTION_MARGIN).height
            strip, rect = rect.cut_bottom(min(height, CAPTION_SHARE * rect.height) + 2 * CAPTION_MARGIN)
            write = partial(brush.write, strip.inset(CAPTION_MARGIN), caption, CAPTION_SIZE, align=0.5, wrap=True)
            brush.part(strip, caption, write, "page")
        brush.part(rect, (step.file, page), partial(self._draw_page, brush, rect, step, page), "page")

    def close(self) -> None:
        """Free the texture."""
        if self._picture:
            self._picture.delete()
            self._picture = None

    def _draw_page(self, brush: Brush, rect: Rect, step: SlidesStep, page: int) -> None:
        _, _, room_width, room_height = brush.pixel_box(rect)
        key = (step.file, page, room_width, room_height)
        if self._picture is None or key != self._picture_key:
            self.close()
            self._picture = FlatPicture(step.file.render(page, (room_width, room_height)))
            self._picture_key = key

        width, height = self._picture.size
        corner = brush.pixels(rect.top_left)
        left = corner.x + (room_width - width) // 2
        top = corner.y + (room_height - height) // 2
        texture = imgui.ImTextureRef(self._picture.texture)
        imgui.get_background_draw_list().add_image(texture, (left, top), (left + width, top + height))
