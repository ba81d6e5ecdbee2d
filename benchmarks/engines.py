"""Us, the latest release and Panda3D in turn, on the same level and window. Needs git, and: pip install -e .[bench]

python -m benchmarks.engines [LEVEL ...]
"""

from __future__ import annotations

import argparse
import tempfile
from collections import defaultdict
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from statistics import fmean, median

from PIL import Image, ImageDraw

from benchmarks.lab import RELEASE, ROOT, Lab, hardware, open_lab
from benchmarks.measuring import Record, percentile, table
from benchmarks.panda_set_ups import SET_UPS, describe
from benchmarks.route import CRYPT, FPS, RUN_UP, TEMPLE, level_file, route_through, stretches

SIZE, TINY = (1280, 720), (64, 64)
US, OLD, PANDA = SIDES = "slerpcam", f"release {RELEASE}", "Panda3D"
FRAME, SPREAD, START = "median frame, ms", "99th percentile ÷ median", "first whole frame, s"
OWN = "our own work, ms"
MEMORY = "peak memory, MB"
XRAY = "X-ray's frame ÷ normal frame"
WORK_SECONDS = 20  # of the play, for the row that draws nothing
TRIAL_VIEWS = 6  # spread over the play
TRIAL_RUN_UP = 2  # frames that are drawn but not timed in each view
TRIAL_FRAMES = 2  # that are timed in each view
HOPELESS = 1.5  # A set-up's trial ends early if it is this many times slower than the fastest so far.


