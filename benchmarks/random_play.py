"""A restless, seeded player: runs, jumps, instant turns and sweeps of the mouse."""

from __future__ import annotations

import random

from game.formats.events import Event, Look, Press, Release, Turn

Script = list[tuple[float, Event]]


def random_play(seed: int, seconds: float) -> Script:
    rng = random.Random(seed)
    script: Script = []

    def hold(action: str, start: float, duration: float) -> None:
        script.extend([(start, Press(action)), (start + duration, Release(action))])

    time = 0.0
    while time < seconds:
        spell = rng.uniform(0.5, 3.0)
        if pace := rng.choices(["forward", "back", None], [8, 1, 1])[0]:
            hold(pace, time, spell - 0.01)
        if rng.random() < 0.45:
            hold(rng.choice(["turn_left", "turn_right"]), time, rng.uniform(0.1, min(spell, 1.0)))
        if rng.random() < 0.35:
            script.append((time, Turn(rng.uniform(-180, 180))))
        for action, chance in (("jump", 0.4), ("about_face", 0.08), ("recentre", 0.05)):
            if rng.random() < chance:
                hold(action, time + rng.uniform(0, spell - 0.1), 0.08)
        if rng.random() < 0.1:
            hold("walk", time, spell - 0.01)
        if rng.random() < 0.3:
            ticks, right, up = rng.randint(15, 60), rng.uniform(-200, 200), rng.uniform(-60, 50)
            script += [(time + tick / 60, Look(right / ticks, up / ticks)) for tick in range(ticks)]
        time += spell
    return sorted(script, key=lambda timed: timed[0])
