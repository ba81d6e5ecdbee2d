"""The end of `--check` for a camera: its figures beside a spring arm's and ours, and a replay of its worst moment."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from game.formats.command import command_name
from game.formats.errors import InputError
from game.formats.output_kinds import REPLAY
from game.formats.replay import write_replay
from game.measures.comfort import worst_moments
from game.settings import CameraSettings
from game.student.assignment import Result
from game.student.camera.runs import Runs, our_runs
from game.student.camera.scenes import AT_WALLS, SCENES

# The measures that mean something for any camera, whatever its speed and its distance.
MEASURES = {
    "clipped": "Frames in a wall",
    "out of sight": "Character out of sight, %",
    "longest": "Longest time out of sight, s",
    "ghost": "Camera within 0.8 m of the character, %",
    "spoiled": "Spoiled pictures, %",
    "cuts": "Jumps in distance, per minute",
    "lurch": "Fastest change of distance, m/s",
}
SECONDS_AFTER = 1.5  # for which the replay continues after the moment


def least_comfortable_moment(runs: Runs) -> tuple[str, float]:
    """The scene and the time, in seconds, that the benchmarks' measures rank as the worst."""
    moments = []
    for scene in AT_WALLS:
        ((badness, time, _),) = worst_moments(runs.comfort(scene), 1)
        moments.append((badness, scene, time))
    _, scene, time = max(moments)
    return scene, time


def scoreboard_and_replay(result: Result, path: Path) -> str:
    """Write the replay beside the student's file at `path`, and return the text that follows the tally."""
    data = [outcome.data for outcome in result.outcomes.values() if outcome.data]
    moments = [each["moment"] for each in data if "moment" in each]  # the first failed task comes first
    lines = []
    for each in data:
        if "figures" in each:
            lines += ["", *_table(each["figures"])]
            moments.append(each["least_comfortable"])
    if moments:
        scene, time = moments[0]
        lines += ["", *_write_replay(scene, time, path)]
    return "\n".join(["", *lines]).rstrip()


def _table(yours: dict[str, float]) -> list[str]:
    columns = {
        "yours": yours,
        "spring arm": our_runs(CameraSettings(feelers=False)).figures(),
        "ours": our_runs(CameraSettings()).figures(),
    }
    width = max(map(len, MEASURES.values())) + 2
    lines = ["At walls. Less is better".ljust(width) + "".join(f"{title:>12}" for title in columns)]
    for measure, meaning in MEASURES.items():
        cells = [_rounded(figures[measure]).rjust(12) for figures in columns.values()]
        lines.append(f"  {meaning}".ljust(width) + "".join(cells))
    return lines


def _rounded(value: float) -> str:
    return f"{value:.0f}" if value >= 10 or value == 0 else f"{value:.1f}"


def _write_replay(scene: str, time: float, path: Path) -> list[str]:
    replay_path = path.with_name(f"{path.stem}-worst.json")
    moment = f'The worst moment is at {time:.1f} s in the scene "{scene}".'
    if not REPLAY.may_replace(replay_path):
        return [moment, f"No replay was saved, because {replay_path} is another kind of file."]
    seconds = time + SECONDS_AFTER
    events = [(at, event) for at, event in SCENES[scene].events if at <= seconds]
    try:
        write_replay(replay_path, replace(SCENES[scene], seconds=seconds, events=events))
    except InputError as error:
        return [moment, f"No replay was saved: {error}"]
    options = f"--use {_as_typed(path)} --replay {_as_typed(replay_path)} --set xray.view=split"
    return [f"{moment} To watch it beside our camera:", f"  {command_name()} {options}"]


def _as_typed(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
