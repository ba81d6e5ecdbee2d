import random

import pytest

from game.picture.governor import RUNGS, Governor


def rungs_tried(is_software, milliseconds, noise=0.1):
    """`milliseconds` is the cost of a frame at each rung."""
    governor, rng, tried = Governor(is_software), random.Random(0), []
    for frame in range(5000):
        rung = RUNGS.index(governor.rung)
        tried += [rung] if rung not in tried[-1:] else []
        stall = 200 if frame % 97 == 0 else 0
        governor.note((milliseconds[rung] * rng.uniform(1 - noise, 1 + noise) + stall) / 1000)
    return tried


@pytest.mark.parametrize(
    ("is_software", "milliseconds", "expected"),
    [
        (False, [16.7] * 8, [0]),
        (False, [40, 25, 14, 10, 8, 7, 6, 5], [0, 1, 2]),
        (True, [90, 60, 30, 22, 15, 11, 9, 8], [2, 3, 4]),
        (True, [90, 60, 18, 13, 11, 10, 9, 8], [2, 3]),
        (True, [12, 6, 4, 4, 4, 4, 4, 4], [2, 1, 0]),
        (True, [50, 25, 5, 4, 4, 4, 4, 4], [2, 1, 2]),
        (True, [99, 80, 40, 36, 33, 30, 28, 27], [2, 3, 4, 5, 6, 7]),
    ],
)
def test_it_settles_on_the_best_rung_that_keeps_up_and_never_hunts(is_software, milliseconds, expected):
    assert rungs_tried(is_software, milliseconds, noise=0.05) == expected


def test_a_slow_screen_does_not_cost_the_picture():
    assert rungs_tried(False, [33.3] * 8, noise=0.01) == [0, 1, 2, 3, 4, 5, 6, 7, 0]


def test_the_picture_shrinks_for_a_busy_view_and_grows_again_after_it():
    governor, sizes = Governor(is_software=True), []
    for milliseconds_at_full_size in (8, 34, 8):
        for _ in range(300):
            governor.note((6 + milliseconds_at_full_size * governor.rung[1] ** 2) / 1000)
        sizes.append(governor.rung[1])
    assert sizes == [1.0, 0.5, 1.0]


@pytest.mark.parametrize(("is_software", "expected"), [(False, ("high", 1.0)), (True, ("low", 0.42))])
def test_the_xray_may_cost_size_but_not_quality(is_software, expected):
    governor = Governor(is_software)
    for _ in range(300):
        governor.note(0.02 + 0.02 * governor.rung[1], is_unusual=True)
    assert governor.rung == expected
