"""Automatic quality on simulated machines. A machine is a function from a rung and a time to the cost of a frame."""

import math
import random
from collections import Counter
from itertools import pairwise

import pytest

from game.picture.governor import Governor, Rung

HIGH, MEDIUM, FULL_SIZE = Rung("high", 1.0), Rung("medium", 1.0), Rung("low", 1.0)
PIXEL_COST = {"high": 3.0, "medium": 1.8, "low": 1.0}


def machine(cpu=3.0, gpu=2.0):
    """Milliseconds of the processor, and of the graphics at low quality and full size. The slower sets the pace."""
    return lambda rung, time: max(cpu, gpu * PIXEL_COST[rung.quality] * rung.scale**2)


def slow_between(start, end, usual, spell):
    return lambda rung, time: (spell if start < time < end else usual)(rung, time)


def simulate(cost, hertz=None, jitter=0.0, seconds=120, is_software=False, seed=0, is_unusual=False):
    """The rung of each frame, with its time. With `hertz`, a frame waits for the display."""
    governor, rng, time, frames = Governor(is_software), random.Random(seed), 0.0, []
    while time < seconds:
        elapsed = cost(governor.rung, time) / 1000
        if hertz:
            elapsed = math.ceil(elapsed * hertz) / hertz
        elapsed *= rng.uniform(1 - jitter, 1 + jitter)
        if rng.random() < 0.005:
            elapsed += 0.2  # a stall
        frames.append((time, governor.rung))
        governor.note(elapsed, is_unusual)
        time += elapsed
    return frames


def settled_on(frames, after=40):
    """The rung of at least nine frames in ten."""
    late = [rung for time, rung in frames if time > after]
    rung, count = Counter(late).most_common(1)[0]
    assert count > 0.9 * len(late)
    return rung


def changes_of_quality(frames):
    return sum(a.quality != b.quality for (_, a), (_, b) in pairwise(frames))


@pytest.mark.parametrize("jitter", [0.0, 0.25])
@pytest.mark.parametrize("hertz", [29.97, 30, 50, 60, 144])
def test_a_fast_card_keeps_the_best_picture_on_any_display(hertz, jitter):
    for seed in range(5):
        frames = simulate(machine(), hertz, jitter, seed=seed)
        assert settled_on(frames) == HIGH
        assert changes_of_quality(frames) <= 6


@pytest.mark.parametrize("cpu", [22, 40, 70])
def test_a_machine_limited_by_its_processor_gets_its_picture_back(cpu):
    for seed in range(5):
        assert settled_on(simulate(machine(cpu), jitter=0.1, seed=seed)) == HIGH


@pytest.mark.parametrize("hertz", [None, 60])
@pytest.mark.parametrize(("gpu", "expected"), [(8, MEDIUM), (14, FULL_SIZE), (31, FULL_SIZE), (42, Rung("low", 0.85))])
def test_a_card_that_limits_the_rate_settles_on_the_best_rung_that_keeps_up(gpu, expected, hertz):
    frames = simulate(machine(gpu=gpu), hertz, jitter=0.05, seconds=300)
    assert settled_on(frames) == expected
    assert changes_of_quality(frames) <= 14  # each is a short pause


@pytest.mark.parametrize(
    ("gpu", "scale"), [(22, 1.0), (32, 1.0), (40, 0.85), (55, 0.7), (80, 0.7), (100, 0.6), (400, 0.42)]
)
def test_software_keeps_full_size_at_30_fps_and_goes_below_70_percent_only_for_24(gpu, scale):
    frames = simulate(machine(gpu=gpu), jitter=0.05, is_software=True)
    assert settled_on(frames) == ("low", scale)
    assert changes_of_quality(frames) == 0


@pytest.mark.parametrize("hertz", [None, 30, 50, 60, 144])
@pytest.mark.parametrize("spell", [machine(cpu=105), machine(gpu=150)], ids=["processor", "graphics"])
def test_the_picture_recovers_after_a_slow_spell(spell, hertz):
    frames = simulate(slow_between(5, 20, machine(), spell), hertz, jitter=0.05)
    assert any(rung.scale < 1 for _, rung in frames)
    assert settled_on(frames, after=60) == HIGH


def test_interrupted_frames_are_not_judged():
    governor = Governor(is_software=False)
    for _ in range(200):
        governor.interrupt()
        governor.note(0.105)
    assert governor.rung == HIGH


@pytest.mark.parametrize(("is_software", "expected"), [(False, HIGH), (True, Rung("low", 0.7))])
def test_the_xray_may_cost_size_but_not_quality(is_software, expected):
    frames = simulate(machine(gpu=60), is_software=is_software, is_unusual=True)
    assert settled_on(frames) == expected
