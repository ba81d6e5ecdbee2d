"""Draw every step of some lessons, save them as contact sheets, and report text that collides or cannot be read.

python -m tools.lesson_sheet sandwich --out sheets      sheets/sandwich.png, and a picture of each step beside it
python -m tools.lesson_sheet --size 1024x768 1920x1080  only check, and every lesson
python -m tools.lesson_sheet --text-size 1 1.3 1.6      also report whatever shrinks as the text size grows
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import closing
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))  # so that it also runs as a plain script

from game.app.lectern import listings, shipped_talks
from game.app.window import open_window
from game.formats.errors import InputError
from game.lessons import all_lessons, find_lesson
from game.lessons.kit.course import Course
from game.settings import InterfaceSettings

if TYPE_CHECKING:
    from game.lessons.presenter.classroom import Classroom

SHEET_WIDTH = 1920


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("lessons", nargs="*", metavar="NAME[:STEP]", help="all, and the index, by default")
    parser.add_argument("--out", type=Path, metavar="FOLDER")
    parser.add_argument("--size", nargs="+", type=_size, default=[(1280, 720)], metavar="WxH")
    parser.add_argument("--theme", choices=("dark", "light"), default="dark")
    parser.add_argument("--text-size", nargs="+", type=float, default=[1.0], help="the largest is saved")
    parser.add_argument("--at", nargs="+", type=float, metavar="FRACTION", help="of each step; its still by default")
    options = parser.parse_args()
    try:
        wanted = [find_lesson(each) for each in options.lessons or all_lessons()]
        window = open_window((max(w for w, _ in options.size), max(h for _, h in options.size)), hidden=True)
    except InputError as error:
        parser.error(str(error))
    from game.lessons.presenter.classroom import Classroom
    from game.render.canvas import read_pixels
    from game.ui.context import Interface

    settings, faults = InterfaceSettings(theme=options.theme), 0
    with closing(window), closing(Interface()) as interface:
        # A room for each size, on one course, so that a simulation is run up to its moment only once.
        course, samples = Course(all_lessons()), 4 if options.out else 0
        rooms = {size: Classroom(interface, settings, course, samples) for size in options.size}
        suffixes = {size: "-{}x{}".format(*size) if len(rooms) > 1 else "" for size in rooms}
        for name, only in wanted if options.lessons else [("index", None), *wanted]:
            pictures: dict[tuple[int, int], dict[str, Image.Image]] = {}
            for page in _pages(course, name, only, options.at):
                for size, room in rooms.items():
                    for problem in problems_at(room, size, settings, sorted(options.text_size)):
                        faults += 1
                        print(f"{page} at {size[0]}x{size[1]}: {problem}")
                    if options.out:
                        pictures.setdefault(size, {})[page + suffixes[size]] = Image.fromarray(read_pixels(size))
            for size, pages in pictures.items():
                _save(options.out, name + suffixes[size], pages)
    return 1 if faults else 0


def problems_at(room: Classroom, size: tuple[int, int], settings: InterfaceSettings, scales: list[float]) -> list[str]:
    """Draws the page at each text size in turn."""
    from game.lessons.presenter.layout import LEAST_PICTURE

    found, brushes = [], {}
    for settings.text_size in scales:
        room.draw(size, 0.0)
        brushes[settings.text_size] = room.brush
        found += [f"{problem} (text {settings.text_size})" for problem in room.brush.problems()]
        if settings.text_size == 1:
            found += _larger_than_the_formula(room)
    for (_, before), (scale, after) in pairwise(brushes.items()):
        for text in before.sizes.keys() & after.sizes.keys():
            was, now = before.sizes[text], after.sizes[text]
            if len(was) == len(now) and any(b < a for a, b in zip(was, now, strict=True)):
                found.append(f"{text!r} shrinks from {was} to {now} px (text {scale})")
        for usual, side in zip(brushes.get(1.0, after).pictures, after.pictures, strict=True):
            if side < LEAST_PICTURE * usual:
                found.append(f"a scene shrinks to {side / usual:.0%} (text {scale})")
    return found


def _larger_than_the_formula(room: Classroom) -> list[str]:
    """Reports any text that is as large as the step's formula, which happens when the formula is too long."""
    formula = " ".join(room.course.step.formula.split())  # as the brush records it
    sizes = room.brush.sizes
    if formula not in sizes:
        return []
    rivals = [text for text in sizes if text != formula and max(sizes[text]) >= max(sizes[formula])]
    return [f"the formula is no larger than {text!r}" for text in rivals]


def _pages(course: Course, name: str, only: int | None, fractions: list[float] | None) -> Iterator[str]:
    """Brings the course to each page in turn, and gives the page's name."""
    if name == "index":
        course.in_index, course.lectures = True, listings(shipped_talks())
        yield name
        return
    for index in range(len(course.lessons[name].steps)) if only is None else [only]:
        course.open(name, index)
        step = course.step
        for moment in sorted({each * step.seconds for each in fractions}) if fractions else [step.still]:
            course.run_to(moment)
            yield f"{name}-{index + 1}" + (f"-{moment:.2f}s" if fractions else "")


def _save(folder: Path, name: str, pictures: dict[str, Image.Image]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    first = next(iter(pictures.values()))
    width = SHEET_WIDTH // 2
    height = width * first.height // first.width
    sheet = Image.new("RGB", (SHEET_WIDTH, height * -(-len(pictures) // 2)), "grey")
    for index, (page, picture) in enumerate(pictures.items()):
        picture.save(folder / f"{page}.png", compress_level=1)
        sheet.paste(picture.resize((width - 4, height - 4)), (index % 2 * width + 2, index // 2 * height + 2))
    if name not in pictures:
        sheet.save(folder / f"{name}.png", compress_level=1)


def _size(text: str) -> tuple[int, int]:
    width, height = text.lower().split("x")
    return int(width), int(height)


if __name__ == "__main__":
    sys.exit(main())