class Race:
    """Each round gives each side a figure for each row. They go in turn, so that a busy spell falls on all alike."""

    def __init__(self, lab: Lab, level: Path, options: argparse.Namespace) -> None:
        self._lab, self._options = lab, options
        self._job = {**route_through(level, lab.folder, options.seconds), "size": SIZE, "run_up": RUN_UP}
        self._job["stretches"] = stretches(self._job["frames"], options.stretches, options.frames)
        self._scene = describe(level, lab.folder)
        self._roots = {US: ROOT, OLD: lab.release()}
        picture_types = {US: "ppm", OLD: "png", PANDA: "ppm"}  # the release writes only PNG, which is slower
        self.pictures = {side: str(lab.folder / f"{side}-{{}}.{picture_types[side]}") for side in SIDES}
        self.figures: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        self.trials: dict[str, list[float]] = {}  # for each set-up, the seconds of a frame in each view that was tried
        self.rows = len(self._job["stretches"])

    def run_a_round(self) -> None:
        for side, root in self._roots.items():
            result = self._lab.run("our_side", "play", {**self._job, "pictures": self.pictures[side]}, root)
            self._note_the_play(side, result)
            if side == US:
                self.renderer, trace = result["renderer"], result["trace"]
                if not self.trials:
                    self._try_the_set_ups(trace)
                self._note_the_play(PANDA, self._panda("play", self.rival, trace))
        self._time_the_xray()
        self._time_the_starts(trace)
        self._time_the_work()

    @property
    def rival(self) -> str:
        """The name of Panda3D's fastest set-up so far."""
        return fastest(self.trials)

    def _try_the_set_ups(self, trace: list[list[Record]]) -> None:
        step = max(1, len(trace) // TRIAL_VIEWS)
        views = [stretch[: TRIAL_RUN_UP + TRIAL_FRAMES] for stretch in trace[::step]]
        for name in SET_UPS:
            limits = [HOPELESS * seconds for seconds in self.trials[self.rival]] if self.trials else None
            self.trials[name] = self._panda("trial", name, views, run_up=TRIAL_RUN_UP, limits=limits)["times"]

    def _panda(self, function: str, set_up: str, trace: list[list[Record]], **more: object) -> Record:
        job = {**self._job, **self._scene, **SET_UPS[set_up], "trace": trace, "pictures": self.pictures[PANDA]}
        result = self._lab.run("panda_side", function, job | more)
        if "(error)" in result["log"]:
            raise SystemExit(f"{set_up} reported errors, so its work may not be like ours:\n{result['log']}")
        return result

    def _note_the_play(self, side: str, result: Record) -> None:
        self.figures[FRAME][side].append(1000 * median(result["times"]))
        self.figures[SPREAD][side].append(percentile(result["times"], 99) / median(result["times"]))
        self.figures[MEMORY][side].append(result["peak"])

    def _time_the_xray(self) -> None:
        every_other_stretch = self._job["stretches"][::2]
        result = self._lab.run("our_side", "xray", {**self._job, "stretches": every_other_stretch})
        self.figures[XRAY][US].append(median(result["xray"]) / median(result["normal"]))

    def _time_the_starts(self, trace: list[list[Record]]) -> None:
        """The play has filled each side's disk caches."""
        for _ in range(self._options.starts):
            job = {**self._job, "replay": None}
            starts = {side: self._lab.run("our_side", "first_frame", job, root) for side, root in self._roots.items()}
            starts[PANDA] = self._panda("first_frame", self.rival, [trace[0][:1]])
            for side, start in starts.items():
                self.figures[START][side].append(start["drawn"] - start["launched"])

    def _time_the_work(self) -> None:
        job = {**self._job, "size": TINY, "frames": min(self._job["frames"], WORK_SECONDS * FPS)}
        for side, root in self._roots.items():
            frames = self._lab.run("frame_costs", "own_work", job, root, GALLIUM_NOOP="1")["frames"]
            self.figures[OWN][side].append(1000 * fmean(sum(frame.values()) - frame["flip"] for frame in frames))


def fastest(trials: dict[str, list[float]]) -> str:
    """The name of the set-up with the shortest mean frame, among those that were timed in every view."""
    views = max(len(times) for times in trials.values())
    finished = [name for name, times in trials.items() if len(times) == views]
    return min(finished, key=lambda name: fmean(trials[name]))


def save_sheet(pictures: dict[str, str], rows: int, path: Path) -> None:
    """The last frame of each stretch, with a column for each side."""
    width, height = SIZE[0] * 3 // 8, SIZE[1] * 3 // 8
    sheet = Image.new("RGB", (width * len(pictures), height * rows))
    for column, (name, pattern) in enumerate(pictures.items()):
        for row in range(rows):
            with Image.open(pattern.format(row)) as picture:
                sheet.paste(picture.convert("RGB").resize((width, height)), (column * width, row * height))
        ImageDraw.Draw(sheet).text((column * width + 6, 4), name, font_size=18, stroke_width=2, stroke_fill="black")
    sheet.save(path)


def report(figures: dict[str, dict[str, list[float]]]) -> str:
    """The median of the rounds' figures, and of their ratios."""
    rows = []
    for name in (FRAME, SPREAD, XRAY, START, OWN, MEMORY):
        ours, *theirs = found = [figures[name].get(side, []) for side in SIDES]
        values = [f"{median(each):.3g}" if each else "" for each in found]
        ratios = [[a / b for a, b in zip(ours, each, strict=False)] for each in theirs]
        rows.append((name, *values, *(f"{median(each):.2f}" if each and name != SPREAD else "" for each in ratios)))
    return table(("", *SIDES, "÷ the release", "÷ Panda3D"), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", type=level_file, default=[TEMPLE, CRYPT])
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--stretches", type=int, default=24, help="spread evenly over the play")
    parser.add_argument("--frames", type=int, default=10, help="timed in each stretch")
    parser.add_argument("--starts", type=int, default=3, help="timed for each side in each round")
    parser.add_argument("--seconds", type=float, help="use only so much of the play")
    parser.add_argument("--pictures", type=Path, default=Path(tempfile.gettempdir(), "engines"), metavar="FOLDER")
    options = parser.parse_args()
    try:
        versions = ", ".join(f"{name} {version(name)}" for name in ("panda3d", "panda3d-gltf", "panda3d-simplepbr"))
    except PackageNotFoundError as missing:
        raise SystemExit(f"{missing.name} is missing. Run: pip install -c constraints.txt -e .[bench]") from None
    options.pictures.mkdir(parents=True, exist_ok=True)
    with open_lab() as lab:
        for level in options.levels:
            race, sheet = Race(lab, level, options), options.pictures / f"{level.stem}.png"
            for _ in range(options.rounds):
                race.run_a_round()
            save_sheet(race.pictures, race.rows, sheet)
            print(f"### {level.name}\n\n{report(race.figures)}\nPanda3D's fastest set-up: {race.rival}.")
            for name, times in race.trials.items():
                print(f"- {name}: {1000 * fmean(times):.0f} ms in a trial of {len(times)} views")
            print(f"\nPictures: {sheet}\n", flush=True)
    print(f"{hardware()}. {race.renderer}. {versions}. The method is in docs/performance.md.")


if __name__ == "__main__":
    main()
