"""Our own costs: a frame's work, smoothness, growth with the level, memory and idling. With no flag, all of them.

python -m benchmarks.budget [--work] [--auto] [--smooth] [--far] [--loading] [--memory] [--changes] [--idle] [FILE ...]
"""

from __future__ import annotations

import argparse
import time
from argparse import Namespace
from collections import Counter
from dataclasses import replace
from statistics import fmean, median

import numpy as np

from benchmarks import shapes
from benchmarks.frame_costs import grid
from benchmarks.lab import ROOT, Lab, hardware, open_lab
from benchmarks.measuring import Record, percentile, table
from benchmarks.random_play import random_play
from benchmarks.route import FPS, TEMPLE, level_file, route_through
from game.formats.gltf import write_glb
from game.formats.gltf.model import Model, Node
from game.formats.replay import Replay, write_replay
from game.world.level import Level, load_level

TINY, SMALL, FULL = (64, 64), (320, 180), (1280, 720)
OWN_WORK = ("world", "camera", "animation", "drawing", "other")


def work(lab: Lab, route: Record, options: Namespace) -> str:
    """Our own work in a frame, in a 64×64 window"""
    tables = []
    for title, variables in (("With the driver's work", {}), ("With Mesa told to draw nothing", {"GALLIUM_NOOP": "1"})):
        frames = lab.run("frame_costs", "own_work", {**route, "size": TINY}, ROOT, **variables)["frames"]
        tables.append(f"{title}:\n\n{_accounts(frames)}")
    return "\n".join([*tables, "Other is input, sound and snapshots for rewinding.\n"])


def _accounts(frames: list[Record]) -> str:
    accounts = {name: [frame.get(name, 0.0) for frame in frames] for name in OWN_WORK}
    accounts["**all**"] = [sum(parts) for parts in zip(*accounts.values(), strict=True)]
    accounts["flip, not counted"] = [frame["flip"] for frame in frames]
    rows = [(name, *_ms(median(times), fmean(times), percentile(times, 99))) for name, times in accounts.items()]
    return table(("", "median, ms", "mean, ms", "99th percentile, ms"), rows)


def auto(lab: Lab, route: Record, options: Namespace) -> str:
    """`--quality auto` at 1280×720, against the clock"""
    result = lab.run("frame_costs", "auto_quality", {**route, "size": FULL, "seconds": options.seconds or 60.0})
    times, rungs = result["times"], Counter(map(tuple, result["rungs"]))
    shares = (f"{quality} at {size:.0%}: {count / len(times):.0%}" for (quality, size), count in rungs.most_common())
    rates = (f"{1 / each:.0f}" for each in (fmean(times), median(times), percentile(times, 90)))
    return table(("frames a second: mean", "median", "slowest tenth", "share of frames"), [(*rates, ", ".join(shares))])


def smooth(lab: Lab, route: Record, options: Namespace) -> str:
    """Smoothness at 1280×720"""
    result = lab.run("frame_costs", "smoothness", {**route, "size": FULL})
    times, links = result["times"], result["links"]
    worst = sorted(range(len(times)), key=times.__getitem__, reverse=True)[:5]
    rows = [
        ("renderer", result["renderer"]),
        ("frames", len(times)),
        ("median and 99th percentile, ms", ", ".join(_ms(median(times), percentile(times, 99)))),
        ("99th percentile ÷ median", f"{percentile(times, 99) / median(times):.2f}"),
        ("slowest frames", ", ".join(f"{1000 * times[frame]:.0f} ms at {frame / FPS:.1f} s" for frame in worst)),
        ("garbage collections", len(result["pauses"])),
        ("the longest, ms", *_ms(max(result["pauses"], default=0.0))),
        ("shaders compiled after the first frame", len(links)),
        ("when, s", ", ".join(f"{frame / FPS:.1f}" for frame in links)),
        ("peak memory, MB", f"{result['peak']:.0f}"),
    ]
    return table(("", ""), rows)


def far(lab: Lab, route: Record, options: Namespace) -> str:
    """World and camera with 100 times the triangles, the extra ones far away"""
    result = lab.run("frame_costs", "far_triangles", {**route, "copies": 100})
    costs = [(mean["world"], mean["camera"], mean["world"] + mean["camera"]) for mean in result["means"]]
    rows = [(f"{count:,}", *_ms(*cost)) for count, cost in zip(result["triangles"], costs, strict=True)]
    rows.append(("ratio", *(f"{many / few:.2f}" for few, many in zip(*costs, strict=True))))
    note = f"The two plays end {result['apart']:.2f} m apart."
    return f"{table(('triangles', 'world, mean ms', 'camera, mean ms', 'both, mean ms'), rows)}\n{note}\n"


