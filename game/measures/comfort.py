"""How a camera feels, from its trace and the open camera's: the same input, with `camera.collision=false`."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.measures.geometry import Array, axes_of, rotation_steps

Flags = NDArray[np.bool_]
FPS = 60
CHEST = np.array([0.0, 1.3, 0.0])
GOALS = {  # the most that each figure may be, and its unit. docs/camera.md defines them
    "lurch": (8, " m/s"),
    "cuts": (0.4, " a minute"),
    "hops": (1, " a minute"),
    "whip": (180, "°/s"),
    "overhead": (0.3, "%"),
    "disobeyed": (5, "%"),
    "ghost": (1, "%"),
    "cropped": (1, "%"),
    "dither": (3, " a minute"),
    "pump": (20, " a minute"),
    "crowding": (15, "%"),
    "out of sight": (1.5, "%"),
    "longest": (0.5, " s"),
    "clipped": (0, " frames"),
    "spoiled": (4, "%"),
}
SPOILERS = ("wall", "hidden", "inside", "off screen")  # the parts of "spoiled", in the order of picture.Spoilers
FRAMES_PER_PICTURE = 4  # judging what is in the picture is slow, so only some frames are sampled


class Trace(NamedTuple):
    """A row for each frame."""

    feet: Array
    eyes: Array
    orientations: Array
    judged: Flags  # False at a deliberate cut, and while another camera is live
    clipped: Flags
    out_of_sight: Flags
    cropped: Flags
    spoilers: Flags  # a column for each of SPOILERS. All False in a frame that is not sampled


class Comfort(NamedTuple):
    """A value for each frame. Where a frame is not judged, a rate is 0 and a flag is False."""

    judged: Flags
    lurch: Array  # metres a second
    whip: Array  # degrees a second
    overhead: Flags
    mouse: Flags  # a quarter second of mouse motion ends here
    disobeyed: Flags
    ghost: Flags
    cropped: Flags  # the hips are off screen, from far enough away to show them
    dither: NDArray[np.int_]  # 1 at a reversal, and -1 at one of the open camera's
    pump: NDArray[np.int_]
    hop: Flags  # the eye moves over 0.5 m further in this frame than the open one does
    distance: Array
    open_distance: Array
    clipped: Flags
    unseen_for: Array  # seconds
    pictured: Flags  # the picture was sampled, a second or more after the mouse last moved
    spoilers: Flags  # as in Trace, in those frames


def comfort_of(ours: Trace, free: Trace, mouse_moves: Flags) -> Comfort:
    """Compare a camera's trace with the open camera's. In each list below, the camera's own values come first."""
    traces = (ours, free)
    judged = ours.judged & free.judged
    axes = [axes_of(trace.orientations) for trace in traces]
    forwards = [-each[:, :, 2] for each in axes]
    yaws = [np.degrees(np.unwrap(np.arctan2(forward[:, 0], forward[:, 2]))) for forward in forwards]
    pitches = [np.degrees(np.arcsin(np.clip(forward[:, 1], -1, 1))) for forward in forwards]
    distances = [np.linalg.norm(trace.eyes - trace.feet - CHEST, axis=1) for trace in traces]
    speeds = [np.r_[0, np.degrees(rotation_steps(each))] * FPS for each in axes]
    steps = [np.r_[0, np.linalg.norm(np.diff(trace.eyes, axis=0), axis=1)] for trace in traces]
    frames = np.arange(len(judged))
    since_mouse = (frames - np.maximum.accumulate(np.where(mouse_moves, frames, -9 * FPS))) / FPS

    def rate(values: Array) -> Array:
        per_second: Array = np.diff(values, prepend=values[0]) * FPS * judged
        return per_second

    # Every quarter second throughout which the mouse moves, overlapping ones too.
    span = FPS // 4
    mouse = np.convolve(mouse_moves & judged, np.ones(span))[: len(frames)] == span
    given, asked = (np.column_stack([yaw, pitch]) for yaw, pitch in zip(yaws, pitches, strict=True))
    given = given - np.roll(given, span, axis=0)
    asked = asked - np.roll(asked, span, axis=0)
    error = np.linalg.norm(given - asked, axis=1)
    dithers = [reversals(rate(yaw) * ~mouse_moves, 20.0) for yaw in yaws]
    pumps = [reversals(rate(distance), 1.0) for distance in distances]
    pictured = judged & (since_mouse >= 1) & (frames % FRAMES_PER_PICTURE == 0)
    return Comfort(
        judged,
        lurch=np.abs(rate(distances[0])),
        whip=(speeds[0] - speeds[1]) * judged,
        overhead=(pitches[1] - pitches[0] > 25) & judged,
        mouse=mouse,
        disobeyed=mouse & (error > 3) & (error > 0.2 * np.linalg.norm(asked, axis=1)),
        ghost=(np.linalg.norm((ours.eyes - ours.feet)[:, ::2], axis=1) < 0.8) & (since_mouse >= 2) & judged,
        cropped=ours.cropped & (distances[0] > 1.5) & (since_mouse >= 2) & judged,
        dither=dithers[0] - dithers[1],
        pump=pumps[0] - pumps[1],
        hop=(steps[0] - steps[1] > 0.5) & judged,
        distance=distances[0],
        open_distance=distances[1],
        clipped=ours.clipped,
        unseen_for=(frames - np.maximum.accumulate(np.where(ours.out_of_sight, -1, frames))) / FPS,
        pictured=pictured,
        spoilers=ours.spoilers & pictured[:, None],
    )


