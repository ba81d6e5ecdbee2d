"""Deoccluder: when something is between the eye and its place, it takes the shortest way round, or the way she went."""

from __future__ import annotations

import math

import numpy as np

from game.rig.arm import Arm, offsets
from game.rig.collider import RADIUS
from game.rig.situation import BODY_RADIUS, Situation
from game.vec3 import Vec3

HIDDEN_COST = 1.5  # metres of extra way that are worth it, to keep her in sight
TRAIL = 12  # of her past places, a body's radius apart: about an arm's length

# Where to look for a corner to go by: round from the eye, up from it, and nearer to her.
_ROUND, _UP = np.radians([-60, -35, -18, -7, 0, 7, 18, 35, 60]), np.radians([[-25], [-10], [0], [12]])
_NEARER = np.array([1.0, 0.75, 0.5, 0.25])[:, None, None, None]


class Deoccluder:
    name = "deoccluder"

    def __init__(self) -> None:
        self._trail: list[Vec3] = []
        self._corner: Vec3 | None = None

    def apply(self, arm: Arm, now: Situation) -> Arm:
        if not self._trail or math.dist(self._trail[-1], now.neck) > BODY_RADIUS:
            self._trail = [*self._trail[1 - TRAIL :], now.neck]
        last, gap = now.last, now.neck + arm.offset - now.eye
        if math.isinf(now.dt) or gap.length() < RADIUS or now.cast([(*now.eye, *gap)], exact=True)[0] >= 1:
            self._corner = None
            return arm
        neck, eye, place = np.array([now.neck, last.offset, arm.offset])
        rises = np.clip(last.rise + _UP, -0.3, math.pi / 2)
        around = offsets(last.yaw + _ROUND / max(0.4, math.cos(last.rise)), rises, last.length) * _NEARER
        corners = np.vstack([around.reshape(-1, 3), np.array([*self._trail, self._corner or now.neck]) - neck])
        starts = neck + np.array([eye, place, 0 * eye, 0 * eye])[:, None]
        rays = np.stack([corners - eye, corners - place, corners, (corners + eye) / 2])
        fan = np.concatenate([np.broadcast_to(starts, rays.shape), rays * 1.05], axis=2).reshape(-1, 6)
        now.fans.append((fan, shares := now.lines.shares(fan, exact=True)))
        unreachable, dead_end, hidden, hidden_half_way = shares.reshape(4, -1) < 1.0
        first, second = np.linalg.norm(rays[:2], axis=2)
        climb, unseen = np.abs(rays[1, :, 1]), hidden + hidden_half_way / 2
        cost = first + second + climb + HIDDEN_COST * unseen
        cost += 100 * unreachable + 20 * (first < RADIUS) + 10 * dead_end  # each outweighs all that follow it
        cost[-1] -= BODY_RADIUS  # keep to the last choice unless another is clearly better
        self._corner = now.neck + corners[cost.argmin()].tolist()
        return Arm.of(self._corner - now.neck)
