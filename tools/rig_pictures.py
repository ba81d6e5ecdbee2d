"""`python -m tools.rig_pictures` draws each of the rig's rules, without and with, from the scenes of its lesson."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path

from PIL import Image

from game.app.window import open_window
from game.lessons.kit import Show
from game.lessons.kit.course import Orbit
from game.lessons.kit.stage import INKS, from_outside, through_the_lens
from game.lessons.kit.trials import TRIALS

SIZE = (560, 200)
SCALE = 2  # drawn larger and then reduced, for smooth edges
FROM_OUTSIDE = ("whiskers", "damping", "deoccluder", "dodge", "failsafe")  # one frame would not tell their story


def pair(rule: str) -> Show:
    trial = TRIALS[rule]
    moment, show = trial.moment, Show(trial.moment.still)
    for take, title, ink in zip(trial.takes(), trial.titles, INKS, strict=True):
        words = f"{title}: {trial.verdict(take)[0].lower()}{trial.verdict(take)[1:]}"
        if rule in FROM_OUTSIDE:
            from_outside(show, moment, take, ink, words).radius *= 1.15
        else:
            through_the_lens(show, moment, take, words, ink)
    return show


def save_rig_pictures(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    size = SIZE[0] * SCALE, SIZE[1] * SCALE
    window = open_window(size, hidden=True)
    from game.lessons.presenter.viewport import Viewport
    from game.render.canvas import read_pixels
    from game.render.diagrams import Diagrams, wipe
    from game.ui.brush import Brush
    from game.ui.context import Interface

    with closing(window), closing(Interface()) as interface:
        diagrams = Diagrams(4)
        for rule in TRIALS.keys() - {"spring arm"}:
            with interface.frame(size, 0.0) as pen:
                brush = Brush(pen)
                brush.em = brush.screen.height / 12.5
                brush.wipe = wipe
                diagrams.begin(size, brush.theme["page"])
                for scene, cell in zip(pair(rule).scenes, brush.screen.grid(2, gap=8), strict=True):
                    Viewport(brush, cell, scene, Orbit()).draw(diagrams)
                diagrams.finish()
            picture = Image.fromarray(read_pixels(size)).resize(SIZE, Image.Resampling.LANCZOS)
            picture.save(folder / f"{rule}.jpg", quality=85, subsampling=0, optimize=True)
        diagrams.delete()


if __name__ == "__main__":
    save_rig_pictures(Path(__file__).resolve().parent.parent / "docs" / "pictures" / "rig")
