"""Reading a step that shows pages of the lecturer's own PDF, or a picture."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from game.formats.errors import InputError
from game.formats.slides import Slides, read_slides
from game.formats.values import quoted
from game.lessons.lecture.steps import SlidesStep
from game.lessons.lecture.text import read_text

MOST_PAGES = 1000  # in one step
_RANGE = re.compile(r"(?P<first>\d{1,9})(?P<dash>\s*[-–]\s*(?P<last>\d{1,9})?)?")


class SlidesReader:
    """Reads the `slides` steps of one lecture. A file that several steps use is read only once."""

    def __init__(self, folder: Path) -> None:
        """Paths are relative to `folder`, which is where the lecture file is."""
        self._folder = folder
        self._files: dict[Path, Slides] = {}

    def read(self, table: dict[str, Any]) -> SlidesStep:
        """Return the step. Raises InputError unless the file can be read and has every page that is asked for."""
        slides = self._open(table["slides"])
        pages = _read_pages(table.get("pages", "1-"), slides)
        for index in pages:
            slides.check(index)
        return SlidesStep(slides, pages, read_text(table, "caption"))

    def _open(self, name: object) -> Slides:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f'slides must be the name of a file, such as "week3.pdf", not {quoted(name)}.')
        with_slashes = name.replace("\\", "/")  # a lecture that was written on Windows may be given on another system
        path = self._folder / os.path.expanduser(with_slashes)
        if path not in self._files:
            self._files[path] = read_slides(path)
        return self._files[path]


def _read_pages(request: object, slides: Slides) -> tuple[int, ...]:
    """Return the indices, from 0, of pages that are written as 3, "2-5", "7-", "1, 4-6" or [1, 4]."""
    items = request if isinstance(request, list) and request else [request]
    indices: list[int] = []
    for part in ",".join(map(str, items)).split(","):
        match = _RANGE.fullmatch(part.strip())
        if not match:
            raise InputError(f'pages must be such as 3, "2-5" or "1, 4-6", not {quoted(request)}.')
        first = int(match["first"])
        last = first
        if match["dash"]:
            last = int(match["last"] or slides.page_count)
        for number in (first, last):
            if not 1 <= number <= slides.page_count:
                extent = "only page 1" if slides.page_count == 1 else f"pages 1 to {slides.page_count}"
                raise InputError(f"{slides.name} has {extent}, and no page {number}.")
        if last < first:
            raise InputError(f"pages {quoted(part.strip())} run backwards. Put the earlier page first.")
        indices += range(first - 1, last)
        if len(indices) > MOST_PAGES:
            raise InputError(f"shows more than {MOST_PAGES:,} pages. Choose fewer with pages.")
    return tuple(indices)