def loading(lab: Lab, route: Record, options: Namespace) -> str:
    """Loading ten times the triangles, up to the first frame"""
    level, path, costs = load_level(route["level"]), lab.folder / "copies.glb", {}
    for name, model in (
        ("a bare floor", shapes.model_of(shapes.floor())),
        ("the scenery", copies_of(level, 1)),
        ("ten copies", copies_of(level, 10)),
    ):
        path.write_bytes(write_glb(model))
        runs = [lab.run("footprint", "loading", {"level": path, "size": FULL, "fps": FPS}) for _ in range(4)]
        costs[name] = np.median([(run["seconds"], run["peak"]) for run in runs[1:]], axis=0)  # the first warms caches
    bare, one, ten = costs.values()
    costs |= {"ratio": ten / one, "ratio, less the bare floor from each": (ten - bare) / (one - bare)}
    return table(
        ("", "seconds", "peak memory, MB"), [(name, f"{s:.2f}", f"{mb:.1f}") for name, (s, mb) in costs.items()]
    )


def copies_of(level: Level, copies: int) -> Model:
    """Each has vertices of its own, so that the file can't store one and repeat it."""
    nodes = [Node("spawn", translation=level.spawn.position)]
    for offset in grid(level.mesh.rows[:, :9], copies).astype(np.float32):
        nodes.append(Node("copy", mesh=[replace(each, positions=each.positions + offset) for each in level.scenery]))
    return Model(nodes)


def memory(lab: Lab, route: Record, options: Namespace) -> str:
    """Holdings over a long random play, at 320×180 and 5 frames to a second of game time"""
    seconds, path = 60 * options.minutes, lab.folder / "long_play.json"
    write_replay(path, Replay(seconds, random_play(0, seconds)))
    job = {"level": route["level"], "replay": path, "size": SMALL, "fps": 5, "frames": round(5 * seconds)}
    return _holdings(lab.run("footprint", "long_play", job), "minutes", options.minutes)


def changes(lab: Lab, route: Record, options: Namespace) -> str:
    """Holdings over changes of lesson and level, at 1280×720, with 2 s of play in each level"""
    job = {"level": route["level"], "size": FULL, "fps": 2, "changes": options.count}
    return _holdings(lab.run("footprint", "many_changes", job), "changes", options.count)


def idle(lab: Lab, route: Record, options: Namespace) -> str:
    """The share of a core when idle, at 1280×720"""
    shares = lab.run("footprint", "idling", {"level": route["level"], "size": FULL, "seconds": 5.0})
    rows = [(s, "not reached" if shares[s] is None else f"{shares[s]:.1%}") for s in ("paused", "minimised")]
    return table(("", "share of a core"), rows)


def _holdings(result: Record, unit: str, last: float) -> str:
    samples = result["samples"]
    header = (unit, *(f"{last * index / (len(samples) - 1):.3g}" for index in range(len(samples))))
    names = {"memory": "memory, MB", "gl": "GL objects", "python": "Python objects"}
    rows = [(name, *(f"{sample[key]:.0f}" for sample in samples)) for key, name in names.items()]
    return f"{table(header, rows)}\nPeak memory: {result['peak']:.0f} MB.\n"


def _ms(*seconds: float) -> list[str]:
    return [f"{1000 * each:.2f}" for each in seconds]


def main() -> None:
    parts = (work, auto, smooth, far, loading, memory, changes, idle)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", type=level_file, default=[TEMPLE])
    for part in parts:
        parser.add_argument(f"--{part.__name__}", action="store_true", help=part.__doc__)
    parser.add_argument("--seconds", type=float, help="use only so much of the play for --work, --smooth and --far")
    parser.add_argument("--minutes", type=float, default=30.0, help="of game time for --memory")
    parser.add_argument("--count", type=int, default=200, help="for --changes")
    options = parser.parse_args()
    with open_lab() as lab:
        print(f"{hardware()}. Low quality, no vsync.\n")
        for level in options.levels:
            for part in [part for part in parts if getattr(options, part.__name__)] or parts:
                start = time.perf_counter()
                text = part(lab, route_through(level, lab.folder, options.seconds), options)
                print(f"### {level.name}: {part.__doc__} ({time.perf_counter() - start:.0f} s)\n\n{text}", flush=True)


if __name__ == "__main__":
    main()