def reversals(rates: Array, threshold: float) -> NDArray[np.int_]:
    """1 where a rate has gone from over the threshold one way to over it the other, within 0.2 s."""
    brisk = np.flatnonzero(np.abs(rates) > threshold)
    found = np.zeros(len(rates), dtype=int)
    found[brisk[1:]] = (np.diff(np.sign(rates[brisk])) != 0) & (np.diff(brisk) <= 0.2 * FPS)
    return found


def figures(runs: list[Comfort]) -> dict[str, float]:
    """Shares are in per cent, and counts are for a minute."""
    run = Comfort(*map(np.concatenate, zip(*runs, strict=True)))
    judged = run.judged
    frames = int(judged.sum())
    minutes = frames / FPS / 60
    pictures = max(1, run.pictured.sum())
    return {
        "lurch": float(np.percentile(run.lurch[judged], 99.9)),
        "cuts": (run.lurch > 0.3 * FPS).sum() / minutes,
        "hops": run.hop.sum() / minutes,
        "whip": float(np.percentile(run.whip[judged], 99.9)),
        "overhead": 100 * run.overhead.sum() / frames,
        "disobeyed": 100 * run.disobeyed.sum() / max(1, run.mouse.sum()),
        "ghost": 100 * run.ghost.sum() / frames,
        "cropped": 100 * run.cropped.sum() / frames,
        "dither": run.dither.sum() / minutes,
        "pump": run.pump.sum() / minutes,
        "crowding": 100 * float(1 - np.median(run.distance[judged]) / np.median(run.open_distance[judged])),
        "out of sight": 100 * (run.unseen_for > 0).sum() / frames,
        "longest": float(run.unseen_for.max()),
        "clipped": int(run.clipped.sum()),
        "spoiled": 100 * run.spoilers.any(axis=1).sum() / pictures,
        **dict(zip(SPOILERS, 100 * run.spoilers.sum(axis=0) / pictures, strict=True)),
    }


def worst_moments(run: Comfort, count: int) -> list[tuple[float, float, str]]:
    """Each with how bad it is, where 1 is a goal's limit, its time, and what is wrong. They are two seconds apart."""

    def lately(values: Flags | NDArray[np.int_]) -> Array:
        sums: Array = np.convolve(np.maximum(values, 0), np.ones(FPS))[: len(values)]
        return sums

    faults = {
        "clipped": run.clipped * 9.0,
        "hop": run.hop * 1.5,
        "out of sight": run.unseen_for / GOALS["longest"][0],
        "lurch": np.where(run.lurch > GOALS["lurch"][0], run.lurch / 20, 0.0),
        "whip": np.where(run.whip > GOALS["whip"][0], run.whip / 300, 0.0),
        "ghost": lately(run.ghost) / FPS,
        "cropped": lately(run.cropped) / FPS,
        "overhead": lately(run.overhead) / FPS,
        "dither": lately(run.dither) / 3,
        "pump": lately(run.pump) / 8,
        "spoiled": lately(run.spoilers.sum(axis=1) > 0) * FRAMES_PER_PICTURE / FPS,
    }
    badness = np.array(list(faults.values()))
    found = []
    for _ in range(count):
        fault, frame = map(int, np.unravel_index(badness.argmax(), badness.shape))
        found.append((float(badness[fault, frame]), frame / FPS, list(faults)[fault]))
        badness[:, max(0, frame - 2 * FPS) : frame + 2 * FPS] = 0.0
    return found
