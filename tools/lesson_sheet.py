"""Draw every step of some lessons, save them as contact sheets, and report text that collides or cannot be read.

python -m tools.lesson_sheet sandwich --out sheets      sheets/sandwich.png, and a picture of each step beside it
python -m tools.lesson_sheet --size 1024x768 1920x1080  only check, and every lesson
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))  # so that it also runs as a plain script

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
    parser.add_argument("--text-size", type=float, default=1.0)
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

    settings, faults = InterfaceSettings(text_size=options.text_size, theme=options.theme), 0
    with closing(window), closing(Interface()) as interface:
        room = Classroom(interface, settings, Course(all_lessons()), samples=4 if options.out else 0)
        for size in options.size:
            suffix = "-{}x{}".format(*size) if len(options.size) > 1 else ""
            for name, only in wanted if options.lessons else [("index", None), *wanted]:
                pictures = {}
                for page in _pages(room, name, only, options.at):
                    room.draw(size, 0.0)
                    for problem in room.brush.problems():
                        faults += 1
                        print(f"{page} at {size[0]}x{size[1]}: {problem}")
                    if options.out:
                        pictures[page + suffix] = Image.fromarray(read_pixels(size))
                if options.out:
                    _save(options.out, name + suffix, pictures)
    return 1 if faults else 0


def _pages(room: Classroom, name: str, only: int | None, fractions: list[float] | None) -> Iterator[str]:
    """Brings the classroom to each page in turn, and gives the page's name."""
    course = room.course
    if name == "index":
        course.in_index = True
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
